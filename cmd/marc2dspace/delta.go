package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/cmd/internal/review/report"
	"marc2dspace/dspace/ledger"
)

func deltaCommand() *cli.Command {
	format := &cli.StringFlag{Name: "format", Usage: "write the new items as `FORMAT`: saf, saf-zip or jsonl", DefaultText: "saf"}
	return &cli.Command{
		Name:      "delta",
		Usage:     "plan the adds, updates and withdrawals that bring a repository up to date",
		UsageText: "marc2dspace delta INPUT... -o DIR --ledger FILE [flags]",
		Description: `Compares the records with what the ledger says was loaded. It changes neither the
ledger nor DSpace: read DIR/changes.txt, then run load.

Examples:
   marc2dspace delta changes.mrc -o tonight --ledger ledger.db
   marc2dspace delta catalogue.mrc -o tonight --ledger ledger.db --full
   marc2dspace delta changes.mrc -o tonight --ledger ledger.db --force --accept-same TES01000770148`,
		Flags:  slices.Concat(sharedFlags("output", "force", "batch-size", "files"), []cli.Flag{ledgerFlag(), format}, planFlags(), mappingFlags()),
		Action: planDelta,
	}
}

// planFlags are what only the user can decide about a delta.
func planFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "full", Usage: "take the input as the whole catalogue, and withdraw what it lacks", DisableDefaultText: true},
		&cli.BoolFlag{Name: "allow-mass-withdrawal", Usage: "withdraw even more than 5% of the items", DisableDefaultText: true},
		massClosureFlag(),
		&cli.BoolFlag{Name: "allow-older", Usage: "take a record even if a newer one of its thesis was loaded, or waits", DisableDefaultText: true},
		&cli.StringSliceFlag{Name: "accept-same", Usage: "take the held record `KEY` as the item that it matches; also KEY=FORMER, or all"},
		&cli.StringSliceFlag{Name: "accept-new", Usage: "add the held record `KEY` as a new item; also all"},
	}
}

func massClosureFlag() cli.Flag {
	return &cli.BoolFlag{Name: "allow-mass-closure", Usage: "close any number of theses whose records do not ask for it", DisableDefaultText: true}
}

// deltaMiB is about twice what the keys of 600,000 items take.
const deltaMiB = 260

// A planning is a delta that is ready to run.
type planning struct {
	job     pipeline.Job
	options delta.Options
	output  output.Options
}

func newPlanning(c *cli.Context, s *settings.Settings) (p planning, err error) {
	p.options = delta.Options{
		AllowMassWithdrawal: c.Bool("allow-mass-withdrawal"), AllowMassClosure: c.Bool("allow-mass-closure"),
		AllowOlder: c.Bool("allow-older"), Today: s.Today,
	}
	if p.options.Decisions, err = delta.ParseDecisions(c.StringSlice("accept-same"), c.StringSlice("accept-new")); err != nil {
		return p, usage(c, err.Error())
	}
	if p.job, err = newJob(s); err != nil {
		return p, err
	}
	if p.options.Unfiltered, err = unfilteredProfile(s, p.job.Profile); err != nil {
		return p, err
	}
	p.output, err = outputOptions(c, s, p.job.Profile)
	return p, err
}

// run plans the delta and publishes its folder.
func (p planning) run(ctx context.Context, source pipeline.Source, l *ledger.Ledger) (closing, error) {
	defer collectLazily(deltaMiB)()
	revision, err := l.Revision()
	if err != nil {
		return closing{}, err
	}
	p.output.Ledger = &output.Basis{Path: l.Path(), ID: l.ID(), Revision: revision}
	folder, err := output.Create(p.output)
	if err != nil {
		return closing{}, err
	}
	defer folder.Discard()
	page := report.Start(folder, p.job.Profile)
	defer page.Close()
	totals, err := delta.Plan(ctx, source, p.job, l, folder, page, p.options)
	if err == nil {
		err = folder.Publish()
	}
	return closing{dir: p.output.Dir, summary: folder.Summary(), totals: totals, job: p.job}, err
}

func planDelta(c *cli.Context) error {
	if err := require(c, "output"); err != nil {
		return err
	}
	s, err := ledgerSettings(c)
	if err != nil {
		return err
	}
	p, err := newPlanning(c, s)
	if err != nil {
		return err
	}
	p.options.Full = c.Bool("full") // never sync's setting, which is about another input
	source, err := openInputs(c, s)
	if err != nil {
		return err
	}
	l, err := openLedger(c.App.Writer, s)
	if err != nil {
		return err
	}
	defer l.Close()

	bar := startProgress(c.App.ErrWriter, source)
	p.job.Take = func(*pipeline.Result) error { bar.count(); return nil }
	end, err := p.run(c.Context, source, l)
	bar.finish()
	if err != nil {
		return err
	}
	end.lang = s.TerminalLang()
	end.print(c.App.Writer)
	if end.summary.Rejected > 0 {
		return errRejected
	}
	return nil
}
