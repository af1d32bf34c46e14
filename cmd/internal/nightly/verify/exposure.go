package verify

import (
	"context"
	"slices"

	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// conclude closes what is exposed, and saves what has been mended.
func (v *Verifier) conclude(ctx context.Context, checks []*check) error {
	var exposed []*check
	var changes []repository.Change
	for _, c := range checks {
		for _, change := range v.exposure(c) {
			exposed, changes = append(exposed, c), append(changes, change)
			c.item.Kept, c.item.Unindexed = true, v.repo.Traits().Indexes
			v.note(c, ledger.Noted, "found within reach: "+custody.Names(change.Files))
		}
	}
	held := make([]repository.Item, len(changes))
	if v.Care >= Tend {
		err := v.save(checks)
		if err == nil {
			held, err = v.repo.Change(ctx, changes)
		}
		if err != nil {
			return err
		}
	}
	for i, c := range exposed {
		names, closed := custody.Names(changes[i].Files), v.Care >= Tend && held[i].Err == nil
		if held[i].Err != nil {
			names += ": " + held[i].Err.Error()
		}
		v.Report.add(Difference{Kind: Exposed, Key: c.item.Key, Handle: changes[i].Handle, Detail: names, Mended: closed})
		if closed && changes[i].Handle == c.item.Handle {
			custody.Observe(c.item, &held[i])
			c.item.Unindexed = held[i].Unindexed
		}
		if closed {
			v.note(c, ledger.AccessClosed, names)
		}
	}
	return v.save(exposed)
}

// exposure returns the changes that put out of reach whatever of a thesis should be.
func (v *Verifier) exposure(c *check) (changes []repository.Change) {
	if c.held.Err != nil {
		return nil
	}
	item := c.item
	for i, held := range append([]repository.Item{c.held.Item}, c.held.Doubles...) {
		if !slices.ContainsFunc(held.Versions(), func(version repository.Item) bool { return !version.Withdrawn }) {
			continue
		}
		shelf := custody.NewShelf(&held)
		if !item.Open || item.Doubt.Access || v.closedByItsOwnWord(&held, item.Digest != "") {
			shelf.Close(max(item.RecordVersion, item.Waiting.Version), nil)
		}
		shelf.Secure()
		change := repository.Change{Handle: held.Handle, Files: shelf.Changes()}
		if i == 0 {
			change.Handle = item.Handle
		}
		if len(change.Files) > 0 {
			changes = append(changes, change)
		}
	}
	return changes
}

// closedByItsOwnWord judges an item of which the ledger may not know the latest.
// One that we never closed may be a curator's own, under an embargo that DSpace
// will lift, and is left alone unless everyone can read a file of it.
func (v *Verifier) closedByItsOwnWord(held *repository.Item, known bool) bool {
	closedByUs, _ := custody.HasClosed(held)
	isPublic := slices.ContainsFunc(held.Versions(), func(version repository.Item) bool {
		return slices.ContainsFunc(version.Files, func(f repository.File) bool { return f.OfTheWork() && custody.Public(f.Readers) })
	})
	return (closedByUs || !known && isPublic) && v.SaysClosed(held.Values)
}
