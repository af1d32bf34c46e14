package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/cmd/internal/nightly/night"
	"marc2dspace/marc/oai"
)

// defaultRunsKept is a month of nights.
const defaultRunsKept = 30

func syncCommand() *cli.Command {
	return &cli.Command{
		Name:      "sync",
		Usage:     "bring the repository up to date: harvest or read, delta and load",
		UsageText: "marc2dspace sync --config FILE [flags]",
		Description: `The sync section of the settings names the source, the ledger and DSpace. Each run
leaves its input, plan and logs in a folder beside the ledger. After a failure the
next run reads the same changes again; a rejected record is retried every time.

Examples:
   marc2dspace sync --config /etc/marc2dspace/site.yaml --quiet
   marc2dspace sync --config /etc/marc2dspace/site.yaml --full`,
		Flags: slices.Concat(mappingFlags(), []cli.Flag{
			&cli.BoolFlag{Name: "quiet", Usage: "print nothing unless the exit code is not 0, so that cron mails only then", DisableDefaultText: true},
			ledgerFlag(),
		}, planFlags(), loadFlags(), sharedFlags("files", "batch-size"), networkFlags(0)),
		Action: syncRepository,
	}
}

// A syncRun is one run of sync, with all its settings checked.
type syncRun struct {
	settings *settings.Settings
	planning planning
	loader   *loader.Loader
	client   oai.Client
	request  oai.Request
	log      io.Writer
}

func newSyncRun(c *cli.Context) (r syncRun, err error) {
	if c.Args().Present() {
		return r, usage(c, "sync takes no arguments; its source is in the settings")
	}
	if err := require(c, "config"); err != nil {
		return r, err
	}
	if r.settings, err = ledgerSettings(c); err != nil {
		return r, err
	}
	s := r.settings
	if (s.Sync.OAI == "") == (s.Sync.Folder == "") {
		return r, usage(c, s.Path+" must give either oai or folder under sync:")
	}
	if r.request = (oai.Request{URL: s.Sync.OAI, Set: s.Sync.Set, Prefix: s.Sync.Prefix}); s.Sync.OAI != "" {
		if err := r.request.Check(); err != nil {
			return r, usage(c, "sync.oai: "+err.Error())
		}
	}
	if r.client.Options, err = networkOptions(c); err != nil {
		return r, err
	}
	if r.loader, err = newLoader(c, s); err != nil {
		return r, err
	}
	s.Format = output.SAF.Name()
	r.planning, err = newPlanning(c, s)
	return r, err
}

func syncRepository(c *cli.Context) (err error) {
	r, err := newSyncRun(c)
	if err != nil {
		return err
	}
	terminal := c.App.Writer
	if c.Bool("quiet") {
		var held bytes.Buffer
		terminal = &held
		defer func() {
			if err != nil {
				fmt.Fprint(c.App.Writer, held.String())
			}
		}()
	}
	l, err := openLedger(terminal, r.settings)
	if err != nil {
		return err
	}
	defer l.Close()
	tonight, err := night.Begin(l, time.Now())
	if err != nil {
		return err
	}
	var logs [2]*os.File
	for i, name := range []string{"sync.log", "dspace.log"} {
		if logs[i], err = os.Create(filepath.Join(tonight.Dir, name)); err != nil {
			return err
		}
		defer logs[i].Close()
	}
	r.log, r.loader.Ledger, r.loader.DSpace.Log = io.MultiWriter(logs[0], terminal), l, logs[1]

	r.say("started in %s", tonight.Dir)
	if err = r.run(c.Context, tonight); err != nil && !errors.Is(err, errRejected) {
		fmt.Fprintln(logs[0], printable(err.Error()))
		r.say("failed; the next run reads the same changes again")
	}
	if err := tonight.Prune(cmp.Or(r.settings.Sync.Keep, defaultRunsKept)); err != nil {
		r.say("cannot remove an old run: %v", err)
	}
	return err
}

// say logs each line of a message with the time.
func (r *syncRun) say(format string, args ...any) {
	for line := range strings.Lines(printable(fmt.Sprintf(format, args...))) {
		fmt.Fprintln(r.log, time.Now().Format(time.RFC3339), strings.TrimSpace(line))
	}
}

func (r *syncRun) run(ctx context.Context, tonight *night.Night) error {
	r.loader.Progress = func(message string) { r.say("%s", message) }
	if err := r.loader.Settle(ctx); err != nil {
		return err
	}
	source, err := r.gather(ctx, tonight)
	if err != nil {
		return err
	}
	p := r.planning
	p.output.Dir, p.options.Full = filepath.Join(tonight.Dir, "delta"), tonight.Full
	p.options.Observe = func(e *output.Entry) error {
		if e.Outcome != output.Rejected {
			return nil
		}
		return tonight.SetAside(e)
	}
	end, err := p.run(ctx, source, r.loader.Ledger)
	if err != nil {
		return err
	}
	s := end.summary
	r.say("read %d: %d added, %d updated, %d unchanged, %d deleted, %d filtered, %d rejected; %d to withdraw",
		s.Read, s.Added, s.Updated, s.Unchanged, s.Deleted, s.Filtered, s.Rejected, s.Withdrawn)

	var result strings.Builder
	err = r.loader.Load(ctx, p.output.Dir)
	err = withResult(err, printResult(&result, r.loader.Result, r.settings.TerminalLang()))
	if r.say("%s", result.String()); err != nil {
		return err
	}
	if err := tonight.Commit(); err != nil {
		return err
	}
	if s.Rejected > 0 {
		r.say("done, but for the rejected records; see %s", filepath.Join(p.output.Dir, output.FindingsName))
		return errRejected
	}
	r.say("done")
	return nil
}

// gather harvests or collects the night's input, and opens it.
func (r *syncRun) gather(ctx context.Context, tonight *night.Night) (pipeline.Source, error) {
	if from := r.settings.Sync; from.Folder != "" {
		n, err := tonight.Collect(from.Folder, from.Full)
		if err != nil {
			return nil, err
		}
		r.say("new files to read in %s: %d", from.Folder, n)
	} else {
		r.client.OnWarning = func(message string) { r.say("%s", message) }
		r.client.OnRetry = func(cause error, wait time.Duration) { r.say("%v; trying again in %s", cause, wait.Round(time.Second)) }
		result, err := tonight.Harvest(ctx, &r.client, r.request, from.Full)
		if err != nil {
			return nil, err
		}
		r.say("harvested %d records, %d of them deleted", result.Records, result.Deleted)
	}
	if len(tonight.Inputs) == 0 {
		return pipeline.Records(nil), nil // an embargo may still end, or a PDF arrive
	}
	return input.Open(tonight.Inputs, nil, r.settings.Encoding)
}
