package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/cmd/internal/nightly/night"
	"marc2dspace/cmd/internal/nightly/verify"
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
leaves its input, plan and logs in a folder beside the ledger, and verifies a share
of the items. After a failure the next run reads the same changes again; a rejected
record is retried every time.

Examples:
   marc2dspace sync --config /etc/marc2dspace/site.yaml --quiet
   marc2dspace sync --config /etc/marc2dspace/site.yaml --full`,
		Flags: slices.Concat(mappingFlags(), []cli.Flag{
			&cli.BoolFlag{Name: "quiet", Usage: "print nothing unless the exit code is not 0, so that cron mails only then", DisableDefaultText: true},
			ledgerFlag(),
			&cli.BoolFlag{Name: "new-source", Usage: "follow this server or folder, though the ledger has followed another", DisableDefaultText: true},
		}, planFlags(), dspaceFlags(), loadFlags(), sharedFlags("files", "batch-size"), networkFlags(0)),
		Action: syncRepository,
	}
}

// A syncRun is one run of sync, with all its settings checked.
type syncRun struct {
	settings *settings.Settings
	planning planning
	loader   *loader.Loader
	verifier *verify.Verifier
	client   oai.Client
	request  oai.Request
	meter    *meter
	// unreadable tells of the files in the drop folder that are not MARC.
	unreadable error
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
	if r.planning, err = newPlanning(c, s); err != nil {
		return r, err
	}
	r.verifier, err = newVerifier(r.loader.Site, r.planning.options.Unfiltered, verify.Tend)
	return r, err
}

func syncRepository(c *cli.Context) (err error) {
	started := time.Now()
	r, err := newSyncRun(c)
	if err != nil {
		r.noteRefusal(started, err)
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
	tonight, err := night.Begin(l, started)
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
	site := r.loader.Site
	defer site.Close()
	r.loader.Ledger, r.verifier.Ledger, site.Ledger, site.Log, tonight.NewSource = l, l, l, logs[1], c.Bool("new-source")
	log, bar := io.MultiWriter(logs[0], terminal), c.App.ErrWriter
	if c.Bool("quiet") {
		bar = io.Discard
	}
	r.meter = startMeter(bar, r.settings.TerminalLang(), func(line string) { fmt.Fprintln(log, time.Now().Format(time.RFC3339), line) })
	defer r.meter.stop()

	r.say("started in %s", tonight.Dir)
	if err = r.run(c.Context, tonight); err != nil && !errors.Is(err, errRejected) {
		fmt.Fprintln(logs[0], printable(err.Error()))
		r.say("failed; the next run reads the same changes again")
	}
	if err := tonight.Prune(cmp.Or(r.settings.Sync.Keep, defaultRunsKept)); err != nil {
		r.say("cannot remove an old run: %v", err)
	}
	if failure := night.Note(l, outcomeOf(started, err)); failure != nil {
		return withResult(failure, err)
	}
	return err
}

func outcomeOf(started time.Time, err error) night.Run {
	run := night.Run{Started: started, Ended: time.Now(), Outcome: night.Good}
	if errors.Is(err, errRejected) {
		run.Outcome = night.Attention
	} else if err != nil {
		run.Outcome = night.Failed
		run.Cause, _, _ = strings.Cut(err.Error(), "\n")
	}
	return run
}

// noteRefusal tells status of a run that could not begin, if it knew its ledger.
func (r *syncRun) noteRefusal(started time.Time, cause error) {
	if r.settings == nil {
		return
	}
	if _, err := os.Stat(r.settings.Sync.Ledger); err != nil {
		return
	}
	if l, err := openLedger(io.Discard, r.settings); err == nil {
		_ = night.Note(l, outcomeOf(started, cause)) // the cause is what the user is to see
		l.Close()
	}
}

// say logs each line of a message with the time.
func (r *syncRun) say(format string, args ...any) {
	for line := range strings.Lines(fmt.Sprintf(format, args...)) {
		r.meter.say(strings.TrimSpace(line))
	}
}
