package report

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The most bytes that a text may take in the page.
const (
	shortText = 60  // a key, a file or a field
	longText  = 160 // a title or a value
	sentence  = 400 // a message or an advice
)

// keep returns a copy of text, on one line, that takes at most room bytes once
// it is escaped for HTML, and an ellipsis if it had to be cut.
func keep(text string, room int) string {
	var kept strings.Builder
	for _, r := range text {
		// A mark of direction would turn the page's own words about.
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			r = ' '
		}
		size := utf8.RuneLen(r)
		if strings.ContainsRune(`&<>"'+`, r) {
			size = len("&amp;")
		}
		if room -= size; room < 0 {
			return strings.TrimRight(kept.String(), " ") + "…"
		}
		kept.WriteRune(r)
	}
	return kept.String()
}

// first returns at most n of a list's elements.
func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }

// A tally counts texts by their first longText bytes. Once it has met
// maxTallied different ones, it counts new ones all together.
type tally struct {
	counts map[string]*int
	others int
}

const maxTallied = 4000

func (t *tally) add(text string) {
	// One more than can be shown, so that keep knows that the text was cut.
	text = text[:min(len(text), longText+1)]
	switch n := t.counts[text]; {
	case n != nil:
		*n++
	case len(t.counts) == maxTallied:
		t.others++
	case t.counts == nil:
		t.counts = map[string]*int{}
		fallthrough
	default:
		t.counts[strings.Clone(text)] = new(1)
	}
}

// A count is how often a text was met.
type count struct {
	Text string
	N    int
}

// A ranking is the commonest texts of a tally.
type ranking struct {
	Top   []count
	Rest  int // how often the other texts were met
	Blank int // how often there was no text
	Total int
}

func (t *tally) rank(n int) ranking {
	counts := make([]count, 0, len(t.counts))
	for text, n := range t.counts {
		counts = append(counts, count{text, *n})
	}
	r := rank(counts, n)
	r.Rest, r.Total = r.Rest+t.others, r.Total+t.others
	return r
}

// rank puts counts in order, and keeps the n greatest.
func rank(counts []count, n int) ranking {
	slices.SortFunc(counts, func(a, b count) int { return cmp.Or(b.N-a.N, strings.Compare(a.Text, b.Text)) })
	var r ranking
	for _, c := range counts {
		switch r.Total += c.N; {
		case c.Text == "":
			r.Blank += c.N
		case len(r.Top) < n:
			r.Top = append(r.Top, count{keep(c.Text, longText), c.N})
		default:
			r.Rest += c.N
		}
	}
	return r
}

// Most returns the greatest count, to which a chart's bars are scaled.
func (r ranking) Most() int {
	most := max(r.Rest, r.Blank)
	if len(r.Top) > 0 {
		most = max(most, r.Top[0].N)
	}
	return most
}
