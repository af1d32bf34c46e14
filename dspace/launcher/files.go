package launcher

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"marc2dspace/dspace"
)

// An Addition is files to add to an item.
type Addition struct {
	Target
	Paths []string
}

// AddFiles adds files to items, named as dspace.FileName has it and readable by
// whoever the collection lets read files. A name that the item already has is
// left alone: to replace a file, remove it first.
func (l *Launcher) AddFiles(ctx context.Context, additions []Addition) ([]Item, error) {
	targets := make([]Target, len(additions))
	for i, a := range additions {
		targets[i] = a.Target
	}
	items, err := l.Inspect(ctx, targets)
	if err != nil {
		return nil, err
	}
	jobs := make([]job, len(items))
	var indexes []int
	for _, i := range sound(items) {
		jobs[i] = job{Target: items[i].Target, attach: items[i].lacking(additions[i].Paths)}
		if items[i].Err = readable(jobs[i].attach); items[i].Err == nil && len(jobs[i].attach) > 0 {
			indexes = append(indexes, i)
		}
	}
	return items, l.apply(ctx, items, indexes, jobs, edit{actions: []string{"-A"}}, func(i int) error {
		if lacking := items[i].lacking(jobs[i].attach); len(lacking) > 0 {
			return fmt.Errorf("DSpace did not add %s", dspace.FileName(lacking[0]))
		}
		return nil
	})
}

// lacking returns the paths of the files that the item has not.
func (it *Item) lacking(paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		want := dspace.File{Name: dspace.FileName(path), Bundle: dspace.OriginalBundle}
		return slices.Contains(it.Files, want)
	})
}

func readable(paths []string) error {
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		file.Close()
	}
	return nil
}

// A Removal is files to remove from an item.
type Removal struct {
	Target
	Names []string
}

// RemoveFiles deletes files from items, with the text and thumbnails that DSpace
// made from them, which are just as public. A name that the item has not is no
// failure. The licence stays.
func (l *Launcher) RemoveFiles(ctx context.Context, removals []Removal) ([]Item, error) {
	targets := make([]Target, len(removals))
	for i, r := range removals {
		targets[i] = r.Target
	}
	items, err := l.Inspect(ctx, targets)
	if err != nil {
		return nil, err
	}
	jobs := make([]job, len(items))
	for i := range items {
		jobs[i].Target = items[i].Target
	}
	for _, s := range planSweeps(items, removals) {
		err := l.apply(ctx, items, s.indexes, jobs, s.edit(), func(i int) error {
			if n := slices.IndexFunc(items[i].Files, removals[i].covers); n >= 0 {
				return fmt.Errorf("DSpace did not remove %s", items[i].Files[n].Name)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return items, nil
}

// covers relies on DSpace naming what it makes from a.pdf a.pdf.txt and a.pdf.jpg.
func (r Removal) covers(file dspace.File) bool {
	return slices.ContainsFunc(r.Names, func(name string) bool {
		return file.Name == name || file.Bundle != dspace.OriginalBundle && strings.HasPrefix(file.Name, name+".")
	})
}

// A sweep is a run of itemupdate that deletes files. DSpace throws when it
// deletes by UUID, so a sweep uses a filter, which applies to all of its items.
type sweep struct {
	indexes []int
	// The names that its items lose and keep. With none to lose, they lose all.
	doomed, spared []string
}

// planSweeps groups the items so that no filter takes a file that is to stay.
func planSweeps(items []Item, removals []Removal) []*sweep {
	sweeps := []*sweep{{}} // the first takes everything
	for _, i := range sound(items) {
		var own sweep
		for _, file := range items[i].Files {
			if removals[i].covers(file) {
				own.doomed = append(own.doomed, file.Name)
			} else {
				own.spared = append(own.spared, file.Name)
			}
		}
		if len(own.doomed) == 0 {
			continue
		}
		s := sweeps[0]
		if len(own.spared) > 0 {
			n := slices.IndexFunc(sweeps[1:], func(s *sweep) bool {
				return !overlap(s.doomed, own.spared) && !overlap(s.spared, own.doomed)
			})
			if n < 0 {
				n, sweeps = len(sweeps)-1, append(sweeps, &sweep{})
			}
			s = sweeps[n+1]
			s.doomed, s.spared = append(s.doomed, own.doomed...), append(s.spared, own.spared...)
		}
		s.indexes = append(s.indexes, i)
	}
	return sweeps
}

func overlap(a, b []string) bool {
	return slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) })
}

func (s *sweep) edit() edit {
	if len(s.doomed) == 0 {
		return edit{actions: []string{"-D", fullTexts}}
	}
	// A Java regular expression in a properties file. With each character as a
	// number, neither syntax finds anything of its own in a name.
	filter := []byte("filename=")
	for i, name := range s.doomed {
		if i > 0 {
			filter = append(filter, '|')
		}
		for _, r := range name {
			filter = fmt.Appendf(filter, `\\x{%x}`, r)
		}
	}
	return edit{actions: []string{"-D", "org.dspace.app.itemupdate.BitstreamFilterByFilename", "-F", filterFile}, filter: filter}
}
