package ledger

import (
	"encoding/json"

	"github.com/klauspost/compress/zstd"

	"marc2dspace/mapping/dc"
)

// A packer compresses one kind of text. An item's is too short to compress by
// itself, but most of it (field names, the licence, the university) is in every
// other. So the first that a ledger saves becomes the dictionary, in a setting.
type packer struct {
	encoder *zstd.Encoder
	decoder *zstd.Decoder
}

// The settings that hold the dictionaries.
const (
	valuesDictionary = "dictionary"
	recordDictionary = "record dictionary"
)

const dictionaryID = 1

func (l *Ledger) packer(setting string) *packer {
	if l.packers[setting] == nil {
		l.packers[setting] = new(packer)
	}
	return l.packers[setting]
}

func (l *Ledger) compress(setting string, text []byte) ([]byte, error) {
	p := l.packer(setting)
	if p.encoder == nil {
		dictionary, err := l.Setting(setting)
		if err == nil && dictionary == "" {
			dictionary = string(text) + "        " // Zstandard wants eight bytes at least
			err = l.Set(setting, dictionary)
		}
		if err != nil {
			return nil, err
		}
		p.encoder, err = zstd.NewWriter(nil, zstd.WithEncoderDictRaw(dictionaryID, []byte(dictionary)),
			zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest))
		if err != nil {
			return nil, err
		}
	}
	return p.encoder.EncodeAll(text, nil), nil
}

func (l *Ledger) expand(setting string, packed []byte) ([]byte, error) {
	p := l.packer(setting)
	if p.decoder == nil {
		dictionary, err := l.Setting(setting)
		if err != nil {
			return nil, err
		}
		p.decoder, err = zstd.NewReader(nil, zstd.WithDecoderDictRaw(dictionaryID, []byte(dictionary)),
			zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
	}
	return p.decoder.DecodeAll(packed, nil)
}

// packValues stores values as a compressed JSON list of [field, language, text].
func (l *Ledger) packValues(values []dc.Value) ([]byte, error) {
	triples := make([][3]string, len(values))
	for i, v := range values {
		triples[i] = [3]string{v.Field, v.Lang, v.Text}
	}
	text, err := json.Marshal(triples)
	if err != nil {
		return nil, err
	}
	return l.compress(valuesDictionary, text)
}

func (l *Ledger) unpackValues(packed []byte) ([]dc.Value, error) {
	text, err := l.expand(valuesDictionary, packed)
	if err != nil {
		return nil, err
	}
	var triples [][3]string
	if err := json.Unmarshal(text, &triples); err != nil {
		return nil, err
	}
	var values []dc.Value
	for _, t := range triples {
		values = append(values, dc.Value{Field: t[0], Lang: t[1], Text: t[2]})
	}
	return values, nil
}

func (l *Ledger) packRecord(record []byte) ([]byte, error) {
	if len(record) == 0 {
		return nil, nil
	}
	return l.compress(recordDictionary, record)
}

// unpackRecord also takes a record that version 1 stored as it was.
func (l *Ledger) unpackRecord(packed []byte) ([]byte, error) {
	if new(zstd.Header).Decode(packed) != nil {
		return packed, nil //nolint:nilerr // it is not compressed
	}
	return l.expand(recordDictionary, packed)
}
