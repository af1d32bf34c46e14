package input

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
	"path"
	"strings"
	"sync/atomic"

	"marc2dspace/marc"
)

// A stream is the content of one file, out of its archives. It can be read
// until the next stream is asked for.
type stream struct {
	name    string
	found   bool // in a folder or an archive, rather than named by the user
	content io.Reader
	notMARC *marc.NotMARCError // set, in place of content, if that is already known
}

// mayBeSkipped reports whether a file that is not MARC is just a neighbour of
// the exports, like a README. One that the user named, or whose name says it is
// an export, or that may hide one, must stop the run: a later step could take
// its records for withdrawn.
func (s stream) mayBeSkipped(e *marc.NotMARCError) bool {
	switch path.Ext(strings.TrimSuffix(strings.ToLower(s.name), ".gz")) {
	case ".mrc", ".marc", ".marc21", ".marcxml", ".mrk", ".mrk8", ".iso", ".iso2709", ".seq",
		".zip", ".tar", ".tgz", ".7z", ".rar", ".bz2", ".xz", ".zst":
		return false
	case ".xml", ".json", ".jsonl", ".ndjson", ".dat": // these have other uses
		return s.found && !e.FailedExport
	}
	return s.found
}

// An unpacker walks one file and the archives in it.
type unpacker struct {
	yield    func(stream, error) bool
	stored   *counter // the file on disk
	unpacked int64    // bytes that came out of its archives
}

// errStopped unwinds the walk once its consumer has had enough, or an error.
var errStopped = errors.New("stopped")

func streams(files []file, done *atomic.Int64) iter.Seq2[stream, error] {
	return func(yield func(stream, error) bool) {
		for _, f := range files {
			u := unpacker{yield: yield}
			if u.report(f.name, u.file(f, done)) != nil {
				return
			}
		}
	}
}

func (u *unpacker) file(f file, done *atomic.Int64) error {
	content, err := f.open()
	if err != nil {
		return errors.Unwrap(pathError(f.name, err))
	}
	defer content.Close()
	before := done.Load()
	u.stored = &counter{source: content, done: done}
	if at, ok := content.(io.ReaderAt); ok && f.size >= 0 {
		u.stored.at, u.stored.size = at, f.size
	}
	err = u.unpack(stream{name: f.name, found: f.found, content: u.stored}, 0)
	if err == nil && f.size >= 0 {
		done.Store(before + f.size) // a skipped file is not read to its end
	}
	return err
}

// report hands an error over under the name of the innermost file.
func (u *unpacker) report(name string, err error) error {
	if err == nil {
		return nil
	}
	if !errors.Is(err, errStopped) {
		u.yield(stream{name: name}, err)
	}
	return errStopped
}

func (u *unpacker) emit(s stream) error {
	if !u.yield(s, nil) {
		return errStopped
	}
	return nil
}

// unpack yields s, or what is in it if it is an archive, depth archives deep.
func (u *unpacker) unpack(s stream, depth int) error {
	buffered := bufio.NewReader(s.content)
	head, err := buffered.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	var open func(stream, int) error
	switch s.content = buffered; {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		open = u.gzip
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("PK\x05\x06")):
		open = u.zip
	case len(head) == 512 && string(head[257:262]) == "ustar" && head[99] == 0:
		open = u.tar
	default:
		return u.emit(s)
	}
	if depth == maxDepth {
		return errTooDeep
	}
	return open(s, depth)
}

// A counter counts the bytes read from a stored file.
type counter struct {
	source io.Reader
	at     io.ReaderAt // nil for a pipe
	size   int64
	read   int64
	done   *atomic.Int64
}

func (c *counter) Read(p []byte) (int, error) { return c.count(c.source.Read(p)) }

func (c *counter) ReadAt(p []byte, offset int64) (int, error) { return c.count(c.at.ReadAt(p, offset)) }

func (c *counter) count(n int, err error) (int, error) {
	c.read += int64(n)
	c.done.Add(int64(n))
	return n, err
}
