package main

import (
	"fmt"
	"io"
	"time"

	"marc2dspace/cmd/internal/nightly/night"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// defaultMaxAge is a night, and two hours for a late one.
const defaultMaxAge = 26 * time.Hour

type ledgerStatus struct {
	ledger.Totals
	LastSync time.Time `json:"last_sync,omitzero"` // that succeeded
	LastRun  *lastRun  `json:"last_run"`
	// Good says that the last run was good, and is not too old.
	Good   bool           `json:"good"`
	Latest []ledger.Event `json:"latest"`
}

type lastRun struct {
	night.Run
	AgeSeconds int  `json:"age_seconds"`
	TooOld     bool `json:"too_old"`
}

// running is the outcome of an unfinished run that still holds the ledger.
const running night.Outcome = "running"

func overview(l *ledger.Ledger, maxAge time.Duration) (s ledgerStatus, err error) {
	const shown = 10
	if s.Totals, err = l.Totals(); err != nil {
		return s, err
	}
	if s.LastSync, err = night.LastSuccess(l); err != nil {
		return s, err
	}
	run, err := night.LastRun(l)
	if err != nil {
		return s, err
	}
	if run != nil {
		if run.Outcome == night.Unfinished && l.InUse() {
			run.Outcome = running
		}
		age := time.Since(run.Started)
		s.LastRun = &lastRun{*run, int(age.Seconds()), age > maxAge}
	}
	s.Good = s.verdict() == nil
	s.Latest, err = l.Latest(shown)
	return s, err
}

// verdict is the error that status --check ends with.
func (s ledgerStatus) verdict() error {
	switch run := s.LastRun; {
	case run == nil || run.TooOld || run.Outcome == night.Failed || run.Outcome == night.Unfinished:
		return errSaid
	case run.Outcome == night.Attention:
		return errRejected
	}
	return nil
}

var outcomes = map[night.Outcome]dc.Text{
	night.Good:       {EN: "good", ES: "bien"},
	night.Attention:  {EN: "done, with something to see to in its log", ES: "terminó, con algo que atender en su registro de ejecución"},
	night.Failed:     {EN: "failed", ES: "falló"},
	night.Unfinished: {EN: "did not end", ES: "no terminó"},
	running:          {EN: "running", ES: "en curso"},
}

func (s ledgerStatus) print(w io.Writer, lang dc.Language) {
	say := func(en, es string) string { return dc.Text{EN: en, ES: es}.In(lang) }
	fmt.Fprintf(w, "%9s %s\n", thousands(s.Live), say("live items", "ítems publicados"))
	printCount(w, s.Embargoed, say("of them under embargo", "de ellos bajo embargo"))
	printCount(w, s.Unmatched, say("adopted, and not yet matched with a record", "adoptados que aún no coinciden con un registro"))
	printCount(w, s.Withdrawn, say("withdrawn", "retirados"))
	printCount(w, s.Importing+s.InDoubt, unfinishedChange.In(lang))
	if run := s.LastRun; run != nil {
		age := (time.Duration(run.AgeSeconds) * time.Second).String()
		fmt.Fprintf(w, say("\nLast sync: %s, %s ago: %s\n", "\nÚltima sincronización: %s, hace %s: %s\n"),
			run.Started.Local().Format(time.DateTime), age, outcomes[run.Outcome].In(lang))
		if run.Cause != "" {
			fmt.Fprintf(w, "  %s\n", printable(run.Cause))
		}
	}
	if !s.LastSync.IsZero() {
		fmt.Fprintln(w, say("Last successful sync:", "Última sincronización exitosa:"), s.LastSync.Local().Format(time.DateTime))
	}
	printEvents(w, dc.Text{EN: "Latest events:", ES: "Últimos sucesos:"}, s.Latest, lang)
}
