package preview

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Printable replaces what a terminal would obey instead of show: control
// characters, and the marks that turn the direction of text.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// A style is the parameter of an ANSI graphic rendition.
type style string

const (
	plain  style = ""
	bold   style = "1"
	dim    style = "2"
	red    style = "31"
	yellow style = "33"
	cyan   style = "36"
)

// A span is text in one style. A line is spans, and a block is lines.
type span struct {
	text  string
	style style
	whole bool // it is not to be broken at its spaces
}

type line []span

func (l line) columns() int {
	n := 0
	for _, s := range l {
		n += columns(s.text)
	}
	return n
}

func columns(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// wrap sets the words of some spans in lines of at most limit columns. The
// first line opens with lead, and the others are indented.
func wrap(lead span, indent, limit int, spans ...span) []line {
	lines := []line{{lead}}
	used, fresh := columns(lead.text), true
	for _, s := range spans {
		words := []string{Printable(s.text)}
		if !s.whole {
			words = strings.Fields(words[0])
		}
		for _, word := range words {
			for _, piece := range cut(word, limit-indent) {
				if !fresh {
					piece = " " + piece
				}
				if used+columns(piece) > limit {
					lines, used, piece = append(lines, line{{text: strings.Repeat(" ", indent)}}), indent, strings.TrimPrefix(piece, " ")
				}
				lines[len(lines)-1] = append(lines[len(lines)-1], span{text: piece, style: s.style})
				used, fresh = used+columns(piece), false
			}
		}
	}
	return lines
}

// cut breaks a word that is longer than a line, as an address may be.
func cut(word string, limit int) []string {
	var pieces []string
	start, used := 0, 0
	for i, r := range word {
		if used += columns(string(r)); used > limit && i > start {
			pieces, start, used = append(pieces, word[start:i]), i, columns(string(r))
		}
	}
	return append(pieces, word[start:])
}
