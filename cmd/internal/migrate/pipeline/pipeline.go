// Package pipeline is the one way from inputs to items, which every command
// shares. Records are framed in order, parsed and mapped in parallel, and
// handed on in order again, so the result is the same at any number of threads.
package pipeline

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
	"marc2dspace/marc"
)

// A Job says what to do with each record.
type Job struct {
	Profile *profile.Profile
	// Files, if not nil, supplies each item's full texts.
	Files *fulltext.Folder
	// Partial says that a file which no record takes is no finding, as it may
	// be that of an item which is not in the input.
	Partial bool
	// MayBeEmpty takes an empty list or folder for a night without changes.
	// Otherwise it is an error, since most often an export has failed.
	MayBeEmpty bool
	// Trace fills in each value's subfields and clean-ups, and Result.Unused.
	Trace bool
	// KeepRepeats leaves a repeated key to the caller. Otherwise the later record is rejected.
	KeepRepeats bool
	// Workers is the number of goroutines that map; 0 means one for each core.
	Workers int

	// Prepare, if not nil, is called on the workers, in no order, for costly work.
	Prepare func(*Result)
	// Take is called for each record in the order of the input. The result,
	// its record and its item are reused once it returns, and each of their strings
	// holds on to the whole record: clone what is kept. An error ends the run.
	Take func(*Result) error
}

// A Result is a record and what became of it. Its Outcome is Added, Deleted,
// Filtered or Rejected. Its Item is never nil, but only one that was mapped
// whole has more than a key and findings.
type Result struct {
	output.Entry
	Input  input.Record
	Unused []dc.Place

	parser marc.Parser
	item   dc.Item
}

// Totals is what a run learned besides its records.
type Totals struct {
	profile.Usage
	// Findings are those that belong to no record, the profile's included.
	Findings []dc.Finding
}

// ErrEnough is returned by Job.Take to end a run early, without an error.
var ErrEnough = errors.New("no more records are wanted")

var (
	keyRepeated      = dc.MustKind("key-repeated")
	notBibliographic = dc.MustKind("not-bibliographic")
	fileSkipped      = dc.MustKind("file-skipped")
)

// Run passes every record of the source through the job, and closes the source.
func Run(ctx context.Context, source Source, job Job) (Totals, error) {
	if job.Workers == 0 {
		job.Workers = runtime.GOMAXPROCS(0)
	}
	mappers := make([]*profile.Mapper, job.Workers)
	for i := range mappers {
		mappers[i] = job.Profile.NewMapper()
	}
	stages := []Stage[Result]{func(worker int, record input.Record, r *Result) { job.mapRecord(mappers[worker], record, r) }}
	if job.Prepare != nil {
		stages = append(stages, func(_ int, _ input.Record, r *Result) { job.Prepare(r) })
	}
	keys := newKeySet()
	err := InOrder(ctx, source, job.Workers, Heavy, stages, func(r *Result) error {
		if r.Outcome == output.Added && !job.KeepRepeats && !keys.add(r.Item.Key) {
			r.reject(keyRepeated.At(dc.KeyField, r.Item.Key))
		}
		if job.Files != nil && r.Outcome == output.Added {
			job.Files.Claim(&r.Fulltext)
		}
		return job.Take(r)
	})
	if job.MayBeEmpty && errors.Is(err, marc.ErrNoRecords) {
		err = nil
	}
	var totals Totals
	if errors.Is(err, ErrEnough) {
		err = nil
	} else if err == nil {
		for _, skipped := range source.Skipped() {
			totals.Findings = append(totals.Findings, fileSkipped.At(skipped.File, skipped.What))
		}
	}
	totals.Usage = job.Profile.Usage(mappers...)
	totals.Findings = append(totals.Findings, totals.Usage.Findings...)
	return totals, err
}

// OneByOne returns a function, for one goroutine, that does to a single record
// what Run does to each, short of looking for repeated keys and calling the
// job's functions. Its results are the caller's to keep.
func (job Job) OneByOne() func(input.Record) *Result {
	m := job.Profile.NewMapper()
	return func(record input.Record) *Result {
		r := &Result{}
		job.mapRecord(m, record, r)
		return r
	}
}

func (job Job) mapRecord(m *profile.Mapper, record input.Record, r *Result) {
	// Reused slices keep stale strings, and each would hold on to the reader's whole buffer.
	record.Data = strings.Clone(record.Data)
	r.Input, r.Item, r.Raw, r.Unused, r.Fulltext = record, &r.item, nil, nil, fulltext.Match{}
	r.Place = output.Place{File: record.File, Number: record.Number, Offset: record.Offset}
	var err error
	if r.Record, err = r.parser.Parse(record.Raw); err != nil {
		r.item = dc.Item{}
		r.reject(unreadable(err))
		return
	}
	if kind := otherKind(r.Record); kind != "" {
		// Its number may be that of a thesis, for which it does not speak.
		r.Outcome, r.item = output.Filtered, dc.Item{Findings: []dc.Finding{notBibliographic.At("LDR/06", kind)}}
		return
	}
	var whole bool
	if job.Trace {
		whole, r.Unused = m.Trace(r.Record, r.Item)
	} else {
		whole = m.Map(r.Record, r.Item)
	}
	switch {
	case r.Record.Status != marc.Live:
		r.Outcome = output.Deleted
	case !whole:
		r.Outcome = output.Filtered
	case r.Item.Rejected():
		r.reject()
	default:
		r.Outcome = output.Added
		if job.Files != nil {
			r.Fulltext = job.Files.Find(fulltext.Thesis{Key: r.Item.Key, URL: r.Item.Facts.URL, Open: r.Item.Facts.Open})
		}
	}
}

func (r *Result) reject(findings ...dc.Finding) {
	r.Outcome, r.Raw, r.Fulltext = output.Rejected, r.Input.Raw.File(), fulltext.Match{}
	r.Item.Findings = append(r.Item.Findings, findings...)
}

// otherKind returns the type of a record of holdings, authority, classification or
// community information, or else "". One that has a title has only a wrong leader.
func otherKind(record *marc.Record) string {
	const typeAt = 6
	if len(record.Leader) <= typeAt || !strings.ContainsRune("uvxyzwq", rune(record.Leader[typeAt])) ||
		slices.ContainsFunc(record.Fields, func(f marc.Field) bool { return f.Tag == "245" }) {
		return ""
	}
	return strings.Clone(record.Leader[typeAt : typeAt+1])
}

func unreadable(err error) dc.Finding {
	damaged, _ := errors.AsType[*marc.RecordError](err) // Parse gives no other
	return dc.MustKind(damaged.Code).At("", damaged.Err.Error())
}
