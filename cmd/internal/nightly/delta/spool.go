package delta

import (
	"bufio"
	"encoding/gob"
	"io"
	"os"
	"slices"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// A spool holds the records that may change something until the input has
// ended, since any of them may yet be followed by a newer one with its key.
// It is a file because on a first night that is the whole catalogue.
type spool struct {
	file    *os.File
	buffer  *bufio.Writer
	encoder *gob.Encoder
	n       int32
	kinds   []*dc.Kind // the findings' kinds stay in memory
}

// spooled is an output.Entry without its pointers to shared data.
type spooled struct {
	Place    output.Place
	Outcome  output.Outcome
	Key      string
	Values   []dc.Value
	Facts    dc.Facts
	Findings []spooledFinding
	Record   marc.Record
	Raw      []byte
	Files    []fulltext.File
}

type spooledFinding struct {
	Kind         int
	Severity     dc.Severity
	Place, Value string
}

func newSpool(file *os.File) *spool {
	buffer := bufio.NewWriterSize(file, 128<<10)
	return &spool{file: file, buffer: buffer, encoder: gob.NewEncoder(buffer)}
}

// put returns the entry's number, counted from 1.
func (s *spool) put(e *output.Entry) (int32, error) {
	record := spooled{
		Place: e.Place, Outcome: e.Outcome, Key: e.Item.Key, Values: slices.Clone(e.Item.Values), Facts: e.Item.Facts,
		Record: *e.Record, Raw: e.Raw, Files: e.Fulltext.Files,
	}
	for i := range record.Values {
		record.Values[i].Origin = nil
	}
	record.Record.Notices = nil
	for _, f := range e.Item.Findings {
		kind := slices.Index(s.kinds, f.Kind)
		if kind < 0 {
			kind, s.kinds = len(s.kinds), append(s.kinds, f.Kind)
		}
		record.Findings = append(record.Findings, spooledFinding{kind, f.Severity, f.Place, f.Value})
	}
	s.n++
	return s.n, s.encoder.Encode(&record)
}

// each visits the entries in the order in which they were put.
func (s *spool) each(visit func(n int32, e *output.Entry) error) error {
	if err := s.buffer.Flush(); err != nil {
		return err
	}
	if _, err := s.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	decoder := gob.NewDecoder(bufio.NewReaderSize(s.file, 128<<10))
	var e output.Entry
	for n := range s.n {
		var record spooled
		if err := decoder.Decode(&record); err != nil {
			return err
		}
		e.Place, e.Outcome, e.Record, e.Raw = record.Place, record.Outcome, &record.Record, record.Raw
		e.Item = &dc.Item{Key: record.Key, Values: record.Values, Facts: record.Facts}
		e.Fulltext, e.Change = fulltext.Match{Files: record.Files}, nil
		for _, f := range record.Findings {
			e.Item.Findings = append(e.Item.Findings, dc.Finding{Kind: s.kinds[f.Kind], Severity: f.Severity, Place: f.Place, Value: f.Value})
		}
		if err := visit(n+1, &e); err != nil {
			return err
		}
	}
	return nil
}
