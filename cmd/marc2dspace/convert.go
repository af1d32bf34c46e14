package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/cmd/internal/review/report"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
)

var formatNames = append([]string{"saf", "saf-zip", "jsonl", "xlsx"}, profile.FormatNames()...)

func convertCommand() *cli.Command {
	format := &cli.StringFlag{Name: "format", Usage: "write as `FORMAT`: " + strings.Join(formatNames, ", "), DefaultText: "saf"}
	return &cli.Command{
		Name:      "convert",
		Usage:     "turn MARC records into batches that DSpace imports",
		UsageText: "marc2dspace convert INPUT... -o DIR [flags]",
		Description: `INPUT is a MARC file in any common format, a folder, a zip or gzip file, or - for
standard input. DIR appears only when it is whole; DIR/IMPORT.md has the commands
that import it.

Examples:
   marc2dspace convert export.mrc -o out
   marc2dspace convert export.xml.gz -o out --config site.yaml --dspace-version 9
   marc2dspace convert export.mrc -o out --where '502 $g contains Bibliotecología'
   marc2dspace convert export.mrc -o out --where '700 $a in asesores.csv and $e is asesor, asesora'`,
		Flags:  append(append(sharedFlags("output", "force", "batch-size", "files"), format), mappingFlags()...),
		Action: convert,
	}
}

func convert(c *cli.Context) error {
	if err := require(c, "output"); err != nil {
		return err
	}
	s, err := readSettings(c)
	if err != nil {
		return err
	}
	if s.Format != "xlsx" { // whose library keeps so much that the collector would never rest
		defer collectLazily(100)()
	}
	job, err := newJob(s)
	if err != nil {
		return err
	}
	options, err := outputOptions(c, s, job.Profile)
	if err != nil {
		return err
	}
	source, err := openInputs(c, s)
	if err != nil {
		return err
	}
	folder, err := output.Create(options)
	if err != nil {
		return err
	}
	defer folder.Discard()
	page := report.Start(folder, job.Profile)
	defer page.Close()

	bar := startProgress(c.App.ErrWriter, source)
	job.Take = func(*pipeline.Result) error { bar.count(); return nil }
	totals, err := pipeline.Convert(c.Context, source, job, folder, page)
	bar.finish()
	if err != nil {
		return err
	}
	if err := folder.Publish(); err != nil {
		return err
	}
	closing{dir: options.Dir, summary: folder.Summary(), totals: totals, job: job, lang: s.TerminalLang()}.print(c.App.Writer)
	if folder.Summary().Rejected > 0 {
		return errRejected
	}
	return nil
}

func outputOptions(c *cli.Context, s *settings.Settings, p *profile.Profile) (output.Options, error) {
	format, err := chooseFormat(s, p)
	if err != nil {
		return output.Options{}, err
	}
	unfiltered, err := unfilteredProfile(s, p)
	if err != nil {
		return output.Options{}, err
	}
	return output.Options{
		Dir: c.String("output"), Force: c.Bool("force"), Format: format, BatchSize: s.BatchSize,
		DSpace: s.DSpace, Lang: s.Lang(), Profile: p.Folder().Name, Fields: p.Written(),
		UnstatedAccess: delta.UnstatedAccess(unfiltered),
	}, nil
}

// unfilteredProfile returns p, or if the settings have a filter, p without it.
func unfilteredProfile(s *settings.Settings, p *profile.Profile) (*profile.Profile, error) {
	if s.Where == "" {
		return p, nil
	}
	unfiltered := *s
	unfiltered.Where = ""
	return unfiltered.LoadProfile()
}

func chooseFormat(s *settings.Settings, p *profile.Profile) (output.Format, error) {
	switch format := output.FindFormat(s.Format); {
	case format != nil:
		return format, nil
	case s.Format == "xlsx":
		return output.XLSX(p.Written()), nil
	case slices.Contains(profile.FormatNames(), s.Format):
		table, err := p.Format(s.Format)
		return output.OAI(table, s.Today), err
	}
	fault := problem.New("not-a-choice", s.Format, strings.Join(formatNames, ", "))
	return nil, fault.Suggest(s.Format, formatNames).At(s.Place("format"))
}
