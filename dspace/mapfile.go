package dspace

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"marc2dspace/dspace/internal/handle"
)

// A Mapped is a line of a mapfile: an item folder and the handle it was given.
type Mapped struct{ Folder, Handle string }

// ReadMapfile reads the mapfile of an import. It skips blank lines, and fails
// on a line without a handle or on a folder or handle that repeats; with the
// error come the lines before it.
//
// A mapfile proves nothing by itself: DSpace writes it as it goes, and keeps
// it when the import is rolled back.
func ReadMapfile(r io.Reader) ([]Mapped, error) {
	var mapped []Mapped
	firstLine := map[string]int{}
	lines := bufio.NewScanner(r)
	for n := 1; lines.Scan(); n++ {
		words := strings.Fields(strings.TrimPrefix(lines.Text(), byteOrderMark))
		if len(words) == 0 {
			continue
		}
		if len(words) != 2 || !handle.Valid(words[1]) {
			return mapped, fmt.Errorf("line %d: %q is not an item folder and its handle", n, lines.Text())
		}
		for _, word := range words {
			if first := firstLine[word]; first != 0 {
				return mapped, fmt.Errorf("line %d: %q is already on line %d", n, word, first)
			}
			firstLine[word] = n
		}
		mapped = append(mapped, Mapped{words[0], words[1]})
	}
	return mapped, lines.Err()
}
