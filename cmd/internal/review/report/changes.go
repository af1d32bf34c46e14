package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
)

const (
	itemsShown         = 10
	changedFieldsShown = 25
)

// heldBackCode is the finding with which a delta holds back a record.
const heldBackCode = "likely-renumbered"

// changes is what a delta will do to the repository.
type changes struct {
	Added, Withdrawn, Reinstated, Closed, NewFiles, HeldBack itemList

	fields map[string]*fieldChange
}

// An itemList counts items and keeps the first few.
type itemList struct {
	N     int
	Items []listedItem
}

type listedItem struct {
	mention
	// Related is the item's handle or, if it is held back, the keys that it matches.
	Related string
}

func (l *itemList) add(e *output.Entry, related string) {
	if l.N++; l.N <= itemsShown {
		l.Items = append(l.Items, listedItem{mentionOf(e).kept(), keep(related, shortText)})
	}
}

// More returns the number of items that the list does not show.
func (l itemList) More() int { return l.N - len(l.Items) }

// A fieldChange is the updates of one field.
type fieldChange struct {
	Field    string
	N        int
	Examples []edit
}

// An edit is the words of a field that an update replaces.
type edit struct {
	mention
	Lead, Old, New, Tail string // Lead and Tail are the same in both
}

func (c *changes) addRecord(e *output.Entry) {
	switch e.Outcome {
	case output.Added:
		c.Added.add(e, "")
	case output.Rejected:
		for _, f := range e.Item.Findings {
			if f.Kind.Code == heldBackCode {
				c.HeldBack.add(e, f.Value)
			}
		}
	}
}

func (c *changes) addChange(e *output.Entry) {
	change := e.Change
	if change.Action == output.Withdraw {
		c.Withdrawn.add(e, change.Handle)
	}
	if change.Action != output.Update {
		return
	}
	if change.Reinstate {
		c.Reinstated.add(e, change.Handle)
	}
	if change.Close {
		c.Closed.add(e, change.Handle)
	}
	if e.Item.Facts.Open && len(e.Fulltext.Files) > 0 {
		c.NewFiles.add(e, change.Handle)
	}
	for _, d := range change.Differences {
		f := c.fields[d.Field]
		if f == nil {
			if c.fields == nil {
				c.fields = map[string]*fieldChange{}
			}
			f = &fieldChange{Field: keep(d.Field, shortText)}
			c.fields[strings.Clone(d.Field)] = f
		}
		if f.N++; f.N <= examplesShown {
			f.Examples = append(f.Examples, editOf(mentionOf(e), joined(d.Old), joined(d.New)))
		}
	}
}

func joined(values []dc.Value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		if texts[i] = v.Text; v.Lang != "" {
			texts[i] += " [" + v.Lang + "]"
		}
	}
	return strings.Join(texts, " | ")
}

// editOf finds the words that differ between two texts, and keeps a few on
// either side: cut from its start, a long value might show no change at all.
func editOf(record mention, before, after string) edit {
	const leadWords = 6
	was, is := strings.SplitAfter(before, " "), strings.SplitAfter(after, " ")
	lead, tail := 0, 0
	for lead < min(len(was), len(is)) && was[lead] == is[lead] {
		lead++
	}
	for tail < min(len(was), len(is))-lead && was[len(was)-1-tail] == is[len(is)-1-tail] {
		tail++
	}
	words := func(words []string, room int) string { return keep(strings.Join(words, ""), room) }
	e := edit{
		mention: record.kept(),
		Lead:    words(was[max(0, lead-leadWords):lead], longText), Tail: words(was[len(was)-tail:], shortText),
		Old: words(was[lead:len(was)-tail], longText), New: words(is[lead:len(is)-tail], longText),
	}
	if lead > leadWords {
		e.Lead = "… " + e.Lead
	}
	return e
}

// Fields returns the fields that change, the commonest first.
func (c *changes) Fields() []*fieldChange {
	return first(slices.SortedFunc(maps.Values(c.fields), func(a, b *fieldChange) int {
		return cmp.Or(b.N-a.N, strings.Compare(a.Field, b.Field))
	}), changedFieldsShown)
}
