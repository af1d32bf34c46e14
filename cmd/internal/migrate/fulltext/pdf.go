package fulltext

import (
	"bytes"
	"errors"
	"os"
)

// The ways in which a file that can be read fails Check.
var (
	ErrNotPDF   = errors.New("not a PDF")
	errCutShort = errors.New("the PDF is cut short")
)

// PDF viewers let other bytes stand before the header and after the end mark.
const (
	headerWithin  = 1024
	endMarkWithin = 4096
)

// Check returns the size of the file at path if it begins and ends as a PDF
// does. That catches error pages, empty files and broken transfers; it does
// not prove that every page can be shown.
func Check(path string) (size int64, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	if size = info.Size(); size == 0 || !info.Mode().IsRegular() { // opening a pipe would hang
		return 0, ErrNotPDF
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()

	tail := make([]byte, min(size, endMarkWithin))
	head := tail[:min(size, headerWithin)]
	if _, err := file.ReadAt(head, 0); err != nil {
		return 0, err
	}
	if !StartsAsPDF(head) {
		return 0, ErrNotPDF
	}
	if _, err := file.ReadAt(tail, size-int64(len(tail))); err != nil {
		return 0, err
	}
	// A linearized PDF has a first end mark near its start, with objects after it.
	end := bytes.LastIndex(tail, []byte("%%EOF"))
	if end < 0 || bytes.Contains(tail[end:], []byte(" 0 obj")) {
		return 0, errCutShort
	}
	return size, nil
}

// StartsAsPDF reports whether a file's first bytes hold a PDF header, other
// than one quoted in a web page.
func StartsAsPDF(head []byte) bool {
	before, _, found := bytes.Cut(head[:min(len(head), headerWithin)], []byte("%PDF-"))
	return found && !bytes.Contains(before, []byte("<"))
}
