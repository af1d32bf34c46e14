// Package loader carries out the output of convert or delta in DSpace, and
// advances the ledger.
//
// DSpace is the truth, and the ledger a memory of it. A key is sought in DSpace
// before it is added, and an item is read before it is changed.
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
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// A Loader changes one ledger and, for Load and Settle, one DSpace.
type Loader struct {
	Ledger *ledger.Ledger
	Now    func() time.Time
	// Progress, if set, is told of each step that is done.
	Progress func(message string)
	// Advance, if set, is told how many items DSpace has been through, and how many
	// there are for it. The second falls as items turn out to need nothing.
	Advance func(done, total int)

	Site *site.Site
	// Restricted lists the keys, or "all", of the closing items whose other
	// files the user has restricted by hand.
	Restricted []string
	// ForgetMissing drops from the ledger an item that is to be updated and
	// that DSpace no longer has, so that a later delta adds it anew.
	ForgetMissing bool
	// AllowMassClosure closes the files of items that we did not load, even if
	// their records say nothing of access.
	AllowMassClosure bool

	// Result adds up what the Loader has done, even after an error.
	Result Result

	plan        *plan
	unmatched   delta.Unmatched
	registered  bool
	done, total int
	// streak counts the items in a row that DSpace has refused to add.
	streak int
}

// longLoad is how many items take DSpace some minutes.
const longLoad = 10_000

func (l *Loader) open(dir string) (err error) {
	if l.plan, err = openPlan(dir, l.Ledger); err != nil {
		return err
	}
	if !l.plan.Importable() {
		l.plan.close()
		return fmt.Errorf("%s is in the format %s, which DSpace does not import; make it again with --format saf", dir, l.plan.Format)
	}
	l.done, l.total, l.registered = 0, l.plan.size(), false
	l.Site.Long = l.total >= longLoad
	return nil
}

// Load carries out the output in dir. It may be repeated at any time.
func (l *Loader) Load(ctx context.Context, dir string) (err error) {
	if err := l.open(dir); err != nil {
		return err
	}
	defer l.plan.close()
	defer func() { err = errors.Join(err, l.findStillPublic()) }()
	if err := l.Settle(ctx); err != nil {
		return err
	}
	if err := l.listUnmatched(); err != nil {
		return err
	}
	l.advance(0, 0)
	change := func(rows []*output.Row) error { return l.change(ctx, rows) }
	if err := l.plan.each(change, output.Withdraw, output.Update, output.Note); err != nil {
		return err
	}
	if err := l.checkCollections(ctx); err != nil {
		return err
	}
	err = l.plan.each(func(rows []*output.Row) error { return l.add(ctx, rows) }, output.Add)
	if err != nil && !errors.Is(err, errRefusals) {
		return err
	}
	// An item that DSpace refused is forgotten only once it is seen not to be there.
	return errors.Join(err, l.settle(ctx, false), l.Reindex(ctx))
}

// advance notes that DSpace has been through some items, and that others need nothing.
func (l *Loader) advance(done, spared int) {
	if l.done, l.total = l.done+done, l.total-spared; l.Advance != nil {
		l.Advance(l.done, max(l.done, l.total))
	}
}

// register adds the plan's fields to DSpace's registry, once in a run. Where that
// costs a start of DSpace, it trusts an earlier run to have done so.
func (l *Loader) register(ctx context.Context, repo repository.Repository) error {
	const setting = "registry"
	if l.registered {
		return nil
	}
	l.registered = true
	path := filepath.Join(l.plan.dir, dspace.RegistryFile)
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	digest := fmt.Sprintf("%x", sha256.Sum256(text))
	if loaded, err := l.Ledger.Setting(setting); err != nil || loaded == digest && repo.Traits().Blind {
		return err
	}
	if err := repo.Register(ctx, path); err != nil {
		return err
	}
	return l.Ledger.Set(setting, digest)
}

// findStillPublic names the items that the plan closes and that are still open,
// whatever kept the run from closing them.
func (l *Loader) findStillPublic() error {
	return l.plan.each(func(rows []*output.Row) error {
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
	}, output.Update)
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

// save writes an item and its events. Its key in the ledger is formerKey, if not its own.
func (l *Loader) save(tx ledger.Tx, item *ledger.Item, formerKey string, events ...ledger.Event) error {
	err := site.Save(l.Ledger, tx, item, formerKey)
	for i := 0; err == nil && i < len(events); i++ {
		if err = tx.Log(events[i]); err != nil {
			err = fmt.Errorf("item %q: %w", item.Key, err)
		}
	}
	return err
}
