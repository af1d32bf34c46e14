package launcher

import (
	"context"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// A Target names an item in the repository.
//
// Give the handle whenever it is known. Without it the item is sought by Key in
// its key, which does not find a withdrawn item, and costs
// DSpace a scan of that field for each key.
type Target struct {
	Key    string
	Handle string
	UUID   string // saves Withdraw and Reinstate from asking for it
}

// An Item is what the repository holds for a Target.
type Item struct {
	Target // with the handle filled in, if it was found
	// Withdrawn is read from the notes that DSpace adds to the provenance,
	// except that Withdraw and Reinstate ask DSpace itself.
	Withdrawn bool
	Values    []dc.Value    // of the fields that Launcher.Fields describes
	Files     []dspace.File // the full texts, and the text and thumbnails made from them
	Err       error
}

// Inspect looks items up, and changes nothing. The Err of one that is not
// there wraps ErrNotFound.
func (l *Launcher) Inspect(ctx context.Context, targets []Target) ([]Item, error) {
	return l.inspect(ctx, targets, nil)
}

// inspect reads more fields than the usual ones.
//
// DSpace exports only one item, or all, in a call. But a trial of itemupdate
// prints what it would delete, of any number of items.
func (l *Launcher) inspect(ctx context.Context, targets []Target, more []string) ([]Item, error) {
	fields := slices.Concat(dspace.OwnFields(), []string{"dc.date.available", dc.KeyField}, l.Fields, more)
	slices.Sort(fields)
	actions := []string{"-D", fullTexts}
	for _, field := range slices.Compact(fields) {
		actions = append(actions, "-d", field)
	}
	reports, err := l.itemUpdate(ctx, jobsFor(targets), edit{trial: true, actions: actions})
	if err != nil {
		return nil, err
	}
	items := make([]Item, len(targets))
	for i, r := range reports {
		item := Item{Target: targets[i], Err: r.err()}
		if item.Err == nil {
			item.Handle, item.Values, item.Files = r.handle(), r.values(), r.files()
			item.Withdrawn = notedAsWithdrawn(item.Values)
		}
		items[i] = item
	}
	return items, nil
}

func notedAsWithdrawn(values []dc.Value) bool {
	for _, v := range slices.Backward(values) {
		if v.Field != "dc.description.provenance" {
			continue
		}
		if strings.HasPrefix(v.Text, "Item withdrawn by ") {
			return true
		} else if strings.HasPrefix(v.Text, "Item reinstated by ") {
			return false
		}
	}
	return false
}

// sound returns the indexes of the items that have not failed.
func sound(items []Item) []int {
	var indexes []int
	for i := range items {
		if items[i].Err == nil {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
