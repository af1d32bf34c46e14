package saf

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// ReadPlain reads the item folder at path. Plain says that it holds no more than
// Render writes: values, and files for the original bundle with no other option.
func ReadPlain(path string) (item *Item, plain bool, err error) {
	if item, err = ReadItem(os.DirFS(filepath.Dir(path)), filepath.Base(path)); err != nil {
		return nil, false, err
	}
	var rendered strings.Builder
	for _, file := range item.Files {
		if FileName(file.Name) != file.Name {
			return item, false, nil
		}
		rendered.WriteString(file.Name + plainOptions)
	}
	contents, err := os.ReadFile(filepath.Join(path, contentsFile))
	plain = err == nil && string(contents) == rendered.String()
	for _, name := range []string{handleFile, relationshipsFile} {
		if _, err := os.Lstat(filepath.Join(path, name)); err == nil {
			plain = false
		}
	}
	return item, plain, nil
}

// LinkItem puts the item folder at path in a batch too, under the same name. Its
// files are hard-linked, or copied where that cannot be done.
func LinkItem(path, batch string) error {
	target := filepath.Join(batch, filepath.Base(path))
	return fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(target, name), 0o777)
		}
		return linkOrCopy(filepath.Join(path, name), filepath.Join(target, name))
	})
}
