package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A file is an input as it is stored.
type file struct {
	name  string
	size  int64 // -1 if unknown
	found bool  // in a folder, rather than named by the user
	open  func() (io.ReadCloser, error)
}

// list expands folders, in the order of their files' names.
func list(paths []string, stdin io.Reader) ([]file, error) {
	if len(paths) == 0 {
		return nil, errors.New("no input: name a file, a folder, or - for standard input")
	}
	var files []file
	for i, path := range paths {
		if path == "-" {
			if stdin == nil || slices.Contains(paths[:i], path) {
				return nil, errors.New("standard input can be read only once")
			}
			files = append(files, standardInput(stdin))
			continue
		}
		var err error
		if files, err = appendPath(files, path, nil); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func standardInput(stdin io.Reader) file {
	f := file{name: "standard input", size: -1, open: func() (io.ReadCloser, error) { return io.NopCloser(stdin), nil }}
	if redirected, ok := stdin.(*os.File); ok {
		if info, err := redirected.Stat(); err == nil && info.Mode().IsRegular() {
			f.size = info.Size()
		}
	}
	return f
}

// appendPath appends the file at path, or the files under it. It follows
// links; parents are the folders above, to which one must not lead back.
func appendPath(files []file, path string, parents []fs.FileInfo) ([]file, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, pathError(path, err)
	}
	if !info.IsDir() {
		f := file{name: path, size: info.Size(), found: parents != nil}
		f.open = func() (io.ReadCloser, error) { return os.Open(path) }
		if !info.Mode().IsRegular() {
			if f.size = -1; f.found {
				return files, nil // a pipe or a socket is read only if named
			}
		}
		return append(files, f), nil
	}
	if slices.ContainsFunc(parents, func(p fs.FileInfo) bool { return os.SameFile(p, info) }) {
		return files, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, pathError(path, err)
	}
	for _, entry := range entries {
		if isClutter(entry.Name()) {
			continue
		}
		if files, err = appendPath(files, filepath.Join(path, entry.Name()), append(parents, info)); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// pathError leaves out the name of the system call.
func pathError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// isClutter tells the names that systems and editors leave in a folder and
// that a file manager does not show.
func isClutter(name string) bool {
	switch strings.ToLower(name) {
	case ".", "..":
		return false
	case "__macosx", "thumbs.db", "desktop.ini", "$recycle.bin":
		return true
	}
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~")
}
