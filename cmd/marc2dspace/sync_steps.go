package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/cmd/internal/nightly/night"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/cmd/internal/nightly/verify"
	"marc2dspace/dspace/repository"
	"marc2dspace/marc"
)

// run takes the steps of a night. What cannot be verified does not keep the
// catalogue's changes from loading.
func (r *syncRun) run(ctx context.Context, tonight *night.Night) (failure error) {
	say := func(message string) { r.say("%s", message) }
	r.loader.Progress, r.loader.Site.Say, r.loader.Advance, r.verifier.Advance = say, say, r.meter.advance, r.meter.advance
	p := r.planning
	p.options.Remap = tonight.Remaps(version() + " " + p.options.Unfiltered.Digest())
	source, err := r.gather(ctx, tonight)
	if err != nil {
		return err
	}
	defer source.Close()
	defer func() { failure = withResult(r.unreadable, failure) }()
	if err := r.loader.Settle(ctx); err != nil {
		return err
	}
	unverified := r.verify(ctx, tonight)
	if errors.Is(unverified, site.ErrOtherRepository) || ctx.Err() != nil {
		return unverified
	} else if unverified != nil && !errors.Is(unverified, errRejected) {
		r.loader.Site.Close() // DSpace may have ended, and starts again when it is needed
	}

	p.output.Dir, p.options.Full = filepath.Join(tonight.Dir, "delta"), tonight.Full
	p.options.Observe = func(e *output.Entry) error {
		if e.Outcome != output.Rejected {
			return nil
		}
		return tonight.SetAside(e)
	}
	end, err := p.run(ctx, source, r.loader.Ledger)
	if guard, refused := errors.AsType[*delta.GuardError](err); refused && len(guard.Closures) > 0 {
		return withResult(err, r.closeStated(ctx, p, guard.Closures))
	} else if err != nil {
		return err
	}
	s := end.summary
	r.say("read %d: %d added, %d updated, %d unchanged, %d deleted, %d filtered, %d rejected; %d to withdraw",
		s.Read, s.Added, s.Updated, s.Unchanged, s.Deleted, s.Filtered, s.Rejected, s.Withdrawn)
	findings := filepath.Join(p.output.Dir, output.FindingsName)
	for _, code := range []string{"record-older", "opening-held", "key-taken", "record-not-kept"} {
		if n := s.Findings[code]; n > 0 {
			r.say("%s: %d; see %s", code, n, findings)
		}
	}

	// What is stale is read again by the next run, so the checkpoint stays.
	loaded := r.load(ctx, p.output.Dir)
	if loaded != nil && (!errors.Is(loaded, errRejected) || len(r.loader.Result.Stale) > 0) {
		return withResult(loaded, unverified)
	} else if unverified != nil && !errors.Is(unverified, errRejected) {
		return unverified
	}
	if err := tonight.Commit(); err != nil {
		return err
	}
	if s.Rejected > 0 {
		r.say("done, but for the rejected records; see %s", findings)
		return errRejected
	}
	if n := r.loader.Result.HalfSeen; n > 0 {
		r.say("done, but %d theses were closed without the bridge: if any has other versions, they are public until it works again", n)
		return errRejected
	}
	r.say("done")
	return cmp.Or(unverified, loaded)
}

// gather harvests or collects the night's input, and opens it.
func (r *syncRun) gather(ctx context.Context, tonight *night.Night) (pipeline.Source, error) {
	if from := r.settings.Sync; from.Folder != "" {
		n, passed, err := tonight.Collect(from.Folder, from.Full, r.isExport)
		if err != nil {
			return nil, err
		}
		for _, name := range passed {
			r.say("%s is passed over: by its name, it is no export", name)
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

// isExport reports whether a file begins as MARC. One that does not fails the
// night, but must not keep the others' closures from loading.
func (r *syncRun) isExport(path string) bool {
	source, err := input.Open([]string{path}, nil, r.settings.Encoding)
	if err == nil {
		defer source.Close()
		_, err = source.Next()
	}
	if err == nil || errors.Is(err, io.EOF) || errors.Is(err, marc.ErrNoRecords) {
		return true
	}
	r.unreadable = errors.Join(r.unreadable, err)
	return false
}

// verify verifies the night's share. It returns errRejected if it found something
// that a person should know of.
func (r *syncRun) verify(ctx context.Context, tonight *night.Night) error {
	report := r.verifier.Report
	defer report.Close()
	err := r.verifier.Share(ctx, r.settings.Today)
	r.meter.reset()
	if errors.Is(err, repository.ErrNeedsBridge) {
		r.say("nothing is verified without the bridge")
		return nil
	}
	var text strings.Builder
	err = errors.Join(err, printVerification(&text, report, r.settings.TerminalLang()), writeVerification(filepath.Join(tonight.Dir, "verify.json"), report))
	r.say("%s", text.String())
	switch {
	case err != nil:
		return fmt.Errorf("verifying: %w", err)
	case report.Unmended(verify.Exposed) > 0:
		return errors.New("the files of a closed thesis are within reach, and could not be closed")
	case report.Count(verify.Exposed, verify.Doubled, verify.Behind, verify.Unreadable)+report.Unmended(verify.Missing) > 0:
		return errRejected
	}
	return nil
}

func (r *syncRun) load(ctx context.Context, dir string) error {
	var result strings.Builder
	err := r.loader.Load(ctx, dir)
	r.meter.reset()
	err = withResult(err, printResult(&result, r.loader.Result, r.settings.TerminalLang()))
	printNeeds(&result, r.loader, r.settings.TerminalLang())
	r.say("%s", result.String())
	return err
}

// closeStated carries out, of a plan that a guard has refused, the closures that
// the records themselves ask for.
func (r *syncRun) closeStated(ctx context.Context, p planning, closures []delta.Closure) error {
	r.say("the plan is refused, but for the closures that records state: %d", len(closures))
	p.options.Closures, p.options.Remap, p.job.Files = closures, false, nil
	if _, err := p.run(ctx, pipeline.Records(nil), r.loader.Ledger); err != nil {
		return err
	}
	return r.load(ctx, p.output.Dir)
}

func writeVerification(path string, report *verify.Report) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(report.WriteJSON(file), file.Close())
}
