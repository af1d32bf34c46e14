package loader

import (
	"context"
	"errors"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

var errMissing = errors.New("DSpace no longer has this item; to have it added anew, run verify --repair, or run again with --forget-missing")

// inspect reads what DSpace holds for each task.
func (l *Loader) inspect(ctx context.Context, tasks []*task) error {
	queries, fields := make([]site.Query, len(tasks)), fieldSet{}
	for i, t := range tasks {
		queries[i] = site.Query{Item: t.item, NewKey: t.row.Key, Doubles: t.closes() || t.withdraws()}
		for _, field := range t.fields {
			fields[field] = true
		}
	}
	held, err := l.Site.Locate(ctx, queries, fields.sorted())
	for i := 0; err == nil && i < len(tasks); i++ {
		t := tasks[i]
		switch t.held = held[i]; {
		case errors.Is(t.held.Err, repository.ErrNotFound) && (t.row.Action == output.Withdraw || l.ForgetMissing):
			t.gone, t.err = true, nil
		case errors.Is(t.held.Err, repository.ErrNotFound):
			t.err = errMissing
			if t.closes() { // so that it comes back closed, if it does
				t.item.Open, t.begun = false, true
			}
		case t.held.Err != nil:
			t.err = t.held.Err
		default:
			err = l.square(t)
		}
	}
	return err
}

// square brings the ledger's item in line with where, and in what state, DSpace has it.
func (l *Loader) square(t *task) error {
	if t.held.Refound {
		t.item.Handle, t.item.UUID, t.begun = t.held.Handle, t.held.UUID, true
		t.events = append(t.events, l.event(t.item.Key, ledger.FoundAgain, t.held.Handle))
	}
	if custody.Rewound(t.item, &t.held.Item) {
		history, err := l.Ledger.History(t.item.Key)
		if err != nil {
			return err
		}
		custody.PutBehind(t.item, &t.held.Item, history)
	} else if t.ahead = !t.isFromLedger() && custody.Ahead(t.item, &t.held.Item); !t.ahead {
		return nil
	}
	l.workOut(t)
	return nil
}
