package output

import (
	"path/filepath"

	"marc2dspace/mapping/dc"
)

// A Format is a way of writing the items that a run adds.
type Format interface {
	// Name is the format's name after --format.
	Name() string
	// Encode appends the form of e.Item to dst. It is called from several
	// goroutines, and again for an entry that changes before it is added. It
	// may add findings to the item, but not the same one twice.
	Encode(dst []byte, e *Entry, lang dc.Language) ([]byte, error)
	// NewWriter starts the format's files in dir, at most one folder deep.
	NewWriter(dir string) (BatchWriter, error)
}

// A BatchWriter writes encoded items in the order of the input.
type BatchWriter interface {
	// Add writes one item of a batch such as "batch-0001". The items of a
	// batch come together, but for a format that DSpace imports. It must keep neither the entry nor encoded.
	Add(batch string, e *Entry, encoded []byte) error
	// Close finishes the files. It is called once, even after an error.
	Close() error
}

// The formats that need nothing but the item.
var (
	SAF    Format = safFormat{}
	SAFZip Format = zipFormat{}
	JSONL  Format = jsonlFormat{}
)

// FindFormat returns one of this package's formats by its name, or nil.
func FindFormat(name string) Format {
	for _, format := range []Format{SAF, SAFZip, JSONL} {
		if format.Name() == name {
			return format
		}
	}
	return nil
}

// ItemsName is the file that JSONL writes.
const ItemsName = "items.jsonl"

type jsonlFormat struct{}

func (jsonlFormat) Name() string { return "jsonl" }

func (jsonlFormat) Encode(dst []byte, e *Entry, lang dc.Language) ([]byte, error) {
	return AppendJSON(dst, e.Item, JSONOptions{Lang: lang}), nil
}

func (jsonlFormat) NewWriter(dir string) (BatchWriter, error) {
	s, err := createStream(filepath.Join(dir, ItemsName))
	return jsonlWriter{s}, err
}

type jsonlWriter struct{ *stream }

func (w jsonlWriter) Add(_ string, _ *Entry, line []byte) error {
	_, err := w.Write(line)
	return err
}
