package input

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"

	"marc2dspace/marc"
)

// Limits on archives. Real MARCXML shrinks 10 to 40 times, and one record
// repeated for a test about 200 times; a run of one byte shrinks 1,000 times.
const (
	maxDepth     = 4
	maxRatio     = 400
	freeSize     = 64 << 20 // that may be unpacked at any ratio
	maxUnpacked  = 64 << 30 // from one file; 600,000 theses in MARCXML take 2 GiB
	maxDirectory = 32 << 20 // a zip's list of members, which is held in memory
)

var (
	errTooDeep  = fmt.Errorf("archives nest more than %d deep; unpack it first", maxDepth)
	errTooLarge = fmt.Errorf("it unpacks to more than %d times its size or %d GiB; if that is right, unpack it first", maxRatio, maxUnpacked>>30)
	errTooMany  = fmt.Errorf("its list of files takes more than %d MiB; unpack it first", maxDirectory>>20)
)

func (u *unpacker) gzip(s stream, depth int) error {
	content, err := gzip.NewReader(s.content)
	if err != nil {
		return damaged("gzip", err)
	}
	s.content = &member{content, "gzip", u}
	if err := u.unpack(s, depth+1); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, s.content) // the checksum comes last
	return err
}

func (u *unpacker) zip(s stream, depth int) error {
	var stored io.ReaderAt = u.stored
	size := u.stored.size
	if depth > 0 || u.stored.at == nil {
		// A zip is read from its end, which a pipe does not allow.
		spool, err := os.CreateTemp("", "marc2dspace-*.zip")
		if err != nil {
			return err
		}
		defer os.Remove(spool.Name())
		defer spool.Close()
		if size, err = io.Copy(spool, s.content); err != nil {
			return err
		}
		stored = spool
	}
	limited := &directoryLimit{stored, maxDirectory}
	archive, err := zip.NewReader(limited, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written under these names
		return damaged("zip", err)
	}
	limited.left = maxUnpacked
	if what := officeDocument(archive); what != "" {
		return u.emit(stream{name: s.name, found: s.found, notMARC: &marc.NotMARCError{What: what}})
	}
	slices.SortStableFunc(archive.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	for _, f := range archive.File {
		if name, ok := memberName(s.name, f.Name); ok && f.Mode().IsRegular() {
			if err := u.report(name, u.zipMember(name, f, depth)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (u *unpacker) zipMember(name string, f *zip.File, depth int) error {
	if f.Flags&1 != 0 {
		return errors.New("it is protected by a password; unpack it first")
	}
	content, err := f.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return errors.New("it is compressed by a method other than Deflate; unpack it first")
	} else if err != nil {
		return damaged("zip", err)
	}
	defer content.Close()
	return u.unpack(stream{name: name, found: true, content: &member{content, "zip", u}}, depth+1)
}

// officeDocument says what an archive is if it is really a document.
func officeDocument(archive *zip.Reader) string {
	for _, f := range archive.File {
		switch f.Name {
		case "xl/workbook.xml", "xl/workbook.bin":
			return "an Excel spreadsheet"
		case "word/document.xml":
			return "a Word document"
		case "ppt/presentation.xml":
			return "a PowerPoint presentation"
		case "META-INF/manifest.xml":
			return "an OpenDocument spreadsheet or text"
		}
	}
	return ""
}

func (u *unpacker) tar(s stream, depth int) error {
	stored := &tarEnd{content: s.content}
	archive := tar.NewReader(stored)
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF) && !stored.reached:
			return nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath):
			return damaged("tar", err)
		}
		if name, ok := memberName(s.name, header.Name); ok && header.Typeflag == tar.TypeReg {
			content := &member{archive, "tar", u}
			if err := u.report(name, u.unpack(stream{name: name, found: true, content: content}, depth+1)); err != nil {
				return err
			}
		}
	}
}

// A tarEnd notes whether a read found nothing left. archive/tar stops at the
// blocks that close an archive, but also takes their absence for a clean end.
type tarEnd struct {
	content io.Reader
	reached bool
}

func (t *tarEnd) Read(p []byte) (int, error) {
	n, err := t.content.Read(p)
	t.reached = errors.Is(err, io.EOF) && n < len(p)
	return n, err
}

// memberName returns a name for messages, and false for clutter.
func memberName(archive, name string) (string, bool) {
	if slices.ContainsFunc(strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' }), isClutter) {
		return "", false
	}
	if !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		name = strings.Trim(strconv.Quote(name), `"`)
	}
	return archive + "/" + strings.TrimPrefix(name, "./"), true
}

// A member reads what comes out of an archive, within the limits.
type member struct {
	content io.Reader
	kind    string
	u       *unpacker
}

func (m *member) Read(p []byte) (int, error) {
	n, err := m.content.Read(p)
	if m.u.unpacked += int64(n); m.u.unpacked > min(maxUnpacked, freeSize+maxRatio*m.u.stored.read) {
		return n, errTooLarge
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(m.kind, err)
	}
	return n, err
}

// damaged does not wrap its cause, which may be io.EOF: that would look like a
// clean end.
func damaged(kind string, err error) error {
	if errors.Is(err, errTooLarge) || errors.Is(err, errTooMany) {
		return err
	}
	return fmt.Errorf("the %s archive is cut short or damaged (%s)", kind, err.Error())
}

// A directoryLimit stops a zip from listing more members than memory can hold.
type directoryLimit struct {
	stored io.ReaderAt
	left   int64
}

func (d *directoryLimit) ReadAt(p []byte, offset int64) (int, error) {
	if d.left -= int64(len(p)); d.left < 0 {
		return 0, errTooMany
	}
	return d.stored.ReadAt(p, offset)
}
