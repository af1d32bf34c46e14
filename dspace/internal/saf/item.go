package saf

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"marc2dspace/dspace/internal/handle"
	"marc2dspace/dspace/internal/registry"
	"marc2dspace/mapping/dc"
)

// OriginalBundle is the bundle that holds an item's own files.
const OriginalBundle = "ORIGINAL"

// maxControlFile bounds the memory that reading one folder takes. A thesis's
// dublin_core.xml has a few kilobytes.
const maxControlFile = 16 << 20

const byteOrderMark = "\uFEFF"

// An Item is what an item folder holds, as DSpace would read it.
type Item struct {
	Folder string     // the folder's name
	Handle string     // from the handle file, which exports have
	Values []dc.Value // dublin_core.xml first; texts as StoredText has them
	Files  []File
}

// A File is a line of a contents file.
type File struct{ Name, Bundle string }

var (
	noDublinCore   = dc.MustKind("saf-no-dublin-core")
	unreadable     = dc.MustKind("saf-unreadable")
	unexpectedFile = dc.MustKind("saf-unexpected-file")
	badCollections = dc.MustKind("saf-collections")
	badHandle      = dc.MustKind("saf-handle")
	handleFixed    = dc.MustKind("saf-handle-file")
	badRelation    = dc.MustKind("saf-relationship")
	needsNewer     = dc.MustKind("saf-needs-7")
	hasBOM         = dc.MustKind("saf-bom")
	notASCII       = dc.MustKind("saf-not-ascii")
)

var uuidPattern = regexp.MustCompile(`^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$`)

// ReadItem reads the item folder dir of fsys, which may be os.DirFS or a zip.
// It fails if the metadata cannot be read; Check finds the other faults.
func ReadItem(fsys fs.FS, dir string) (*Item, error) {
	r := itemReader{fsys: fsys, dir: dir, place: dir, version: registry.V6} // which takes a DOCTYPE
	r.read()
	for _, f := range r.findings {
		if f.Kind == noDublinCore || f.Kind == unreadable || f.Kind == badXML {
			return nil, errors.New(f.Message(dc.English))
		}
	}
	return &r.item, nil
}

// An itemReader reads one item folder the way DSpace does, and notes what
// DSpace would refuse or lose.
type itemReader struct {
	fsys    fs.FS
	dir     string
	place   string // dir as findings name it
	version registry.Version

	item     Item
	findings []dc.Finding
}

// found notes a finding in a file of the folder; line may be 0.
func (r *itemReader) found(kind *dc.Kind, file string, line int, value string) {
	place := path.Join(r.place, file)
	if line > 0 {
		place = fmt.Sprintf("%s:%d", place, line)
	}
	r.findings = append(r.findings, kind.At(place, value))
}

func (r *itemReader) read() {
	r.item.Folder = path.Base(r.dir)
	entries, err := fs.ReadDir(r.fsys, r.dir)
	if err != nil {
		r.found(unreadable, "", 0, err.Error())
		return
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name })
	}
	if !has(dublinCoreFile) {
		r.found(noDublinCore, "", 0, "")
		return
	}
	r.readMetadata(dublinCoreFile)
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, metadataPrefix):
			r.readMetadata(name)
		case name == contentsFile:
			r.readContents()
		case name == handleFile:
			r.readHandle()
		case name == collectionsFile:
			r.readCollections()
		case name == relationshipsFile:
			r.readRelationships()
		}
	}
	if !has(contentsFile) {
		r.checkUnlisted(entries)
	}
}

func (r *itemReader) readFile(name string) ([]byte, bool) {
	text, err := readBounded(r.fsys, path.Join(r.dir, name))
	if err != nil {
		r.found(unreadable, name, 0, err.Error())
	}
	return text, err == nil
}

func readBounded(fsys fs.FS, name string) ([]byte, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxControlFile+1))
	if len(text) > maxControlFile {
		return nil, fmt.Errorf("larger than %d MiB", maxControlFile>>20)
	}
	return text, err
}

// readLines reads one of the files that DSpace decodes in the JVM's default
// character set, and whose lines it does not trim.
func (r *itemReader) readLines(name string) []string {
	data, _ := r.readFile(name)
	text, marked := strings.CutPrefix(string(data), byteOrderMark)
	if marked {
		r.found(hasBOM, name, 1, "")
	}
	var lines []string
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, "\r\n")
		lines = append(lines, line)
		if strings.ContainsFunc(line, func(r rune) bool { return r >= utf8.RuneSelf }) {
			r.found(notASCII, name, len(lines), line)
		}
	}
	return lines
}

// checkUnlisted applies the rule for a folder that has no contents file.
func (r *itemReader) checkUnlisted(entries []fs.DirEntry) {
	for _, entry := range entries {
		name := entry.Name()
		if !isControlFile(name) || r.version == registry.V6 && (name == collectionsFile || name == relationshipsFile) {
			r.found(unexpectedFile, "", 0, name)
		}
	}
}

func (r *itemReader) readHandle() {
	lines := r.readLines(handleFile)
	if len(lines) == 0 {
		return
	}
	if !handle.Valid(lines[0]) {
		r.found(badHandle, handleFile, 1, lines[0])
		return
	}
	r.item.Handle = lines[0]
	r.found(handleFixed, handleFile, 0, lines[0])
}

func (r *itemReader) readCollections() {
	lines := r.readLines(collectionsFile)
	if len(lines) == 0 {
		r.found(badCollections, collectionsFile, 0, "")
	}
	for i, line := range lines {
		if !handle.Valid(line) && !uuidPattern.MatchString(line) {
			r.found(badCollections, collectionsFile, i+1, line)
		}
	}
}

func (r *itemReader) readRelationships() {
	if r.version == registry.V6 {
		r.found(needsNewer, "", 0, relationshipsFile)
		return
	}
	for i, line := range r.readLines(relationshipsFile) {
		words := strings.Fields(line)
		if len(words) == 1 || len(words) > 1 && !strings.HasPrefix(words[0], "relation.") {
			r.found(badRelation, relationshipsFile, i+1, line)
		}
	}
}
