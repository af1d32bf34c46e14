package loader

import (
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/dspace/ledger"
)

// overtaken reports whether another run has changed any of these keys since the plan
// was made, and whether this plan had changed one before that.
func (l *Loader) overtaken(keys ...string) (overtaken, hadItsTurn bool, err error) {
	for _, key := range keys {
		events, err := l.Ledger.History(key)
		if err != nil {
			return false, false, err
		}
		for _, e := range events {
			hadItsTurn = hadItsTurn || e.Plan == l.plan.id
			overtaken = overtaken || e.Number > l.plan.revision && e.Plan != "" && e.Plan != l.plan.id
		}
	}
	return overtaken, hadItsTurn, nil
}

// current returns the rows that no other run has overtaken, and counts the rest.
func (l *Loader) current(rows []*output.Row) ([]*output.Row, error) {
	var current []*output.Row
	for _, row := range rows {
		overtaken, hadItsTurn, err := l.overtaken(row.Key, row.FormerKey)
		if err == nil && !overtaken && !hadItsTurn && row.Action == output.Add {
			overtaken, err = l.addedUnderAnotherKey(row)
		}
		if err != nil {
			return nil, err
		}
		if !overtaken {
			current = append(current, row)
			continue
		}
		item, err := l.Ledger.Find(row.Key)
		if err != nil {
			return nil, err
		}
		same := item != nil && item.Digest == row.Digest && (item.State == ledger.Withdrawn) == (row.Action == output.Withdraw)
		if same || hadItsTurn {
			l.Result.Already++
		} else {
			l.Result.Stale = append(l.Result.Stale, row.Key)
		}
	}
	return current, nil
}

// addedUnderAnotherKey reports whether the ledger has gained, since the plan was
// made, an item with a row's URL or an adopted one that resembles it. Delta
// would have matched the two or held the record back, had it known.
func (l *Loader) addedUnderAnotherKey(row *output.Row) (bool, error) {
	keys, err := l.Ledger.Keys(ledger.ByURL, row.Facts.URL)
	if err != nil {
		return false, err
	}
	for _, key := range append(keys, l.unmatched.Like(row.Key, row.Facts.URL)...) {
		history, err := l.Ledger.History(key)
		if err != nil {
			return false, err
		}
		i := slices.IndexFunc(history, func(e ledger.Event) bool { return e.Plan != "" })
		if i >= 0 && history[i].Number > l.plan.revision && history[i].Plan != l.plan.id {
			return true, nil
		}
	}
	return false, nil
}

// listUnmatched reads the adopted items, if the plan may not have known of them.
func (l *Loader) listUnmatched() error {
	l.unmatched = delta.Unmatched{}
	revision, err := l.Ledger.Revision()
	if err != nil || revision == l.plan.revision || l.plan.Added == 0 {
		return err
	}
	return l.Ledger.Each(l.unmatched.Add)
}
