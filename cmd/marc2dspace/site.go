package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/nightly/site"
)

// dspaceFlags are those of every command that reaches DSpace.
func dspaceFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "dspace", Usage: "run DSpace's launcher `BIN`, such as /dspace/bin/dspace", TakesFile: true},
		&cli.StringFlag{Name: "eperson", Usage: "act as the administrator `EMAIL`"},
		&cli.StringFlag{Name: "collection", Usage: "put new items that name no collection in the collection `HANDLE`"},
		&cli.StringFlag{Name: "community", Usage: "find or make the collections that the table names under the community `HANDLE`"},
	}
}

func logFlag() cli.Flag {
	return &cli.StringFlag{Name: "log", Usage: "append DSpace's commands and all that they print to `FILE`", TakesFile: true}
}

// newSite returns a site that lacks only its ledger.
func newSite(c *cli.Context, s *settings.Settings) (*site.Site, error) {
	if err := errors.Join(requireSync(c, "dspace", s.Sync.DSpace), requireSync(c, "eperson", s.Sync.EPerson)); err != nil {
		return nil, err
	}
	if _, err := exec.LookPath(s.Sync.DSpace); err != nil {
		return nil, usage(c, fmt.Sprintf("DSpace's launcher %s cannot be run: %v", s.Sync.DSpace, errors.Unwrap(err)))
	}
	return &site.Site{
		Bin: s.Sync.DSpace, EPerson: s.Sync.EPerson, Version: s.DSpace, Collection: s.Sync.Collection, Community: s.Sync.Community,
		Say: func(message string) { printWarning(c, message) },
	}, nil
}

// attach gives a site its ledger and the file of --log. Release closes all three.
// A note about the ledger goes to w.
func attach(c *cli.Context, w io.Writer, s *settings.Settings, to *site.Site, readOnly bool) (release func(), err error) {
	closeLedger := func() { to.Ledger.Close() }
	if to.ReadOnly = readOnly; readOnly {
		to.Ledger, closeLedger, err = inspectLedger(w, s)
	} else {
		to.Ledger, err = openLedger(w, s)
	}
	if err != nil {
		return nil, err
	}
	var log *os.File
	if path := c.String("log"); path != "" {
		if log, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
			closeLedger()
			return nil, err
		}
		to.Log = log
	}
	return func() {
		to.Close()
		closeLedger()
		log.Close()
	}, nil
}
