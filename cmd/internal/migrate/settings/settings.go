// Package settings reads site.yaml, and holds what it and the flags decide for a run.
package settings

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
	"marc2dspace/marc/charset"
)

// FileName is what init calls the settings, and where they are looked for in a profile's folder.
const FileName = "site.yaml"

// version is the version of the settings' names and meanings. A file that
// states none is version 1.
const version = 1

// Settings are a run's settings. Paths in them are ready to open.
type Settings struct {
	Path string // of the file they were read from, if any

	Profile   string
	DSpace    dspace.Version
	Format    string
	BatchSize int
	Where     string
	Strict    bool
	Files     string
	Encoding  string
	Today     time.Time
	Sync      Sync

	People      string // the list of people
	PublishCURP bool

	// Site holds the settings that are not the program's, for the profile to check.
	Site []profile.Setting

	lang     dc.Language
	whereDir string
	places   map[string]problem.Place
}

// Defaults returns the settings of a run with no file and no flags.
func Defaults() *Settings {
	return &Settings{
		Profile: profile.Default, DSpace: dspace.V7, Format: "saf", Today: time.Now(),
		places: map[string]problem.Place{},
	}
}

// Lang is the language of what is written for cataloguers: Spanish unless chosen.
func (s *Settings) Lang() dc.Language { return cmp.Or(s.lang, dc.Spanish) }

// TerminalLang is the language of what is printed: English unless chosen.
func (s *Settings) TerminalLang() dc.Language { return cmp.Or(s.lang, dc.English) }

// A setter reads one setting's text. Relative paths in it start from dir.
type setter func(s *Settings, text, dir string) error

var setters = map[string]setter{
	"version": func(_ *Settings, text, _ string) error {
		if n, err := strconv.Atoi(text); err != nil || n > version {
			return problem.New("settings-newer", text, strconv.Itoa(version))
		}
		return nil
	},
	"profile": func(s *Settings, text, dir string) error {
		if s.Profile = text; !slices.Contains(profile.Names(), strings.ToLower(text)) {
			s.Profile = resolve(dir, text)
		}
		return nil
	},
	"dspace_version": func(s *Settings, text, _ string) (err error) {
		if s.DSpace, err = dspace.ParseVersion(text); err != nil {
			return problem.New("not-a-choice", text, "6, 7, 8, 9, 10")
		}
		return nil
	},
	"format":     func(s *Settings, text, _ string) error { s.Format = strings.ToLower(text); return nil },
	"batch_size": func(s *Settings, text, _ string) (err error) { s.BatchSize, err = parseCount(text, 1); return err },
	"where":      func(s *Settings, text, dir string) error { s.Where, s.whereDir = text, dir; return nil },
	"strict":     func(s *Settings, text, _ string) (err error) { s.Strict, err = profile.ParseYesNo(text); return err },
	"files":      func(s *Settings, text, dir string) error { s.Files = resolve(dir, text); return nil },
	"encoding": func(s *Settings, text, _ string) error {
		if s.Encoding = text; strings.EqualFold(text, "auto") {
			return nil
		}
		_, err := charset.Lookup(text)
		return err
	},
	"people": func(s *Settings, text, dir string) error { s.People = resolve(dir, text); return nil },
	"publish_curp": func(s *Settings, text, _ string) (err error) {
		s.PublishCURP, err = profile.ParseYesNo(text)
		return err
	},
	"lang": setLang,
	"today": func(s *Settings, text, _ string) error {
		day, err := profile.ParseDay(text)
		if err == nil {
			s.Today, err = time.Parse(time.DateOnly, day)
		}
		return err
	},

	"sync.ledger":     func(s *Settings, text, dir string) error { s.Sync.Ledger = resolve(dir, text); return nil },
	"sync.oai":        func(s *Settings, text, _ string) error { s.Sync.OAI = text; return nil },
	"sync.set":        func(s *Settings, text, _ string) error { s.Sync.Set = text; return nil },
	"sync.prefix":     func(s *Settings, text, _ string) error { s.Sync.Prefix = text; return nil },
	"sync.folder":     func(s *Settings, text, dir string) error { s.Sync.Folder = resolve(dir, text); return nil },
	"sync.full":       func(s *Settings, text, _ string) (err error) { s.Sync.Full, err = profile.ParseYesNo(text); return err },
	"sync.keep":       func(s *Settings, text, _ string) (err error) { s.Sync.Keep, err = parseCount(text, 1); return err },
	"sync.dspace":     func(s *Settings, text, dir string) error { s.Sync.DSpace = resolveProgram(dir, text); return nil },
	"sync.eperson":    func(s *Settings, text, _ string) error { s.Sync.EPerson = text; return nil },
	"sync.community":  func(s *Settings, text, _ string) error { s.Sync.Community = text; return nil },
	"sync.collection": func(s *Settings, text, _ string) error { s.Sync.Collection = text; return nil },
}

// Names returns the names of the program's own settings.
func Names() []string { return slices.Sorted(maps.Keys(setters)) }

// SetFlag overrides the setting that a flag stands for: --batch-size for
// batch_size, --ledger for sync.ledger. Any other flag is passed over.
func (s *Settings) SetFlag(flag, text string) error {
	name := strings.ReplaceAll(flag, "-", "_")
	if setters[name] == nil {
		name = "sync." + name
	}
	set := setters[name]
	if set == nil {
		return nil
	}
	s.places[name] = problem.Place{File: "--" + flag}
	var faults problem.List
	faults.Add(s.places[name], set(s, text, ""))
	return faults.Err()
}

// Place returns where one of the program's settings was given, for an error about it.
func (s *Settings) Place(name string) problem.Place { return s.places[name] }

// ProfileOptions returns what the settings add to a profile.
func (s *Settings) ProfileOptions() profile.Options {
	return profile.Options{
		Settings: s.Site, OtherSettings: Names(), DSpaceVersion: int(s.DSpace), Today: s.Today,
		Strict: s.Strict, Filter: s.Where, FilterDir: s.whereDir, Registered: dspace.V10.Has,
		People: s.People, PeopleAt: s.Place("people"), PublishCURP: s.PublishCURP,
	}
}

// OpenProfile finds the profile's folder. Its error points to the setting.
func (s *Settings) OpenProfile() (profile.Folder, error) {
	folder, err := profile.Open(s.Profile)
	if err != nil {
		return folder, problem.Of(err)[0].At(s.Place("profile"))
	}
	return folder, nil
}

// LoadProfile reads and checks the profile under these settings.
func (s *Settings) LoadProfile() (*profile.Profile, error) {
	folder, err := s.OpenProfile()
	if err != nil {
		return nil, err
	}
	return profile.Load(folder, s.ProfileOptions())
}

func resolve(dir, path string) string {
	if dir == "" || path == "" || filepath.IsAbs(path) {
		return path
	}
	if joined := filepath.Join(dir, path); !slices.Contains(profile.Names(), joined) {
		return joined
	}
	return dir + string(filepath.Separator) + path // still a path, not a built-in profile's name
}

func setLang(s *Settings, text, _ string) error {
	switch code := strings.ToLower(text); {
	case code == "es" || code == "spa" || code == "español" || code == "spanish" || strings.HasPrefix(code, "es-") || strings.HasPrefix(code, "es_"):
		s.lang = dc.Spanish
	case code == "en" || code == "eng" || code == "inglés" || code == "english" || strings.HasPrefix(code, "en-") || strings.HasPrefix(code, "en_"):
		s.lang = dc.English
	default:
		return problem.New("not-a-choice", text, "es, en")
	}
	return nil
}

func parseCount(text string, least int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < least {
		return 0, problem.New("setting-not-number", text, strconv.Itoa(least))
	}
	return n, nil
}
