// Package xmltext has the text of DSpace's XML files: how it is escaped and
// decoded, and what DSpace keeps of it.
package xmltext

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// StoredText returns a value as DSpace holds it after an import: trimmed, with
// a space for each control character but tab and line ends. DSpace drops a
// value for which this is empty.
func StoredText(text string) string {
	return strings.TrimFunc(strings.Map(StoredRune, text), func(r rune) bool { return r <= ' ' })
}

// StoredRune returns a character as DSpace holds it.
func StoredRune(r rune) rune {
	switch {
	case r == '\t' || r == '\n' || r == '\r':
		return r
	case unicode.IsControl(r):
		return ' '
	case r == 0xFFFE || r == 0xFFFF:
		return utf8.RuneError
	}
	return r
}

// special has a 1 for each byte but the ASCII that stands for itself in XML.
var special = func() (table [256]uint8) {
	for b := range table {
		if b < ' ' || b > '~' || strings.ContainsRune(`&<>"`, rune(b)) {
			table[b] = 1
		}
	}
	return table
}()

// verbatimPrefix returns how many bytes of text stand for themselves. It is all
// that most texts cost, so it takes four bytes to a branch.
func verbatimPrefix(text string) (n int) {
	for n < len(text)-3 && special[text[n]]|special[text[n+1]]|special[text[n+2]]|special[text[n+3]] == 0 {
		n += 4
	}
	for n < len(text) && special[text[n]] == 0 {
		n++
	}
	return n
}

// AppendEscaped appends text as XML content or as an attribute's value. What
// XML cannot hold would abort a whole batch, so it is written as StoredRune
// has it.
func AppendEscaped(dst []byte, text string) []byte {
	copied := 0
	for i := verbatimPrefix(text); i < len(text); i += verbatimPrefix(text[i:]) {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r >= 0xA0 && r < utf8.RuneError {
			i += size
			continue
		}
		dst = appendEscapedRune(append(dst, text[copied:i]...), r)
		i += size
		copied = i
	}
	return append(dst, text[copied:]...)
}

func appendEscapedRune(dst []byte, r rune) []byte {
	switch r {
	case '&':
		return append(dst, "&amp;"...)
	case '<':
		return append(dst, "&lt;"...)
	case '>':
		return append(dst, "&gt;"...)
	case '"':
		return append(dst, "&quot;"...)
	case '\r':
		return append(dst, "&#13;"...) // a parser would turn a bare one into a line feed
	}
	return utf8.AppendRune(dst, StoredRune(r))
}
