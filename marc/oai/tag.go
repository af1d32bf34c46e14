package oai

import (
	"bytes"
	"iter"
)

// A tag is a start or end tag in text that may not be well formed.
type tag struct {
	name          string // without its prefix
	from, to      int
	closes, empty bool
}

// tags yields what looks like a tag, outside comments and CDATA sections.
func tags(text []byte) iter.Seq[tag] {
	return func(yield func(tag) bool) {
		for at := 0; ; {
			skip := bytes.IndexByte(text[at:], '<')
			if skip < 0 {
				return
			}
			from := at + skip
			if n := literalLength(text[from:]); n > 0 {
				at = from + n
				continue
			}
			at = from + 1
			n := bytes.IndexAny(text[at:], "<>")
			if n < 1 || text[at+n] == '<' {
				continue
			}
			inside := text[at : at+n]
			name, closes := bytes.CutPrefix(inside, []byte("/"))
			if end := bytes.IndexAny(name, " \t\r\n/"); end >= 0 {
				name = name[:end]
			}
			name = name[bytes.IndexByte(name, ':')+1:]
			at += n + 1
			if !yield(tag{name: string(name), from: from, to: at, closes: closes, empty: inside[n-1] == '/'}) {
				return
			}
		}
	}
}

// literalLength returns the length of the comment or CDATA section that text
// starts with, or 0. One that meets the next before its own end was left open,
// and must not swallow the records between.
func literalLength(text []byte) int {
	for _, marks := range [][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}} {
		if rest, ok := bytes.CutPrefix(text, []byte(marks[0])); ok {
			rest, _, _ = bytes.Cut(rest, []byte(marks[0]))
			if end := bytes.Index(rest, []byte(marks[1])); end >= 0 {
				return len(marks[0]) + end + len(marks[1])
			}
		}
	}
	return 0
}
