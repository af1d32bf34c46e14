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
	Access   string // the access level in the profile's words
	// Open is true only if the full text may be public.
	Open bool
	// EmbargoEnd is the day, YYYY-MM-DD, on which an embargo that is still
	// running lifts. From that day the same record gives another item.
	EmbargoEnd string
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
	var placeBuffer [64]place
	var textBuffer [3072]byte
	text := textBuffer[:0]
	for _, p := range sortedPlaces(placeBuffer[:0], it.Values) {
		if v := &it.Values[p.index()]; !v.RunDate {
			text = append(append(text, v.Field...), 0)
			if v.Lang != "" {
				text = append(text, v.Lang...)
			}
			text = append(append(append(text, 0), v.Text...), 0)
		}
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:16])
}

// A place is the length of a value's field name, and below it the value's index.
type place uint64

func (p place) index() int  { return int(uint32(p)) }
func (p place) length() int { return int(p >> 32) }

// sortedPlaces appends the places of values in a fixed order of their fields:
// by length, which settles most pairs at once, and then by name. It sorts by
// insertion, which is stable and does not allocate.
func sortedPlaces(places []place, values []Value) []place {
	for i := range values {
		field := values[i].Field
		p, at := place(len(field))<<32|place(i), len(places)
		places = append(places, p)
		for ; at > 0 && places[at-1] > p; at-- {
			places[at] = places[at-1]
		}
		for ; at > 0 && places[at-1].length() == len(field) && values[places[at-1].index()].Field > field; at-- {
			places[at] = places[at-1]
		}
		places[at] = p
	}
	return places
}
