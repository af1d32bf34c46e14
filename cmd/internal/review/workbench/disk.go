package workbench

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/profile"
)

// A snapshot is a profile and the settings file as they are saved.
type snapshot struct {
	layers   []layer // the profile's own first
	settings []byte  // nil if there is no such file
}

type layer struct {
	profile.Folder
	files map[string][]byte
}

// file finds a file whatever the case of its name, as a profile does.
func (l layer) file(name string) (string, []byte) {
	for held, data := range l.files {
		if strings.EqualFold(held, name) {
			return held, data
		}
	}
	return name, nil
}

// settingsPath returns where the settings are saved, or "" if nowhere.
func (w *Workbench) settingsPath() string {
	if w.options.Settings.Path != "" || w.given.BuiltIn {
		return w.options.Settings.Path
	}
	return filepath.Join(w.given.Name, settings.FileName)
}

// snapshot reads the given profile, which "" also names, or a built-in one.
func (w *Workbench) snapshot(name string) (*snapshot, error) {
	folder := w.given
	if name != "" && name != folder.Name {
		if !slices.Contains(profile.Names(), name) {
			return nil, badRequest("no such profile: " + name)
		}
		folder, _ = profile.Open(name) // built in
	}
	folders, err := folder.Lineage()
	if err != nil {
		return nil, err
	}
	s := &snapshot{}
	for _, f := range folders {
		files, err := f.Copy()
		if err != nil {
			return nil, err
		}
		s.layers = append(s.layers, layer{f, files})
	}
	if path := w.settingsPath(); path != "" {
		if s.settings, err = os.ReadFile(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return s, nil
}

func (s *snapshot) own() layer { return s.layers[0] }

// grids returns the profile's own sheets, the tables that it extends, and the
// lists that it inherits. A file that is no sheet is left out: if the table
// needs it, that is a fault of the table's.
func (s *snapshot) grids() []*grid {
	var grids []*grid
	seen := map[string]bool{}
	for depth, l := range s.layers {
		for _, name := range slices.Sorted(maps.Keys(l.files)) {
			folded := strings.ToLower(name)
			hidden := depth > 0 && folded != profile.MappingFile && (seen[folded] || keyHeadings[folded] != "")
			if seen[folded] = true; hidden || !isEditable(name) {
				continue
			}
			g, err := readGrid(l.Folder, name, l.files[name])
			if err != nil {
				continue
			}
			if depth == 0 {
				g.Digest = digest(l.files[name])
			} else {
				g.From = l.Name
			}
			grids = append(grids, g)
		}
	}
	if _, table := s.own().file(profile.MappingFile); table == nil { // the profile only swaps lists
		g, _ := readGrid(s.own().Folder, profile.MappingFile, []byte(strings.Join(tableColumns, ",")))
		grids = append(grids, g)
	}
	return grids
}
