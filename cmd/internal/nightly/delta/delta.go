// Package delta compares a catalogue's records with a ledger, and writes the
// adds, updates and withdrawals that would bring the repository up to date.
// It only reads the ledger: package loader advances it.
package delta

import (
	"context"
	"time"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

var (
	superseded        = dc.MustKind("record-superseded")
	deletionUnmatched = dc.MustKind("deletion-unmatched")
	likelyRenumbered  = dc.MustKind("likely-renumbered")
	accessCloses      = dc.MustKind("access-closes")
	heldClosed        = dc.MustKind("held-record-closed")
	absenceDoubtful   = dc.MustKind("absence-doubtful")
	adoptedUnmatched  = dc.MustKind("adopted-unmatched")
	decisionUnused    = dc.MustKind("decision-unused")
	recordOlder       = dc.MustKind("record-older")
	keyCopied         = dc.MustKind("key-copied")
	openingHeld       = dc.MustKind("opening-held")
	keyTaken          = dc.MustKind("key-taken")
	recordNotKept     = dc.MustKind("record-not-kept")
)

// Options say what a night's input means.
type Options struct {
	// Full says that the input is the whole catalogue, so that an item without
	// a record is to be withdrawn.
	Full                bool
	AllowMassWithdrawal bool
	AllowMassClosure    bool
	// AllowOlder takes a record even if a newer one was loaded, or waits.
	AllowOlder bool
	// Remap says that the table or the settings have changed, so that the records
	// which the ledger keeps are all to be mapped again.
	Remap bool
	// Closures, if there are any, are all that is to be planned. See GuardError.
	Closures  []Closure
	Decisions Decisions
	Today     time.Time
	// Unfiltered is the job's profile without its filter. A filter chooses the
	// records to load; it must not hide that a loaded thesis has closed or opened.
	Unfiltered *profile.Profile

	// Observe, if set, is shown each record's entry as it is written. That is
	// not the order of the input: those that change something come last.
	Observe func(*output.Entry) error
}

// Plan runs the job against the ledger into an output folder, and leaves it to
// the caller to publish. The job's Take, if any, sees each record in the order
// of the input, before its outcome is final.
func Plan(ctx context.Context, source pipeline.Source, job pipeline.Job, l *ledger.Ledger, out *output.Folder, page pipeline.Report, opts Options) (pipeline.Totals, error) {
	p, err := newPlanner(job, l, out, opts)
	if err != nil {
		source.Close()
		return pipeline.Totals{}, err
	}
	defer p.spool.file.Close()
	if p.stopped = ctx.Err; opts.Remap {
		if err := p.remap(); err != nil {
			source.Close()
			return pipeline.Totals{}, err
		}
	}

	watch := job.Take
	job.KeepRepeats, job.MayBeEmpty, job.Prepare = true, true, p.prepare
	job.Take = func(r *pipeline.Result) error {
		if err := p.see(r); err != nil || watch == nil {
			return err
		}
		return watch(r)
	}
	job.Partial = !opts.Full && p.index.items > 0
	return pipeline.Fill(ctx, source, job, out, page, p.finish)
}
