package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

func statusCommand() *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "tell what the ledger holds, or what happened to one thesis and when",
		UsageText: "marc2dspace status --ledger FILE [KEY] [flags]",
		Description: `KEY may also be a handle, an OAI identifier, a system number or the thesis's URL.
status only reads, and works while another command holds the ledger.

With --check the exit code tells a monitor of the last sync: 0 if it was good, 3 if it
left something for a person, and 1 if it failed, never ran or is too long ago.

Examples:
   marc2dspace status --ledger ledger.db
   marc2dspace status --ledger ledger.db TES01000770148
   marc2dspace status --ledger ledger.db 123456789/77 --json
   marc2dspace status --ledger ledger.db --check --max-age 26h`,
		Flags: append([]cli.Flag{
			ledgerFlag(),
			&cli.BoolFlag{Name: "json", Usage: "write JSON, an object a line", DisableDefaultText: true},
			&cli.BoolFlag{Name: "check", Usage: "exit as the last sync deserves", DisableDefaultText: true},
			&cli.DurationFlag{Name: "max-age", Usage: "take a sync that began over `TIME` ago as too old; implies --check", Value: defaultMaxAge},
		}, sharedFlags("config", "lang")...),
		Action: status,
	}
}

func status(c *cli.Context) error {
	if c.NArg() > 1 {
		return usage(c, "name one key at most")
	} else if c.Args().Present() && (c.Bool("check") || c.IsSet("max-age")) {
		return usage(c, "--check is of the last sync, and takes no key")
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
	lang := s.TerminalLang()
	if !c.Args().Present() {
		report, err := overview(l, c.Duration("max-age"))
		if err = show(c, lang, report, err); err != nil || !c.Bool("check") && !c.IsSet("max-age") {
			return err
		}
		return report.verdict()
	}
	keys, err := keysNamed(l, c.Args().First())
	for i := 0; err == nil && i < len(keys); i++ {
		var report itemStatus
		report, err = statusOf(l, keys[i])
		err = show(c, lang, report, err)
	}
	return err
}

// show writes a report, unless making it failed.
func show(c *cli.Context, lang dc.Language, report interface{ print(io.Writer, dc.Language) }, err error) error {
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return json.NewEncoder(c.App.Writer).Encode(report)
	}
	table := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	report.print(table, lang)
	return table.Flush()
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

// happenings gives the Spanish of what a ledger's history says in English.
var happenings = map[ledger.Happening]string{
	ledger.Sent: "enviado a DSpace", ledger.Added: "agregado", ledger.Adopted: "adoptado", ledger.Updated: "actualizado",
	ledger.Noted: "anotado", ledger.FilesAdded: "archivos agregados", ledger.AccessClosed: "acceso cerrado",
	ledger.AccessOpened: "acceso abierto", ledger.Moved: "movido a", ledger.FoundAgain: "localizado de nuevo", ledger.Lost: "perdido",
	ledger.Respected: "se dejó como estaba", ledger.Withdrew: "retirado", ledger.Reinstated: "restituido",
	ledger.Renumbered: "su clave anterior era", ledger.Superseded: "su clave nueva es", ledger.Forgotten: "olvidado",
	ledger.Failed: "falló", ledger.Rejected: "rechazado",
}

func printEvents(w io.Writer, heading dc.Text, events []ledger.Event, lang dc.Language) {
	if len(events) > 0 {
		fmt.Fprintf(w, "\n%s\n", heading.In(lang))
	}
	for _, e := range events {
		what := strings.TrimSpace(dc.Text{EN: string(e.What), ES: happenings[e.What]}.In(lang) + " " + e.Detail)
		fmt.Fprintf(w, "  %s\t%s\t%s\n", e.Time.Local().Format(time.DateTime), printable(e.Key), printable(what))
	}
}
