package loader

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"time"

	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/ledger"
)

// pendingMapfile is DSpace's mapfile of the import under way. It is kept beside
// the ledger, because the plan's folder may be gone by the next run.
const pendingMapfile = "pending.map"

// partFolder holds copies of items, when DSpace cannot be given their batch as it is.
const partFolder = "part"

func (l *Loader) workPath(name string) string { return filepath.Join(l.Ledger.Path()+".work", name) }

// Settle finds out what became of an import that an earlier run did not see
// end, and clears away that run's temporary files.
func (l *Loader) Settle(ctx context.Context) error {
	if err := l.awaitOrphans(ctx); err != nil {
		return err
	}
	l.DSpace.TempDir = l.workPath("tmp")
	if err := errors.Join(os.RemoveAll(l.DSpace.TempDir), os.MkdirAll(l.DSpace.TempDir, 0o777)); err != nil {
		return err
	}
	keys, err := l.Ledger.Importing()
	if err != nil {
		return err
	}
	var handles map[string]string
	if len(keys) > 0 {
		if handles, err = l.seek(ctx, keys); err != nil {
			return fmt.Errorf("cannot tell what became of an interrupted import: %w", err)
		}
		l.say("an interrupted import had added %d of its %d items", len(handles), len(keys))
	}
	return l.conclude(keys, handles, false)
}

// orphanPatience is far longer than DSpace takes over a batch.
const orphanPatience = 2 * time.Hour

// awaitOrphans waits for any DSpace command that has outlived a killed run, and
// may yet commit.
func (l *Loader) awaitOrphans(ctx context.Context) (err error) {
	ctx, stop := context.WithTimeoutCause(ctx, orphanPatience,
		errors.New("a DSpace command that an earlier run started has not ended; stop it, and run again"))
	defer stop()
	for first := true; ; first = false {
		if l.DSpace.Lock, err = l.Ledger.ChildLock(); !errors.Is(err, ledger.ErrInUse) {
			return err
		}
		if first {
			l.say("waiting for a DSpace command that an earlier run started")
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// seek returns the handles of those of the keys that DSpace has.
func (l *Loader) seek(ctx context.Context, keys []string) (map[string]string, error) {
	found, err := l.DSpace.Imported(ctx, l.workPath(pendingMapfile))
	if err != nil {
		return nil, err
	}
	handles, rolledBack, err := handlesOf(found)
	if err != nil || rolledBack {
		return handles, err
	}
	// A power cut can lose the mapfile and keep DSpace's commit, so what the
	// file does not mention is sought by its key.
	var targets []launcher.Target
	for _, key := range keys {
		if handles[key] == "" {
			targets = append(targets, launcher.Target{Key: key})
		}
	}
	if found, err = l.DSpace.Inspect(ctx, targets); err != nil {
		return nil, err
	}
	more, _, err := handlesOf(found)
	maps.Copy(handles, more)
	return handles, err
}

// handlesOf returns the handles of the items that are there, by key. RolledBack
// says that some were listed and none is there. It fails if DSpace could not
// tell of one.
func handlesOf(items []launcher.Item) (handles map[string]string, rolledBack bool, err error) {
	handles = map[string]string{}
	for _, item := range items {
		switch {
		case item.Err == nil:
			handles[item.Key] = item.Handle
		case !errors.Is(item.Err, launcher.ErrNotFound) && !errors.Is(item.Err, launcher.ErrOtherItem):
			return handles, false, fmt.Errorf("item %s: %w", item.Key, item.Err)
		}
	}
	return handles, len(items) > 0 && len(handles) == 0, nil
}

var errSkipped = errors.New("DSpace imported its batch but skipped it")

// conclude ends an import: the keys with a handle are live, and the others
// forgotten. If all were expected, each of those is a failure.
func (l *Loader) conclude(keys []string, handles map[string]string, allExpected bool) error {
	added := 0
	err := l.Ledger.Change(func(tx ledger.Tx) (err error) {
		for i := 0; err == nil && i < len(keys); i++ {
			if key := keys[i]; handles[key] != "" {
				added++
				err = tx.Imported(key, handles[key])
			} else if err = tx.Forget(key); err == nil && allExpected {
				err = l.fail(tx, Failure{Key: key, Err: errSkipped})
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	l.Result.Added += added
	return errors.Join(os.RemoveAll(l.workPath(pendingMapfile)), os.RemoveAll(l.workPath(partFolder)))
}
