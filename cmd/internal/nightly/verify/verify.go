// Package verify compares a ledger with what DSpace holds, and mends what can be
// mended without destroying anything. It works a few items at a time, so its
// memory does not grow with the repository.
package verify

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// A Care is how much a Verifier may change.
type Care int

// The degrees of care.
const (
	// Look changes nothing.
	Look Care = iota
	// Tend closes what should be closed, and tells the ledger of items that it lacks,
	// of new handles, and of items that have gone back to an earlier state.
	Tend
	// Repair also has missing items added again, and accepts the edits made by hand.
	Repair
)

// A Verifier compares one ledger with its repository.
type Verifier struct {
	Ledger *ledger.Ledger
	Site   *site.Site
	Care   Care
	Now    func() time.Time
	// ForgetMissing has Repair drop a missing item instead.
	ForgetMissing bool
	// SaysClosed reports whether an item's own values say that it is not open.
	SaysClosed func([]dc.Value) bool
	// Advance, if set, is told how many items have been read, and of how many.
	Advance func(done, total int)

	Report *Report

	repo  repository.Repository
	total int
	seen  []string // sorted; they have been verified in this run
}

func (v *Verifier) start(ctx context.Context) (err error) {
	if v.repo, err = v.Site.Repository(ctx); err == nil && v.repo.Traits().Blind {
		err = fmt.Errorf("to verify is to read versions and policies: %w", repository.ErrNeedsBridge)
	}
	return err
}

func (v *Verifier) size() (int, error) {
	totals, err := v.Ledger.Totals()
	return totals.Live + totals.Withdrawn, err
}

// All verifies every item of the ledger, and every one that it lacks.
func (v *Verifier) All(ctx context.Context) (err error) {
	const longRun = 50_000
	if v.total, err = v.size(); err != nil {
		return err
	}
	v.Site.Long = v.total > longRun
	if err := v.start(ctx); err != nil {
		return err
	}
	if _, err := v.from(ctx, "", math.MaxInt); err != nil {
		return err
	}
	return v.unknown(ctx)
}

// from verifies up to n items whose keys come after key, and returns the last key,
// or "" if it reached the end.
func (v *Verifier) from(ctx context.Context, key string, n int) (string, error) {
	for n > 0 {
		keys, err := v.Ledger.After(key, min(n, v.repo.Traits().Stride))
		if err != nil || len(keys) == 0 {
			return "", err
		}
		if err := v.some(ctx, keys); err != nil {
			return "", err
		}
		key, n = keys[len(keys)-1], n-len(keys)
	}
	rest, err := v.Ledger.After(key, 1)
	if len(rest) == 0 {
		key = ""
	}
	return key, err
}

func (v *Verifier) these(ctx context.Context, keys []string) error {
	for some := range slices.Chunk(keys, v.repo.Traits().Stride) {
		if err := v.some(ctx, some); err != nil {
			return err
		}
	}
	return nil
}

func (v *Verifier) advance(n int) {
	if v.Report.Checked += n; v.Advance != nil {
		v.Advance(v.Report.Checked, max(v.total, v.Report.Checked))
	}
}
