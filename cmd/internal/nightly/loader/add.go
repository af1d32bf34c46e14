package loader

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// dateAvailable is the field to which DSpace 6 and 7 add a value beside ours.
const dateAvailable = "dc.date.available"

// An addition is an item that is to be imported.
type addition struct {
	row  *output.Row
	item *ledger.Item
}

// add imports what the ledger lacks of one batch.
func (l *Loader) add(ctx context.Context, batch []*output.Row) error {
	rows, err := l.current(batch)
	if err != nil {
		return err
	}
	additions, known, err := l.additions(rows)
	if err != nil {
		return err
	}
	for _, a := range additions {
		if l.DSpace.Version.AddsDateAvailable() && slices.ContainsFunc(a.item.Values, func(v dc.Value) bool { return v.Field == dateAvailable }) {
			a.item.Doubt.Fields = []string{dateAvailable}
		}
	}
	before := l.Result.Added
	missing, err := l.recordHandImport(ctx, additions)
	if err == nil {
		err = l.importSome(ctx, missing, len(missing) == len(batch))
	}
	if n := l.Result.Added - before; n > 0 {
		l.say("%s: %d added", batch[0].BatchPath(), n)
	}
	if err == nil {
		err = l.writeMapfile(batch)
	}
	if err == nil {
		// These were in doubt when the plan was made, or are this plan's own.
		err = l.change(ctx, known)
	}
	if err != nil {
		return err
	}
	return l.removeSecondDates(ctx, additions)
}

// additions parts the rows whose keys are new from those that the ledger has.
// An item whose folder cannot be read is a failure, and in neither.
func (l *Loader) additions(rows []*output.Row) (additions []addition, known []*output.Row, err error) {
	for _, row := range rows {
		keys, err := l.Ledger.Keys(ledger.ByKey, row.Key)
		if err != nil {
			return nil, nil, err
		}
		if len(keys) > 0 {
			known = append(known, row)
			continue
		}
		item := &ledger.Item{Key: row.Key, Digest: row.Digest, Open: row.Facts.Open, Files: filesOf(row), FilesStamp: row.FilesStamp}
		learn(item, row)
		if item.Values, err = l.plan.values(row); err != nil {
			l.Result.Failures = append(l.Result.Failures, Failure{Key: row.Key, Err: err})
			continue
		}
		additions = append(additions, addition{row, item})
	}
	return additions, known, nil
}

// removeSecondDates settles the doubt with which an item is imported when it has
// a dc.date.available of its own.
func (l *Loader) removeSecondDates(ctx context.Context, additions []addition) error {
	var rows []*output.Row
	for _, a := range additions {
		if !a.item.Doubt.IsZero() {
			rows = append(rows, a.row)
		}
	}
	updated := l.Result.Updated
	err := l.change(ctx, rows)
	l.Result.Updated = updated // they count as added
	return err
}

// recordHandImport records the items that the batch's own mapfile lists and
// DSpace really has, and returns the others.
func (l *Loader) recordHandImport(ctx context.Context, additions []addition) ([]addition, error) {
	if len(additions) == 0 {
		return nil, nil
	}
	found, err := l.DSpace.Imported(ctx, l.mapfilePath(additions[0].row))
	if err != nil {
		return nil, err
	}
	handles, _, err := handlesOf(found)
	if err != nil || len(handles) == 0 {
		return additions, err
	}
	missing := slices.DeleteFunc(slices.Clone(additions), func(a addition) bool { return handles[a.row.Key] != "" })
	return missing, l.recordAdded(additions, handles)
}

// recordAdded records those of the additions that have a handle, by key.
func (l *Loader) recordAdded(additions []addition, handles map[string]string) error {
	n := 0
	err := l.Ledger.Change(func(tx ledger.Tx) error {
		for _, a := range additions {
			if handle := handles[a.row.Key]; handle != "" {
				a.item.State, a.item.Handle = ledger.Live, handle
				if err := errors.Join(tx.Save(a.item), tx.Log(l.event(a.row.Key, ledger.Added, handle))); err != nil {
					return err
				}
				n++
			}
		}
		return nil
	})
	if err == nil {
		l.Result.Added += n
	}
	return err
}

// Refusals in a row after which the fault is taken to be DSpace's or the
// settings', and not the items'. DSpace names the item when it has reached one.
const (
	maxRefusals        = 25
	maxUnnamedRefusals = 2
)

// importSome imports items. When DSpace refuses them it tries them in parts,
// until each bad one stands alone. Whole says that they are their whole batch.
func (l *Loader) importSome(ctx context.Context, additions []addition, whole bool) error {
	if len(additions) == 0 {
		return nil
	}
	err := l.importOnce(ctx, additions, whole)
	refusal, explained := errors.AsType[*launcher.Error](err)
	if !explained || !errors.Is(err, launcher.ErrRolledBack) {
		l.streak = 0
		return err
	}
	if len(additions) == 1 {
		if l.streak++; l.streak >= maxRefusals || l.streak >= maxUnnamedRefusals && refusal.Folder == "" {
			return fmt.Errorf("DSpace refuses one item after another: %w", refusal)
		}
		return l.Ledger.Change(func(tx ledger.Tx) error { return l.fail(tx, Failure{Key: additions[0].row.Key, Err: refusal}) })
	}
	// Around the item that DSpace had reached, or else one item, which shows
	// whether any can be imported, and two halves.
	from, to := 1, (len(additions)+1)/2
	if i := slices.IndexFunc(additions, func(a addition) bool { return dspace.FolderName(a.row.Key) == refusal.Folder }); i >= 0 {
		from, to = i, i+1
	}
	for _, part := range [][]addition{additions[:from], additions[from:to], additions[to:]} {
		if err := l.importSome(ctx, part, false); err != nil {
			return err
		}
	}
	return nil
}

// importOnce runs one import, with its items marked in the ledger meanwhile.
func (l *Loader) importOnce(ctx context.Context, additions []addition, whole bool) error {
	source, err := l.source(additions, whole)
	if err != nil {
		return err
	}
	var keys []string
	err = l.Ledger.Change(func(tx ledger.Tx) error {
		for _, a := range additions {
			item := *a.item
			item.State, keys = ledger.Importing, append(keys, item.Key)
			if err := errors.Join(tx.Save(&item), tx.Log(l.event(item.Key, ledger.Sent, ""))); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	found, importErr := l.DSpace.Import(ctx, source, l.Collection, l.workPath(pendingMapfile))
	if importErr != nil && !errors.Is(importErr, launcher.ErrRolledBack) {
		return importErr // the next run settles it
	}
	handles, _, err := handlesOf(found)
	if err == nil {
		err = l.conclude(keys, handles, importErr == nil)
	}
	if err != nil {
		return err
	}
	return importErr
}

// source returns a folder or zip that holds these items and no others.
func (l *Loader) source(additions []addition, whole bool) (string, error) {
	if row := additions[0].row; whole {
		batch, err := l.plan.batch(row)
		if err != nil {
			return "", err
		}
		// DSpace would take any other folder for an item.
		if entries, err := fs.ReadDir(batch, "."); err == nil && len(entries) == len(additions) {
			return l.plan.batchPath(row), nil
		}
	}
	dir := l.workPath(partFolder)
	if err := os.RemoveAll(dir); err != nil {
		return "", err
	}
	for _, a := range additions {
		if _, err := l.plan.copyItem(a.row, dir); err != nil {
			return "", fmt.Errorf("%s: item %s: %w", l.plan.batchPath(a.row), a.row.Key, err)
		}
	}
	return dir, nil
}
