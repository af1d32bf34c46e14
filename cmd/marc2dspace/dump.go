package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

func dumpCommand() *cli.Command {
	return &cli.Command{
		Name:      "dump",
		Usage:     "write MARC records again in another MARC format, in UTF-8",
		UsageText: "marc2dspace dump INPUT... [--to mrk|json|xml|iso2709] [-o FILE] [flags]",
		Description: `Shows the records as every other command reads them, before any mapping.
Damaged records are named on standard error, and repairs are counted there.

Examples:
   marc2dspace dump export.mrc
   marc2dspace dump aleph.seq --to iso2709 -o export.mrc
   marc2dspace dump exports.zip --to json`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "to", Usage: "write as `FORMAT`: mrk, json (a record a line), xml or iso2709", Value: string(marc.MRK)},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`", DefaultText: "standard output", TakesFile: true},
			&cli.BoolFlag{Name: "force", Usage: "replace FILE if it exists", DisableDefaultText: true},
		}, sharedFlags("config", "encoding", "lang")...),
		Action: dump,
	}
}

func dump(c *cli.Context) error {
	format, path := marc.Format(c.String("to")), c.String("output")
	if _, err := marc.NewWriter(io.Discard, format); err != nil {
		return usage(c, err.Error())
	}
	if info, err := os.Lstat(path); err == nil && (!c.Bool("force") || !info.Mode().IsRegular()) {
		return usage(c, path+" exists: name another file, or replace it with --force")
	}
	s, err := readSettings(c)
	if err != nil {
		return err
	}
	source, err := openInputs(c, s)
	if err != nil {
		return err
	}
	d := dumper{c: c, source: source, format: format, lang: s.TerminalLang(), notices: map[string]int{}}
	defer collectLazily(128)()
	for range runtime.GOMAXPROCS(0) {
		d.parsers = append(d.parsers, new(marc.Parser))
	}
	if path == "" {
		err = d.writeTo(c.App.Writer)
	} else {
		err = d.writeFile(path)
	}
	if err != nil {
		return err
	}
	return d.summarise()
}

// A dumper copies the records of a source, and keeps count of what it met.
type dumper struct {
	c       *cli.Context
	source  *input.Source
	format  marc.Format
	lang    dc.Language
	parsers []*marc.Parser // one for each worker

	written, rejected int
	notices           map[string]int
}

// A dumped is one record, encoded or rejected.
type dumped struct {
	encoded   []byte
	notices   []marc.Notice
	rejection string
}

// writeFile gives the file its name only once it is whole.
func (d *dumper) writeFile(path string) error {
	partial := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%d", filepath.Base(path), os.Getpid()))
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(partial)
	if err := cmp.Or(d.writeTo(file), file.Close()); err != nil {
		return err
	}
	return os.Rename(partial, path)
}

func (d *dumper) writeTo(out io.Writer) error {
	w, err := marc.NewWriter(out, d.format)
	if err != nil {
		return err
	}
	_, isTerminal := terminalWidth(out)
	err = pipeline.InOrder(d.c.Context, d.source, len(d.parsers), pipeline.Light, []pipeline.Stage[dumped]{d.encode}, func(r *dumped) error {
		if r.rejection != "" {
			d.rejected++
			fmt.Fprintln(d.c.App.ErrWriter, printable(r.rejection))
			return nil
		}
		d.written++
		for _, notice := range r.notices {
			d.notices[notice.Code]++
		}
		encoded := r.encoded
		if isTerminal {
			encoded = []byte(printable(string(encoded)))
		}
		return w.WriteEncoded(encoded)
	})
	switch {
	case err == nil:
		return w.Close()
	case d.written > 0:
		return cmp.Or(err, w.Flush())
	}
	return err
}

func (d *dumper) encode(worker int, in input.Record, r *dumped) {
	record, err := d.parsers[worker].Parse(in.Raw)
	if err == nil {
		r.notices = record.Notices
		r.encoded, err = d.format.Append(r.encoded[:0], record)
	}
	if r.rejection = ""; err != nil {
		r.rejection = in.File + ": " + err.Error()
	}
}

func (d *dumper) summarise() error {
	stderr := d.c.App.ErrWriter
	for _, skipped := range d.source.Skipped() {
		fmt.Fprintln(stderr, printable(dc.MustKind("file-skipped").At(skipped.File, skipped.What).Message(d.lang)))
	}
	for _, code := range slices.Sorted(maps.Keys(d.notices)) {
		fmt.Fprintf(stderr, "%s (%s): %s\n", dc.MustKind(code).Title.In(d.lang), code, thousands(d.notices[code]))
	}
	if d.rejected == 0 {
		return nil
	}
	counts := dc.Text{EN: "%s written, %s rejected.\n", ES: "Escritos: %s. Rechazados: %s.\n"}
	fmt.Fprintf(stderr, counts.In(d.lang), thousands(d.written), thousands(d.rejected))
	return errRejected
}
