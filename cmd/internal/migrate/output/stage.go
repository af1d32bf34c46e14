package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// ErrExists is returned, wrapped, when the output folder holds something and
// Force is not set.
var ErrExists = errors.New("already exists and is not empty; choose another folder, or replace the earlier output with --force")

// stagePrefix opens the name of every temporary folder.
const stagePrefix = ".marc2dspace-unfinished-"

// A stage is the temporary folder in which an output is built. It stands
// beside a target that does not exist yet, and is renamed to it. It stands
// inside a target that does exist, since that may be a mount point, the
// working directory or a folder with the user's own files.
type stage struct {
	target string
	force  bool
	root   string
	lock   *flock.Flock // held for as long as the process lives
}

func newStage(target string, force bool) (*stage, error) {
	home := target
	switch info, err := os.Stat(target); {
	case errors.Is(err, fs.ErrNotExist):
		home = filepath.Dir(target)
	case err != nil:
		return nil, err
	case !info.IsDir():
		return nil, fmt.Errorf("%s is a file; the output must be a folder", target)
	}
	sweep(filepath.Dir(target))
	sweep(target)
	if _, err := replaceable(target, force); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(home, 0o777); err != nil {
		return nil, err
	}
	root, err := os.MkdirTemp(home, stagePrefix)
	if err != nil {
		return nil, fmt.Errorf("cannot write in %s: %w", home, errors.Unwrap(err))
	}
	s := &stage{target: target, force: force, root: root, lock: flock.New(filepath.Join(root, "lock"))}
	// A file system without locks is no reason to stop. There, no run can
	// tell that this stage was abandoned, and none removes it.
	_ = s.lock.Lock()
	if err := os.Mkdir(s.path(""), 0o777); err != nil {
		return nil, errors.Join(err, s.remove())
	}
	return s, nil
}

// path returns the place of an output file, named with slashes.
func (s *stage) path(name string) string {
	return filepath.Join(s.root, "new", filepath.FromSlash(name))
}

func (s *stage) remove() error {
	s.lock.Close()
	return os.RemoveAll(s.root)
}

// sweep removes the stages in dir whose runs have died. It spares a young one
// without a "new" folder, which may be about to be locked.
func sweep(dir string) {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read has none
	for _, entry := range entries {
		root := filepath.Join(dir, entry.Name())
		if !strings.HasPrefix(entry.Name(), stagePrefix) || !entry.IsDir() {
			continue
		}
		if info, err := entry.Info(); err != nil || !exists(filepath.Join(root, "new")) && time.Since(info.ModTime()) < time.Minute {
			continue
		}
		lock := flock.New(filepath.Join(root, "lock"))
		if free, _ := lock.TryLock(); free {
			lock.Close()
			os.RemoveAll(root)
		}
	}
}

// publish gives the output its name. Within an existing folder the summary
// leaves first and arrives last, so that nothing in between looks finished.
// The inventory and the manifest leave last and arrive first, so that a later
// run can tell which files are ours wherever this one was killed.
func (s *stage) publish(names []string) error {
	if !exists(s.target) {
		return os.Rename(s.path(""), s.target)
	}
	old, err := replaceable(s.target, s.force)
	if err != nil {
		return err
	}
	if err := s.checkRoom(names, old); err != nil {
		return err
	}
	for i := len(old) - 1; i >= 0; i-- {
		if err := move(s.target, filepath.Join(s.root, "old"), old[i]); err != nil {
			return err
		}
		if parent := filepath.Dir(filepath.FromSlash(old[i])); parent != "." {
			os.Remove(filepath.Join(s.target, parent)) // succeeds once it is empty
		}
	}
	for _, name := range names {
		if err := move(s.path(""), s.target, name); err != nil {
			return err
		}
	}
	return nil
}

// checkRoom refuses to put a file of ours in the place of the user's.
func (s *stage) checkRoom(names, old []string) error {
	leaving := make(map[string]bool, len(old))
	for _, name := range old {
		leaving[name] = true
	}
	for _, name := range names {
		if path := filepath.Join(s.target, filepath.FromSlash(name)); !leaving[name] && exists(path) {
			return fmt.Errorf("%s is in the way and marc2dspace did not write it; move it, or choose another folder", path)
		}
	}
	return nil
}

func move(from, to, name string) error {
	name = filepath.FromSlash(name)
	if err := os.MkdirAll(filepath.Dir(filepath.Join(to, name)), 0o777); err != nil {
		return err
	}
	return os.Rename(filepath.Join(from, name), filepath.Join(to, name))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
