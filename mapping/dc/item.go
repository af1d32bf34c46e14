// Package dc holds what the mapping makes and the writers read: items, the
// origin of their values, and findings. It knows nothing of MARC or DSpace.
package dc

import (
	"crypto/sha256"
	"encoding/hex"
)

// An Item is one catalogue record as qualified Dublin Core.
type Item struct {
	Key      string
	Values   []Value // the values of one field stand together, in order
	Findings []Finding
	Facts    Facts
}

// A Value is one text in one field.
type Value struct {
	Field string // schema.element or schema.element.qualifier
	Text  string
	Lang  string
	// RunDate marks a value made from the day of the run. It is written when
	// an item is added, and is no part of the digest.
	RunDate bool
	Origin  *Origin // nil unless a table made the value
}

// Facts are what the program itself needs to know of an item, whichever
// fields a profile keeps them in. The table supplies them; any may be empty.
type Facts struct {
	Kind     string // the resource type, as the profile's fields.csv names it
	Title    string
	Authors  []string
	Advisors []string
	Year     string
	URL      string
	Level    string
	School   string
	// Collection is a handle, or the names that lead to a collection from a
	// community, with " / " between them.
	Collection string
	Access     string // the access level in the profile's words
	// Open is true only if the full text may be public.
	Open bool
	// EmbargoEnd is the day, YYYY-MM-DD, on which an embargo that is still
	// running lifts. From that day the same record gives another item.
	EmbargoEnd string
}

// FirstAuthor returns "" if there is none.
func (f *Facts) FirstAuthor() string {
	if len(f.Authors) == 0 {
		return ""
	}
	return f.Authors[0]
}

// Texts returns the values of one field, in order.
func (it *Item) Texts(field string) []string {
	var texts []string
	for i := range it.Values {
		if it.Values[i].Field == field {
			texts = append(texts, it.Values[i].Text)
		}
	}
	return texts
}

// Rejected reports whether a finding keeps the item from being written.
func (it *Item) Rejected() bool {
	for i := range it.Findings {
		if it.Findings[i].Severity == Error {
			return true
		}
	}
	return false
}

// Digest identifies the item's values, as 32 hexadecimal digits. The order
// of the values within a field counts; the order of the fields does not, so
// moving a table's rows about updates nothing. Ledgers store digests: the
// method must not change.
func (it *Item) Digest() string {
	var textBuffer [3072]byte
	text := textBuffer[:0]
	var nextBuffer [64]int32
	next := append(nextBuffer[:0], make([]int32, len(it.Values))...)
	for _, at := range chainByField(it.Values, next) {
		for ; at > 0; at = next[at-1] {
			if v := &it.Values[at-1]; !v.RunDate {
				text = append(append(text, v.Field...), 0)
				if v.Lang != "" {
					text = append(text, v.Lang...)
				}
				text = append(append(append(text, 0), v.Text...), 0)
			}
		}
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:16])
}

// chainByField puts values in a fixed order of their fields: by the length of
// the name, and then by the name. It returns the start of a chain for each
// length, which goes on in next. Both count values from 1, and end with 0.
func chainByField(values []Value, next []int32) (starts [40]int32) {
	for i := len(values) - 1; i >= 0; i-- {
		field := values[i].Field
		link := &starts[min(len(field), len(starts)-1)]
		for *link > 0 && comesAfter(field, values[*link-1].Field) {
			link = &next[*link-1]
		}
		next[i], *link = *link, int32(i+1)
	}
	return starts
}

func comesAfter(a, b string) bool { return len(a) > len(b) || len(a) == len(b) && a > b }
