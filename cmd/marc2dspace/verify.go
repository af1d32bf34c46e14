package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/cmd/internal/nightly/verify"
	"marc2dspace/cmd/internal/review/preview"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "compare the ledger with DSpace, and mend what differs",
		UsageText: "marc2dspace verify --ledger FILE --dspace BIN --eperson EMAIL --collection HANDLE [flags]",
		Description: `Reads every item, in all its versions, and lists first any closed thesis with a file
within reach; then what is missing, doubled, unknown or edited by hand. The exit code
is 3 if something differs. --repair closes what should be closed and mends the ledger,
or makes it anew. It never deletes an item.

Examples:
   marc2dspace verify --config site.yaml
   marc2dspace verify --config site.yaml --repair
   marc2dspace verify --config site.yaml --json`,
		Flags: slices.Concat([]cli.Flag{
			ledgerFlag(),
			&cli.BoolFlag{Name: "repair", Usage: "close what should be closed, and mend the ledger", DisableDefaultText: true},
			&cli.BoolFlag{Name: "json", Usage: "write one JSON object, with every difference", DisableDefaultText: true},
			&cli.BoolFlag{Name: "new-repository", Usage: "with --repair, take this DSpace as the ledger's, though it knew another", DisableDefaultText: true},
		}, dspaceFlags(), loadFlags(), []cli.Flag{logFlag()}, sharedFlags("config", "profile", "dspace-version", "lang", "today")),
		Action: verifyRepository,
	}
}

// newVerifier returns a verifier that lacks only its ledger. It learns an item's
// access as a harvester would, so that it need not know the profile's fields.
func newVerifier(s *site.Site, p *profile.Profile, care verify.Care) (*verify.Verifier, error) {
	format, err := p.Format("openaire")
	saysClosed := func(values []dc.Value) bool {
		record, _ := format.AppendRecord(nil, &dc.Item{Values: values})
		return slices.ContainsFunc([]string{"closed", "restricted", "embargoed"}, func(level string) bool {
			return bytes.Contains(record, []byte(">info:eu-repo/semantics/"+level+"Access<"))
		})
	}
	return &verify.Verifier{Site: s, Care: care, Now: time.Now, SaysClosed: saysClosed, Report: new(verify.Report)}, err
}

func verifyRepository(c *cli.Context) error {
	repair := c.Bool("repair")
	if c.Args().Present() {
		return usage(c, "verify takes no arguments")
	} else if c.Bool("new-repository") && !repair {
		return usage(c, "--new-repository needs --repair")
	}
	s, err := ledgerSettings(c)
	if err != nil {
		return err
	}
	p, err := s.LoadProfile()
	if err != nil {
		return err
	}
	repository, err := newSite(c, s)
	if err != nil {
		return err
	}
	v, err := newVerifier(repository, p, verify.Look)
	if err != nil {
		return err
	}
	defer v.Report.Close()
	w, notes, lang := c.App.Writer, c.App.Writer, s.TerminalLang()
	if c.Bool("json") {
		notes = c.App.ErrWriter
	}
	release, err := attach(c, notes, s, repository, !repair)
	if err != nil {
		return err
	}
	defer release()
	if named, err := repository.Ledger.Collections(); err != nil || len(named) == 0 && s.Sync.Community == "" {
		// Without one, there is nowhere to look for the items that the ledger lacks.
		if err := cmp.Or(err, requireSync(c, "collection", s.Sync.Collection)); err != nil {
			return err
		}
	}
	meter := startMeter(c.App.ErrWriter, lang, func(line string) { fmt.Fprintln(notes, line) })
	v.Ledger, v.Advance, repository.Say, repository.Rebind = repository.Ledger, meter.advance, meter.say, c.Bool("new-repository")

	l := &loader.Loader{Ledger: v.Ledger, Site: repository, Now: time.Now, Progress: meter.say}
	if repair {
		v.Care, v.ForgetMissing = verify.Repair, c.Bool("forget-missing")
		err = l.Settle(c.Context)
	}
	if err == nil {
		err = v.All(c.Context)
	}
	if err == nil && repair {
		err = l.Reindex(c.Context)
	}
	meter.stop()
	switch {
	case err != nil && v.Report.Checked == 0:
		return err
	case c.Bool("json") && err == nil:
		err = v.Report.WriteJSON(w)
	case !c.Bool("json"):
		err = cmp.Or(err, printVerification(w, v.Report, lang))
	}
	if err = withResult(err, printResult(notes, l.Result, lang)); err == nil && !v.Report.InStep() {
		return errRejected
	}
	return err
}

// printVerification writes the first few differences of each kind.
func printVerification(w io.Writer, r *verify.Report, lang dc.Language) error {
	const most = 20
	differences := 0
	for _, kind := range verify.Kinds {
		n, shown := r.Count(kind.Kind), 0
		if differences += n; n == 0 {
			continue
		}
		printCount(w, n, kind.Label.In(lang)+":")
		err := r.Each(kind.Kind, func(d verify.Difference) bool {
			fmt.Fprintf(w, "%9s   %s\n", "", preview.Printable(d.In(lang)))
			shown++
			return shown < most
		})
		if err != nil {
			return err
		}
		if n > shown {
			fmt.Fprintf(w, "%9s   %s\n", "", dc.Text{EN: "… the rest are in the JSON", ES: "… los demás están en el JSON"}.In(lang))
		}
		advice := kind.Mended
		if r.Unmended(kind.Kind) > 0 {
			advice = kind.Advice
		}
		fmt.Fprintf(w, "%9s %s\n", "", advice.In(lang))
	}
	verdict := dc.Text{EN: "items verified", ES: "ítems verificados"}
	if differences == 0 {
		verdict = dc.Text{EN: "items verified, and no difference", ES: "ítems verificados, sin diferencias"}
	}
	fmt.Fprintf(w, "%9s %s\n", thousands(r.Checked), verdict.In(lang))
	return nil
}
