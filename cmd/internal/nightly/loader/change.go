package loader

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// change carries out rows whose items the ledger has.
func (l *Loader) change(ctx context.Context, rows []*output.Row) error {
	tasks, err := l.tasks(rows)
	if err != nil {
		return err
	}
	var active []*task
	for _, t := range tasks {
		if t.needsDSpace() {
			active = append(active, t)
		} else {
			l.assume(t)
		}
	}
	if err := l.inspect(ctx, active); err != nil {
		return err
	}
	err = l.Ledger.Change(func(tx ledger.Tx) error {
		for _, t := range sound(active) {
			t.begin()
			if err := l.save(tx, t); err != nil {
				return err
			}
		}
		return nil
	})
	// Files close before anything else, and an item returns to view last.
	for _, step := range []func(context.Context, []*task) error{l.removeFiles, l.replaceValues, l.addFiles, l.setStates} {
		if err == nil {
			err = step(ctx, active)
		}
	}
	for _, t := range active {
		t.cutShort = err != nil
	}
	if len(active) > 0 && err == nil {
		l.say("%s: %d of %d done", active[0].row.Action, len(sound(active)), len(active))
	}
	return errors.Join(err, l.finish(tasks))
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

// assume records a task as done without asking DSpace.
func (l *Loader) assume(t *task) {
	if t.err != nil {
		return
	}
	before := *t.item
	if t.close {
		l.closed(t)
	}
	if t.row.Action != output.Withdraw {
		l.valuesSet(t)
		l.filesAdded(t)
	}
	if t.withdraw || t.reinstate {
		l.stateSet(t)
	}
	if len(t.events) == 0 && !reflect.DeepEqual(&before, t.item) {
		t.events = append(t.events, l.event(t.item.Key, ledger.Noted, "nothing to change in DSpace"))
	}
}

func sound(tasks []*task) []*task {
	return slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.err != nil || t.gone })
}

var (
	errMissing   = errors.New("DSpace no longer has this item; if it was deleted there and is to be added anew, run again with --forget-missing")
	errOtherItem = errors.New("in this DSpace that handle is another item's; is it the repository that the ledger describes?")
)

// inspect reads what DSpace holds for each task, and makes sure that it is the
// item that the ledger means.
func (l *Loader) inspect(ctx context.Context, tasks []*task) error {
	fields := map[string]bool{}
	for _, t := range tasks {
		for _, field := range t.fields {
			fields[field] = true
		}
	}
	l.DSpace.Fields = slices.Sorted(maps.Keys(fields))
	items, err := l.DSpace.Inspect(ctx, targets(tasks))
	l.DSpace.Fields = nil
	if err != nil {
		return err
	}
	for i, t := range tasks {
		t.held, t.err = items[i], items[i].Err
		switch missing := errors.Is(t.err, launcher.ErrNotFound); {
		case missing && (t.withdraw || l.ForgetMissing):
			t.gone, t.err = true, nil
		case missing:
			t.err = errMissing
		case t.err == nil && !slices.ContainsFunc(t.held.Values, t.identifies):
			t.err = errOtherItem
		case t.err == nil && !t.withdraw:
			t.reviewFiles()
		}
	}
	return nil
}

// identifies reports whether a value that DSpace holds marks the task's item:
// its key, a former key, or the address that it had when it was adopted.
func (t *task) identifies(v dc.Value) bool {
	return v.Text == t.item.Key || v.Text == t.row.Key || strings.HasPrefix(v.Field, "dc.identifier") &&
		slices.ContainsFunc(t.item.Values, func(ours dc.Value) bool { return ours.Text == v.Text })
}

func targets(tasks []*task) []launcher.Target {
	targets := make([]launcher.Target, len(tasks))
	for i, t := range tasks {
		targets[i] = t.target()
	}
	return targets
}

// replaceValues makes one update for each set of fields: DSpace clears the
// fields that an update names in all of its items.
func (l *Loader) replaceValues(ctx context.Context, tasks []*task) error {
	groups := map[string][]*task{}
	for _, t := range sound(tasks) {
		if fields := t.fieldsAmiss(); len(fields) > 0 {
			group := strings.Join(fields, " ")
			groups[group] = append(groups[group], t)
		} else if !t.withdraw {
			l.valuesSet(t)
		}
	}
	for _, fields := range slices.Sorted(maps.Keys(groups)) {
		var changes []launcher.Change
		for _, t := range groups[fields] {
			changes = append(changes, launcher.Change{Target: t.target(), Values: t.wanted()})
		}
		items, err := l.DSpace.Update(ctx, strings.Fields(fields), changes)
		if err != nil {
			return err
		}
		for i, t := range groups[fields] {
			if t.err = items[i].Err; t.err == nil {
				l.valuesSet(t)
			}
		}
	}
	return nil
}

// fieldsAmiss returns those of the task's fields that DSpace does not already
// hold as they are wanted.
func (t *task) fieldsAmiss() []string {
	var fields []string
	held := &ledger.Item{Digest: "any", Values: t.held.Values} // with a digest, a field to empty counts too
	for _, d := range delta.Differences(held, t.wanted()) {
		if slices.Contains(t.fields, d.Field) {
			fields = append(fields, d.Field)
		}
	}
	return fields
}

// wanted returns the task's values, and the numbers that others have put in the
// field of the key: it is a general one, and not ours alone.
func (t *task) wanted() []dc.Value {
	values := slices.Clone(t.values)
	for _, v := range t.held.Values {
		same := func(o dc.Value) bool { return o.Field == v.Field && o.Text == v.Text }
		wasOurs := t.item.Digest != "" && slices.ContainsFunc(t.item.Values, same)
		if v.Field == dc.KeyField && !wasOurs && !slices.ContainsFunc(values, same) {
			values = append(values, v)
		}
	}
	return values
}

func (l *Loader) setStates(ctx context.Context, tasks []*task) error {
	// An item whose files could not be closed stays out of view.
	tasks = slices.DeleteFunc(sound(tasks), func(t *task) bool { return !t.withdraw && (!t.reinstate || t.exposed != nil) })
	if len(tasks) == 0 {
		return nil
	}
	set := l.DSpace.Reinstate
	if tasks[0].withdraw { // a group has one action
		set = l.DSpace.Withdraw
	}
	items, err := set(ctx, targets(tasks))
	if err != nil {
		return err
	}
	for i, t := range tasks {
		if t.item.UUID, t.err = cmp.Or(items[i].UUID, t.item.UUID), items[i].Err; t.err == nil {
			l.stateSet(t)
		}
	}
	return nil
}
