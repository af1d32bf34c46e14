package custody

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// Account returns what a ledger is to know of an item that it did not load. Until
// a record has been compared with it, the item counts as open.
func Account(key string, held *repository.Item) *ledger.Item {
	item := &ledger.Item{Key: key, State: ledger.Live, Adopted: true, Open: true, Values: held.Values, OAIIdentifier: sourceOf(held)}
	item.Title, item.Author, item.Year = Facts(held)
	if fields := written(held, loadHeading, time.Time{}); len(fields) > 0 {
		fields = append(fields, written(held, updateHeading, time.Time{})...)
		item.Rebuilt = true
		item.Values = slices.DeleteFunc(slices.Clone(held.Values), func(v dc.Value) bool { return !slices.Contains(fields, v.Field) })
	}
	_, closedBy := HasClosed(held)
	item.RecordVersion = max(closedBy, NotedClosed(held))
	if ours, _ := Withdrawer(held); held.Withdrawn && ours {
		item.State = ledger.Withdrawn
	}
	item.CuratorWithdrew = held.Withdrawn && item.State == ledger.Live
	Observe(item, held)
	return item
}

// Facts returns an item's title, first author and year, from the fields in which
// DSpace itself looks for them.
func Facts(held *repository.Item) (title, author, year string) {
	first := func(field string) string { return cmp.Or(held.Texts(field)...) }
	year, _, _ = strings.Cut(first("dc.date.issued"), "-")
	return first(dc.TitleField), cmp.Or(first("dc.creator"), first("dc.contributor.author"), first("dcterms.creator")), year
}

// Observe notes in the ledger's item what DSpace has just said of it.
func Observe(item *ledger.Item, held *repository.Item) {
	item.Handle, item.UUID = cmp.Or(item.Handle, held.Handle), cmp.Or(held.UUID, item.UUID)
	closed, _ := HasClosed(held)
	if blind := held.Modified.IsZero(); blind {
		item.Kept = closed || item.Kept && !item.Open // those that the bridge closed cannot be seen
		return
	}
	item.Kept, item.Modified = closed, held.Modified.Truncate(time.Millisecond)
}

// Differing returns those of the fields that we wrote in which DSpace holds
// something else. The key's field is a general one, and may hold more.
func Differing(item *ledger.Item, held *repository.Item) []string {
	var fields []string
	for _, d := range delta.Differences(&ledger.Item{Values: held.Values}, item.Values) {
		lacks := func(v dc.Value) bool { return !slices.Contains(d.Old, v) }
		if d.Field != dc.KeyField || slices.ContainsFunc(d.New, lacks) {
			fields = append(fields, d.Field)
		}
	}
	return fields
}

// Rewound reports whether DSpace holds an earlier state of an item than the one
// that we left, as it does once a backup is restored.
func Rewound(item *ledger.Item, held *repository.Item) bool {
	// Its time tells nothing once somebody has touched it again.
	neverWithdrawn := item.State == ledger.Withdrawn && !item.Doubt.State && !held.Withdrawn && !wasReinstated(held)
	return !held.Modified.IsZero() && (held.Modified.Before(item.Modified) || neverWithdrawn)
}

// PutBehind puts in doubt all that may have been lost of a Rewound item, so that
// none of it is taken for a curator's work.
func PutBehind(item *ledger.Item, held *repository.Item, history []ledger.Event) {
	doubt := &item.Doubt
	doubt.Behind, doubt.Collection = true, item.Collection != ""
	doubt.State = doubt.State || held.Withdrawn != (item.State == ledger.Withdrawn)
	updated := slices.Concat(written(held, loadHeading, time.Time{}), written(held, updateHeading, time.Time{}))
	for _, e := range history { // for an item without our notes
		if e.What == ledger.Updated {
			updated = append(updated, strings.Split(e.Detail, ", ")...)
		}
	}
	doubtFields(item, held, append(updated, Differing(item, held)...))
	var files []ledger.File
	for _, file := range item.Files {
		i := slices.IndexFunc(held.Files, func(f repository.File) bool {
			return f.Name == file.Name && (f.Bundle == dspace.OriginalBundle || f.Bundle == repository.ClosedBundle)
		})
		if i >= 0 {
			file.Size = held.Files[i].Size
		}
		if i >= 0 || Had(held, file.Name) {
			files = append(files, file)
		}
	}
	item.Files, item.FilesStamp = files, ""
	Observe(item, held)
}

// Ahead reports whether we have updated an item in a run that the ledger does not
// remember, as when an older ledger is restored. If so it puts in doubt the fields
// that we may have changed, so that the item's next record sets them.
func Ahead(item *ledger.Item, held *repository.Item) bool {
	return item.Digest != "" && doubtFields(item, held, written(held, updateHeading, item.Modified))
}

// doubtFields puts in doubt those of the fields in which DSpace differs from the
// ledger, and reports whether there are any.
func doubtFields(item *ledger.Item, held *repository.Item, fields []string) (some bool) {
	differing := Differing(item, held)
	for _, field := range fields {
		emptied := len(held.Texts(field)) > 0 && (&dc.Item{Values: item.Values}).Texts(field) == nil
		if emptied || slices.Contains(differing, field) {
			item.Doubt.Fields, some = append(item.Doubt.Fields, field), true
		}
	}
	slices.Sort(item.Doubt.Fields)
	item.Doubt.Fields = slices.Compact(item.Doubt.Fields)
	return some
}
