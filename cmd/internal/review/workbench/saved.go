package workbench

import (
	"context"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

// savedFiles is what the page's editors start from.
type savedFiles struct {
	Profile string  `json:"profile"`
	BuiltIn bool    `json:"builtIn"`
	Prefix  string  `json:"prefix"` // of the paths of the profile's own files
	Sheets  []*grid `json:"sheets"`

	SettingsPath   string         `json:"settingsPath"`
	SettingsDigest string         `json:"settingsDigest"`
	Settings       []settingEntry `json:"settings"`
}

// A settingEntry is one control of the settings form.
type settingEntry struct {
	Name    string   `json:"name"`
	Type    string   `json:"type"`
	Choices []string `json:"choices,omitempty"`
	Example string   `json:"example"`
	Help    dc.Text  `json:"help"`
	Values  []string `json:"values"`
	Flag    string   `json:"flag,omitempty"` // the flag that overrides it
}

func (w *Workbench) saved(_ context.Context, d draft) (*savedFiles, error) {
	disk, err := w.snapshot(d.Profile)
	if err != nil {
		return nil, err
	}
	s, err := w.parseSettings(disk.settings)
	if err != nil {
		return nil, err
	}
	own := disk.own()
	files := &savedFiles{
		Profile: own.Name, BuiltIn: own.BuiltIn, Prefix: strings.TrimSuffix(own.Path("x"), "x"), Sheets: disk.grids(),
		SettingsPath: w.settingsPath(), SettingsDigest: digest(disk.settings),
	}
	values := settingValues(s)
	for _, d := range slices.Concat(disk.declarations(), runSettings) {
		entry := settingEntry{d.Name, d.Type, d.Choices, d.Example, d.Help, append([]string{}, values[d.Name]...), ""}
		if place := s.Place(d.Name).File; strings.HasPrefix(place, "--") {
			entry.Flag = place
		}
		files.Settings = append(files.Settings, entry)
	}
	return files, nil
}

// declarations returns the profile's settings or, while its table has faults,
// those of the nearest profile that loads.
func (s *snapshot) declarations() []profile.Declaration {
	fallback, _ := profile.Open(profile.Default) // built in
	for _, l := range append(slices.Clip(s.layers), layer{Folder: fallback}) {
		if p, err := profile.Load(l.Folder, settings.Defaults().ProfileOptions()); err == nil {
			return p.Declarations()
		}
	}
	return nil
}
