package main

import (
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/mapping/dc"
)

func adoptCommand() *cli.Command {
	return &cli.Command{
		Name:      "adopt",
		Usage:     "take over the theses that a repository already holds",
		UsageText: "marc2dspace adopt EXPORT.csv --ledger FILE [flags]",
		Description: `EXPORT.csv is what "dspace metadata-export" writes. An item is known by its key, or by
its link to TESIUNAM. The next delta then updates it instead of adding it again.
Doubtful items are listed, and the exit code is 3.

Example:
   marc2dspace adopt tesis.csv --ledger ledger.db`,
		Flags:  append([]cli.Flag{ledgerFlag()}, sharedFlags("config", "lang")...),
		Action: adopt,
	}
}

func adopt(c *cli.Context) error {
	path, err := oneArgument(c, "DSpace's CSV export")
	if err != nil {
		return err
	}
	s, err := ledgerSettings(c)
	if err != nil {
		return err
	}
	w, lang := c.App.Writer, s.TerminalLang()
	l := loader.Loader{Now: time.Now}
	if l.Ledger, err = openLedger(w, s); err != nil {
		return err
	}
	defer l.Ledger.Close()

	a, err := l.Adopt(c.Context, path)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "%9s %s\n", thousands(a.ByKey), dc.Text{EN: "items adopted by their key", ES: "ítems adoptados por su clave"}.In(lang))
	printCount(w, a.ByURL, dc.Text{EN: "items adopted by their URL", ES: "ítems adoptados por su URL"}.In(lang))
	printCount(w, a.Known, dc.Text{EN: "already in the ledger", ES: "ya estaban en la bitácora"}.In(lang))
	printCount(w, len(a.Doubtful), dc.Text{EN: "doubtful:", ES: "dudosos:"}.In(lang))
	for _, item := range a.Doubtful {
		fmt.Fprintf(w, "%9s %s\n", "", printable(item.String()))
	}
	if a.Rows == exportLimit {
		printWarning(c, "the export has exactly 500 items, which is where DSpace silently stops unless bulkedit.export.max.items is raised")
	}
	if len(a.Doubtful) > 0 {
		return errRejected
	}
	return nil
}

// exportLimit is the stock value of bulkedit.export.max.items.
const exportLimit = 500
