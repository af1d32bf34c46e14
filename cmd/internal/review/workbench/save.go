package workbench

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// save writes what the draft changes in the given profile's folder and
// settings file, and returns the paths. Edits to a built-in profile are left.
func (w *Workbench) save(_ context.Context, d draft) ([]string, error) {
	w.saving.Lock()
	defer w.saving.Unlock()
	t, err := w.try(d)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	var stale []string
	if own := t.disk.own(); !own.BuiltIn {
		for name, edited := range d.Sheets {
			held, former := own.file(name)
			if files[own.Path(held)] = t.sheets[held]; digest(former) != edited.Base {
				stale = append(stale, own.Path(held))
			}
		}
	}
	if path := w.settingsPath(); path != "" && len(d.Settings) > 0 {
		if digest(t.disk.settings) != d.SettingsBase {
			stale = append(stale, path)
		}
		text := t.settingsFile
		if t.disk.settings == nil && w.options.Settings.Path == "" {
			if text, err = w.starter(t); err != nil {
				return nil, err
			}
		} else if target, err := filepath.EvalSymlinks(path); err == nil && path == w.options.Settings.Path {
			path = target
		}
		files[path] = text
	}
	switch {
	case len(stale) > 0:
		slices.Sort(stale)
		return nil, &refusal{status: http.StatusConflict, Code: "changed-on-disk", Detail: strings.Join(stale, ", ")}
	case len(files) == 0:
		return nil, badRequest("there is nothing that can be saved")
	}
	if err := replaceFiles(files); err != nil {
		return nil, &refusal{status: http.StatusInternalServerError, Code: "not-saved", Detail: err.Error()}
	}
	return slices.Sorted(maps.Keys(files)), nil
}

// replaceFiles writes every file under a temporary name before it renames any,
// so that a full disk changes nothing and no file is ever seen half written.
func replaceFiles(files map[string][]byte) error {
	staged := map[string]string{}
	defer func() {
		for _, temporary := range staged {
			os.Remove(temporary)
		}
	}()
	paths := slices.Sorted(maps.Keys(files))
	for _, path := range paths {
		mode := os.FileMode(0o644)
		if info, err := os.Stat(path); err == nil {
			// Find out now if it is read-only or, on Windows, open in a spreadsheet.
			former, err := os.OpenFile(path, os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			former.Close()
			mode = info.Mode().Perm()
		}
		file, err := os.CreateTemp(filepath.Dir(path), ".saving-*")
		if err != nil {
			return err
		}
		staged[path] = file.Name()
		_, err = file.Write(files[path])
		if err := cmp.Or(err, file.Chmod(mode), file.Sync(), file.Close()); err != nil {
			return err
		}
	}
	for _, path := range paths {
		if err := os.Rename(staged[path], path); err != nil {
			return err
		}
		delete(staged, path)
	}
	return nil
}
