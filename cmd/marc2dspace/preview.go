package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/review/preview"
	"marc2dspace/mapping/dc"
)

// previewLimit is how many records fill a terminal's scrollback pleasantly.
const previewLimit = 5

func previewCommand() *cli.Command {
	return &cli.Command{
		Name:      "preview",
		Usage:     "show MARC beside Dublin Core, with the row behind each value",
		UsageText: "marc2dspace preview INPUT... [--limit N] [--id KEY] [--json] [flags]",
		Description: `Maps records exactly as convert does, and writes nothing.

Examples:
   marc2dspace preview export.mrc
   marc2dspace preview export.mrc --id TES01000770148 --profile mine
   marc2dspace preview export.mrc --json --limit 100`,
		Flags: append([]cli.Flag{
			&cli.IntFlag{Name: "limit", Aliases: []string{"n"}, Usage: "show at most `N` records; 0 for all", DefaultText: "5, or all with --json"},
			&cli.StringFlag{Name: "id", Usage: "show the record whose key is `KEY`"},
			&cli.BoolFlag{Name: "json", Usage: "write one JSON object a line", DisableDefaultText: true},
		}, append(mappingFlags(), sharedFlags("files")...)...),
		Action: previewRecords,
	}
}

func previewRecords(c *cli.Context) error {
	limit, id := c.Int("limit"), c.String("id")
	if limit < 0 {
		return usage(c, "--limit cannot be negative")
	}
	if !c.IsSet("limit") && !c.Bool("json") {
		limit = previewLimit
	}
	s, err := readSettings(c)
	if err != nil {
		return err
	}
	job, err := newJob(s)
	if err != nil {
		return err
	}
	source, err := openInputs(c, s)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(c.App.Writer)
	show := recordPrinter(c, s, w)
	var shown int
	var rejected, more bool
	job.Trace = true
	job.Take = func(r *pipeline.Result) error {
		if r.Outcome == output.Filtered || id != "" && r.Item.Key != id || r.Outcome == output.Deleted && c.Bool("json") {
			return nil
		}
		if more = limit > 0 && shown == limit; more {
			return pipeline.ErrEnough
		}
		shown, rejected = shown+1, rejected || r.Outcome == output.Rejected
		if err := show(r); err != nil || id == "" {
			return err
		}
		return pipeline.ErrEnough
	}
	totals, err := pipeline.Run(c.Context, source, job)
	if err = cmp.Or(err, w.Flush()); err != nil {
		return err
	}
	if id != "" && shown == 0 {
		return fmt.Errorf("no record has the key %s", id)
	}
	previewNotes(c.App.ErrWriter, totals, s.TerminalLang(), shown, more && !c.IsSet("limit"))
	if rejected {
		return errRejected
	}
	return nil
}

func recordPrinter(c *cli.Context, s *settings.Settings, w io.Writer) func(*pipeline.Result) error {
	if c.Bool("json") {
		var line []byte
		return func(r *pipeline.Result) error {
			r.Item.Findings = append(r.Item.Findings, r.Fulltext.Findings...)
			line = output.AppendJSON(line[:0], r.Item, output.JSONOptions{Lang: s.Lang(), Origins: true})
			_, err := w.Write(line)
			return err
		}
	}
	width, _ := terminalWidth(c.App.Writer)
	columns, _ := strconv.Atoi(os.Getenv("COLUMNS")) // 0 if it is unset
	layout := preview.Layout{
		Width: cmp.Or(width, columns, 120), Lang: s.TerminalLang(),
		Colour: showsColour(c.App.Writer),
	}
	return func(r *pipeline.Result) error { return layout.Write(w, r) }
}

func previewNotes(w io.Writer, totals pipeline.Totals, lang dc.Language, shown int, more bool) {
	for _, finding := range totals.Findings {
		fmt.Fprintln(w, printable(finding.Message(lang)))
	}
	switch {
	case shown == 0:
		fmt.Fprintln(w, dc.Text{EN: "There is no record to show.", ES: "No hay ningún registro que mostrar."}.In(lang))
	case more:
		fmt.Fprintln(w, dc.Text{EN: "There are more records: use --limit, --id or --where.", ES: "Hay más registros: use --limit, --id o --where."}.In(lang))
	}
}
