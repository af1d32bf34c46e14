package saf

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"marc2dspace/dspace/internal/handle"
	"marc2dspace/dspace/internal/registry"
	"marc2dspace/mapping/dc"
)

var (
	badFolderName = dc.MustKind("saf-folder-name")
	unregistered  = dc.MustKind("saf-field-unregistered")
	badDate       = dc.MustKind("saf-date")
	droppedURI    = dc.MustKind("saf-uri-dropped")
	handleRepeats = dc.MustKind("saf-handle-repeated")
)

// A Checked is the verdict on an item folder, or on a batch as a whole.
type Checked struct {
	Place    string // the folder or zip, from the path given, with slashes
	Item     *Item  // what could be read; nil for a batch
	Findings []dc.Finding
}

// Check reads every item under path, which is an item folder, a batch, a
// batch's zip, a folder of batches or a whole output folder, and calls visit
// for each, in order. An error from visit stops it.
//
// A finding of severity Error is something that this version of DSpace would
// refuse, or take and lose. A field counts as registered if it is stock, or
// in the registry.xml of the output folder that path is in; any other is
// reported once, where it first appears.
func Check(path string, v registry.Version, visit func(Checked) error) error {
	declared, err := nearestRegistry(path)
	if err != nil {
		return err
	}
	c := checker{version: v, visit: visit, known: map[string]bool{}, handles: map[string]string{}}
	for _, field := range declared {
		c.known[field.Name] = true
	}
	if err := c.walk(path); err != nil {
		return err
	}
	if !c.visited {
		return fmt.Errorf("%s: no SAF items here: no folder holds a %s", path, dublinCoreFile)
	}
	return nil
}

// nearestRegistry reads the registry in path or in the output folder above it.
func nearestRegistry(path string) ([]dc.Field, error) {
	const itemDepth = 3 // add/batch-0001/key
	for up := range itemDepth + 1 {
		name := filepath.Join(path, strings.Repeat("../", up), registry.FileName)
		file, err := os.Open(name)
		if err != nil {
			continue
		}
		fields, err := registry.Read(file)
		if err := errors.Join(err, file.Close()); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return fields, nil
	}
	return nil, nil
}

type checker struct {
	version registry.Version
	visit   func(Checked) error
	visited bool
	known   map[string]bool   // fields that are registered or already reported
	handles map[string]string // the place that first claimed each
}

func (c *checker) report(checked Checked) error {
	c.visited = true
	return c.visit(checked)
}

func (c *checker) checkItem(fsys fs.FS, dir, place string) error {
	r := itemReader{fsys: fsys, dir: dir, place: place, version: c.version}
	r.read()
	if name := r.item.Folder; strings.ContainsFunc(name, unicode.IsSpace) {
		r.found(badFolderName, "", 0, name)
	} else if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		r.found(notASCII, "", 0, name)
	}
	if first, taken := c.handles[r.item.Handle]; taken {
		r.found(handleRepeats, handleFile, 0, first)
	} else if r.item.Handle != "" {
		c.handles[r.item.Handle] = place
	}
	for _, value := range r.item.Values {
		c.checkValue(&r, value)
	}
	return c.report(Checked{place, &r.item, r.findings})
}

func (c *checker) checkValue(r *itemReader, v dc.Value) {
	switch {
	case !c.known[v.Field] && !c.version.Has(v.Field):
		c.known[v.Field] = true
		r.found(unregistered, "", 0, v.Field)
	case v.Field == "dc.date.issued" && !isDate(v.Text):
		r.found(badDate, "", 0, v.Text)
	case v.Field == "dc.identifier.uri":
		if h := handle.InURI(v.Text); h != "" && h != r.item.Handle {
			r.found(droppedURI, "", 0, v.Text)
		}
	}
}

func isDate(text string) bool {
	for _, layout := range []string{"2006", "2006-01", time.DateOnly, time.RFC3339} {
		if _, err := time.Parse(layout, text); err == nil {
			return true
		}
	}
	return false
}
