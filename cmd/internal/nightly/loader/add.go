package loader

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// An addition is an item that the ledger lacks.
type addition struct {
	row  *output.Row
	item *ledger.Item
	// provisional is the key under which the ledger had adopted the item, if any.
	provisional string
}

// add carries out one batch of adds.
func (l *Loader) add(ctx context.Context, batch []*output.Row) error {
	rows, err := l.current(batch)
	if err != nil {
		return err
	}
	additions, known, err := l.additions(rows)
	if err != nil {
		return err
	}
	additions, found, err := l.seek(ctx, additions)
	if err != nil {
		return err
	}
	l.advance(0, len(batch)-len(additions)-len(known)-len(found))
	before := l.Result.Added
	if err = l.takeOver(found); err == nil {
		err = l.addNew(ctx, additions)
	}
	if n := l.Result.Added - before; n > 0 {
		l.say("%s: %d added", batch[0].BatchPath(), n)
	}
	if err == nil {
		err = l.writeMapfile(batch)
	}
	if err != nil {
		return err
	}
	for _, a := range found {
		known = append(known, a.row)
	}
	return l.change(ctx, known)
}

// additions parts the rows that are to be added from those whose items the ledger
// has: they were in doubt when the plan was made, or are this plan's own. An item
// whose folder cannot be read is a failure, and in neither.
func (l *Loader) additions(rows []*output.Row) (additions []addition, known []*output.Row, err error) {
	for _, row := range rows {
		item, err := l.Ledger.Find(row.Key)
		if err != nil {
			return nil, nil, err
		}
		if item != nil && !item.Doubt.Lost {
			known = append(known, row)
			continue
		}
		fresh := &ledger.Item{
			Key: row.Key, Open: row.Facts.Open, Files: filesOf(row), FilesStamp: row.FilesStamp,
			Collection: row.Facts.Collection,
		}
		if item != nil {
			fresh.Digest = item.Digest
			fresh.OAIIdentifier, fresh.SystemNumber, fresh.Waiting = item.OAIIdentifier, item.SystemNumber, item.Waiting
			fresh.Record, fresh.RecordVersion, fresh.RecordDigest = item.Record, item.RecordVersion, item.RecordDigest
		}
		learn(fresh, row)
		fresh.Digest = row.Digest
		if fresh.Values, err = l.plan.values(row); err != nil {
			l.Result.Failures = append(l.Result.Failures, Failure{Key: row.Key, Err: err})
			continue
		}
		additions = append(additions, addition{row: row, item: fresh})
	}
	return additions, known, nil
}

// seek asks DSpace for the keys, and parts the items that it lacks from those that
// it has. Each of those comes back as the ledger is to know it.
func (l *Loader) seek(ctx context.Context, additions []addition) (absent, found []addition, err error) {
	queries, fields := make([]site.Query, len(additions)), fieldSet{}
	for i, a := range additions {
		queries[i].Item = a.item
		fields.addOf(a.item.Values)
	}
	held, err := l.Site.Locate(ctx, queries, fields.sorted())
	for i := 0; err == nil && i < len(held); i++ {
		a, refusal := additions[i], held[i].Err
		if errors.Is(refusal, repository.ErrNotFound) {
			absent = append(absent, a)
			continue
		} else if refusal == nil {
			a.item = custody.Account(a.row.Key, &held[i].Item)
			refusal, err = l.objection(&a, &held[i].Item)
		}
		if refusal != nil {
			l.Result.Failures = append(l.Result.Failures, Failure{a.row.Key, held[i].Handle, refusal})
		} else {
			found = append(found, a)
		}
	}
	return absent, found, err
}

// objection says why an item that has a row's key cannot be given to the row.
func (l *Loader) objection(a *addition, held *repository.Item) (objection, err error) {
	owners, err := l.Ledger.Keys(ledger.ByHandle, held.Handle)
	if err != nil || len(owners) == 0 || owners[0] == a.row.Key {
		return nil, err
	}
	owner, err := l.Ledger.Find(owners[0])
	if err != nil || !(site.Query{Item: owner}).Is(held) {
		return nil, err
	}
	if owner.Digest != "" {
		return fmt.Errorf("DSpace has it, as the item that the ledger knows by the key %s; run delta again", owner.Key), nil
	}
	a.provisional = owner.Key // no record has matched it yet
	return nil, nil
}

// takeOver enters in the ledger the items that DSpace had already.
func (l *Loader) takeOver(found []addition) error {
	err := l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(found); i++ {
			item := found[i].item
			if former := found[i].provisional; former != "" {
				err = tx.Forget(former)
			}
			err = errors.Join(err, tx.Forget(item.Key), l.save(tx, item, "", l.event(item.Key, ledger.Adopted, item.Handle)))
		}
		return err
	})
	if err == nil {
		l.Result.Found += len(found)
	}
	return err
}

// checkCollections fails, before anything is added, if a batch has nowhere to go
// for want of a flag.
func (l *Loader) checkCollections(ctx context.Context) error {
	for _, collection := range l.plan.collections() {
		if len(output.CollectionPath(collection)) > 0 && l.Site.Community == "" || !l.Site.Names(collection) {
			_, err := l.Site.Find(ctx, collection)
			return fmt.Errorf("%w to add an item: %w", ErrNowhere, err)
		}
	}
	return nil
}

// ErrNowhere is wrapped by the error of a plan that needs a flag which was not given.
var ErrNowhere = errors.New("there is nowhere")

// maxRefusals in a row are taken to be the fault of DSpace or of the settings, and
// not of the items.
const maxRefusals = 25

var errRefusals = errors.New("DSpace refuses one item after another")

func (l *Loader) addNew(ctx context.Context, additions []addition) error {
	if len(additions) == 0 {
		return nil
	}
	repo, err := l.Site.Repository(ctx)
	if err == nil {
		err = l.register(ctx, repo)
	}
	if err != nil {
		return err
	}
	first := additions[0].row
	collection, err := l.Site.Find(ctx, first.Facts.Collection)
	if _, ofItsOwn := errors.AsType[site.CollectionError](err); ofItsOwn && first.Facts.Collection != "" {
		// A collection that the table names costs only its own batch.
		l.Result.Failures = append(l.Result.Failures, Failure{Key: fmt.Sprintf("%s, %d items", first.BatchPath(), len(additions)), Err: err})
		l.advance(0, len(additions))
		return nil
	} else if err != nil {
		return err
	}
	for some := range slices.Chunk(additions, repo.Traits().Stride) {
		if err := l.addSome(ctx, repo, some, collection.Handle); err != nil {
			return err
		}
		if l.advance(len(some), 0); l.streak >= maxRefusals {
			return errRefusals
		}
	}
	return nil
}

// addSome makes one call of DSpace, with its items marked in the ledger meanwhile.
// One that fails stays marked, for settle.
func (l *Loader) addSome(ctx context.Context, repo repository.Repository, additions []addition, collection string) error {
	unpacked, err := l.unpackDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(unpacked)
	var sent []*ledger.Item
	var requests []repository.Addition
	err = l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(additions); i++ {
			folder, unreadable := l.plan.folder(additions[i].row, unpacked)
			item := additions[i].item
			if unreadable != nil {
				err = l.fail(tx, Failure{Key: item.Key, Err: unreadable})
				continue
			}
			item.State, item.Unindexed = ledger.Importing, repo.Traits().Indexes
			sent = append(sent, item)
			requests = append(requests, repository.Addition{Folder: folder, Collection: collection, Note: custody.LoadNote(l.Now(), item)})
			err = errors.Join(tx.Forget(item.Key), l.save(tx, item, "", l.event(item.Key, ledger.Sent, "")))
		}
		return err
	})
	if err != nil {
		return err
	}
	held, err := repo.Add(ctx, requests)
	if err != nil {
		return err // the next run settles them
	}
	added, files := 0, 0
	err = l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(sent); i++ {
			if held[i].Err != nil {
				l.streak++
				err = l.fail(tx, Failure{sent[i].Key, held[i].Handle, held[i].Err})
				continue
			}
			l.streak, added, files, sent[i].Unindexed = 0, added+1, files+len(sent[i].Files), held[i].Unindexed
			err = l.imported(tx, sent[i], &held[i])
		}
		return err
	})
	if err == nil {
		l.Result.Added, l.Result.Files = l.Result.Added+added, l.Result.Files+files
	}
	return err
}

func (l *Loader) imported(tx ledger.Tx, item *ledger.Item, held *repository.Item) error {
	custody.Observe(item, held)
	if err := l.save(tx, item, ""); err != nil {
		return err
	}
	return tx.Imported(item.Key, item.Handle)
}

// unpackDir returns where items are put that DSpace cannot be given in their zip.
func (l *Loader) unpackDir() (string, error) {
	work, err := l.Site.Work()
	return filepath.Join(work, "unpacked"), err
}
