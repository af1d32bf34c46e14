//go:build unix

package saf

import (
	"cmp"
	"errors"
	"io/fs"

	"golang.org/x/sys/unix"
)

// A bulk run's time goes to making small files. Package os offers each one to
// the poller and resolves its whole path; here a file costs three system
// calls, relative to the batch's folder.

func (w *DirWriter) mkdir(name string) error {
	_, err := uninterrupted(func() (int, error) { return 0, unix.Mkdirat(int(w.dir.Fd()), name, 0o777) })
	return w.pathError("mkdir", name, err)
}

func (w *DirWriter) writeFile(name string, text []byte) error {
	const flags = unix.O_WRONLY | unix.O_CREAT | unix.O_EXCL | unix.O_CLOEXEC
	fd, err := uninterrupted(func() (int, error) { return unix.Openat(int(w.dir.Fd()), name, flags, 0o666) })
	if err != nil {
		return w.pathError("open", name, err)
	}
	for len(text) > 0 && err == nil {
		var n int
		n, err = uninterrupted(func() (int, error) { return unix.Write(fd, text) })
		text = text[max(n, 0):]
	}
	return w.pathError("write", name, cmp.Or(err, unix.Close(fd)))
}

func (w *DirWriter) pathError(op, name string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: op, Path: w.path(name), Err: err}
}

// uninterrupted repeats a system call that a signal cut short, as happens on
// network file systems.
func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
