package output

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// RejectedFolder holds the original bytes of the rejected records.
const RejectedFolder = "rejected"

// recordNumbers matches what reject adds to a name. Dropping it keeps the name
// of a record that is rejected again and again from growing.
var recordNumbers = regexp.MustCompile(`-\d{6}(-\d{1,3})?$`)

// reject saves a record's original bytes in a file of their own, named after
// the input and the record's number. Apart, a damaged record cannot take its
// neighbours with it when the folder is read again.
func (f *Folder) reject(e *Entry) error {
	if len(e.Raw) == 0 {
		return nil
	}
	stem := fmt.Sprintf("%s-%06d", inputStem(e.Place.File), e.Place.Number)
	for n, name := 2, stem; ; n, name = n+1, fmt.Sprintf("%s-%d", stem, n) {
		path := f.stage.path(RejectedFolder + "/" + name + extensionOf(e.Raw))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		err := writeNewFile(path, e.Raw)
		if !errors.Is(err, fs.ErrExist) { // inputs in two folders may share a name
			return err
		}
	}
}

// inputStem reduces an input's name to something safe on every file system.
func inputStem(file string) string {
	stem, _, _ := strings.Cut(filepath.Base(file), ".")
	stem = strings.Trim(strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '-' {
			return r
		}
		return '_'
	}, stem), "_-")
	stem = recordNumbers.ReplaceAllString(stem, "")
	if stem == "" {
		return "record"
	}
	return stem[:min(len(stem), 60)]
}

// extensionOf picks the extension that makes an editor open the record well.
// Our own reader goes by the content.
func extensionOf(raw []byte) string {
	text := bytes.TrimLeft(raw, " \t\r\n\ufeff")
	switch {
	case bytes.HasPrefix(text, []byte("<")):
		return ".xml"
	case bytes.HasPrefix(text, []byte("{")):
		return ".json"
	case bytes.HasPrefix(text, []byte("=")):
		return ".mrk"
	case bytes.ContainsAny(text, "\x1d\x1e\x1f"):
		return ".mrc"
	}
	return ".txt"
}
