// Package input turns what the user names (files, folders, archives or
// standard input) into one sequence of MARC records.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"sync/atomic"

	"marc2dspace/marc"
	"marc2dspace/marc/charset"
)

// A Record is a record that has yet to be parsed, and the file that it is from.
type Record struct {
	marc.Raw
	File string // such as "export.mrc", or "export.zip/2024/a.mrc" in an archive
}

// A Skipped is a file in a folder or an archive that is not MARC.
type Skipped struct {
	File string
	What string // such as "a PDF document"
}

// A Source gives the records of its inputs in order.
type Source struct {
	encoding *charset.Encoding
	total    int64
	done     atomic.Int64

	nextStream func() (stream, error, bool)
	stop       func()
	stream     stream
	reader     *marc.Reader
	err        error

	cleanEnds, emptyLists int
	skipped               []Skipped
}

// Open returns a Source over files and folders; "-" stands for stdin. The
// encoding is a name, or empty or "auto" to go by the bytes. Open fails at once
// if a path does not exist, but opens each file only when its turn comes.
func Open(paths []string, stdin io.Reader, encoding string) (*Source, error) {
	files, err := list(paths, stdin)
	if err != nil {
		return nil, err
	}
	return newSource(files, encoding)
}

// FromBytes returns a Source over one file that is in memory.
func FromBytes(name string, data []byte, encoding string) (*Source, error) {
	open := func() (io.ReadCloser, error) { return memoryFile{bytes.NewReader(data)}, nil }
	return newSource([]file{{name: name, size: int64(len(data)), open: open}}, encoding)
}

type memoryFile struct{ *bytes.Reader }

func (memoryFile) Close() error { return nil }

func newSource(files []file, encoding string) (*Source, error) {
	s := &Source{}
	if encoding != "" && encoding != "auto" {
		var err error
		if s.encoding, err = charset.Lookup(encoding); err != nil {
			return nil, err
		}
	}
	for _, f := range files {
		if f.size < 0 {
			s.total = 0
			break
		}
		s.total += f.size
	}
	s.nextStream, s.stop = iter.Pull2(streams(files, &s.done))
	return s, nil
}

// Next returns the next record, or io.EOF once every input has been read to its
// very end. Any other error is final and names its file. Inputs that are all
// empty lists or empty folders end in an error that is marc.ErrNoRecords.
func (s *Source) Next() (Record, error) {
	for s.err == nil {
		if s.reader == nil {
			s.err = s.advance()
			continue
		}
		raw, err := s.reader.Next()
		if err == nil {
			return Record{Raw: raw, File: s.stream.name}, nil
		}
		s.reader, s.err = nil, s.endStream(err)
	}
	return Record{}, s.err
}

func (s *Source) advance() error {
	next, err, ok := s.nextStream()
	switch {
	case !ok:
		return s.end()
	case err != nil:
		return fmt.Errorf("%s: %w", next.name, err)
	}
	if s.stream = next; next.notMARC != nil {
		return s.endStream(next.notMARC)
	}
	s.reader = marc.NewReader(next.content)
	s.reader.Encoding = s.encoding
	return nil
}

// endStream returns nil if the way a stream ended allows going on to the next.
func (s *Source) endStream(err error) error {
	var notMARC *marc.NotMARCError
	switch {
	case errors.Is(err, io.EOF):
		s.cleanEnds++
	case errors.Is(err, marc.ErrNoRecords):
		s.emptyLists++
	case errors.As(err, &notMARC) && s.stream.mayBeSkipped(notMARC):
		s.skipped = append(s.skipped, Skipped{s.stream.name, notMARC.What})
	default:
		return fmt.Errorf("%s: %w", s.stream.name, err)
	}
	return nil
}

func (s *Source) end() error {
	switch {
	case s.cleanEnds > 0:
		return io.EOF
	case s.emptyLists == 0 && len(s.skipped) > 0:
		return fmt.Errorf("no file holds MARC records: %s is %s", s.skipped[0].File, s.skipped[0].What)
	case s.stream.name == "":
		return fmt.Errorf("there are no files to read: %w", marc.ErrNoRecords)
	}
	return fmt.Errorf("%s: %w", s.stream.name, marc.ErrNoRecords)
}

// Skipped lists the files that have been passed over so far, which the user
// should be told. It is for the goroutine that calls Next, or for afterwards.
func (s *Source) Skipped() []Skipped { return s.skipped }

// Progress returns how many bytes have been read of how many, as they are on
// disk. The total is 0 if it is unknown. It is safe on any goroutine.
func (s *Source) Progress() (done, total int64) {
	if done = s.done.Load(); s.total > 0 {
		done = min(done, s.total) // an archive's directory is read more than once
	}
	return done, s.total
}

// Close releases the open file. It must not be called while Next is running.
func (s *Source) Close() error {
	s.stop()
	if s.err == nil {
		s.err = errors.New("the input is closed")
	}
	return nil
}
