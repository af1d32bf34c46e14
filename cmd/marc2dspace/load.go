package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

func loadCommand() *cli.Command {
	return &cli.Command{
		Name:      "load",
		Usage:     "carry out the output of convert or delta in DSpace",
		UsageText: "marc2dspace load DIR --ledger FILE --dspace BIN --eperson EMAIL --collection HANDLE [flags]",
		Description: `Starts DSpace, checks each result, and records it in the ledger. Run it on DSpace's
server, as the user that owns DSpace. If it is interrupted or an item fails, run it
again: nothing is loaded twice.

Examples:
   marc2dspace load out --ledger ledger.db --dspace /dspace/bin/dspace --eperson admin@example.org --collection 123456789/2
   marc2dspace load out --config site.yaml --community 123456789/1 --dry-run
   marc2dspace load tonight --config site.yaml --log dspace.log`,
		Flags: slices.Concat([]cli.Flag{
			ledgerFlag(),
			&cli.BoolFlag{Name: "dry-run", Usage: "read DSpace and say what would be done, without doing it", DisableDefaultText: true},
		}, dspaceFlags(), loadFlags(), []cli.Flag{massClosureFlag(), logFlag(), versionFlag()}, sharedFlags("config", "lang")),
		Action: load,
	}
}

// loadFlags are what only the user can decide about a load.
func loadFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "restricted", Usage: "without the bridge, take it that the other files of the closed thesis `KEY` were restricted by hand; also all"},
		&cli.BoolFlag{Name: "forget-missing", Usage: "forget an item that was deleted in DSpace, so that a later delta adds it anew", DisableDefaultText: true},
	}
}

func versionFlag() cli.Flag {
	return &cli.StringFlag{Name: "dspace-version", Usage: "without the bridge, take DSpace to be version `6|7|8|9|10`", DefaultText: "the one that DIR was made for"}
}

// newLoader returns a loader that lacks only its ledger.
func newLoader(c *cli.Context, s *settings.Settings) (*loader.Loader, error) {
	site, err := newSite(c, s)
	return &loader.Loader{
		Now: time.Now, Site: site, Restricted: c.StringSlice("restricted"),
		ForgetMissing: c.Bool("forget-missing"), AllowMassClosure: c.Bool("allow-mass-closure"),
	}, err
}

func load(c *cli.Context) error {
	dir, err := oneArgument(c, "the folder that convert or delta wrote")
	if err != nil {
		return err
	}
	s, err := ledgerSettings(c)
	if err != nil {
		return err
	}
	l, err := newLoader(c, s)
	if err != nil {
		return err
	}
	summary, err := output.ReadSummary(dir)
	if err != nil {
		return err
	}
	if !c.IsSet("dspace-version") {
		l.Site.Version = dspace.Version(summary.DSpaceVersion)
	}
	w, lang, dryRun := c.App.Writer, s.TerminalLang(), c.Bool("dry-run")
	release, err := attach(c, w, s, l.Site, dryRun)
	if err != nil {
		return err
	}
	defer release()
	meter := startMeter(c.App.ErrWriter, lang, func(line string) { fmt.Fprintln(w, line) })
	l.Ledger, l.Progress, l.Site.Say = l.Site.Ledger, meter.say, meter.say

	if dryRun {
		err = l.Rehearse(c.Context, dir)
		meter.stop()
		fmt.Fprintln(w, dc.Text{EN: "Nothing was changed. A load would end with:", ES: "No se cambió nada. La carga terminaría con:"}.In(lang))
		return withResult(err, printResult(w, l.Result, lang))
	}
	l.Advance = meter.advance
	err = l.Load(c.Context, dir)
	meter.stop()
	err = withResult(err, printResult(w, l.Result, lang))
	if !errors.Is(err, context.Canceled) {
		printNeeds(w, l, lang)
	}
	return err
}
