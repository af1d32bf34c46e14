package loader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// decideFiles brings back the closed files of an open thesis, and adds its new ones.
func (l *Loader) decideFiles(ctx context.Context, t *task, shelf *custody.Shelf, dir string) error {
	blind := l.Site.Traits().Blind
	if blind && t.curatorWithdrew {
		t.withheld = true // DSpace's commands would make them public
		return nil
	}
	readers, err := l.usualReaders(ctx, t)
	if _, ofItsOwn := errors.AsType[site.CollectionError](err); ofItsOwn {
		t.err = err
		return nil
	} else if err != nil {
		return err
	}
	opened, staying := shelf.Open(readers, t.loaded)
	if t.opened = custody.Names(opened); len(staying) > 0 {
		l.respect(t, fmt.Errorf("%s stayed closed, since it is not known who could read it before", custody.Names(staying)))
	}
	var folder string
	for _, file := range t.files {
		upload, wanted := l.decideFile(t, shelf, file, readers)
		if !wanted {
			continue
		}
		if folder == "" {
			if folder, t.err = l.plan.folder(t.row, dir); t.err != nil {
				return nil //nolint:nilerr // it costs only this item
			}
		}
		upload.Path = filepath.Join(folder, file.Name)
		t.uploads, t.change.Uploads = append(t.uploads, file), append(t.change.Uploads, upload)
	}
	if len(t.uploads) > 0 {
		t.change.Note = strings.TrimSpace(t.change.Note + "\n" + custody.UploadNote(t.uploads))
	}
	return nil
}

// usualReaders returns those that a file would have got had it come with the item,
// or fewer if the item itself is restricted.
func (l *Loader) usualReaders(ctx context.Context, t *task) ([]repository.Policy, error) {
	handle := cmp.Or(t.change.Collection, t.held.Collection)
	if l.Site.Traits().Blind || l.Site.ReadOnly {
		return nil, nil
	}
	collection, err := l.Site.Find(ctx, handle)
	readers := slices.Clone(collection.Readers)
	for i := range readers {
		readers[i].Type = "TYPE_INHERITED"
	}
	return custody.Narrowed(readers, t.held.Readers), err
}

// is reports whether a file in DSpace is one that the ledger lists. A Blind
// repository gives no sizes.
func is(held repository.File, file ledger.File) bool {
	return held.Name == file.Name && (held.Size == file.Size || held.Size == 0)
}

// loaded reports whether a file in DSpace is one of ours.
func (t *task) loaded(held repository.File) bool {
	return held.Note == repository.LoadedNote ||
		slices.ContainsFunc(slices.Concat(t.item.Files, t.item.Doubt.Files), func(f ledger.File) bool { return is(held, f) })
}

// decideFile says how a file is to be added, if it is. It replaces our earlier one
// for the same part of the thesis, and gets that one's readers.
func (l *Loader) decideFile(t *task, shelf *custody.Shelf, file ledger.File, readers []repository.Policy) (upload repository.Upload, wanted bool) {
	ofThePart := func(f ledger.File) bool { return f.Part == file.Part }
	earlier := slices.DeleteFunc(slices.Concat(t.item.Files, t.item.Doubt.Files), func(f ledger.File) bool { return !ofThePart(f) })
	var replaced, others []repository.File
	for _, held := range shelf.Originals() {
		switch {
		case held.Name == file.Name && held.Size == file.Size:
			return upload, false
		case held.Name == file.Name && held.Note == repository.LoadedNote,
			slices.ContainsFunc(earlier, func(f ledger.File) bool { return is(held, f) }):
			replaced = append(replaced, held)
		default:
			others = append(others, held)
		}
	}
	foreign := slices.DeleteFunc(slices.Clone(others), t.loaded)
	// DSpace's commands remove the old file and add the new in two steps.
	halfReplaced := l.Site.Traits().Blind && slices.ContainsFunc(t.item.Doubt.Files, ofThePart)
	switch {
	case t.item.Adopted && len(replaced) == 0 && len(foreign) > 0 && len(foreign) == len(others):
		// It has its thesis, under whatever name.
	case slices.ContainsFunc(others, func(f repository.File) bool { return f.Name == file.Name }):
		l.respect(t, fmt.Errorf("%s is not added: the item has another's file of that name", file.Name))
	case len(replaced) > 0:
		for _, old := range replaced {
			shelf.Replace(old)
		}
		return repository.Upload{Readers: replaced[0].Readers, Primary: replaced[0].Primary}, true
	case slices.ContainsFunc(t.item.Files, ofThePart) && !halfReplaced,
		custody.WasGiven(&t.held.Item, file.Name) && !halfReplaced,
		(t.item.Rebuilt || t.item.Adopted && t.item.Digest == "") && !halfReplaced && custody.Had(&t.held.Item, file.Name):
		l.respect(t, fmt.Errorf("%s is not added: a curator removed it", file.Name))
	default:
		// An annex is no more public than the files beside it.
		for _, other := range others {
			readers = custody.Narrowed(readers, other.Readers)
		}
		return repository.Upload{Readers: readers}, true
	}
	return upload, false
}
