package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
)

func loadCommand() *cli.Command {
	return &cli.Command{
		Name:      "load",
		Usage:     "carry out the output of convert or delta in DSpace",
		UsageText: "marc2dspace load DIR --ledger FILE --dspace BIN --eperson EMAIL --collection HANDLE [flags]",
		Description: `Runs DSpace's own command line, checks each result, and records it in the ledger.
Run it on DSpace's server, as the user that owns DSpace. If it is interrupted or an
item fails, run it again: nothing is loaded twice.

Examples:
   marc2dspace load out --ledger ledger.db --dspace /dspace/bin/dspace --eperson admin@example.org --collection 123456789/2
   marc2dspace load tonight --config site.yaml --log dspace.log`,
		Flags: slices.Concat([]cli.Flag{ledgerFlag()}, loadFlags(), []cli.Flag{
			&cli.StringFlag{Name: "log", Usage: "append DSpace's commands and all that they print to `FILE`", TakesFile: true},
			&cli.StringFlag{Name: "dspace-version", Usage: "DSpace is version `6|7|8|9|10`", DefaultText: "the one that DIR was made for"},
		}, sharedFlags("config", "lang")),
		Action: load,
	}
}

// loadFlags are the flags of every command that changes DSpace.
func loadFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "dspace", Usage: "run DSpace's launcher `BIN`, such as /dspace/bin/dspace", TakesFile: true},
		&cli.StringFlag{Name: "eperson", Usage: "act as the administrator `EMAIL`"},
		&cli.StringFlag{Name: "collection", Usage: "put new items in the collection `HANDLE`"},
		&cli.StringSliceFlag{Name: "restricted", Usage: "take it that the other files of the closed thesis `KEY` were restricted by hand; also all"},
		&cli.BoolFlag{Name: "forget-missing", Usage: "forget an item to update that was deleted in DSpace, so that a later delta adds it anew", DisableDefaultText: true},
	}
}

// newLoader returns a loader that lacks only its ledger.
func newLoader(c *cli.Context, s *settings.Settings) (*loader.Loader, error) {
	err := errors.Join(
		requireSync(c, "dspace", s.Sync.DSpace),
		requireSync(c, "eperson", s.Sync.EPerson),
		requireSync(c, "collection", s.Sync.Collection))
	if err != nil {
		return nil, err
	}
	if _, err := exec.LookPath(s.Sync.DSpace); err != nil {
		return nil, usage(c, fmt.Sprintf("DSpace's launcher %s cannot be run: %v", s.Sync.DSpace, errors.Unwrap(err)))
	}
	return &loader.Loader{
		Now:        time.Now,
		DSpace:     &launcher.Launcher{Bin: s.Sync.DSpace, Version: s.DSpace, EPerson: s.Sync.EPerson},
		Collection: s.Sync.Collection, Restricted: c.StringSlice("restricted"), ForgetMissing: c.Bool("forget-missing"),
	}, nil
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
		l.DSpace.Version = dspace.Version(summary.DSpaceVersion)
	}
	if path := c.String("log"); path != "" {
		log, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
		if err != nil {
			return err
		}
		defer log.Close()
		l.DSpace.Log = log
	}
	if l.Ledger, err = openLedger(c.App.Writer, s); err != nil {
		return err
	}
	defer l.Ledger.Close()

	l.Progress = func(message string) { fmt.Fprintln(c.App.Writer, printable(message)) }
	err = l.Load(c.Context, dir)
	return withResult(err, printResult(c.App.Writer, l.Result, s.TerminalLang()))
}
