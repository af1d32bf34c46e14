package launcher

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/saf"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// Refusals in a row after which the fault is taken to be DSpace's or the
// settings', and not the items'. DSpace names the item when it has reached one.
const (
	maxRefusals        = 25
	maxUnnamedRefusals = 2
)

var errSkipped = errors.New("DSpace imported its batch but skipped it")

// An importing is one call of Add.
type importing struct {
	*Launcher
	additions []repository.Addition
	items     []Item
	streak    int // items in a row that DSpace has refused
}

func (c commandLine) Add(ctx context.Context, additions []repository.Addition) ([]repository.Item, error) {
	run := importing{Launcher: c.l, additions: additions, items: make([]Item, len(additions))}
	byCollection := map[string][]int{}
	for i, a := range additions {
		byCollection[a.Collection] = append(byCollection[a.Collection], i)
	}
	for _, collection := range slices.Sorted(maps.Keys(byCollection)) {
		if err := run.some(ctx, byCollection[collection]); err != nil {
			return nil, err
		}
	}
	err := run.removeSecondDates(ctx)
	return described(run.items), err
}

func (r *importing) folder(i int) string { return filepath.Base(r.additions[i].Folder) }

// some imports items of one collection. When DSpace refuses them it tries them
// in parts, until each bad one stands alone.
func (r *importing) some(ctx context.Context, indexes []int) error {
	if len(indexes) == 0 {
		return nil
	}
	err := r.once(ctx, indexes)
	refusal, explained := errors.AsType[*Error](err)
	if !explained || !errors.Is(err, ErrRolledBack) {
		r.streak = 0
		return err
	}
	if len(indexes) == 1 {
		if r.streak++; r.streak >= maxRefusals || r.streak >= maxUnnamedRefusals && refusal.Folder == "" {
			return fmt.Errorf("DSpace refuses one item after another: %w", refusal)
		}
		r.items[indexes[0]].Err = refusal
		return nil
	}
	// Around the item that DSpace had reached, or else one item, which shows
	// whether any can be imported, and two halves.
	from, to := 1, (len(indexes)+1)/2
	if n := slices.IndexFunc(indexes, func(i int) bool { return r.folder(i) == refusal.Folder }); n >= 0 {
		from, to = n, n+1
	}
	for _, part := range [][]int{indexes[:from], indexes[from:to], indexes[to:]} {
		if err := r.some(ctx, part); err != nil {
			return err
		}
	}
	return nil
}

// once runs one import, of a batch that holds these items and no others.
func (r *importing) once(ctx context.Context, indexes []int) error {
	dir, err := r.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	batch := filepath.Join(dir, "batch")
	for _, i := range indexes {
		r.items[i].Err = errSkipped
		if err := saf.LinkItem(r.additions[i].Folder, batch); err != nil {
			return err
		}
	}
	imported, err := r.Import(ctx, batch, r.additions[indexes[0]].Collection, batch+".map")
	for _, item := range imported {
		n := slices.IndexFunc(indexes, func(i int) bool { return r.folder(i) == dspace.FolderName(item.Key) || r.folder(i) == item.Key })
		if n >= 0 {
			r.items[indexes[n]] = item
		}
	}
	return err
}

// removeSecondDates leaves the items that brought a dc.date.available with theirs alone.
func (r *importing) removeSecondDates(ctx context.Context) error {
	const field = "dc.date.available"
	var changes []Change
	var indexes []int
	for _, i := range sound(r.items) {
		if dates := (&dc.Item{Values: r.items[i].Values}).Texts(field); len(dates) > 1 && r.Version.AddsDateAvailable() {
			item, _, err := saf.ReadPlain(r.additions[i].Folder)
			if r.items[i].Err = err; err == nil {
				changes, indexes = append(changes, Change{r.items[i].Target, item.Values}), append(indexes, i)
			}
		}
	}
	updated, err := r.Update(ctx, []string{field}, changes)
	for n, item := range updated {
		item.Handle = cmp.Or(item.Handle, r.items[indexes[n]].Handle)
		r.items[indexes[n]] = item
	}
	return err
}
