package loader

import (
	"cmp"
	"errors"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
)

// finish records what the tasks achieved, and why any stopped short.
func (l *Loader) finish(tasks []*task) error {
	return l.Ledger.Change(func(tx ledger.Tx) error {
		for _, t := range tasks {
			if err := l.finishTask(tx, t); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l *Loader) finishTask(tx ledger.Tx, t *task) error {
	if t.gone {
		l.say("%s (%s) is no longer in DSpace, and the ledger forgets it", t.item.Key, t.item.Handle)
		return errors.Join(tx.Forget(t.item.Key), tx.Log(l.event(t.item.Key, ledger.Forgotten, t.item.Handle)))
	}
	for _, e := range t.events {
		switch e.What {
		case ledger.Withdrew:
			l.Result.Withdrawn++
		case ledger.Reinstated:
			l.Result.Reinstated++
		case ledger.Moved:
			l.Result.Moved++
		case ledger.FilesAdded, ledger.AccessOpened:
			l.Result.Files++
		}
	}
	cause := cmp.Or(t.err, t.late)
	switch {
	case cause != nil:
		if err := l.fail(tx, Failure{t.item.Key, t.item.Handle, cause}); err != nil || t.item.State == ledger.Importing {
			return err
		}
	case t.cutShort: // what it has achieved is saved, and the rest stays in doubt
	case t.updated:
		l.Result.Updated++
	case len(t.events) == 0 && !t.begun && t.item.Key == t.row.Key:
		l.Result.Already++
		return nil
	case t.row.Action != output.Withdraw:
		l.Result.Noted++
	}
	return l.saveTask(tx, t)
}

// saveTask writes a task's item, under the row's key, and its events so far.
func (l *Loader) saveTask(tx ledger.Tx, t *task) error {
	former, events := t.item.Key, t.events
	if key := t.row.Key; former != key {
		events = append(events, l.event(former, ledger.Superseded, key), l.event(key, ledger.Renumbered, former))
	}
	t.item.Key, t.events = t.row.Key, nil
	return l.save(tx, t.item, former, events...)
}

// abandon records what tasks had achieved when the run failed.
func (l *Loader) abandon(tasks []*task) error {
	for _, t := range tasks {
		t.cutShort = true
	}
	return l.finish(tasks)
}
