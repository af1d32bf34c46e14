// Package report writes report.html: the page from which a repository manager
// decides whether to sign off a run, and what to fix first.
//
// A Report watches an output folder being filled. It keeps counts and a few
// examples, never the records, and every list that it keeps or shows has a
// limit. So neither its memory nor the page grows with the catalogue.
//
// The Go files decide what is true; all the wording is in the templates under
// page/, each sentence in Spanish and in English.
package report

import (
	"io"
	"path/filepath"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

// FileName is the report's name in an output folder.
const FileName = "report.html"

// A Report is the report of one output folder, in the making.
type Report struct {
	folder  *output.Folder
	profile *profile.Profile

	inputs       tally
	findings     findings
	completeness completeness
	grades       grades
	theses       census
	otherWorks   census
	subfields    subfieldsSeen
	sample       sample
	roll         roll
	changes      changes
}

// Start makes a report watch a folder that is still empty. The caller must
// call Close before the folder is published or discarded.
func Start(folder *output.Folder, p *profile.Profile) *Report {
	fields := p.Fields()
	r := &Report{
		folder: folder, profile: p,
		completeness: newCompleteness(fields), sample: newSample(fields), roll: newRoll(folder.Scratch),
	}
	folder.Watch((*watcher)(r))
	return r
}

// Close releases the report's scratch file.
func (r *Report) Close() { r.roll.close() }

// Survey notes the MARC of a record that has just been mapped. By the time its
// entry reaches the folder, a delta has let go of the fields.
func (r *Report) Survey(e *output.Entry) {
	if wasMapped(e) {
		r.subfields.add(e.Record)
		r.sample.add(e)
	}
}

// wasMapped reports whether an entry's item came whole from the table. One
// without a record could not be read, or was made from the ledger.
func wasMapped(e *output.Entry) bool {
	return e.Record != nil && e.Outcome != output.Deleted && e.Outcome != output.Filtered
}

// Write adds a finding to the folder for each likely duplicate, and then the
// report. Nothing may be added to the folder afterwards.
func (r *Report) Write(usage profile.Usage) error {
	duplicates, err := findDuplicates(&r.roll, r.folder)
	if err != nil {
		return err
	}
	r.grades.add(sound, -duplicates.Sound)
	r.grades.add(warned, duplicates.Sound)
	page := r.page(usage, duplicates)
	return r.folder.WriteFile(FileName, func(w io.Writer) error { return page.write(w, r.folder.Lang()) })
}

// A watcher is a Report as its folder sees it.
type watcher Report

func (w *watcher) Record(e *output.Entry) {
	w.inputs.add(e.Place.File)
	if e.Item == nil {
		return
	}
	w.findings.add(e.Item.Findings, mentionOf(e), e.Outcome == output.Rejected)
	w.changes.addRecord(e)
	if !wasMapped(e) {
		return
	}
	kind := w.completeness.kind(e.Item.Facts.Kind) // met, even if rejected
	if e.Outcome == output.Rejected {
		return
	}
	grade := gradeOf(e.Item, w.completeness.count(kind, e.Item))
	w.grades.add(grade, 1)
	w.roll.add(e, grade)
	if e.Item.Facts.Kind == thesisKind {
		w.theses.add(&e.Item.Facts)
	} else {
		w.otherWorks.add(&e.Item.Facts)
	}
}

func (w *watcher) Change(e *output.Entry) { w.changes.addChange(e) }

func (w *watcher) Findings(place output.Place, key string, findings []dc.Finding) {
	w.findings.add(findings, mention{Key: key, File: place.File, Number: place.Number}, false)
}

// A mention is how the report points at a record.
type mention struct {
	Key, Title string
	Author     string // only for want of a title
	File       string
	Number     int // in its file; 0 if no record of the input is meant
}

// mentionOf shares the entry's memory; see [mention.kept].
func mentionOf(e *output.Entry) mention {
	m := mention{Key: e.Item.Key, Title: e.Item.Facts.Title, File: e.Place.File, Number: e.Place.Number}
	if m.Title == "" {
		m.Author = e.Item.Facts.FirstAuthor()
	}
	return m
}

// kept returns a copy that is short enough to show, and outlives its record.
func (m mention) kept() mention {
	if m.File != "" {
		m.File = filepath.Base(m.File)
	}
	return mention{keep(m.Key, shortText), keep(m.Title, longText), keep(m.Author, shortText), keep(m.File, shortText), m.Number}
}
