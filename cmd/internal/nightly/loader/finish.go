package loader

import (
	"cmp"
	"errors"
	"fmt"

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
		}
	}
	cause := cmp.Or(t.err, t.exposed)
	switch {
	case cause != nil:
		if err := l.fail(tx, Failure{t.item.Key, t.item.Handle, cause}); err != nil || !t.begun {
			return err
		}
	case t.cutShort: // what it has achieved is saved, and the rest stays in doubt
	case t.updated:
		l.Result.Updated++
	case len(t.events) == 0 && !t.begun && t.item.Key == t.row.Key:
		l.Result.Already++
		return nil
	case !t.withdraw:
		l.Result.Noted++
	}
	return l.save(tx, t)
}

// save writes a task's item, under the row's key, and its events so far.
func (l *Loader) save(tx ledger.Tx, t *task) error {
	if former, key := t.item.Key, t.row.Key; former != key {
		t.item.Key = key
		t.events = append(t.events, l.event(former, ledger.Superseded, key), l.event(key, ledger.Renumbered, former))
	}
	if err := tx.Save(t.item); err != nil {
		return err
	}
	for _, e := range t.events {
		if err := tx.Log(e); err != nil {
			return fmt.Errorf("item %q: %w", t.item.Key, err)
		}
	}
	t.events = nil
	return nil
}
