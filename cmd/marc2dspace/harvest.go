package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/marc/oai"
)

func harvestCommand() *cli.Command {
	return &cli.Command{
		Name:      "harvest",
		Usage:     "copy a catalogue's records into a file, by OAI-PMH",
		UsageText: "marc2dspace harvest URL -o FILE [flags]",
		Description: `URL is the server's base address; no other host is asked. FILE appears only when the
list is complete. It holds deletions too, and the other commands take it as input.

Examples:
   marc2dspace harvest https://catalogo.example.org/cgi-bin/koha/oai.pl -o tesis.xml
   marc2dspace harvest https://catalogo.example.org/OAI -o marzo.xml --set TESIS --from 2026-03-01`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`", TakesFile: true},
			sharedFlags("force")[0],
			&cli.StringFlag{Name: "from", Usage: "take what changed from `DATE` on: 2026-03-01 or 2026-03-01T02:00:00Z"},
			&cli.StringFlag{Name: "until", Usage: "take what changed up to and including `DATE`"},
			&cli.StringFlag{Name: "set", Usage: "take only the server's set `NAME`"},
			&cli.StringFlag{Name: "prefix", Usage: "ask for the metadata format `NAME`", DefaultText: "the server's MARCXML"},
		}, networkFlags(0)...),
		Action: harvestToFile,
	}
}

func harvestToFile(c *cli.Context) error {
	request, err := harvestRequest(c)
	if err != nil {
		return err
	}
	path, err := harvestPath(c)
	if err != nil {
		return err
	}
	client := oai.Client{
		OnWarning: func(message string) { printWarning(c, message) },
		OnPage: func(records, expected int) {
			status := thousands(records) + " records"
			if expected > 0 {
				status += " of about " + thousands(expected)
			}
			showStatus(c, status)
		},
	}
	if client.Options, err = networkOptions(c); err != nil {
		return err
	}
	result, err := client.Harvest(c.Context, request, path)
	showStatus(c, "")
	if err != nil {
		return err
	}
	printHarvest(c.App.Writer, request, result, path)
	if result.Unreadable > 0 {
		return errRejected
	}
	return nil
}

func harvestRequest(c *cli.Context) (r oai.Request, err error) {
	r = oai.Request{Set: c.String("set"), Prefix: c.String("prefix")}
	if r.URL, err = oneArgument(c, "one URL to harvest"); err != nil {
		return r, err
	}
	if r.From, err = harvestBound(c, "from", 0); err != nil {
		return r, err
	}
	if r.Until, err = harvestBound(c, "until", 24*time.Hour-time.Second); err != nil {
		return r, err
	}
	if err := r.Check(); err != nil {
		return r, usage(c, err.Error())
	}
	return r, nil
}

// harvestBound reads a flag's time. A bare day stands for timeOfDay on it, in UTC.
func harvestBound(c *cli.Context, flag string, timeOfDay time.Duration) (time.Time, error) {
	text := c.String(flag)
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return day.Add(timeOfDay), nil
	}
	moment, err := time.Parse(time.RFC3339, text)
	if err != nil && text != "" {
		return moment, usage(c, fmt.Sprintf("--%s: %q is not a date such as 2026-03-01 or 2026-03-01T02:00:00Z", flag, text))
	}
	return moment, nil
}

func harvestPath(c *cli.Context) (string, error) {
	path := c.String("output")
	if path == "-" {
		return "", usage(c, "--output must be a file, since a harvest may have to start again")
	}
	if _, err := os.Lstat(path); err == nil && !c.Bool("force") {
		return "", usage(c, path+" exists; name another file, or add --force to replace it")
	}
	return path, require(c, "output")
}

func printHarvest(w io.Writer, request oai.Request, result oai.Result, path string) {
	from := cmp.Or(result.Repository, "the server")
	fmt.Fprintf(w, "%9s records harvested as %s from %s\n", thousands(result.Records), printable(result.Prefix), printable(from))
	printCount(w, result.Deleted, "of them deleted in the catalogue")
	printCount(w, result.Repaired, "repaired")
	printCount(w, result.Unreadable, "unreadable, to be mended in the catalogue")

	fmt.Fprintln(w, "\nNext:")
	if result.Records > 0 {
		fmt.Fprintf(w, "  - Give %s to preview, convert or delta.\n", printable(path))
	}
	fmt.Fprintf(w, "  - For later changes, harvest with --from %s.\n", oai.NextFrom(result.Checkpoint).Format(time.RFC3339))
	if !result.KeepsDeletions && !request.From.IsZero() {
		fmt.Fprintln(w, "  - This server may not report deletions: now and then harvest everything, for delta --full.")
	}
}
