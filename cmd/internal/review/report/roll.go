package report

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/maphash"
	"io"
	"os"
	"slices"
	"unicode"
	"unicode/utf8"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/clean"
)

// A roll lists a run's items in a scratch file, with the hashes by which
// duplicates are found. In memory a whole catalogue's keys and titles would
// take more than all the rest of a run.
type roll struct {
	create   func() (*os.File, error)
	file     *os.File
	writer   *bufio.Writer
	err      error // the first; nothing is written after it
	size     int64
	items    int32
	keyBytes int

	seed   maphash.Seed
	inputs []string
	buffer []byte
}

const rollBuffer = 128 << 10

// A line is an item as the roll has it. In the file it is lineHead numbers of
// eight bytes, the last two being the lengths of the key and title that follow.
type line struct {
	// The hashes of its first author, title and year, and of its link; 0 if it has none.
	work, url  uint64
	grade      grade
	place      output.Place
	key, title []byte
}

const lineHead = 8

func newRoll(create func() (*os.File, error)) roll {
	return roll{create: create, seed: maphash.MakeSeed()}
}

func (r *roll) add(e *output.Entry, grade grade) {
	if r.file == nil && r.err == nil {
		r.file, r.err = r.create()
		r.writer = bufio.NewWriterSize(r.file, rollBuffer)
	}
	if r.err != nil {
		return
	}
	if len(r.inputs) == 0 || r.inputs[len(r.inputs)-1] != e.Place.File {
		r.inputs = append(r.inputs, e.Place.File)
	}
	facts := &e.Item.Facts
	var work, url uint64
	if len(facts.Authors) > 0 {
		r.buffer = append(appendLetters(r.buffer[:0], facts.Authors[0]), 0)
		r.buffer = append(appendLetters(r.buffer, facts.Title), 0)
		work = maphash.Bytes(r.seed, append(r.buffer, facts.Year...))
	}
	if facts.URL != "" {
		url = maphash.String(r.seed, facts.URL)
	}
	title := facts.Title[:min(len(facts.Title), longText+1)]
	r.buffer = r.buffer[:0]
	for _, n := range [lineHead]uint64{
		work, url, uint64(grade), uint64(len(r.inputs) - 1), uint64(e.Place.Number), uint64(e.Place.Offset),
		uint64(len(e.Item.Key)), uint64(len(title)),
	} {
		r.buffer = binary.LittleEndian.AppendUint64(r.buffer, n)
	}
	r.buffer = append(append(r.buffer, e.Item.Key...), title...)
	_, r.err = r.writer.Write(r.buffer)
	r.size += int64(len(r.buffer))
	r.items, r.keyBytes = r.items+1, r.keyBytes+len(e.Item.Key)
}

// appendLetters appends text without case, accents, spaces or ASCII punctuation.
// It is the report's hottest loop, so only what is not ASCII goes to clean.
func appendLetters(dst []byte, text string) []byte {
	for len(text) > 0 {
		dst = slices.Grow(dst, len(text))
		i, kept, room := 0, len(dst), dst[:cap(dst)]
		for ; i < len(text) && text[i] < utf8.RuneSelf; i++ {
			room[kept] = asciiLetters[text[i]]
			kept += min(int(room[kept]), 1) // no branch to mispredict at each space
		}
		if dst, text = room[:kept], text[i:]; len(text) > 0 {
			_, size := utf8.DecodeRuneInString(text)
			dst, text = clean.AppendFold(dst, text[:size]), text[size:]
		}
	}
	return dst
}

// asciiLetters has each letter or digit in lower case, and 0 for the rest.
var asciiLetters = func() (table [utf8.RuneSelf]byte) {
	for r := range rune(len(table)) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			table[r] = byte(unicode.ToLower(r))
		}
	}
	return table
}()

// each visits the items in order. A line is good only during its visit.
func (r *roll) each(visit func(item int32, l *line) error) error {
	if r.items > 0 {
		r.err = cmp.Or(r.err, r.writer.Flush())
	}
	lines := bufio.NewReaderSize(io.NewSectionReader(r.file, 0, r.size), rollBuffer)
	var l line
	for item := int32(0); item < r.items && r.err == nil; item++ {
		if r.err = r.read(lines, &l); r.err == nil {
			if err := visit(item, &l); err != nil {
				return err
			}
		}
	}
	if r.err != nil {
		return fmt.Errorf("cannot look for duplicates: %w", r.err)
	}
	return nil
}

func (r *roll) read(lines *bufio.Reader, l *line) error {
	head, err := lines.Peek(lineHead * 8)
	if err != nil {
		return err
	}
	number := func(i int) uint64 { return binary.LittleEndian.Uint64(head[8*i:]) }
	l.work, l.url, l.grade = number(0), number(1), grade(number(2))
	l.place = output.Place{File: r.inputs[number(3)], Number: int(number(4)), Offset: int64(number(5))}
	keyEnd := len(head) + int(number(6))
	end := keyEnd + int(number(7))
	r.buffer = slices.Grow(r.buffer[:0], end)[:end]
	l.key, l.title = r.buffer[len(head):keyEnd], r.buffer[keyEnd:]
	_, err = io.ReadFull(lines, r.buffer)
	return err
}

func (r *roll) close() {
	if r.file != nil {
		r.file.Close()
	}
}
