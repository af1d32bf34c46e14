package workbench

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"marc2dspace/cmd/internal/migrate/settings"
)

func TestSaveKeepsASpreadsheetsLayoutAndRowNumbers(t *testing.T) {
	dir := ownProfile(t, "", map[string]string{
		"Mapping.csv": "Versi\xf3n 2\r\n\r\nTarget;Source;Clean;Note\r\n\r\ndc.title;245 $a;title;\"Ana\r\ny Luz\"\r\ndc.creator;100 $a;name\r\n",
	})
	d := newDesk(t, dir, "")
	table := d.sheet("Mapping.csv")
	table.Rows[4][2] = "title; upper"
	ask[[]string](d, "save", table.draft())

	want := "\ufeffVersión 2;;;\r\n;;;\r\nTarget;Source;Clean;Note\r\n;;;\r\ndc.title;245 $a;\"title; upper\";\"Ana\r\ny Luz\"\r\ndc.creator;100 $a;name;\r\n"
	if got := filesOf(t, os.DirFS(dir)); len(got) != 1 || got["Mapping.csv"] != want {
		t.Errorf("saved %q", got)
	}
	for _, f := range ask[recordView](d, "record", question{Sample: 1}).Fields {
		if row, ok := map[string]int{"dc.title": 5, "dc.creator": 6}[f.Name]; ok && f.Values[0].Origin.Row != row {
			t.Errorf("%s is from row %d, want %d", f.Name, f.Values[0].Origin.Row, row)
		}
	}
	if got := d.texts(draft{}, "dc.title"); got[0] != "LIBROS QUE VIAJAN" {
		t.Errorf("the saved table gives %q", got)
	}
}

func TestSaveWritesNothingIfAFileChangedOrHasFaults(t *testing.T) {
	for _, changed := range []string{"mapping.csv", "site.yaml"} {
		dir := ownProfile(t, "unam", map[string]string{"site.yaml": "strict: no\n"})
		d := newDesk(t, dir, filepath.Join(dir, "site.yaml"))
		edit := d.editTitle("title")
		refused(d, "save", edit.with("titel"), http.StatusUnprocessableEntity)
		edits := edit.with("upper")
		edits.Settings, edits.SettingsBase = map[string][]string{"license.code": {"by"}}, ask[savedFiles](d, "saved", draft{}).SettingsDigest

		before := filesOf(t, os.DirFS(dir))
		before[changed] += "\n"
		must(t, os.WriteFile(filepath.Join(dir, changed), []byte(before[changed]), 0o666))
		if r := refused(d, "save", edits, http.StatusConflict); r.Detail != filepath.Join(dir, changed) {
			t.Errorf("%s: %+v", changed, r)
		}
		if names := differing(before, filesOf(t, os.DirFS(dir))); len(names) > 0 {
			t.Errorf("%s: wrote %v", changed, names)
		}
	}
}

func TestAFailedSaveChangesNoFile(t *testing.T) {
	dir := ownProfile(t, "", map[string]string{"a.csv": "old"})
	err := replaceFiles(map[string][]byte{filepath.Join(dir, "a.csv"): []byte("new"), filepath.Join(dir, "gone", "b.csv"): nil})
	if got := filesOf(t, os.DirFS(dir)); err == nil || len(got) != 1 || got["a.csv"] != "old" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestSaveGivesAnInheritedListAndSettingsFilesOfTheirOwn(t *testing.T) {
	dir := ownProfile(t, "iibi", nil)
	d := newDesk(t, dir, "")
	d.open("", []byte("24510 |a Huertos\n502   |b Licenciatura en Pedagogía\n7001  |a Paz, Inés, |e madrina"))
	edits := d.sheet("advisor-roles.csv").draft([]string{"madrina", "asesora"})
	edits.Settings = map[string][]string{"license.code": {"by"}}
	if paths := ask[[]string](d, "save", edits); !slices.Equal(paths, []string{filepath.Join(dir, "advisor-roles.csv"), filepath.Join(dir, "site.yaml")}) {
		t.Errorf("saved %q", paths)
	}
	if got := d.texts(draft{}, "dc.contributor.advisor"); !slices.Equal(got, []string{"Paz, Inés"}) {
		t.Errorf("the advisors are %q", got)
	}
	s, err := settings.Read(filepath.Join(dir, "site.yaml"))
	must(t, err)
	if got := settingValues(s)["license.code"]; s.Profile != dir || !slices.Equal(got, []string{"by"}) {
		t.Errorf("the settings have the profile %s and the licence %q", s.Profile, got)
	}
}

func TestABuiltInProfileIsDownloadedWhole(t *testing.T) {
	d := newDesk(t, "", "../../../../fixtures/site.yaml")
	edits := d.editTitle("title").with("title; upper")
	refused(d, "save", edits, http.StatusBadRequest)
	edits.Settings = map[string][]string{"repository.name": {"Acervo: «Tesis» #1"}, "dspace_version": {"9"}, "audience": {}}

	dir := ownProfile(t, "", unzip(t, post(d, "profile.zip", question{Draft: edits}, http.StatusOK)))
	unzipped := newDesk(t, "", filepath.Join(dir, settings.FileName))
	tried := unzip(t, post(d, "saf.zip", question{edits, 1}, http.StatusOK))
	kept := unzip(t, post(unzipped, "saf.zip", question{Sample: 1}, http.StatusOK))
	if names := slices.DeleteFunc(differing(tried, kept), func(name string) bool { return !strings.HasPrefix(name, "add/") }); len(names) > 0 {
		t.Errorf("the downloaded profile writes other %v", names)
	}
	if xml := kept["add/batch-0001/TES01000990001/dublin_core.xml"]; !strings.Contains(xml, strings.ToUpper(firstTitle)) || !strings.Contains(xml, "Acervo: «Tesis» #1") {
		t.Errorf("the edits are not in:\n%s", xml)
	}
	if strings.Contains(kept["IMPORT.md"], "marc2dspace-") {
		t.Error("IMPORT.md names the temporary folder")
	}
}

func TestTheListOfPeopleIsEditedAndDownloadedLikeTheOthers(t *testing.T) {
	dir := ownProfile(t, "unam", map[string]string{"site.yaml": "profile: .\npeople: gente.csv\n", "gente.csv": "name,variants\n\"Paz, Inés\",\n"})
	d := newDesk(t, "", filepath.Join(dir, "site.yaml"))
	edits := d.sheet("gente.csv").draft([]string{"Arvizu Cordero, Ximena Luz", "Arvizu Cordero, Ximena"})
	copied := ownProfile(t, "", unzip(t, post(d, "profile.zip", question{Draft: edits}, http.StatusOK)))
	for _, got := range [][]string{d.texts(edits, "dc.creator"), newDesk(t, "", filepath.Join(copied, "site.yaml")).texts(draft{}, "dc.creator")} {
		if !slices.Equal(got, []string{"Arvizu Cordero, Ximena Luz"}) {
			t.Errorf("the authors are %q", got)
		}
	}
}
