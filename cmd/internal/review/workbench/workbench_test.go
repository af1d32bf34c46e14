package workbench

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"marc2dspace/mapping/problem"
)

const firstTitle = "Libros que viajan : las bibliotecas ambulantes de Oaxaca, 1921-1940"

func TestExampleIsTheFixture(t *testing.T) {
	fixture, err := os.ReadFile("../../../../fixtures/theses.mrk")
	must(t, err)
	if !bytes.Equal(fixture, example) {
		t.Error("copy fixtures/theses.mrk to example.mrk")
	}
}

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	d := newDesk(t, "", "")
	for _, c := range []struct {
		host, origin, site string
		want               int
	}{
		{"127.0.0.1:8321", "http://127.0.0.1:8321", "same-origin", 200},
		{"localhost:9000", "", "", 200},
		{"[::1]:8321", "http://[::1]:8321", "", 200},
		{"example.org:8321", "http://example.org:8321", "same-origin", 403},
		{"localhost.example.org", "", "", 403},
		{"127.0.0.1:8321", "http://127.0.0.1:9000", "", 403},
		{"127.0.0.1:8321", "null", "", 403},
		{"127.0.0.1:8321", "", "cross-site", 403},
	} {
		request, response := httptest.NewRequest(http.MethodPost, "/api/start", strings.NewReader("{}")), httptest.NewRecorder()
		request.Host = c.host
		request.Header.Set("Origin", c.origin)
		request.Header.Set("Sec-Fetch-Site", c.site)
		if d.ServeHTTP(response, request); response.Code != c.want || response.Header().Get("Content-Security-Policy") != policy {
			t.Errorf("%+v: status %d", c, response.Code)
		}
	}
}

func TestADraftCannotReachOtherFiles(t *testing.T) {
	d := newDesk(t, ownProfile(t, "unam", nil), "")
	drafts := []draft{{Profile: t.TempDir()}}
	for _, name := range []string{"../mapping.csv", "a/b.csv", `a\b.csv`, "Profile.csv", "settings.csv", "site.yaml"} {
		drafts = append(drafts, draft{Sheets: map[string]editedSheet{name: {Rows: [][]string{{"term"}}}}})
	}
	for _, name := range []string{"profile", "where", "files", "sync.dspace", "Where", "a: b\nwhere"} {
		drafts = append(drafts, draft{Settings: map[string][]string{name: {"x"}}})
	}
	for _, edits := range drafts {
		refused(d, "save", edits, http.StatusBadRequest)
	}
}

func TestUploads(t *testing.T) {
	d := newDesk(t, "", "")
	if label := d.open("", []byte("24510 |a Huertos escolares /")); label.Kind != fromPaste || label.Count != 1 {
		t.Errorf("pasted: %+v", label)
	}
	first := d.sample
	if label := d.open("many.mrk", bytes.Repeat([]byte("=LDR  00000nam a2200000 i 4500\n=001  1\n\n"), maxSampleRecords+1)); !label.Cut || label.Count != maxSampleRecords {
		t.Errorf("too many: %+v", label)
	}
	if d.sample = first; !slices.Equal(d.texts(draft{}, "dc.title"), []string{"Huertos escolares"}) {
		t.Error("a file displaced the pasted record")
	}
	if response := d.send("sample?name=tesis.pdf", []byte("%PDF-1.7\n")); response.Code != 422 || !strings.Contains(response.Body.String(), "PDF document") {
		t.Errorf("a PDF: %d %s", response.Code, response.Body)
	}
	request, response := httptest.NewRequest(http.MethodPost, "http://localhost/api/sample?name=a", nil), httptest.NewRecorder()
	request.ContentLength = maxSampleBytes + 1
	if d.ServeHTTP(response, request); response.Code != http.StatusRequestEntityTooLarge {
		t.Errorf("too large: status %d", response.Code)
	}
	refused(d, "record", recordQuestion{question{Sample: first}, 1}, http.StatusBadRequest)
	refused(d, "record", recordQuestion{question{Sample: 99}, 0}, http.StatusGone)
}

func TestListSearchesFiltersAndPages(t *testing.T) {
	d := newDesk(t, "", "")
	d.open("six.mrk", bytes.Repeat(append(slices.Clone(example), '\n'), 6))
	for _, c := range []struct {
		q            listQuestion
		total, first int
	}{
		{listQuestion{}, 6 * exampleRecords, 0},
		{listQuestion{Page: 99}, 6 * exampleRecords, listPage},
		{listQuestion{Search: "escalante MURCIELAGOS"}, 6, 1},
		{listQuestion{Search: "murciélagos", Outcome: "added"}, 1, 1},
		{listQuestion{Search: "murciélagos", Without: "dc.description.abstract"}, 1, 1},
		{listQuestion{Finding: "key-repeated"}, 5 * exampleRecords, exampleRecords},
	} {
		c.q.Sample = d.sample
		if got := ask[page[entry]](d, "list", c.q); got.Total != c.total || got.Entries[0].Index != c.first {
			t.Errorf("%+v: %d records from %d", c.q, got.Total, got.Entries[0].Index)
		}
	}
	if repeat := ask[recordView](d, "record", recordQuestion{question{Sample: d.sample}, exampleRecords}); repeat.Outcome != "rejected" || len(repeat.Files) > 0 {
		t.Errorf("a repeated key is %s, which convert rejects", repeat.Outcome)
	}
	if o := ask[overview](d, "overview", question{Sample: d.sample}); o.Outcomes["added"] != exampleRecords ||
		o.Findings[0].Code != "key-repeated" || !slices.Contains(o.Unset, "license.code") {
		t.Errorf("overview: %v, %v, %v", o.Outcomes, o.Findings[0], o.Unset)
	}
}

func TestEffectCountsAndShowsTheDifferences(t *testing.T) {
	d := newDesk(t, "", "")
	edit := d.editTitle("title")
	e := ask[effect](d, "effect", effectQuestion{question{edit.with(`title; replace "viajan" "vuelan"`), d.sample}, "dc.title", 0})
	if e.Changed != 1 || !slices.Contains(e.Fields, fieldCount{Name: "dc.title", Records: 1}) {
		t.Fatalf("%+v", e)
	}
	if got := e.Records.Entries[0].Differences[0]; got.Before[0] != firstTitle || got.After[0] != strings.Replace(firstTitle, "viajan", "vuelan", 1) {
		t.Errorf("%+v", got)
	}
	e = ask[effect](d, "effect", effectQuestion{question: question{edit.with(`title; extract "(Libros)"`), d.sample}})
	if e.Changed != exampleRecords || e.Findings[0].Code != "title-missing" || e.Records.Entries[1].Outcome != "rejected" {
		t.Errorf("titles lost: %d change, findings %+v", e.Changed, e.Findings)
	}
}

func TestFaultsNameTheirCellOrSetting(t *testing.T) {
	d := newDesk(t, "", "")
	edit := d.editTitle("title")
	edits := edit.with("titel")
	edits.Settings = map[string][]string{"repository.contact": {"nobody"}}
	faults := refused(d, "record", question{edits, d.sample}, 422).Faults
	if len(faults) != 2 || faults[0].Setting != "repository.contact" ||
		faults[1].File != edit.Path || faults[1].Row != edit.row || faults[1].Column != "clean" || !strings.Contains(faults[1].Message.ES, "¿Quiso decir title?") {
		t.Errorf("%+v", faults)
	}
}

func TestOpensOnAFaultyCellButNotOnAFaultyFile(t *testing.T) {
	d := newDesk(t, ownProfile(t, "", map[string]string{"mapping.csv": "target,source,clean\ndc.title,245 $a,titel\n"}), "")
	if saved := ask[savedFiles](d, "saved", draft{}); len(saved.Settings) <= len(runSettings) {
		t.Error("the form has none of the profile's settings")
	}
	if e := ask[effect](d, "effect", effectQuestion{question: question{d.editTitle("titel").with("title"), 1}}); !e.Unsound {
		t.Errorf("%+v", e)
	}
	_, err := New(t.Context(), given(t, ownProfile(t, "", map[string]string{"mapping.csv": "no header"}), ""))
	if faults := problem.Of(err); len(faults) != 1 || faults[0].Code != "header-missing" {
		t.Errorf("got %v", err)
	}
}

func TestEveryTextIsWordedInBothLanguages(t *testing.T) {
	var wording map[string][2]string
	data, err := web.ReadFile("web/wording.json")
	must(t, err)
	must(t, json.Unmarshal(data, &wording))
	marks := regexp.MustCompile(`\{\w+\}|\|`)
	for key, texts := range wording {
		if texts[0] == "" || texts[1] == "" || !slices.Equal(marks.FindAllString(texts[0], -1), marks.FindAllString(texts[1], -1)) {
			t.Errorf("%s: %q", key, texts)
		}
	}
	scripts, err := fs.Sub(web, "web/js")
	must(t, err)
	for name, script := range filesOf(t, scripts) {
		for _, use := range regexp.MustCompile(`say\('([^']+)'`).FindAllStringSubmatch(script, -1) {
			if _, worded := wording[use[1]]; !worded {
				t.Errorf("%s: %s is not in wording.json", name, use[1])
			}
		}
	}
}
