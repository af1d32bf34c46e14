package loader

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// change carries out rows whose items the ledger has.
func (l *Loader) change(ctx context.Context, rows []*output.Row) error {
	tasks, err := l.tasks(rows)
	if err != nil || len(rows) == 0 {
		return err
	}
	var active, idle []*task
	for _, t := range tasks {
		if t.recheck = t.savedAgain() && !l.Site.Traits().Blind; t.needsDSpace() {
			active = append(active, t)
		} else {
			l.assume(t)
			idle = append(idle, t)
		}
	}
	if rows[0].Action != output.Note {
		l.advance(0, len(rows)-len(active))
	}
	if err := l.finish(idle); err != nil || len(active) == 0 {
		return err
	}
	repo, err := l.Site.Repository(ctx)
	if err != nil {
		return errors.Join(err, l.abandon(active))
	}
	for some := range slices.Chunk(active, repo.Traits().Stride) {
		if err := l.changeSome(ctx, repo, some); err != nil {
			return err
		}
		l.advance(len(some), 0)
	}
	l.say("%s: %d of %d done", active[0].row.Action, len(sound(active)), len(active))
	return nil
}

// tasks returns a task for each row that is still current.
func (l *Loader) tasks(rows []*output.Row) ([]*task, error) {
	rows, err := l.current(rows)
	if err != nil {
		return nil, err
	}
	var tasks []*task
	for _, row := range rows {
		t, err := l.newTask(row)
		if err != nil {
			return nil, err
		}
		// There is none if the item's import was in doubt, and came to nothing.
		if t != nil {
			tasks = append(tasks, t)
		}
	}
	return tasks, nil
}

func sound(tasks []*task) []*task {
	return slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.err != nil || t.gone })
}

// changeSome closes first and by itself, so that nothing else that is asked of an
// item can keep it open.
func (l *Loader) changeSome(ctx context.Context, repo repository.Repository, tasks []*task) error {
	if err := l.inspect(ctx, tasks); err != nil {
		return errors.Join(err, l.abandon(tasks))
	}
	unpacked, err := l.unpackDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(unpacked)
	err = l.close(ctx, repo, tasks)
	for _, t := range sound(tasks) {
		if err == nil {
			err = l.decide(ctx, t, unpacked)
		}
	}
	if err == nil {
		err = l.apply(ctx, repo, sound(tasks))
	}
	if err != nil {
		return errors.Join(err, l.abandon(tasks))
	}
	return l.finish(tasks)
}

// begin saves tasks whose items have been put in doubt.
func (l *Loader) begin(repo repository.Repository, tasks []*task) error {
	return l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(tasks); i++ {
			t := tasks[i]
			t.begun, t.item.Unindexed = true, t.item.Unindexed || repo.Traits().Indexes
			err = l.saveTask(tx, t)
		}
		return err
	})
}

// seen takes in what DSpace holds of a task's item after a change.
func (t *task) seen(held repository.Item) {
	t.held.Item, t.item.Unindexed = held, held.Unindexed
	custody.Observe(t.item, &held)
}

// apply makes the changes that decide has set, and records them.
func (l *Loader) apply(ctx context.Context, repo repository.Repository, tasks []*task) error {
	var asking []*task
	var changes []repository.Change
	for _, t := range tasks {
		if t.change.Handle, t.change.UUID = t.item.Handle, t.item.UUID; !t.asks() {
			custody.Observe(t.item, &t.held.Item)
			l.record(t)
			continue
		}
		t.doubt()
		asking, changes = append(asking, t), append(changes, t.change)
	}
	if len(asking) == 0 {
		return nil
	}
	if slices.ContainsFunc(changes, func(c repository.Change) bool { return len(c.Fields) > 0 }) {
		// Without it, only the items that need a new field fail.
		if err := l.register(ctx, repo); err != nil {
			l.Result.Failures = append(l.Result.Failures, Failure{Key: "the registry", Err: err})
		}
	}
	if err := l.begin(repo, asking); err != nil {
		return err
	}
	owners := slices.Clone(asking)
	for _, t := range asking {
		changes, owners = append(changes, t.ofDoubles...), append(owners, slices.Repeat([]*task{t}, len(t.ofDoubles))...)
	}
	held, err := repo.Change(ctx, changes)
	if err != nil {
		return err
	}
	for i, t := range owners {
		t.err = cmp.Or(t.err, held[i].Err)
	}
	for i, t := range asking {
		if t.err == nil {
			t.seen(held[i])
			l.record(t)
		}
	}
	return nil
}

func (t *task) asks() bool {
	c := &t.change
	return len(c.Fields)+len(c.Files)+len(c.Uploads)+len(c.Withdraw)+len(c.Reinstate)+len(t.ofDoubles) > 0 || c.Collection != ""
}

// doubt notes in the ledger's item whatever the change will touch.
func (t *task) doubt() {
	doubt, c := &t.item.Doubt, &t.change
	doubt.Fields = slices.Compact(slices.Sorted(slices.Values(slices.Concat(doubt.Fields, c.Fields))))
	doubt.State = doubt.State || len(c.Withdraw)+len(c.Reinstate) > 0
	doubt.Collection = doubt.Collection || c.Collection != ""
	for _, file := range t.uploads {
		if !slices.Contains(doubt.Files, file) {
			doubt.Files, t.item.FilesStamp = append(doubt.Files, file), ""
		}
	}
	if t.opened != "" || len(t.uploads) > 0 {
		t.item.Open = true
	}
}
