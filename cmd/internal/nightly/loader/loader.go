// Package loader carries out the output of convert or delta in DSpace, and is
// the only thing that advances a ledger.
//
// Before DSpace is asked for a change, the ledger notes that the item is in
// doubt. Once DSpace is seen to hold the change, the ledger records it. A run
// that is killed in between leaves the doubt, which the next one settles.
package loader

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/ledger"
)

// A Loader changes one ledger and, for Load and Settle, one DSpace.
type Loader struct {
	Ledger *ledger.Ledger
	Now    func() time.Time
	// Progress, if set, is told of each step that is done.
	Progress func(message string)

	DSpace     *launcher.Launcher
	Collection string // the handle of the one that takes new items
	// Restricted lists the keys, or "all", of the closing items whose other
	// files the user has restricted by hand.
	Restricted []string
	// ForgetMissing drops from the ledger an item that is to be updated and
	// that DSpace no longer has, so that a later delta adds it anew.
	ForgetMissing bool

	// Result adds up what the Loader has done, even after an error.
	Result Result

	plan      *plan
	unmatched delta.Unmatched
	// streak counts the items in a row that DSpace has refused to import.
	streak int
}

// A Result counts items.
type Result struct {
	Added, Updated, Withdrawn, Reinstated int
	Noted                                 int // changed in the ledger alone
	// Already counts the items that were as the plan wanted them.
	Already int
	// Stale lists the keys that another run changed after the plan was made.
	// They are left alone.
	Stale    []string
	Failures []Failure
	// StillPublic lists the items whose access was to close, and has not.
	StillPublic []Failure
}

// A Failure is an item or a batch that was left undone, without holding up the rest.
type Failure struct {
	Key, Handle string
	Err         error
}

func (f Failure) String() string {
	name := f.Key
	if f.Handle != "" {
		name += " (" + f.Handle + ")"
	}
	return fmt.Sprintf("%s: %v", name, f.Err)
}

// Load carries out the output in dir. It may be repeated at any time.
func (l *Loader) Load(ctx context.Context, dir string) (err error) {
	if l.plan, err = openPlan(dir, l.Ledger); err != nil {
		return err
	}
	defer l.plan.close()
	if !l.plan.Importable() {
		return fmt.Errorf("%s is in the format %s, which DSpace does not import; make it again with --format saf", dir, l.plan.Format)
	}
	defer func() { err = errors.Join(err, l.findStillPublic()) }()
	if err := l.Settle(ctx); err != nil {
		return err
	}
	if err := l.listUnmatched(); err != nil {
		return err
	}
	if err := l.register(ctx); err != nil {
		return err
	}
	// What takes things out of public view goes first.
	for _, action := range []output.Action{output.Withdraw, output.Update, output.Note} {
		if err := l.plan.each(action, func(rows []*output.Row) error { return l.change(ctx, rows) }); err != nil {
			return err
		}
	}
	return l.plan.each(output.Add, func(rows []*output.Row) error { return l.add(ctx, rows) })
}

// register adds the plan's fields to DSpace's registry, unless an earlier run has.
func (l *Loader) register(ctx context.Context) error {
	const setting = "registry"
	if l.plan.Added+l.plan.Updated == 0 {
		return nil
	}
	path := filepath.Join(l.plan.dir, dspace.RegistryFile)
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	digest := fmt.Sprintf("%x", sha256.Sum256(text))
	if loaded, err := l.Ledger.Setting(setting); err != nil || loaded == digest {
		return err
	}
	if err := l.DSpace.LoadRegistry(ctx, path); err != nil {
		return err
	}
	return l.Ledger.Set(setting, digest)
}

// findStillPublic names the items that the plan closes and that are still open,
// whatever kept the run from closing them.
func (l *Loader) findStillPublic() error {
	return l.plan.each(output.Update, func(rows []*output.Row) error {
		for _, row := range slices.DeleteFunc(rows, func(row *output.Row) bool { return row.Facts.Open }) {
			item, err := l.find(row)
			if err != nil {
				return err
			}
			overtaken, hadItsTurn, err := l.overtaken(row.Key, row.FormerKey)
			if err != nil {
				return err
			}
			reopened := overtaken && hadItsTurn
			if item != nil && item.Open && item.State == ledger.Live && !reopened {
				l.Result.StillPublic = append(l.Result.StillPublic, Failure{row.Key, item.Handle, errStillPublic})
			}
		}
		return nil
	})
}

var errStillPublic = errors.New("its access has closed, but its files may still be public")

// find returns the item that a row is about, or nil.
func (l *Loader) find(row *output.Row) (*ledger.Item, error) {
	item, err := l.Ledger.Find(row.Key)
	if err == nil && item == nil && row.FormerKey != "" {
		return l.Ledger.Find(row.FormerKey)
	}
	return item, err
}

func (l *Loader) event(key string, what ledger.Happening, detail string) ledger.Event {
	return ledger.Event{Key: key, Time: l.Now(), What: what, Detail: detail, Plan: l.plan.id}
}

// fail notes an item's failure in the result and in its history.
func (l *Loader) fail(tx ledger.Tx, f Failure) error {
	l.Result.Failures = append(l.Result.Failures, f)
	return tx.Log(ledger.Event{Key: f.Key, Time: l.Now(), What: ledger.Failed, Detail: f.Err.Error()})
}

func (l *Loader) say(format string, args ...any) {
	if l.Progress != nil {
		l.Progress(fmt.Sprintf(format, args...))
	}
}
