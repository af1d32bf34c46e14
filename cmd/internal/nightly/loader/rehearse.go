package loader

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// Rehearse tells Progress and Result what Load would do. It reads DSpace, and
// changes nothing there or in the ledger. The Site must be read only.
func (l *Loader) Rehearse(ctx context.Context, dir string) error {
	if err := l.open(dir); err != nil {
		return err
	}
	defer l.plan.close()
	l.Site.Long = false
	if err := errors.Join(l.listUnmatched(), l.checkCollections(ctx)); err != nil {
		return err
	}
	err := l.plan.each(func(rows []*output.Row) error {
		tasks, err := l.tasks(rows)
		if err != nil {
			return err
		}
		return l.rehearseTasks(ctx, tasks)
	}, output.Withdraw, output.Update, output.Note)
	if err != nil {
		return err
	}
	return l.plan.each(func(rows []*output.Row) error { return l.rehearseBatch(ctx, rows) }, output.Add)
}

func (l *Loader) rehearseBatch(ctx context.Context, batch []*output.Row) error {
	rows, err := l.current(batch)
	if err != nil {
		return err
	}
	additions, known, err := l.additions(rows)
	if err != nil {
		return err
	}
	tasks, err := l.tasks(known)
	if err != nil {
		return err
	}
	// Load would first ask what became of these.
	tasks = slices.DeleteFunc(tasks, func(t *task) bool {
		if t.item.State == ledger.Importing {
			additions = append(additions, addition{row: t.row, item: t.item})
		}
		return t.item.State == ledger.Importing
	})
	absent, found, err := l.seek(ctx, additions)
	if err != nil {
		return err
	}
	for _, a := range found {
		t := &task{row: a.row, item: a.item}
		l.workOut(t)
		tasks = append(tasks, t)
	}
	if l.Result.Found, l.Result.Added = l.Result.Found+len(found), l.Result.Added+len(absent); len(absent) > 0 {
		name := batch[0].Facts.Collection
		collection, err := l.Site.Find(ctx, name)
		where := strings.TrimSpace(collection.Handle + " " + strings.Join(output.CollectionPath(name), " / "))
		if len(output.CollectionPath(name)) > 0 && errors.Is(err, repository.ErrNotFound) {
			where += ", which would be made"
		} else if err != nil {
			return err
		}
		l.say("%s: add %d to %s", batch[0].BatchPath(), len(absent), where)
	}
	return l.rehearseTasks(ctx, tasks)
}

func (l *Loader) rehearseTasks(ctx context.Context, tasks []*task) error {
	active := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return !t.needsDSpace() })
	if err := l.inspect(ctx, active); err != nil {
		return err
	}
	dir, err := l.unpackDir()
	for i := 0; err == nil && i < len(tasks); i++ {
		t := tasks[i]
		if t.err == nil && !t.gone && t.needsDSpace() {
			l.closure(t)
			err = l.decide(ctx, t, dir)
		}
		l.tell(t)
	}
	return err
}

// tell says and counts what a decided task would do.
func (l *Loader) tell(t *task) {
	if err := errors.Join(t.err, t.late); err != nil {
		l.Result.Failures = append(l.Result.Failures, Failure{t.item.Key, t.item.Handle, err})
		return
	}
	var steps []string
	step := func(applies bool, format, detail string) {
		if applies {
			steps = append(steps, strings.TrimSpace(fmt.Sprintf("%s %s", format, detail)))
		}
	}
	c := &t.change
	step(t.gone, "forget it, since DSpace no longer has it", "")
	step(len(c.Withdraw) > 0, "withdraw", "")
	step(t.closed != "", "close", t.closed)
	step(len(c.Fields) > 0, "replace", strings.Join(c.Fields, ", "))
	step(c.Collection != "", "move to", c.Collection)
	step(t.opened != "", "open", t.opened)
	step(len(t.uploads) > 0, "add", names(t.uploads))
	step(len(c.Reinstate) > 0, "reinstate", "")
	switch {
	case t.row.Action == output.Note || t.gone:
		l.Result.Noted++
	case len(steps) == 0:
		l.Result.Already++
	case len(c.Withdraw) > 0:
		l.Result.Withdrawn++
	default:
		l.Result.Updated++
	}
	if len(steps) > 0 {
		l.say("%s (%s): %s", t.item.Key, t.item.Handle, strings.Join(steps, "; "))
	}
}

// NamedCollections returns the collections that the output in dir names by their paths.
func NamedCollections(dir string) ([]output.NamedCollection, error) {
	p, err := openPlan(dir, nil)
	if err != nil {
		return nil, err
	}
	defer p.close()
	return output.NameCollections(p.collections()), nil
}
