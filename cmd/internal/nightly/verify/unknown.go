package verify

import (
	"context"
	"errors"
	"slices"

	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// unknown finds the items with a key, in the theses' collections, that the ledger
// lacks. That is all it takes to rebuild a ledger from nothing.
func (v *Verifier) unknown(ctx context.Context) error {
	last := ""
	return v.Site.EachEntry(ctx, v.repo.Traits().Stride, func(entries []repository.Entry) error {
		var handles, keys []string
		for _, e := range entries {
			lacking, err := v.lacks(ctx, e)
			if err != nil {
				return err
			}
			// Further entries of a key are versions or doubles, and are found with it.
			if lacking && e.Key != last {
				handles, keys, last = append(handles, e.Handle), append(keys, e.Key), e.Key
			}
		}
		items, err := v.repo.Read(ctx, handles, nil)
		if err != nil {
			return err
		}
		var queries []site.Query
		for i := range items {
			if isNew, err := v.isNew(keys[i], &items[i]); err != nil {
				return err
			} else if isNew {
				queries = append(queries, site.Query{Item: custody.Account(keys[i], &items[i]), Doubles: true})
			}
		}
		return v.adopt(ctx, queries)
	})
}

func (v *Verifier) lacks(ctx context.Context, e repository.Entry) (bool, error) {
	known, err := v.Ledger.Keys(ledger.ByKey, e.Key)
	if err != nil || len(known) > 0 {
		return false, err
	}
	return v.Site.Covers(ctx, e.Collection)
}

// isNew reports whether an item is to be known by this key. One with several goes
// by the first, which is where ours stands.
func (v *Verifier) isNew(key string, held *repository.Item) (bool, error) {
	keys := held.Texts(dc.KeyField)
	if held.Err != nil || len(keys) == 0 || keys[0] != key {
		return false, nil //nolint:nilerr // it has been deleted since it was listed
	}
	var owners []string
	var err error
	collect := func(index ledger.Index, value string) {
		found, failure := v.Ledger.Keys(index, value)
		owners, err = append(owners, found...), errors.Join(err, failure)
	}
	for _, key := range keys {
		collect(ledger.ByKey, key)
	}
	for _, version := range held.Versions() {
		collect(ledger.ByHandle, version.Handle)
	}
	for i := 0; err == nil && i < len(owners); i++ {
		var owner *ledger.Item
		if owner, err = v.Ledger.Find(owners[i]); err == nil && (site.Query{Item: owner}).Is(held) {
			return false, nil
		}
	}
	return true, err
}

func (v *Verifier) adopt(ctx context.Context, queries []site.Query) error {
	held, err := v.Site.Locate(ctx, queries, nil)
	if err != nil {
		return err
	}
	var checks []*check
	for i, q := range queries {
		c := &check{item: q.Item, held: held[i]}
		// Of two, the one that a curator has withdrawn is the double.
		if n := slices.IndexFunc(c.held.Doubles, func(it repository.Item) bool { return !it.Withdrawn }); n >= 0 && c.held.Withdrawn {
			c.held.Item, c.held.Doubles[n] = c.held.Doubles[n], c.held.Item
			c.item = custody.Account(q.Key, &c.held.Item)
		}
		v.found(c, Unknown, v.Care >= Tend, c.item.Title)
		v.note(c, ledger.Adopted, c.item.Handle)
		if err := v.compare(c); err != nil {
			return err
		}
		checks = append(checks, c)
	}
	v.advance(len(checks))
	return v.conclude(ctx, checks)
}
