package saf

import (
	"errors"
	"io"
	"os"
	"path/filepath"
)

// A DirWriter writes a batch as a folder of item folders. Add may be called
// from several goroutines at once.
type DirWriter struct{ dir *os.File }

// NewDirWriter makes the batch's folder and its parents, if need be.
func NewDirWriter(path string) (*DirWriter, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, err
	}
	dir, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return &DirWriter{dir}, nil
}

// Add writes one item folder. It never overwrites: if the folder is there
// already, the error is fs.ErrExist. Attached files are hard-linked, or copied
// where that cannot be done. Nothing is synced to disk.
func (w *DirWriter) Add(f *Folder) error {
	if err := w.mkdir(f.Name); err != nil {
		return err
	}
	for name, text := range f.Files() {
		if err := w.writeFile(f.Name+"/"+name, text); err != nil {
			return err
		}
	}
	for _, a := range f.attached {
		if err := linkOrCopy(a.path, w.path(f.Name+"/"+a.name)); err != nil {
			return err
		}
	}
	return nil
}

// Close releases the batch's folder.
func (w *DirWriter) Close() error { return w.dir.Close() }

func (w *DirWriter) path(name string) string { return filepath.Join(w.dir.Name(), name) }

func linkOrCopy(from, to string) error {
	// DSpace refuses symbolic links, and a hard link to one is another.
	from, err := filepath.EvalSymlinks(from)
	if err != nil {
		return err
	}
	if os.Link(from, to) == nil {
		return nil
	}
	copied, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(copyFile(copied, from), copied.Close())
}

func copyFile(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}
