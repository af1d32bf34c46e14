package launcher

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"marc2dspace/dspace/internal/vault"
	"marc2dspace/dspace/repository"
)

// Repository returns the launcher as a Blind repository, for a site where package
// bridge cannot start. DSpace's commands can only delete a file, so one that is
// closed or replaced is first copied into the folder keep.
func (l *Launcher) Repository(keep string) repository.Repository {
	return vault.Wrap(commandLine{l}, keep, l.exportFiles)
}

// A commandLine is a Launcher behind the interface.
type commandLine struct{ l *Launcher }

// stride is large because the calls of DSpace cost more than the items in them.
const stride = 1000

func (c commandLine) Traits() repository.Traits {
	return repository.Traits{Version: c.l.Version, Stride: stride, Blind: true}
}

func (commandLine) Close() error { return nil }

func (c commandLine) Register(ctx context.Context, registry string) error {
	return c.l.LoadRegistry(ctx, registry)
}

// Collection takes a handle on trust.
func (commandLine) Collection(_ context.Context, at repository.Place) (repository.Collection, error) {
	if len(at.Path) > 0 {
		return repository.Collection{}, fmt.Errorf("to find a collection by its name: %w", repository.ErrNeedsBridge)
	}
	return repository.Collection{Handle: at.Handle}, nil
}

func (c commandLine) Find(ctx context.Context, keys []string, visit func(repository.Entry) error) error {
	if keys == nil {
		return fmt.Errorf("to list every key: %w", repository.ErrNeedsBridge)
	}
	targets := make([]Target, len(keys))
	for i, key := range keys {
		targets[i].Key = key
	}
	items, err := c.l.Inspect(ctx, targets)
	for i := 0; err == nil && i < len(items); i++ {
		switch item := items[i]; {
		case item.Err == nil, errors.Is(item.Err, errAmbiguous): // there, though DSpace does not say where
			err = visit(repository.Entry{Key: item.Key, Handle: item.Handle})
		case !errors.Is(item.Err, ErrNotFound):
			err = fmt.Errorf("item %s: %w", item.Key, item.Err)
		}
	}
	return err
}

func (c commandLine) Read(ctx context.Context, handles, fields []string) ([]repository.Item, error) {
	targets := make([]Target, len(handles))
	for i, handle := range handles {
		targets[i].Handle = handle
	}
	items, err := c.l.inspect(ctx, targets, fields)
	return described(items), err
}

func described(items []Item) []repository.Item {
	all := make([]repository.Item, len(items))
	for i, it := range items {
		all[i] = repository.Item{Handle: it.Handle, UUID: it.UUID, Withdrawn: it.Withdrawn, Values: it.Values, Err: it.Err}
		for _, f := range it.Files {
			all[i].Files = append(all[i].Files, repository.File{ID: f.Bundle + "/" + f.Name, Name: f.Name, Bundle: f.Bundle})
		}
	}
	return all
}

func (l *Launcher) exportFiles(ctx context.Context, handle, dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	c := command{args: []string{"export", "-t", "ITEM", "-i", handle, "-d", dir, "-n", "1"}}
	t, err := l.runAlone(ctx, c)
	folder := filepath.Join(dir, "1")
	if _, missing := os.Stat(folder); err == nil && (missing != nil || t.threw()) {
		err = t.failure(c, exitedWell)
	}
	return folder, cmp.Or(err, context.Cause(ctx))
}
