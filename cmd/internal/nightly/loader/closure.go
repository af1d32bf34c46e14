package loader

import (
	"context"
	"fmt"
	"slices"

	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/dspace"
	"marc2dspace/dspace/repository"
)

// close puts out of reach the files of the theses that are not open, in every
// version and in any double. It goes by what DSpace holds, not by the ledger.
func (l *Loader) close(ctx context.Context, repo repository.Repository, tasks []*task) error {
	var owners, asking []*task
	var changes []repository.Change
	for _, t := range tasks {
		own, isToClose := l.closure(t)
		if !isToClose {
			continue
		}
		if repo.Traits().Blind && t.item.Open && !t.item.Modified.IsZero() {
			l.Result.HalfSeen++
		}
		if len(own) == 0 {
			l.recordClosure(t)
			continue
		}
		t.item.Doubt.Access = true
		asking, changes, owners = append(asking, t), append(changes, own...), append(owners, slices.Repeat([]*task{t}, len(own))...)
	}
	if len(asking) == 0 {
		return nil
	}
	if err := l.begin(repo, asking); err != nil {
		return err
	}
	held, err := repo.Change(ctx, changes)
	if err != nil {
		return err
	}
	failed := map[*task]bool{}
	for i, t := range owners {
		if held[i].Err != nil {
			t.err, failed[t] = held[i].Err, true
		} else if changes[i].Handle == t.item.Handle {
			t.seen(held[i])
		}
	}
	for _, t := range asking {
		if !failed[t] {
			l.recordClosure(t)
		}
	}
	return nil
}

// closure returns the changes that close a task's thesis, if it is to be closed.
func (l *Loader) closure(t *task) (changes []repository.Change, isToClose bool) {
	if !t.updates() || t.row.Facts.Open || t.held.Err != nil {
		return nil, false
	}
	// Without the bridge no policy can be seen, so the user's word must do. It
	// cannot do for the text and thumbnails, which have policies of their own.
	vouched := l.isRestricted(t) && l.Site.Traits().Blind
	spared := func(f repository.File) bool { return vouched && f.Bundle == dspace.OriginalBundle && !t.loaded(f) }
	var files []repository.File
	for i, item := range append([]repository.Item{t.held.Item}, t.held.Doubles...) {
		shelf := custody.NewShelf(&item)
		shelf.Close(t.row.RecordVersion, spared)
		change := repository.Change{Handle: item.Handle, Files: shelf.Changes()}
		if i == 0 {
			change.Handle = t.item.Handle
		}
		if len(change.Files) > 0 {
			changes, files = append(changes, change), append(files, change.Files...)
		}
	}
	t.closed = custody.Names(files)
	if neverOurs := t.item.Adopted && t.item.Digest == ""; neverOurs && t.row.Unstated && len(files) > 0 && !l.AllowMassClosure && !l.isRestricted(t) {
		t.err = fmt.Errorf("its record says nothing of access, so it is not open, but it has files from before the ledger knew it (%s); "+
			"set default_access if they are to stay public, or run again with --allow-mass-closure", t.closed)
		return nil, false
	}
	return changes, true
}

// isRestricted reports whether the user has vouched for the item's files.
func (l *Loader) isRestricted(t *task) bool {
	return slices.Contains(l.Restricted, t.item.Key) || slices.Contains(l.Restricted, "all")
}
