package loader

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/ledger"
)

// reviewFiles squares the ledger's list of our files with what DSpace holds, and
// drops the additions that would repeat somebody else's.
func (t *task) reviewFiles() {
	var held []string
	for _, file := range t.held.Files {
		if file.Bundle == dspace.OriginalBundle {
			held = append(held, file.Name)
		}
	}
	// Of two versions of a file in doubt, the older is assumed, and so replaced.
	var ours []ledger.File
	for _, file := range slices.Concat(t.item.Files, t.item.Doubt.Files) {
		if i := slices.Index(held, file.Name); i >= 0 {
			ours, held = append(ours, file), slices.Delete(held, i, i+1)
		}
	}
	t.item.Files = ours
	// An adopted item that has files has its thesis, under whatever name.
	hasItsOwn := t.item.Adopted && len(held) > 0 && len(ours) == 0
	t.files = slices.DeleteFunc(t.files, func(f ledger.File) bool { return hasItsOwn || slices.Contains(held, f.Name) })
}

// removeFiles deletes the files that we loaded and that must go. It never
// deletes another's, which may be the only copy: if one is left where access
// closes, the item fails.
func (l *Loader) removeFiles(ctx context.Context, tasks []*task) error {
	var removing []*task
	var removals []launcher.Removal
	for _, t := range sound(tasks) {
		removal := launcher.Removal{Target: t.target()}
		for _, file := range t.leaving() {
			removal.Names = append(removal.Names, file.Name)
		}
		if len(removal.Names) > 0 {
			removing, removals = append(removing, t), append(removals, removal)
		}
	}
	items, err := l.DSpace.RemoveFiles(ctx, removals)
	if err != nil {
		return err
	}
	for i, t := range removing {
		t.held.Files, t.err = items[i].Files, items[i].Err
	}
	for _, t := range sound(tasks) {
		if t.close {
			l.verifyClosed(t)
		}
	}
	return nil
}

// isRestricted reports whether the user has vouched for the item's files.
func (l *Loader) isRestricted(t *task) bool {
	return slices.Contains(l.Restricted, t.item.Key) || slices.Contains(l.Restricted, "all")
}

func (l *Loader) verifyClosed(t *task) {
	outOfView := t.held.Withdrawn && !t.reinstate
	if len(t.held.Files) == 0 || outOfView || l.isRestricted(t) {
		l.closed(t)
		return
	}
	var left []string
	for _, file := range t.held.Files {
		left = append(left, file.Name)
	}
	t.item.Open, t.item.Files, t.item.Doubt.Files = true, nil, nil
	t.exposed = fmt.Errorf("its access has closed, but it holds files that marc2dspace did not load (%s); "+
		"remove them in DSpace, or restrict them and run again with --restricted %s", strings.Join(left, ", "), t.item.Key)
}

func (l *Loader) addFiles(ctx context.Context, tasks []*task) error {
	defer os.RemoveAll(l.workPath(partFolder))
	var adding []*task
	var additions []launcher.Addition
	for _, t := range sound(tasks) {
		if len(t.files) == 0 {
			if !t.withdraw && !t.close {
				l.filesAdded(t)
			}
			continue
		}
		addition := launcher.Addition{Target: t.target()}
		if addition.Paths, t.err = l.filePaths(t); t.err == nil {
			adding, additions = append(adding, t), append(additions, addition)
		}
	}
	items, err := l.DSpace.AddFiles(ctx, additions)
	if err != nil {
		return err
	}
	for i, t := range adding {
		if t.err = items[i].Err; t.err == nil {
			l.filesAdded(t)
		}
	}
	return nil
}

func (l *Loader) filePaths(t *task) (paths []string, err error) {
	folder := filepath.Join(l.plan.batchPath(t.row), dspace.FolderName(t.row.Key))
	if l.plan.zipped(t.row) {
		folder, err = l.plan.copyItem(t.row, l.workPath(partFolder))
	}
	for _, file := range t.files {
		paths = append(paths, filepath.Join(folder, file.Name))
	}
	return paths, err
}
