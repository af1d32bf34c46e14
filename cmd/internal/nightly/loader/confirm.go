package loader

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
)

// Unconfirmed is what Confirm found no evidence of.
type Unconfirmed struct {
	Batches []string // those without a mapfile
	Changes int      // updates and withdrawals
}

// Confirm records the batches of dir that were imported by hand and have a
// complete mapfile. Updates and withdrawals leave no such evidence: they are
// recorded only if changes says that they were made. No command closes access,
// so that takes a word of its own, in Restricted.
func (l *Loader) Confirm(ctx context.Context, dir string, changes bool) (left Unconfirmed, err error) {
	if l.plan, err = openPlan(dir, l.Ledger); err != nil {
		return left, err
	}
	defer l.plan.close()
	err = l.plan.each(func(rows []*output.Row) error {
		tasks, err := l.tasks(rows)
		if err != nil {
			return err
		}
		var done []*task
		for _, t := range tasks {
			switch {
			case t.needsDSpace() && !changes:
				left.Changes++
			case t.needsDSpace() && t.closes() && !l.isRestricted(t):
				err := fmt.Errorf("%w; run load, or remove or restrict them in DSpace and confirm again with --restricted %s", errStillPublic, t.item.Key)
				l.Result.StillPublic = append(l.Result.StillPublic, Failure{t.item.Key, t.item.Handle, err})
			case t.needsDSpace() && t.opens() && t.item.Kept:
				l.Result.Failures = append(l.Result.Failures, Failure{t.item.Key, t.item.Handle, errors.New("only load brings back its closed files")})
			default:
				l.assume(t)
				done = append(done, t)
			}
		}
		return l.finish(done)
	}, output.Withdraw, output.Update, output.Note)
	if err != nil {
		return left, err
	}
	err = l.plan.each(func(batch []*output.Row) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		handles, err := l.readMapfile(batch)
		switch {
		case err == nil:
			return l.confirmBatch(batch, handles)
		case errors.Is(err, fs.ErrNotExist):
			left.Batches = append(left.Batches, batch[0].BatchPath())
		default:
			l.Result.Failures = append(l.Result.Failures, Failure{Key: l.mapfilePath(batch[0]), Err: err})
		}
		return nil
	}, output.Add)
	return left, err
}

func (l *Loader) confirmBatch(batch []*output.Row, handles map[string]string) error {
	failures := len(l.Result.Failures)
	additions, known, err := l.additions(batch)
	if err != nil {
		return err
	}
	for _, row := range known {
		item, err := l.Ledger.Find(row.Key)
		if err != nil {
			return err
		}
		switch handle := handles[row.Key]; item.Handle {
		case handle:
			l.Result.Already++
		case "":
			l.Result.Failures = append(l.Result.Failures, Failure{row.Key, handle, errUnsettled})
		default:
			err := fmt.Errorf("the ledger has it as %s, so DSpace now holds it twice; delete the newer item there", item.Handle)
			l.Result.Failures = append(l.Result.Failures, Failure{row.Key, handle, err})
		}
	}
	err = l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(additions); i++ {
			item := additions[i].item
			item.State, item.Handle = ledger.Live, handles[item.Key]
			err = l.save(tx, item, "", l.event(item.Key, ledger.Added, item.Handle))
		}
		return err
	})
	if err != nil {
		return err
	}
	if l.Result.Added += len(additions); len(l.Result.Failures) > failures {
		return nil
	}
	if err := output.Claim(l.plan.dir, mapfileName(batch[0])); err != nil {
		l.say("%v", err) // the ledger has the handles all the same
	}
	return nil
}
