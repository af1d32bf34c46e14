package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/download"
	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc/oai/fetch"
)

func downloadCommand() *cli.Command {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "files", Usage: "keep the PDFs in `DIR`", TakesFile: true},
		&cli.StringSliceFlag{Name: "host", Usage: "allow requests to `NAME` or NAME:PORT; repeat it for more hosts"},
		&cli.UintFlag{Name: "max-size", Value: 1024, Usage: "refuse a PDF larger than `MIB` mebibytes"},
		&cli.BoolFlag{Name: "recheck", Usage: "also visit theses whose main text is there, for annexes", DisableDefaultText: true},
	}
	return &cli.Command{
		Name:      "download",
		Usage:     "fetch the PDFs of open theses from their links in 856",
		UsageText: "marc2dspace download INPUT... --files DIR --host NAME [flags]",
		Description: `Only the hosts given with --host are asked, redirects and links included. Without
any, nothing is requested, and the hosts that the records name are listed.
Run it again at any time: it goes on where it stopped.

Examples:
   marc2dspace download export.mrc --files pdf
   marc2dspace download export.mrc --files pdf --host tesis.example.org --contact ana@example.org
   marc2dspace convert export.mrc --files pdf -o out`,
		Flags:  slices.Concat(flags, networkFlags(time.Second), mappingFlags()),
		Action: downloadFiles,
	}
}

func downloadFiles(c *cli.Context) error {
	s, err := readSettings(c)
	if err != nil {
		return err
	}
	options, err := downloadOptions(c, s.Files)
	if err != nil {
		return err
	}
	var job pipeline.Job
	if job.Profile, err = s.LoadProfile(); err != nil {
		return err
	}
	source, err := openInputs(c, s)
	if err != nil {
		return err
	}
	tally := &downloadTally{statuses: map[download.Status]int{}, unlisted: map[string]int{}}
	fetchThesis := func(t fulltext.Thesis) (download.Outcome, error) { return download.Survey(t), nil }
	if c.IsSet("host") {
		downloader, err := download.Open(options)
		if err != nil {
			return errors.Join(err, source.Close())
		}
		defer downloader.Close()
		fetchThesis = func(t fulltext.Thesis) (download.Outcome, error) { return downloader.Fetch(c.Context, t) }
	}
	job.Take = func(r *pipeline.Result) error { return tally.take(c, r, fetchThesis) }
	_, err = pipeline.Run(c.Context, source, job)
	showStatus(c, "")
	tally.print(c.App.Writer, s.TerminalLang())
	switch {
	case err != nil:
		return err
	case !c.IsSet("host") && len(tally.unlisted) > 0:
		return usage(c, "nothing was requested: allow each host to download from with --host")
	case tally.statuses[download.Failed]+tally.rejected > 0:
		return errRejected
	}
	return nil
}

func downloadOptions(c *cli.Context, dir string) (options download.Options, err error) {
	const largest = 1 << 20 // MiB, far from overflowing as bytes
	size := c.Uint("max-size")
	options = download.Options{Dir: dir, MaxSize: int64(size) << 20, Recheck: c.Bool("recheck")}
	if dir == "" {
		return options, usage(c, "--files is needed")
	}
	if size == 0 || size > largest {
		return options, usage(c, "--max-size must be from 1 to "+thousands(largest)+" MiB")
	}
	if options.Hosts, err = fetch.ParseHosts(c.StringSlice("host")...); err != nil {
		return options, usage(c, "--host: "+err.Error())
	}
	options.Options, err = networkOptions(c)
	return options, err
}

// A downloadTally gives every record one outcome.
type downloadTally struct {
	read, leftOut, rejected, files int
	statuses                       map[download.Status]int
	unlisted                       map[string]int // theses by host
}

func (t *downloadTally) take(c *cli.Context, r *pipeline.Result, fetchThesis func(fulltext.Thesis) (download.Outcome, error)) error {
	t.read++
	if r.Outcome == output.Rejected {
		t.rejected++
		return nil
	} else if r.Outcome != output.Added {
		t.leftOut++
		return nil
	}
	outcome, err := fetchThesis(fulltext.Thesis{Key: r.Item.Key, URL: r.Item.Facts.URL, Open: r.Item.Facts.Open})
	t.statuses[outcome.Status]++
	t.files += len(outcome.Saved)
	if outcome.Status == download.Unlisted {
		t.unlisted[outcome.Host]++
	}
	for _, note := range outcome.Notes {
		printWarning(c, r.Item.Key+": "+note)
	}
	for _, fault := range outcome.Faults {
		printWarning(c, r.Item.Key+": "+fault.Error())
	}
	if len(outcome.Saved) > 0 || t.read%1000 == 0 {
		showStatus(c, fmt.Sprintf("%s records, %s new PDFs", thousands(t.read), thousands(t.files)))
	}
	return err
}

func (t *downloadTally) print(w io.Writer, lang dc.Language) {
	say := func(en, es string) string { return dc.Text{EN: en, ES: es}.In(lang) }
	fmt.Fprintf(w, "%9s %s\n", thousands(t.read), say("records read", "registros leídos"))
	printCount(w, t.statuses[download.Downloaded], say("downloaded", "descargados"))
	printCount(w, t.statuses[download.Present], say("in the folder already", "ya en la carpeta"))
	printCount(w, t.statuses[download.NotOpen], say("not open", "sin acceso abierto"))
	printCount(w, t.statuses[download.NoLink], say("without a link", "sin enlace"))
	printCount(w, t.statuses[download.Unlisted], say("on a host that is not listed", "en un servidor no autorizado"))
	printCount(w, t.leftOut, say("deleted or filtered out", "borrados o descartados por el filtro"))
	printCount(w, t.rejected, say("rejected; preview says why", "rechazados; preview dice por qué"))
	printCount(w, t.statuses[download.Failed], say("failed; run it again to retry them", "fallidos; repita la orden para reintentarlos"))
	printCount(w, t.files, say("new PDFs", "PDF nuevos"))
	if len(t.unlisted) > 0 {
		fmt.Fprintf(w, "\n%s\n", say("Open theses on hosts that were not asked:", "Tesis abiertas en servidores que no se consultaron:"))
	}
	for _, host := range slices.SortedFunc(maps.Keys(t.unlisted), func(a, b string) int {
		return cmp.Or(t.unlisted[b]-t.unlisted[a], strings.Compare(a, b))
	}) {
		printCount(w, t.unlisted[host], "--host "+printable(host))
	}
}
