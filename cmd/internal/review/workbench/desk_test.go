package workbench

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/profile"
)

var exampleRecords = bytes.Count(example, []byte("=LDR"))

// A desk is a workbench as its page uses it.
type desk struct {
	testing.TB
	*Workbench
	sample int
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func given(t testing.TB, profileRef, config string) Options {
	s := settings.Defaults()
	if config != "" {
		var err error
		s, err = settings.Read(config)
		must(t, err)
	}
	if profileRef != "" {
		s.Profile = profileRef
	}
	return Options{Settings: s}
}

func newDesk(t testing.TB, profileRef, config string) *desk {
	w, err := New(t.Context(), given(t, profileRef, config))
	must(t, err)
	return &desk{t, w, 1}
}

// ownProfile makes a folder with a built-in profile's files, and others over them.
func ownProfile(t testing.TB, builtIn string, others map[string]string) string {
	dir := filepath.Join(t.TempDir(), "mine")
	must(t, os.Mkdir(dir, 0o777))
	files := map[string][]byte{}
	if builtIn != "" {
		folder, err := profile.Open(builtIn)
		must(t, err)
		files, err = folder.Copy()
		must(t, err)
	}
	for name, text := range others {
		files[name] = []byte(text)
	}
	for name, data := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	return dir
}

func (d *desk) send(path string, body []byte) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	d.ServeHTTP(response, httptest.NewRequest(http.MethodPost, "http://127.0.0.1:8321/api/"+path, bytes.NewReader(body)))
	return response
}

func post[Q any](d *desk, path string, question Q, status int) []byte {
	d.Helper()
	body, err := json.Marshal(question)
	must(d, err)
	response := d.send(path, body)
	if response.Code != status {
		d.Fatalf("%s: status %d, want %d: %.300s", path, response.Code, status, response.Body)
	}
	return response.Body.Bytes()
}

func ask[A, Q any](d *desk, path string, question Q) (answer A) {
	d.Helper()
	must(d, json.Unmarshal(post(d, path, question, http.StatusOK), &answer))
	return answer
}

func refused[Q any](d *desk, path string, question Q, status int) (r refusal) {
	d.Helper()
	must(d, json.Unmarshal(post(d, path, question, status), &r))
	return r
}

// open uploads a file, or pastes text if there is no name.
func (d *desk) open(name string, data []byte) sampleLabel {
	d.Helper()
	response := d.send("sample?name="+name, data)
	var labels []sampleLabel
	if err := json.Unmarshal(response.Body.Bytes(), &labels); err != nil {
		d.Fatalf("upload: %s", response.Body)
	}
	d.sample = labels[0].ID
	return labels[0]
}

// texts returns a field's values in the first record.
func (d *desk) texts(edits draft, field string) []string {
	d.Helper()
	var texts []string
	for _, f := range ask[recordView](d, "record", question{edits, d.sample}).Fields {
		for _, v := range f.Values {
			if f.Name == field {
				texts = append(texts, v.Text)
			}
		}
	}
	return texts
}

// sheet returns the nearest sheet of a name.
func (d *desk) sheet(name string) *grid {
	sheets := ask[savedFiles](d, "saved", draft{}).Sheets
	return sheets[slices.IndexFunc(sheets, func(g *grid) bool { return g.Name == name })]
}

func (g *grid) draft(rows ...[]string) draft {
	return draft{Sheets: map[string]editedSheet{g.Name: {g.Digest, slices.Concat(g.Rows, rows)}}}
}

// A cellEdit is a cell of the table.
type cellEdit struct {
	*grid
	row, column int
}

// editTitle finds the clean-ups of the title's first row, and checks what they are.
func (d *desk) editTitle(holds string) cellEdit {
	const target, column = "dc.title", "clean"
	d.Helper()
	g := d.sheet(profile.MappingFile)
	at := slices.IndexFunc(g.Rows, func(row []string) bool { return len(row) > 0 && row[0] == target })
	e := cellEdit{g, at + 1, slices.Index(g.Columns, column)}
	if got := g.Rows[at][e.column]; got != holds {
		d.Fatalf("%s has %q under %s", target, got, column)
	}
	return e
}

func (e cellEdit) with(text string) draft {
	e.Rows[e.row-1][e.column] = text
	return e.draft()
}

func filesOf(t testing.TB, folder fs.FS) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(folder, path)
		files[path] = string(data)
		return err
	}))
	return files
}

func unzip(t testing.TB, data []byte) map[string]string {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	return filesOf(t, archive)
}

// differing names the files that are not the same in both.
func differing(a, b map[string]string) []string {
	all := maps.Clone(a)
	maps.Copy(all, b)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool { return a[name] == b[name] })
}
