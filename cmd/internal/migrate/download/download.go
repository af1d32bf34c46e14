// Package download fills a folder of full texts from the theses' 856 links,
// under the names that package fulltext looks for.
package download

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/marc/oai/fetch"
)

// workFolder holds what is unfinished. Its dot hides it from fulltext.
const workFolder = ".download"

// maxOutages is how many theses in a row may exhaust their retries before the
// server is taken to be down.
const maxOutages = 3

// Options say where files come from and where they go.
type Options struct {
	fetch.Options
	Dir     string
	Hosts   fetch.Hosts
	MaxSize int64 // of one PDF, in bytes
	// Recheck visits the link of a thesis whose main text is there already,
	// for annexes that the folder lacks.
	Recheck bool
}

// Status is what became of one thesis.
type Status int

// Every thesis ends in one of these.
const (
	Downloaded Status = iota
	Present           // the folder had its files
	NotOpen
	NoLink   // it has no web address in 856
	Unlisted // its link is to a host that is not listed
	Failed   // some of its files, or all, could not be had
)

// An Outcome is what Fetch did for one thesis.
type Outcome struct {
	Status Status
	Host   string   // of its link
	Saved  []string // the new files, within the folder
	Notes  []string // guesses made, and PDFs passed over
	Faults []error  // why it Failed
}

// A Downloader fetches one file at a time, so that it never weighs on a
// server. It is not safe for concurrent use.
type Downloader struct {
	options Options
	folder  *fulltext.Folder
	lock    *flock.Flock
	web     *fetch.Client
	robots  map[string]robots // by scheme and host
	outages int
}

// Open makes the folder if need be, and keeps other downloads out of it until Close.
func Open(options Options) (*Downloader, error) {
	d := &Downloader{options: options, web: fetch.New(options.Hosts, options.Options), robots: map[string]robots{}}
	err := os.MkdirAll(d.workPath(""), 0o777)
	if err != nil {
		return nil, err
	}
	d.lock = flock.New(d.workPath("lock"))
	if locked, err := d.lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("another download is filling %s", options.Dir)
	}
	if d.folder, err = fulltext.Open(options.Dir); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// Close releases the folder, and leaves only PDFs in it if nothing is unfinished.
func (d *Downloader) Close() error {
	err := d.lock.Close()
	os.Remove(d.workPath("lock"))
	os.Remove(d.workPath("")) // only if it is empty
	return err
}

func (d *Downloader) workPath(name string) string {
	return filepath.Join(d.options.Dir, workFolder, strings.ReplaceAll(name, "/", "+"))
}

// Survey returns a thesis's outcome where no host is listed. It touches
// neither the network nor the disk.
func Survey(t fulltext.Thesis) Outcome {
	_, outcome := survey(t)
	return outcome
}

// survey also returns the thesis's link, if it has one that may be followed.
func survey(t fulltext.Thesis) (*url.URL, Outcome) {
	link, err := url.Parse(strings.TrimSpace(t.URL))
	switch {
	case !t.Open:
		return nil, Outcome{Status: NotOpen}
	case err != nil || !fetch.IsWeb(link):
		return nil, Outcome{Status: NoLink}
	}
	return link, Outcome{Status: Unlisted, Host: strings.ToLower(link.Host)}
}

// Fetch gets the files that an open thesis lacks. What goes wrong with one
// thesis is in its Outcome. An error means that going on would be useless or
// rude: the context ended, the disk failed, or the server is down or wants rest.
func (d *Downloader) Fetch(ctx context.Context, t fulltext.Thesis) (Outcome, error) {
	link, outcome := survey(t)
	if link == nil {
		return outcome, nil
	}
	v := d.newVisit(t, link, outcome.Host)
	switch {
	case v.has(v.linked) && !v.unfinished() && !d.options.Recheck:
		d.outages = 0 // or the few that always fail would stop every rerun
		v.outcome.Status = Present
		return v.outcome, nil
	case !d.options.Hosts.Allows(link):
		return outcome, nil
	}
	err := v.run(ctx)
	if len(v.outcome.Faults) > 0 || err != nil {
		v.outcome.Status = Failed
	} else if len(v.outcome.Saved) == 0 {
		v.outcome.Status = Present
	}
	if err != nil {
		return v.outcome, err
	}
	faults := errors.Join(v.outcome.Faults...)
	if d.outages++; !errors.Is(faults, fetch.ErrGaveUp) {
		d.outages = 0
	} else if d.outages >= maxOutages {
		return v.outcome, fmt.Errorf("%s seems to be down: %d theses in a row have failed", link.Host, maxOutages)
	}
	return v.outcome, nil
}

// endsRun reports whether a request's error concerns more than its thesis.
func endsRun(err error) bool {
	_, disk := errors.AsType[*fs.PathError](err)
	_, rename := errors.AsType[*os.LinkError](err)
	status, answered := errors.AsType[*fetch.StatusError](err)
	return disk || rename || answered && status.RetryAfter > 0
}
