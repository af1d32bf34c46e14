package settings_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

const tidy = `dspace_version: 9
today: 2026-04-18
strict: yes
repository:
  name: Repositorio Añil
license:
  version: "4.0"
audience: [Estudiantes, Educadores]
`

func describe(s *settings.Settings) string {
	text := fmt.Sprint(s.DSpace, " ", s.Today.Format("2006-01-02"), " ", s.Strict)
	for _, setting := range s.Site {
		text += fmt.Sprintf(" %s=%q", setting.Name, setting.Values)
	}
	return text
}

func TestEveryWayOfWritingGivesTheSameSettings(t *testing.T) {
	const want = `9 2026-04-18 true repository.name=["Repositorio Añil"] license.version=["4.0"] audience=["Estudiantes" "Educadores"]`
	for name, edit := range map[string]*strings.Replacer{
		"tidy":               strings.NewReplacer(),
		"Notepad":            strings.NewReplacer("dspace_v", "\ufeffdspace_v", "\n", "\r\n"),
		"Windows-1252":       strings.NewReplacer("ñ", "\xf1"),
		"tabs":               strings.NewReplacer("\n  ", "\n\t"),
		"a tab among spaces": strings.NewReplacer("\n  name", "\n  #url:\n\tname"),
		"case and dashes":    strings.NewReplacer("dspace_version", "DSpace-Version", "name", "Name"),
		"no quotes":          strings.NewReplacer(`"`, ""),
		"curly quotes":       strings.NewReplacer(`"4.0"`, "“4.0”"),
		"dotted names":       strings.NewReplacer(":\n  ", "."),
		"other spellings":    strings.NewReplacer("2026-04-18", "18/04/2026", "yes", "Sí", "9", "9.3"),
		"a block list":       strings.NewReplacer("[Estudiantes, Educadores]", "\n- Estudiantes\n- Educadores"),
	} {
		s, err := settings.Parse("site.yaml", []byte(edit.Replace(tidy)))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := describe(s); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestAFaultNamesItsLine(t *testing.T) {
	for _, c := range []struct {
		text, code string
		line       int
	}{
		{"lang: es\nlang: en\n", "setting-repeated", 2},
		{"lang: es\n---\nlang: en\n", "setting-repeated", 3},
		{"\nlang: fr\n", "not-a-choice", 2},
		{"lang: [es, en]\n", "setting-not-list", 1},
		{"batch_size: 0\n", "setting-not-number", 1},
		{"dspace_version: 5\n", "not-a-choice", 1},
		{"today: 03/04/2026\n", "date-malformed", 1},
		{"version: 2\n", "settings-newer", 1},
		{"lang=es\n", "settings-not-pairs", 1},
		{"lang: es\nwhere: a: b\n", "settings-malformed", 2},
	} {
		_, err := settings.Parse("site.yaml", []byte(c.text))
		if got := problem.Of(err); len(got) != 1 || got[0].Code != c.code || got[0].Line != c.line {
			t.Errorf("%q: got %v, want %s on line %d", c.text, err, c.code, c.line)
		}
	}
}

func TestPathsStartFromTheFileAndFlagsOverrideIt(t *testing.T) {
	s, err := settings.Parse(filepath.Join("etc", "site.yaml"), []byte("profile: mine\nfiles: pdf\nbatch_size: 5\n"))
	if err != nil {
		t.Fatal(err)
	}
	if err := s.SetFlag("batch-size", "7"); err != nil {
		t.Fatal(err)
	}
	if s.Profile != filepath.Join("etc", "mine") || s.Files != filepath.Join("etc", "pdf") || s.BatchSize != 7 {
		t.Errorf("got %+v", s)
	}
}

func TestTheStarterAssumesNothingAndItsExamplesAreSound(t *testing.T) {
	p, err := settings.Defaults().LoadProfile()
	if err != nil {
		t.Fatal(err)
	}
	starter := settings.Starter(p, dc.Spanish)
	s, err := settings.Parse("site.yaml", starter)
	if err != nil {
		t.Fatal(err)
	}
	for _, setting := range s.Site {
		if len(setting.Values) > 0 {
			t.Errorf("%s is set", setting.Name)
		}
	}
	switchedOn := regexp.MustCompile(`(?m)^( *)#([a-z_]+:)`).ReplaceAll(starter, []byte("$1$2"))
	if s, err = settings.Parse("site.yaml", switchedOn); err != nil {
		t.Fatal(err)
	}
	s.Profile = "unam"
	t.Chdir(t.TempDir())
	if err := os.WriteFile("people.csv", []byte("name\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if p, err = s.LoadProfile(); err != nil || len(p.MissingSettings()) > 0 {
		t.Errorf("with every example switched on: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(tidy))
	f.Add([]byte("a: &x b\nlang: *x\n---\nsync: {c: [d, 1]}\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, err := settings.Parse("site.yaml", data)
		for _, fault := range problem.Of(err) {
			if fault.File != "site.yaml" || fault.Message(dc.Spanish) == "" {
				t.Fatalf("unclear fault %#v", fault)
			}
		}
	})
}
