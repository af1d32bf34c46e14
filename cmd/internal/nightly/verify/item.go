package verify

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// A check is the verification of one item.
type check struct {
	item   *ledger.Item
	held   site.Held
	events []ledger.Event // if there are any, the item is to be saved
	forget bool
}

// some verifies the ledger's items with these keys.
func (v *Verifier) some(ctx context.Context, keys []string) error {
	var queries []site.Query
	for _, key := range keys {
		if _, seen := slices.BinarySearch(v.seen, key); seen {
			continue
		}
		item, err := v.Ledger.Find(key)
		if err != nil {
			return err
		}
		if item != nil && item.State != ledger.Importing {
			queries = append(queries, site.Query{Item: item, Doubles: true})
		}
	}
	held, err := v.Site.Locate(ctx, queries, nil)
	checks := make([]*check, len(held))
	for i := 0; err == nil && i < len(held); i++ {
		checks[i] = &check{item: queries[i].Item, held: held[i]}
		err = v.compare(checks[i])
	}
	if err != nil {
		return err
	}
	v.advance(len(checks))
	return v.conclude(ctx, checks)
}

func (v *Verifier) found(c *check, kind Kind, mended bool, detail string) {
	v.Report.add(Difference{Kind: kind, Key: c.item.Key, Handle: c.item.Handle, Detail: detail, Mended: mended})
}

func (v *Verifier) note(c *check, what ledger.Happening, detail string) {
	c.events = append(c.events, ledger.Event{Key: c.item.Key, Time: v.Now(), What: what, Detail: detail})
}

// compare reports all but exposure, and mends the ledger's item as far as it may.
func (v *Verifier) compare(c *check) error {
	item, held := c.item, &c.held
	switch {
	case errors.Is(held.Err, repository.ErrNotFound):
		v.missing(c)
		return nil
	case held.Err != nil:
		v.found(c, Unreadable, false, held.Err.Error())
		return nil //nolint:nilerr // it is the item's fault, and is reported
	case held.Refound:
		v.found(c, Displaced, v.Care >= Tend, held.Handle)
		item.Handle, item.UUID, item.Doubt.Lost = held.Handle, held.UUID, false
		v.note(c, ledger.FoundAgain, held.Handle)
	}
	var doubles []string
	for _, double := range held.Doubles {
		if !double.Withdrawn {
			doubles = append(doubles, double.Handle)
		}
	}
	if len(doubles) > 0 {
		v.found(c, Doubled, false, strings.Join(doubles, ", "))
	}
	if custody.Rewound(item, &held.Item) {
		history, err := v.Ledger.History(item.Key)
		if err != nil {
			return err
		}
		custody.PutBehind(item, &held.Item, history)
		v.note(c, ledger.Noted, "DSpace has gone back to an earlier state of it")
	}
	if item.Doubt.Behind {
		v.found(c, Behind, v.Care >= Tend, "")
	} else if len(item.Doubt.Fields) == 0 && custody.Ahead(item, &held.Item) {
		v.found(c, Ahead, v.Care >= Tend, strings.Join(item.Doubt.Fields, ", "))
		v.note(c, ledger.Noted, "DSpace has a later update of it than the ledger")
	} else if what, digest := edits(item, &held.Item); digest != item.Edits && what != "" {
		if v.found(c, Edited, v.Care == Repair, what); v.Care == Repair {
			item.Edits = digest
			v.note(c, ledger.Noted, "edited by hand: "+what)
		}
	}
	return nil
}

func (v *Verifier) missing(c *check) {
	item := c.item
	v.found(c, Missing, v.Care == Repair || item.Doubt.Lost && v.Care == Tend, "")
	if v.Care != Repair {
		return
	}
	// Nothing is to be added again of what the catalogue has deleted, or never had.
	if c.forget = v.ForgetMissing || item.State == ledger.Withdrawn || item.Digest == ""; c.forget {
		v.note(c, ledger.Forgotten, item.Handle)
	} else if !item.Doubt.Lost {
		v.note(c, ledger.Lost, item.Handle)
		item.Doubt, item.Handle, item.UUID, item.Kept, item.Unindexed = ledger.Doubt{Lost: true}, "", "", false, false
	}
}

// edits names what somebody has changed of what we loaded, and identifies how.
func edits(item *ledger.Item, held *repository.Item) (what, digest string) {
	if item.Digest == "" {
		return "", ""
	}
	sum := sha256.New()
	var parts []string
	for _, field := range custody.Differing(item, held) {
		if !slices.Contains(item.Doubt.Fields, field) {
			parts = append(parts, field)
			fmt.Fprintf(sum, "%q", held.Texts(field))
		}
	}
	files := slices.DeleteFunc(slices.Clone(held.Files), func(f repository.File) bool {
		return f.Bundle != dspace.OriginalBundle && (f.Bundle != repository.ClosedBundle || item.Open)
	})
	for _, file := range item.Files {
		has := slices.ContainsFunc(files, func(f repository.File) bool { return f.Name == file.Name && f.Size == file.Size })
		if !has && len(item.Doubt.Files) == 0 && (!item.Adopted || len(files) == 0) {
			parts = append(parts, file.Name)
		}
	}
	if held.Withdrawn != (item.State == ledger.Withdrawn) && !item.Doubt.State {
		parts = append(parts, map[bool]string{true: withdrawnByHand, false: reinstatedByHand}[held.Withdrawn])
	}
	what = strings.Join(parts, ", ")
	fmt.Fprint(sum, what)
	return what, fmt.Sprintf("%.8x", sum.Sum(nil))
}

func (v *Verifier) save(checks []*check) error {
	if v.Care == Look || !slices.ContainsFunc(checks, func(c *check) bool { return len(c.events) > 0 }) {
		return nil
	}
	return v.Ledger.Change(func(tx ledger.Tx) (err error) {
		for _, c := range checks {
			if c.forget {
				err = errors.Join(err, tx.Forget(c.item.Key))
			} else if len(c.events) > 0 {
				err = errors.Join(err, site.Save(v.Ledger, tx, c.item, ""))
			}
			for _, e := range c.events {
				err = errors.Join(err, tx.Log(e))
			}
			c.events = nil
		}
		return err
	})
}
