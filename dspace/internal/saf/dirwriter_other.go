//go:build !unix

package saf

import "os"

func (w *DirWriter) mkdir(name string) error { return os.Mkdir(w.path(name), 0o777) }

func (w *DirWriter) writeFile(name string, text []byte) error {
	return os.WriteFile(w.path(name), text, 0o666)
}
