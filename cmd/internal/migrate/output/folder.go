// Package output writes the output folder of convert and delta, and reads
// back what load needs of it.
//
// A Folder is built under a temporary name and appears whole, or not at all.
// Writing a record has two steps. Encode does the costly work, on any
// goroutine. Add takes the entries in the order of the input and does little
// more than copy bytes, so the output is the same at any number of threads.
package output

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"marc2dspace/cmd/internal/migrate/advisors"
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// The files that every output has.
const (
	summaryName  = "summary.json"
	manifestName = "manifest.tsv"
	FindingsName = "findings.csv"
	GuideName    = "IMPORT.md"
)

// defaultBatchSize suits DSpace, which imports a batch in one transaction.
const defaultBatchSize = 1000

// Options describe an output folder.
type Options struct {
	Dir string
	// ShownDir, if set, stands for Dir in IMPORT.md, for an output that will be moved.
	ShownDir string
	// Force replaces what an earlier run wrote in Dir, and nothing else.
	Force     bool
	Format    Format // SAF if nil
	BatchSize int    // defaultBatchSize if 0
	DSpace    dspace.Version
	Lang      dc.Language // of the findings
	Profile   string      // its name, for the summary
	Fields    []dc.Field  // all that the profile can write, for the registry
	Ledger    *Basis      // set by delta
	// UnstatedAccess is the access level of a record that says nothing of it.
	UnstatedAccess string
}

// A Folder is an output folder in the making. Only Encode may be called from
// several goroutines.
type Folder struct {
	opts     Options
	stage    *stage
	batches  BatchWriter
	manifest *stream
	findings *stream
	watcher  Watcher  // may be nil
	late     encoding // of findings that come without their record
	summary  Summary
	changes  changes
	advisors advisors.Census
	adds     addBatches
	// ownDateAvailable is whether some item has a dc.date.available of its own.
	ownDateAvailable bool
	finished         bool
}

// Create starts an output folder. It fails at once if Dir cannot take it. The
// caller must defer Discard, and call Publish to keep the output.
func Create(opts Options) (*Folder, error) {
	dir, err := filepath.Abs(opts.Dir)
	if err != nil {
		return nil, err
	}
	opts.Dir, opts.BatchSize = dir, cmp.Or(opts.BatchSize, defaultBatchSize)
	if opts.Format == nil {
		opts.Format = SAF
	}
	f := &Folder{opts: opts, summary: Summary{
		Version: firstVersion, Format: opts.Format.Name(), Profile: opts.Profile,
		DSpaceVersion: int(opts.DSpace), Findings: map[string]int{}, Ledger: opts.Ledger,
	}}
	f.changes.filling = map[string]*changeBatch{}
	if f.stage, err = newStage(dir, opts.Force); err != nil {
		return nil, err
	}
	if err := f.open(); err != nil {
		f.Discard()
		return nil, f.explain(err)
	}
	return f, nil
}

func (f *Folder) open() (err error) {
	if f.manifest, err = createStream(f.stage.path(manifestName)); err != nil {
		return err
	}
	if f.findings, err = createStream(f.stage.path(FindingsName)); err != nil {
		return err
	}
	f.manifest.put(strings.Join(manifestColumns[:], "\t") + "\n")
	f.findings.put(findingsHeader)
	f.batches, err = f.opts.Format.NewWriter(f.stage.path(""))
	if w, ok := f.batches.(*oaiWriter); ok && w.harvest.Harvester != "" {
		f.summary.Harvest = &w.harvest
	}
	return err
}

// Dir returns the absolute path that the output will have.
func (f *Folder) Dir() string { return f.opts.Dir }

// Summary returns the counts so far.
func (f *Folder) Summary() Summary { return f.summary }

// Encode prepares an entry for Add. It is safe for concurrent use, on
// different entries. An error is kept in the entry, for Add to return.
func (f *Folder) Encode(e *Entry) {
	if len(e.Fulltext.Findings) > 0 {
		e.Item.Findings, e.Fulltext.Findings = append(e.Item.Findings, e.Fulltext.Findings...), nil
	}
	enc := &e.encoded
	enc.err, enc.digest, enc.rows = nil, "", enc.rows[:0]
	if e.Change == nil && (e.Outcome == Added || e.Outcome == Unchanged) {
		enc.digest = e.Item.Digest()
	}
	if enc.recordDigest = ""; e.Change == nil && e.Outcome == Unchanged && e.Record != nil {
		enc.recordDigest = RecordDigest(e.Record)
	}
	if e.Outcome == Added {
		enc.payload, enc.err = f.opts.Format.Encode(enc.payload[:0], e, f.opts.Lang)
	}
	if e.Outcome == Added || e.Change != nil {
		f.encodeRow(e)
	}
	if e.Item != nil {
		enc.appendFindingRows(e.Place, e.Item.Key, e.Item.Findings, f.opts.Lang)
	}
	enc.outcome, enc.findings, enc.fresh = e.Outcome, len(e.findings()), true
}

// Add writes an entry and counts its record. It encodes the entry itself if
// Encode was not called, or if the outcome has changed or findings were added
// since, as when a key turns out to repeat. After an error the folder can only
// be discarded.
func (f *Folder) Add(e *Entry) error {
	enc := &e.encoded
	if !enc.fresh || enc.outcome != e.Outcome || enc.findings != len(e.findings()) || len(e.Fulltext.Findings) > 0 {
		f.Encode(e)
	}
	enc.fresh = false
	if enc.err != nil {
		return enc.err
	}
	if f.watcher != nil {
		f.watcher.Record(e)
	}
	f.summary.Read++
	*f.summary.counter(e.Outcome)++
	err := f.writeFindings(enc.rows, e.findings())
	switch {
	case err != nil:
	case e.Outcome == Added:
		err = f.add(e)
	case e.Outcome == Rejected:
		err = f.reject(e)
	case e.Change != nil:
		err = f.change(e)
	}
	return f.explain(err)
}

func (f *Folder) add(e *Entry) error {
	collection := ""
	if f.summary.Importable() {
		collection = e.Item.Facts.Collection
	}
	batch := f.adds.next(collection, f.opts.BatchSize)
	f.summary.Batches = len(f.adds.all)
	if f.opts.Ledger == nil {
		f.advisors.Add(e.Item.Facts.Advisors)
	}
	f.summary.Files += len(e.publicFiles())
	f.ownDateAvailable = f.ownDateAvailable || e.encoded.ownDateAvailable
	if err := f.writeRow(e, batch.Name); err != nil {
		return err
	}
	if err := f.batches.Add(batch.Name, e, e.encoded.payload); err != nil {
		return err
	}
	if zips, ok := f.batches.(*zipWriter); ok && batch.Items == f.opts.BatchSize {
		return zips.finish(batch.Name)
	}
	return nil
}

// Recount gives another outcome to a record that was added as Unchanged, as
// when a newer record with its key turns up.
func (f *Folder) Recount(outcome Outcome) {
	f.summary.Unchanged--
	*f.summary.counter(outcome)++
}

// Scratch returns a file that goes when the folder is published or discarded.
// The caller must close it before that.
func (f *Folder) Scratch() (*os.File, error) { return os.CreateTemp(f.stage.root, "scratch") }

// AddFindings records findings that belong to no record of the input, such as
// a missing setting or an unused file. The key may be empty.
func (f *Folder) AddFindings(key string, findings ...dc.Finding) error {
	return f.AddFindingsAt(Place{}, key, findings...)
}

// AddFindingsAt records findings about a record that was added earlier.
func (f *Folder) AddFindingsAt(place Place, key string, findings ...dc.Finding) error {
	if f.watcher != nil {
		f.watcher.Findings(place, key, findings)
	}
	f.late.rows = f.late.rows[:0]
	f.late.appendFindingRows(place, key, findings, f.opts.Lang)
	return f.explain(f.writeFindings(f.late.rows, findings))
}

func (f *Folder) writeFindings(rows []byte, findings []dc.Finding) error {
	for i := range findings {
		f.summary.Findings[findings[i].Kind.Code]++
	}
	_, err := f.findings.Write(rows)
	return err
}

// WriteFile adds a file of the caller's own, such as report.html, to the
// folder before it is published. The writer is buffered.
func (f *Folder) WriteFile(name string, write func(io.Writer) error) error {
	return f.explain(writeStream(f.stage.path(name), write))
}

// Publish finishes the folder and gives it its name.
func (f *Folder) Publish() error {
	defer f.Discard()
	if err := f.finish(); err != nil {
		return f.explain(err)
	}
	names, err := f.stage.inventory()
	if err != nil {
		return err
	}
	if err := f.WriteFile(inventoryName, func(w io.Writer) error { return writeInventory(w, names) }); err != nil {
		return err
	}
	return f.stage.publish(names)
}

func (f *Folder) finish() error {
	if err := f.close(); err != nil {
		return err
	}
	err := writeStream(f.stage.path(dspace.RegistryFile), func(w io.Writer) error {
		return dspace.WriteRegistry(w, f.opts.DSpace, f.opts.Fields)
	})
	if err != nil {
		return err
	}
	if f.advisors.Len() > 0 {
		if err := writeStream(f.stage.path(advisorsName), f.writeAdvisors); err != nil {
			return err
		}
	}
	withdrawals, err := f.writeWithdrawals()
	if err != nil {
		return err
	}
	if err := writeStream(f.stage.path(GuideName), f.guide(withdrawals).write); err != nil {
		return err
	}
	return writeStream(f.stage.path(summaryName), f.summary.write)
}

func (f *Folder) close() error {
	var err error
	if f.batches != nil {
		err = f.batches.Close()
		f.batches = nil
	}
	return cmp.Or(err, f.manifest.Close(), f.findings.Close(), f.changes.text.Close())
}

// Discard removes whatever has not been published. It may be called again.
func (f *Folder) Discard() {
	if !f.finished {
		f.finished = true
		// Nothing here is kept, and the next run sweeps up what will not go.
		_ = f.close()
		_ = f.stage.remove()
	}
}

// explain names a file as the user will know it, and not by its temporary name.
func (f *Folder) explain(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		if name, staged := strings.CutPrefix(failure.Path, f.stage.path("")); staged {
			return fmt.Errorf("cannot write %s: %w", f.opts.Dir+name, failure.Err)
		}
	}
	return err
}
