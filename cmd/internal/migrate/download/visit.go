package download

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/marc/oai/fetch"
)

// Bounds on one thesis, so that no page can turn a visit into a crawl.
const (
	maxPages = 10
	maxFiles = 100
)

// A visit is the way from one thesis's link to its files.
type visit struct {
	*Downloader
	thesis  fulltext.Thesis
	link    *url.URL
	linked  int          // the part that the link stands for: 0 unless it names an annex
	held    map[int]bool // the parts in the folder
	outcome Outcome
}

func (d *Downloader) newVisit(t fulltext.Thesis, link *url.URL, host string) *visit {
	v := &visit{Downloader: d, thesis: t, link: link, held: map[int]bool{}, outcome: Outcome{Host: host}}
	_, v.linked, _ = fulltext.SplitName(path.Base(link.Path))
	for _, file := range d.folder.Find(t).Files {
		v.held[file.Annex] = true
	}
	return v
}

func (v *visit) finalPath(annex int) string {
	return filepath.Join(v.options.Dir, filepath.FromSlash(v.thesis.FileName(annex)))
}

// has also looks on the disk, since an earlier record of this run may have had the same link.
func (v *visit) has(annex int) bool {
	if v.held[annex] {
		return true
	}
	_, err := fulltext.Check(v.finalPath(annex))
	return err == nil
}

// mark is the file that tells a later run that annexes are still owed,
// although the main text is there.
func (v *visit) mark() string { return v.workPath(v.thesis.FileName(0) + ".unfinished") }

func (v *visit) unfinished() bool {
	_, err := os.Stat(v.mark())
	return err == nil
}

// run returns only errors that end the run; the others are the outcome's faults.
func (v *visit) run(ctx context.Context) error {
	pdfs, err := v.explore(ctx)
	if err != nil {
		return err
	}
	parts := v.choose(pdfs)
	if len(parts) > 1 || len(parts) > 0 && len(v.outcome.Faults) > 0 {
		if err := os.WriteFile(v.mark(), nil, 0o666); err != nil {
			return err
		}
	}
	for _, pdf := range parts {
		if v.has(pdf.annex) {
			continue
		}
		if _, err := v.get(ctx, pdf.url, pdf.annex, false); v.fails(ctx, pdf.url, err) {
			return cmp.Or(ctx.Err(), err)
		}
	}
	if len(v.outcome.Faults) == 0 && !v.has(v.linked) {
		v.outcome.Faults = append(v.outcome.Faults, fmt.Errorf("%s leads to no PDF that is plainly this thesis", v.link.Redacted()))
	}
	if len(v.outcome.Faults) == 0 {
		os.Remove(v.mark()) // if it stays, the next run looks again
	}
	return nil
}

// fails records a request's error, if any, and reports whether it ends the run.
func (v *visit) fails(ctx context.Context, at *url.URL, err error) bool {
	if err != nil && ctx.Err() == nil {
		v.outcome.Faults = append(v.outcome.Faults, fmt.Errorf("%s: %w", at.Redacted(), err))
	}
	return err != nil && (ctx.Err() != nil || endsRun(err))
}

// explore reads the link and the pages that it shows, and returns their links
// to PDFs. An address that turns out to be a PDF is saved on the way.
func (v *visit) explore(ctx context.Context) (pdfs []link, err error) {
	pages := []link{newLink(v.link, true)}
	var deadEnds []error
	for i := 0; i < min(len(pages), maxPages); i++ {
		page := pages[i]
		if !page.shown && slices.ContainsFunc(pdfs, v.isMainText) {
			continue
		}
		links, err := v.get(ctx, page.url, v.linked, !page.isPDF())
		if i > 0 && isDeadEnd(err) { // often a banner, and no fault if the PDF is found
			deadEnds = append(deadEnds, fmt.Errorf("%s: %w", page.url.Redacted(), err))
		} else if v.fails(ctx, page.url, err) {
			return nil, cmp.Or(ctx.Err(), err)
		}
		for _, l := range links {
			switch {
			case l.isPDF():
				pdfs = append(pdfs, l)
			case slices.ContainsFunc(pages, l.same):
			case l.shown || l.isPage() && v.inOwnFolder(l):
				pages = append(pages, l)
			}
		}
	}
	if len(pdfs) == 0 && !v.has(v.linked) {
		v.outcome.Faults = append(v.outcome.Faults, deadEnds...)
	}
	return pdfs, nil
}

// isDeadEnd reports whether a page is one that no later run would read either.
func isDeadEnd(err error) bool {
	_, unlisted := errors.AsType[*fetch.HostError](err)
	status, answered := errors.AsType[*fetch.StatusError](err)
	return unlisted || errors.Is(err, errDisallowed) || answered && status.Code == http.StatusNotFound
}
