package launcher

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/repository"
)

// A changing is one call of Change. It takes a step at a time for all the items,
// and an item that fails in one is left out of the rest.
type changing struct {
	*Launcher
	changes []repository.Change
	items   []Item
}

func (c commandLine) Change(ctx context.Context, changes []repository.Change) ([]repository.Item, error) {
	run := changing{c.l, changes, make([]Item, len(changes))}
	for i, change := range changes {
		run.items[i].Target = Target{Handle: change.Handle, UUID: change.UUID}
	}
	// Files leave before anything else, and an item returns to view last.
	for _, step := range []func(context.Context) error{run.removeFiles, run.update, run.addFiles, run.move, run.setStates} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return described(run.items), nil
}

// step runs an operation on the sound items whose change it applies to.
func (r *changing) step(applies func(repository.Change) bool, run func(indexes []int) ([]Item, error)) error {
	indexes := slices.DeleteFunc(sound(r.items), func(i int) bool { return !applies(r.changes[i]) })
	if len(indexes) == 0 {
		return nil
	}
	items, err := run(indexes)
	for n, item := range items {
		item.UUID = cmp.Or(item.UUID, r.items[indexes[n]].UUID)
		r.items[indexes[n]] = item
	}
	return err
}

func (r *changing) targets(indexes []int) []Target {
	targets := make([]Target, len(indexes))
	for n, i := range indexes {
		targets[n] = r.items[i].Target
	}
	return targets
}

func (r *changing) removeFiles(ctx context.Context) error {
	leaves := func(c repository.Change) bool { return slices.ContainsFunc(c.Files, repository.File.Kept) }
	return r.step(leaves, func(indexes []int) ([]Item, error) {
		removals := make([]Removal, len(indexes))
		for n, i := range indexes {
			removals[n].Target = r.items[i].Target
			for _, file := range r.changes[i].Files {
				if file.Kept() {
					removals[n].Names = append(removals[n].Names, file.Name)
				}
			}
		}
		return r.RemoveFiles(ctx, removals)
	})
}

// update runs once for each set of fields: DSpace clears the fields that an update
// names in all of its items.
func (r *changing) update(ctx context.Context) error {
	sets := map[string]bool{}
	for _, c := range r.changes {
		sets[strings.Join(c.Fields, " ")] = true
	}
	delete(sets, "")
	for _, set := range slices.Sorted(maps.Keys(sets)) {
		err := r.step(func(c repository.Change) bool { return strings.Join(c.Fields, " ") == set }, func(indexes []int) ([]Item, error) {
			changes := make([]Change, len(indexes))
			for n, i := range indexes {
				changes[n] = Change{r.items[i].Target, r.changes[i].Values}
			}
			return r.Update(ctx, strings.Fields(set), changes)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *changing) addFiles(ctx context.Context) error {
	return r.step(func(c repository.Change) bool { return len(c.Uploads) > 0 }, func(indexes []int) ([]Item, error) {
		additions := make([]Addition, len(indexes))
		for n, i := range indexes {
			additions[n].Target = r.items[i].Target
			for _, upload := range r.changes[i].Uploads {
				additions[n].Paths = append(additions[n].Paths, upload.Path)
			}
		}
		return r.AddFiles(ctx, additions)
	})
}

func (r *changing) move(ctx context.Context) error {
	return r.step(func(c repository.Change) bool { return c.Collection != "" }, func(indexes []int) ([]Item, error) {
		items, err := r.Inspect(ctx, r.targets(indexes))
		for n := 0; err == nil && n < len(items); n++ {
			if items[n].Err == nil {
				err = r.moveItem(ctx, &items[n], r.changes[indexes[n]].Collection)
			}
		}
		return items, err
	})
}

// moveItem gives an item another owner, and leaves it in any other collections.
func (r *changing) moveItem(ctx context.Context, item *Item, to string) error {
	var collections []string
	read := func() error {
		return r.export(ctx, item.Handle, func(e *dspace.Exported) { item.UUID, collections = e.UUID, e.Collections })
	}
	if err := read(); err != nil || len(collections) > 0 && collections[0] == to {
		return err
	}
	others := slices.DeleteFunc(collections[min(1, len(collections)):], func(handle string) bool { return handle == to })
	rows := fmt.Appendf(nil, "id,collection\n%s,%s\n", item.UUID, strings.Join(append([]string{to}, others...), "||"))
	_, _, err := r.runCSV(ctx, rows, false)
	if err == nil {
		err = read()
	}
	if ctx.Err() != nil {
		return err
	}
	if item.Err = err; err == nil && (len(collections) == 0 || collections[0] != to) {
		item.Err = fmt.Errorf("DSpace did not move the item to %s", to)
	}
	return nil
}

func (r *changing) setStates(ctx context.Context) error {
	err := r.step(func(c repository.Change) bool { return len(c.Withdraw) > 0 }, func(indexes []int) ([]Item, error) {
		return r.Withdraw(ctx, r.targets(indexes))
	})
	if err != nil {
		return err
	}
	return r.step(func(c repository.Change) bool { return len(c.Reinstate) > 0 }, func(indexes []int) ([]Item, error) {
		return r.Reinstate(ctx, r.targets(indexes))
	})
}
