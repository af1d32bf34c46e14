package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/nightly/night"
	"marc2dspace/dspace/ledger"
)

func statusCommand() *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "tell what the ledger holds, or what happened to one thesis and when",
		UsageText: "marc2dspace status --ledger FILE [KEY] [flags]",
		Description: `KEY may also be a handle, an OAI identifier, a system number or the thesis's URL.
status only reads, and works while another command holds the ledger.

Examples:
   marc2dspace status --ledger ledger.db
   marc2dspace status --ledger ledger.db TES01000770148
   marc2dspace status --ledger ledger.db 123456789/77 --json`,
		Flags: append([]cli.Flag{
			ledgerFlag(),
			&cli.BoolFlag{Name: "json", Usage: "write JSON, an object a line", DisableDefaultText: true},
		}, sharedFlags("config")...),
		Action: status,
	}
}

func status(c *cli.Context) error {
	if c.NArg() > 1 {
		return usage(c, "name one key at most")
	}
	s, err := ledgerSettings(c)
	if err != nil {
		return err
	}
	l, err := ledger.Inspect(s.Sync.Ledger)
	if err != nil {
		return err
	}
	defer l.Close()
	if !c.Args().Present() {
		report, err := overview(l)
		return show(c, report, err)
	}
	keys, err := keysNamed(l, c.Args().First())
	for i := 0; err == nil && i < len(keys); i++ {
		var report itemStatus
		report, err = statusOf(l, keys[i])
		err = show(c, report, err)
	}
	return err
}

// show writes a report, unless making it failed.
func show(c *cli.Context, report interface{ print(io.Writer) }, err error) error {
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return json.NewEncoder(c.App.Writer).Encode(report)
	}
	table := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	report.print(table)
	return table.Flush()
}

type ledgerStatus struct {
	ledger.Totals
	LastSync time.Time      `json:"last_sync,omitzero"`
	Latest   []ledger.Event `json:"latest"`
}

func overview(l *ledger.Ledger) (s ledgerStatus, err error) {
	const shown = 10
	if s.Totals, err = l.Totals(); err != nil {
		return s, err
	}
	if s.LastSync, err = night.LastSuccess(l); err != nil {
		return s, err
	}
	s.Latest, err = l.Latest(shown)
	return s, err
}

func (s ledgerStatus) print(w io.Writer) {
	fmt.Fprintf(w, "%9s live items\n", thousands(s.Live))
	printCount(w, s.Embargoed, "of them under embargo")
	printCount(w, s.Unmatched, "adopted, and not yet matched with a record")
	printCount(w, s.Withdrawn, "withdrawn")
	printCount(w, s.Importing+s.InDoubt, "with a change that was begun and not seen through")
	if !s.LastSync.IsZero() {
		fmt.Fprintf(w, "\nLast successful sync: %s\n", s.LastSync.Local().Format(time.DateTime))
	}
	printEvents(w, "Latest events:", s.Latest)
}

// keysNamed returns the keys that a name may stand for.
func keysNamed(l *ledger.Ledger, name string) ([]string, error) {
	for _, index := range []ledger.Index{ledger.ByKey, ledger.ByHandle, ledger.ByOAIIdentifier, ledger.BySystemNumber, ledger.ByURL} {
		if keys, err := l.Keys(index, name); err != nil || len(keys) > 0 {
			return keys, err
		}
	}
	history, err := l.History(name) // of a former key, or one that never loaded
	if err == nil && len(history) == 0 {
		err = fmt.Errorf("the ledger knows nothing of %q", name)
	}
	return []string{name}, err
}

type itemStatus struct {
	Key           string         `json:"key"`
	State         ledger.State   `json:"state"`
	Title         string         `json:"title,omitempty"`
	Author        string         `json:"author,omitempty"`
	Year          string         `json:"year,omitempty"`
	Handle        string         `json:"handle,omitempty"`
	OAIIdentifier string         `json:"oai_identifier,omitempty"`
	SystemNumber  string         `json:"system_number,omitempty"`
	URL           string         `json:"url,omitempty"`
	EmbargoEnd    string         `json:"embargo_end,omitempty"`
	Files         []string       `json:"files,omitempty"`
	InDoubt       bool           `json:"in_doubt,omitempty"`
	History       []ledger.Event `json:"history"`
}

func statusOf(l *ledger.Ledger, key string) (itemStatus, error) {
	s := itemStatus{Key: key, State: "absent"}
	item, err := l.Find(key)
	if err != nil {
		return s, err
	}
	if item != nil {
		s = itemStatus{
			Key: key, State: item.State, Title: item.Title, Author: item.Author, Year: item.Year, Handle: item.Handle,
			OAIIdentifier: item.OAIIdentifier, SystemNumber: item.SystemNumber, URL: item.URL,
			EmbargoEnd: item.EmbargoEnd, InDoubt: !item.Doubt.IsZero(),
		}
		for _, file := range item.Files {
			s.Files = append(s.Files, file.Name)
		}
	}
	s.History, err = l.History(key)
	return s, err
}

func (s itemStatus) print(w io.Writer) {
	state := string(s.State)
	if s.InDoubt {
		state += ", with a change that was begun and not seen through"
	}
	for _, line := range [][2]string{
		{"Key", s.Key}, {"State", state}, {"Handle", s.Handle}, {"Title", s.Title}, {"Author", s.Author}, {"Year", s.Year},
		{"URL", s.URL}, {"OAI identifier", s.OAIIdentifier}, {"System number", s.SystemNumber},
		{"Embargo ends", s.EmbargoEnd}, {"Files", strings.Join(s.Files, ", ")},
	} {
		if line[1] != "" {
			fmt.Fprintf(w, "%s:\t%s\n", line[0], printable(line[1]))
		}
	}
	printEvents(w, "History:", s.History)
}

func printEvents(w io.Writer, heading string, events []ledger.Event) {
	if len(events) > 0 {
		fmt.Fprintf(w, "\n%s\n", heading)
	}
	for _, e := range events {
		what := strings.TrimSpace(string(e.What) + " " + e.Detail)
		fmt.Fprintf(w, "  %s\t%s\t%s\n", e.Time.Local().Format(time.DateTime), printable(e.Key), printable(what))
	}
}
