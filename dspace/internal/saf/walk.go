package saf

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"marc2dspace/mapping/dc"
)

var (
	badZip       = dc.MustKind("saf-zip")
	badZipLayout = dc.MustKind("saf-zip-layout")
)

// batchDepth is how far below the path given batches are looked for. An output
// folder has them two levels down.
const batchDepth = 3

// undoPrefix marks the folder that itemupdate leaves beside a batch. It is no
// batch to import, and is checked only when it is named.
const undoPrefix = "undo_"

// walk finds out what kind of thing root is, and checks it.
func (c *checker) walk(root string) error {
	info, err := os.Stat(root)
	if err != nil {
		return err
	}
	place := filepath.ToSlash(filepath.Clean(root))
	if !info.IsDir() {
		return c.walkZip(root, place)
	}
	if isItem(root) {
		absolute, err := filepath.Abs(root)
		if err != nil {
			return err
		}
		return c.checkItem(os.DirFS(filepath.Dir(absolute)), filepath.Base(absolute), place)
	}
	return c.walkDir(root, place, batchDepth)
}

// walkDir checks dir as a batch if it holds an item, and else looks inside it.
func (c *checker) walkDir(dir, place string, depth int) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return isItem(filepath.Join(dir, e.Name())) }) {
		return c.walkBatch(os.DirFS(dir), ".", place)
	}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() && depth > 0 && !strings.HasPrefix(name, undoPrefix) {
			err = c.walkDir(filepath.Join(dir, name), path.Join(place, name), depth-1)
		} else if strings.EqualFold(path.Ext(name), ".zip") {
			err = c.walkZip(filepath.Join(dir, name), path.Join(place, name))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isItem(dir string) bool {
	return slices.ContainsFunc([]string{dublinCoreFile, contentsFile}, func(name string) bool {
		info, err := os.Stat(filepath.Join(dir, name))
		return err == nil && !info.IsDir()
	})
}

// walkBatch checks every folder in dir, since DSpace takes each for an item.
func (c *checker) walkBatch(fsys fs.FS, dir, place string) error {
	entries, err := fs.ReadDir(fsys, dir)
	if err != nil {
		return fmt.Errorf("%s: %w", place, err)
	}
	for _, entry := range entries {
		item := path.Join(dir, entry.Name())
		if info, err := fs.Stat(fsys, item); err == nil && !info.IsDir() {
			continue
		}
		if err := c.checkItem(fsys, item, path.Join(place, item)); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) walkZip(name, place string) error {
	refuse := func(kind *dc.Kind, value string) error {
		return c.report(Checked{Place: place, Findings: []dc.Finding{kind.At(place, value)}})
	}
	archive, err := zip.OpenReader(name)
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return err
	} else if err != nil {
		return refuse(badZip, err.Error())
	}
	defer archive.Close()
	root, stray := zipRoot(archive.File)
	if stray != "" {
		return refuse(badZipLayout, stray)
	}
	return c.walkBatch(archive, root, place)
}

// zipRoot returns the folder that DSpace takes for the batch: the first part
// of the first name that has three. stray is an entry that spoils the layout.
func zipRoot(entries []*zip.File) (root, stray string) {
	root = "."
	if i := slices.IndexFunc(entries, func(e *zip.File) bool {
		return !strings.HasSuffix(e.Name, "/") && strings.Count(e.Name, "/") >= 2
	}); i >= 0 {
		root, _, _ = strings.Cut(entries[i].Name, "/")
	}
	for _, entry := range entries {
		if !fs.ValidPath(strings.TrimSuffix(entry.Name, "/")) {
			return root, entry.Name
		}
		if path.Base(entry.Name) == dublinCoreFile && (path.Dir(entry.Name) == "." || path.Dir(path.Dir(entry.Name)) != root) {
			return root, entry.Name
		}
	}
	return root, ""
}
