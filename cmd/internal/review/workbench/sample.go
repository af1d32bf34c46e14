package workbench

import (
	"context"
	_ "embed" // for the example
	"errors"
	"io"
	"net/http"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/mapping/clean"
	"marc2dspace/marc"
)

// A sample is held in memory. The bytes allow 50,000 records in MARCXML.
const (
	maxSampleRecords = 50_000
	maxSampleBytes   = 256 << 20
)

//go:embed example.mrk
var example []byte

// Where a sample came from. The shelf keeps the latest of each kind, so that
// pasting one record does not cost the cataloguer a file of thousands.
const (
	fromCommand = "given"
	fromExample = "example"
	fromPaste   = "pasted"
	fromFile    = "file"
)

// A sample is the records to try a profile on.
type sample struct {
	sampleLabel
	records []input.Record
	texts   func() []string // each record's text, folded for searching
}

type sampleLabel struct {
	ID    int    `json:"id"`
	Kind  string `json:"kind"`
	Name  string `json:"name"` // of its first file
	Files int    `json:"files"`
	Count int    `json:"count"`
	Cut   bool   `json:"cut"` // the input has more records
	// Skipped are the files of a folder or an archive that are not MARC.
	Skipped []string `json:"skipped,omitempty"`
}

func readSample(ctx context.Context, kind string, source pipeline.Source) (*sample, error) {
	s := &sample{sampleLabel: sampleLabel{Kind: kind}}
	for size := 0; ctx.Err() == nil; {
		record, err := source.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		size += len(record.Data)
		if s.Cut = s.Count == maxSampleRecords || size > maxSampleBytes; s.Cut {
			break
		}
		if s.Count == 0 || record.File != s.records[s.Count-1].File {
			s.Files++
		}
		record.Data = strings.Clone(record.Data)
		s.records, s.Count = append(s.records, record), s.Count+1
	}
	if s.Count == 0 && ctx.Err() == nil {
		return nil, marc.ErrNoRecords
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for _, skipped := range source.Skipped() {
		s.Skipped = append(s.Skipped, skipped.File)
	}
	s.Name, s.texts = filepath.Base(s.records[0].File), sync.OnceValue(s.foldTexts)
	return s, nil
}

func (s *sample) foldTexts() []string {
	texts := make([]string, 0, s.Count)
	fold := func(_ int, record input.Record, text *string) { *text = foldedText(record) }
	// Records in memory give no error, and every search shares the result.
	_ = pipeline.InOrder(context.Background(), pipeline.Records(s.records), runtime.GOMAXPROCS(0), pipeline.Light, []pipeline.Stage[string]{fold},
		func(text *string) error { texts = append(texts, *text); return nil })
	return texts
}

func foldedText(raw input.Record) string {
	record, err := raw.Parse()
	if err != nil {
		return clean.Fold(raw.Data)
	}
	var text []byte
	for _, f := range record.Fields {
		text = append(text, f.Value...)
		for _, sub := range f.Subfields {
			text = append(append(text, ' '), sub.Value...)
		}
		text = append(text, ' ')
	}
	return clean.Fold(string(text))
}

// A shelf holds the samples. It is safe for concurrent use.
type shelf struct {
	mu      sync.Mutex
	samples []*sample
	lastID  int
}

func (sh *shelf) add(s *sample) {
	sh.mu.Lock()
	defer sh.mu.Unlock()
	sh.lastID++
	s.ID = sh.lastID
	sh.samples = append(slices.DeleteFunc(sh.samples, func(old *sample) bool { return old.Kind == s.Kind }), s)
}

func (sh *shelf) find(id int) (*sample, error) {
	sh.mu.Lock()
	defer sh.mu.Unlock()
	if i := slices.IndexFunc(sh.samples, func(s *sample) bool { return s.ID == id }); i >= 0 {
		return sh.samples[i], nil
	}
	return nil, &refusal{status: http.StatusGone, Code: "sample-gone"}
}

// labels lists the samples, the newest first.
func (sh *shelf) labels() []sampleLabel {
	sh.mu.Lock()
	defer sh.mu.Unlock()
	var labels []sampleLabel
	for _, s := range slices.Backward(sh.samples) {
		labels = append(labels, s.sampleLabel)
	}
	return labels
}

// stock shelves the example, and the records that the workbench was given.
func (w *Workbench) stock(ctx context.Context) error {
	if err := w.shelve(ctx, fromExample, "example.mrk", example, ""); err != nil || w.options.Records == nil {
		return err
	}
	s, err := readSample(ctx, fromCommand, w.options.Records)
	if err == nil {
		w.samples.add(s)
	}
	return err
}

func (w *Workbench) shelve(ctx context.Context, kind, name string, data []byte, encoding string) error {
	source, err := input.FromBytes(name, data, encoding)
	if err != nil {
		return err
	}
	defer source.Close()
	s, err := readSample(ctx, kind, source)
	if err == nil {
		w.samples.add(s)
	}
	return err
}

// upload takes a file's bytes, or pasted text if the request names no file.
func (w *Workbench) upload(rw http.ResponseWriter, r *http.Request) error {
	if r.ContentLength > maxSampleBytes {
		return &http.MaxBytesError{Limit: maxSampleBytes}
	}
	data, err := io.ReadAll(http.MaxBytesReader(rw, r.Body, maxSampleBytes))
	if err != nil {
		return err
	}
	kind, name, encoding := fromFile, r.URL.Query().Get("name"), w.options.Settings.Encoding
	if name == "" {
		kind, name, encoding = fromPaste, fromPaste, ""
	}
	if err := w.shelve(r.Context(), kind, name, data, encoding); err != nil {
		return &refusal{status: http.StatusUnprocessableEntity, Code: "unreadable", Detail: err.Error()}
	}
	reply(rw, http.StatusOK, w.samples.labels())
	return nil
}
