package workbench

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
)

// A draft is the cataloguer's unsaved edits. The zero draft is the given
// profile as it is saved.
type draft struct {
	Profile string                 `json:"profile"`
	Sheets  map[string]editedSheet `json:"sheets"`
	// Settings holds those that were changed. One with no values is cleared.
	Settings     map[string][]string `json:"settings"`
	SettingsBase string              `json:"settingsBase"`
}

type editedSheet struct {
	Base string     `json:"base"` // the digest of the file when editing began
	Rows [][]string `json:"rows"`
}

// runSettings are the program's own settings that a draft may change. The
// others name files or hosts, or do not bear on an item.
var runSettings = []profile.Declaration{
	{Name: "dspace_version", Type: "text", Choices: []string{"6", "7", "8", "9", "10"}},
	{Name: "strict", Type: "yes-no"},
}

var settingName = regexp.MustCompile(`^[\pL\pN_]+(\.[\pL\pN_]+)*$`)

func mayChange(name string) bool {
	return settingName.MatchString(name) && name == strings.ToLower(name) && (!slices.Contains(settings.Names(), name) ||
		slices.ContainsFunc(runSettings, func(d profile.Declaration) bool { return d.Name == name }))
}

// settingValues returns the values of the settings that a draft may change.
func settingValues(s *settings.Settings) map[string][]string {
	values := map[string][]string{"dspace_version": {s.DSpace.String()}}
	if s.Strict {
		values["strict"] = []string{"yes"}
	}
	for _, site := range s.Site {
		if len(site.Values) > 0 {
			values[site.Name] = site.Values
		}
	}
	return values
}

// A trial is a draft laid over the saved files, checked and ready to map.
type trial struct {
	key      string // equal for trials that map alike
	disk     *snapshot
	profile  *profile.Profile
	settings *settings.Settings

	// What saving would write.
	sheets       map[string][]byte
	settingsFile []byte
}

// A trialError is the faults of a draft, with the settings that stand at their lines.
type trialError struct {
	error
	settingAt map[problem.Place]string
}

func (e *trialError) Unwrap() error { return e.error }

func (w *Workbench) try(d draft) (*trial, error) {
	disk, err := w.snapshot(d.Profile)
	if err != nil {
		return nil, err
	}
	return w.tryOn(disk, d)
}

func (w *Workbench) tryOn(disk *snapshot, d draft) (*trial, error) {
	t := &trial{key: w.trialKey(disk, d), disk: disk}
	if known, ok := w.profiles.get(t.key); ok {
		return known, nil
	}
	var err error
	if t.sheets, err = d.sheetFiles(disk); err != nil {
		return nil, err
	}
	if t.settingsFile, err = w.editSettings(disk.settings, d.Settings); err != nil {
		return nil, err
	}
	if t.settings, err = w.parseSettings(t.settingsFile); err != nil {
		return nil, err
	}
	folder := disk.own().Folder
	folder.Files = overlay{folder.Files, t.sheets}
	if t.profile, err = profile.Load(folder, t.settings.ProfileOptions()); err != nil {
		located := &trialError{err, map[problem.Place]string{}}
		for _, s := range t.settings.Site {
			located.settingAt[s.Place] = s.Name
		}
		return nil, located
	}
	w.profiles.put(t.key, t)
	return t, nil
}

func (w *Workbench) trialKey(disk *snapshot, d draft) string {
	key := fmt.Appendln(nil, time.Now().Format(time.DateOnly), digest(disk.settings))
	if people, err := os.Stat(w.options.Settings.People); err == nil {
		key = fmt.Appendln(key, people.Size(), people.ModTime())
	}
	for _, l := range disk.layers {
		key = fmt.Appendln(key, l.Name)
		for _, name := range slices.Sorted(maps.Keys(l.files)) {
			key = fmt.Appendln(key, name, digest(l.files[name]))
		}
	}
	if len(d.Sheets)+len(d.Settings) > 0 {
		edits, _ := json.Marshal(d) // texts only
		key = append(key, edits...)
	}
	return digest(key)
}

// sheetFiles returns the edited sheets as files, under the names that the folder has for them.
func (d draft) sheetFiles(disk *snapshot) (map[string][]byte, error) {
	files := map[string][]byte{}
	for name, edited := range d.Sheets {
		if !isEditable(name) {
			return nil, badRequest(name + " cannot be edited here")
		}
		name, former := disk.own().file(name)
		files[name] = writeRows(edited.Rows, name, former)
	}
	return files, nil
}

func (w *Workbench) editSettings(file []byte, changes map[string][]string) ([]byte, error) {
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		if !mayChange(name) {
			return nil, badRequest("the setting " + name + " cannot be changed here")
		}
		values := slices.DeleteFunc(slices.Clone(changes[name]), func(v string) bool { return strings.TrimSpace(v) == "" })
		var err error
		if file, err = settings.Edit(cmp.Or(w.settingsPath(), settings.FileName), file, name, values); err != nil {
			return nil, err
		}
	}
	return file, nil
}

func (w *Workbench) parseSettings(file []byte) (*settings.Settings, error) {
	s, err := settings.Parse(cmp.Or(w.settingsPath(), settings.FileName), file)
	if err == nil && w.options.Flags != nil {
		err = w.options.Flags(s)
	}
	return s, err
}

// starter returns the site.yaml that init would write, with the trial's settings filled in.
func (w *Workbench) starter(t *trial) ([]byte, error) {
	return w.editSettings(settings.Starter(t.profile, t.settings.Lang()), settingValues(t.settings))
}

// A question asks about a sample under a draft.
type question struct {
	Draft  draft `json:"draft"`
	Sample int   `json:"sample"`
}

func (w *Workbench) consider(q question) (*trial, *sample, error) {
	s, err := w.samples.find(q.Sample)
	if err != nil {
		return nil, nil, err
	}
	t, err := w.try(q.Draft)
	return t, s, err
}
