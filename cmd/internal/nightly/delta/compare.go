package delta

import (
	"maps"
	"slices"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// Differences returns the fields that must be replaced for an item to have
// these values, in the order of their names. Values made from the day of the
// run do not count, nor do DSpace's own fields.
//
// A field that the item has and the values lack is emptied only if we wrote
// it. So nothing is removed from an adopted item when it first meets its record.
func Differences(item *ledger.Item, values []dc.Value) []output.Difference {
	is, was := byField(values), byField(item.Values)
	fields := slices.Clone(item.Doubt.Fields)
	for field := range is {
		fields = append(fields, field)
	}
	if item.Digest != "" || item.Rebuilt {
		fields = slices.AppendSeq(fields, maps.Keys(was))
	}
	slices.Sort(fields)
	var differences []output.Difference
	for _, field := range slices.Compact(fields) {
		changed := !slices.Equal(was[field], is[field]) || slices.Contains(item.Doubt.Fields, field)
		if changed && !slices.Contains(dspace.OwnFields(), field) {
			differences = append(differences, output.Difference{Field: field, Old: was[field], New: is[field]})
		}
	}
	return differences
}

// byField groups values as DSpace would hold them.
func byField(values []dc.Value) map[string][]dc.Value {
	fields := map[string][]dc.Value{}
	for _, v := range values {
		if text := dspace.StoredText(v.Text); text != "" && !v.RunDate {
			fields[v.Field] = append(fields[v.Field], dc.Value{Field: v.Field, Text: text, Lang: v.Lang})
		}
	}
	return fields
}

// compare sets the outcome and the change of an entry whose item the ledger has.
func compare(e *output.Entry, item *ledger.Item, digest string) {
	facts := &e.Item.Facts
	change := &output.Change{
		Action: output.Update, Digest: digest, Handle: item.Handle, UUID: item.UUID,
		Differences: Differences(item, e.Item.Values),
		Reinstate:   item.State == ledger.Withdrawn || item.Doubt.State,
		Close:       (item.Open || item.Doubt.Access) && !facts.Open,
		Open:        item.Kept && facts.Open,
		Move:        facts.Collection != item.Collection || item.Doubt.Collection,
		FilesStamp:  e.Fulltext.Stamp(),
	}
	if item.Key != e.Item.Key {
		change.FormerKey = item.Key
	}
	change.HoldsKey = slices.ContainsFunc(item.Values, func(v dc.Value) bool { return v.Field == dc.KeyField && v.Text == e.Item.Key })
	if change.FilesStamp == item.FilesStamp {
		e.Fulltext.Files = nil
	}
	e.Fulltext.Files = slices.DeleteFunc(slices.Clone(e.Fulltext.Files), func(f fulltext.File) bool { return item.Holds(f.Annex, f.Size) })

	e.Outcome, e.Change = output.Updated, change
	if change.Close {
		e.Item.Findings = append(e.Item.Findings, accessCloses.At("", item.Handle))
	}
	if len(change.Differences) > 0 || len(e.Fulltext.Files) > 0 || change.Reinstate || change.Open || change.Move || !item.Doubt.IsZero() {
		return
	}
	if !change.Close {
		e.Outcome, change.Action = output.Unchanged, output.Note
	} else if item.Digest == "" {
		e.Outcome = output.Unchanged // but nobody has looked yet at what files it has
	}
}

// entryOf returns an entry that says of an item just what the ledger does.
func entryOf(item *ledger.Item) *output.Entry {
	facts := dc.Facts{Title: item.Title, Year: item.Year, URL: item.URL, Open: item.Open, EmbargoEnd: item.EmbargoEnd, Collection: item.Collection}
	if item.Author != "" {
		facts.Authors = []string{item.Author}
	}
	return &output.Entry{Item: &dc.Item{Key: item.Key, Values: item.Values, Facts: facts}}
}
