package loader

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// Settle finds out what became of the items that an earlier run handed to DSpace
// and did not see added.
func (l *Loader) Settle(ctx context.Context) error { return l.settle(ctx, true) }

func (l *Loader) settle(ctx context.Context, interrupted bool) error {
	keys, err := l.Ledger.Importing()
	if err != nil || len(keys) == 0 {
		return err
	}
	if err := l.Site.DropCensus(); err != nil {
		return err
	}
	added := 0
	for some := range slices.Chunk(keys, groupSize) {
		n, err := l.settleSome(ctx, some)
		if added += n; err != nil {
			return fmt.Errorf("cannot tell what became of an interrupted import: %w", err)
		}
	}
	if interrupted {
		l.Result.Added += added
		l.say("an interrupted import had added %d of its %d items", added, len(keys))
	}
	return nil
}

// settleSome makes live the items that DSpace has, and forgets the others. One of
// which DSpace cannot tell stays in doubt, and holds up nothing else.
func (l *Loader) settleSome(ctx context.Context, keys []string) (added int, err error) {
	queries, fields := make([]site.Query, len(keys)), fieldSet{}
	for i, key := range keys {
		if queries[i].Item, err = l.Ledger.Find(key); err != nil {
			return 0, err
		}
		fields.addOf(queries[i].Values)
	}
	held, err := l.Site.Locate(ctx, queries, fields.sorted())
	if err != nil {
		return 0, err
	}
	err = l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(keys); i++ {
			switch item := queries[i].Item; {
			case held[i].Err == nil:
				item.Doubt.Fields = custody.Differing(item, &held[i].Item) // such as DSpace's own date beside ours
				item.Doubt.Behind = len(item.Doubt.Fields) > 0
				added, err = added+1, l.imported(tx, item, &held[i].Item)
			case errors.Is(held[i].Err, repository.ErrNotFound):
				err = tx.Forget(item.Key)
			default:
				err = l.fail(tx, Failure{Key: item.Key, Err: held[i].Err})
			}
		}
		return err
	})
	return added, err
}

// Reindex has DSpace index the items that its search could not be told of, in
// this run or an earlier one. It gives up while search is down.
func (l *Loader) Reindex(ctx context.Context) error {
	keys, err := l.Ledger.Unindexed()
	if err != nil || len(keys) == 0 {
		return err
	}
	repo, err := l.Site.Repository(ctx)
	if err != nil || !repo.Traits().Indexes {
		return err
	}
	l.Result.Unindexed = len(keys)
	for some := range slices.Chunk(keys, repo.Traits().Stride) {
		n, err := l.reindexSome(ctx, repo, some)
		if l.Result.Unindexed -= n; err != nil || n == 0 {
			return err
		}
	}
	l.say("%d items that the search index had missed are now in it", len(keys)-l.Result.Unindexed)
	return nil
}

func (l *Loader) reindexSome(ctx context.Context, repo repository.Repository, keys []string) (done int, err error) {
	items, changes := make([]*ledger.Item, len(keys)), make([]repository.Change, len(keys))
	var hidden []site.Query
	for i, key := range keys {
		if items[i], err = l.Ledger.Find(key); err != nil {
			return 0, err
		}
		changes[i].Handle = items[i].Handle
		if items[i].Kept || items[i].State == ledger.Withdrawn {
			hidden = append(hidden, site.Query{Item: items[i], Doubles: true})
		}
	}
	// A double is closed or withdrawn with its thesis, and search missed that too.
	located, err := l.Site.Locate(ctx, hidden, nil)
	if err != nil {
		return 0, err
	}
	for _, held := range located {
		for _, double := range held.Doubles {
			changes = append(changes, repository.Change{Handle: double.Handle})
		}
	}
	held, err := repo.Change(ctx, changes)
	if err != nil {
		return 0, err
	}
	err = l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(items); i++ {
			if held[i].Err == nil && !held[i].Unindexed || errors.Is(held[i].Err, repository.ErrNotFound) {
				items[i].Unindexed = false
				done, err = done+1, tx.Save(items[i])
			}
		}
		return err
	})
	return done, err
}
