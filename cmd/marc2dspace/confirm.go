package main

import (
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/mapping/dc"
)

func confirmCommand() *cli.Command {
	return &cli.Command{
		Name:      "confirm",
		Usage:     "record in the ledger the batches that were imported by hand",
		UsageText: "marc2dspace confirm DIR --ledger FILE [flags]",
		Description: `A batch is recorded if DIR/add/batch-NNNN.map lists all of its items. confirm does not
ask DSpace, so first delete the mapfile of any import that failed; load does ask.

Examples:
   marc2dspace confirm out --ledger ledger.db
   marc2dspace confirm tonight --ledger ledger.db --changes`,
		Flags: append([]cli.Flag{
			ledgerFlag(),
			&cli.BoolFlag{Name: "changes", Usage: "also record the updates and withdrawals, all of which you have made", DisableDefaultText: true},
			&cli.StringSliceFlag{Name: "restricted", Usage: "with --changes, take it that the files of the closed thesis `KEY` were removed or restricted by hand; also all"},
		}, sharedFlags("config", "lang")...),
		Action: confirm,
	}
}

func confirm(c *cli.Context) error {
	dir, err := oneArgument(c, "the folder that convert or delta wrote")
	if err != nil {
		return err
	}
	s, err := ledgerSettings(c)
	if err != nil {
		return err
	}
	w, lang := c.App.Writer, s.TerminalLang()
	l := loader.Loader{Now: time.Now, Restricted: c.StringSlice("restricted"), Progress: func(message string) { printWarning(c, message) }}
	if l.Ledger, err = openLedger(w, s); err != nil {
		return err
	}
	defer l.Ledger.Close()

	left, err := l.Confirm(c.Context, dir, c.Bool("changes"))
	err = withResult(err, printResult(w, l.Result, lang))
	printCount(w, left.Changes, dc.Text{
		EN: "updates and withdrawals not recorded; once they are made, confirm with --changes",
		ES: "actualizaciones y retiros sin registrar; una vez hechos, confirme con --changes",
	}.In(lang))
	printCount(w, len(left.Batches), dc.Text{EN: "batches without a mapfile:", ES: "lotes sin archivo .map:"}.In(lang))
	for _, batch := range left.Batches {
		fmt.Fprintf(w, "%9s %s\n", "", printable(batch))
	}
	if r := l.Result; err == nil && len(left.Batches) > 0 && r.Added+r.Already+r.Updated+r.Withdrawn == 0 {
		return fmt.Errorf("nothing to confirm: no batch of %s has a mapfile beside it, such as %s.map", dir, left.Batches[0])
	}
	return err
}
