package xmltext

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/ianaindex"
)

// Declaration starts each XML file that we write.
const Declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// NewDecoder returns a decoder that honours the declared encoding.
func NewDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToUpper(name), "UTF-16") {
			return r, nil // it could not have been read so far unless already decoded
		}
		encoding, err := ianaindex.IANA.Encoding(name)
		if err != nil || encoding == nil {
			return nil, fmt.Errorf("unknown encoding %q", name)
		}
		return encoding.NewDecoder().Reader(r), nil
	}
	return decoder
}
