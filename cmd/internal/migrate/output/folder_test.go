package output

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

var keyRepeated = dc.MustKind("key-repeated")

func thesis(n int) *Entry {
	key := fmt.Sprintf("TES01%09d", n)
	return &Entry{
		Place:  Place{File: "in/tesis.mrc", Number: n, Offset: int64(n) * 100},
		Raw:    []byte("00026nam\x1e\x1d"),
		Record: &marc.Record{SystemNumber: fmt.Sprint(n)},
		Item: &dc.Item{Key: key, Facts: dc.Facts{Title: "Agua y suelo", Open: true}, Values: []dc.Value{
			{Field: "dc.identifier.other", Text: key},
			{Field: "dc.title", Text: "Agua y suelo", Lang: "es"},
			{Field: "dc.degree.level", Text: "Maestría"},
		}},
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func create(t testing.TB, opts Options) *Folder {
	t.Helper()
	if opts.DSpace == 0 {
		opts.DSpace = dspace.V7
	}
	opts.Fields = []dc.Field{{Name: "dc.title"}, {Name: "dc.degree.level"}}
	f, err := Create(opts)
	must(t, err)
	t.Cleanup(f.Discard)
	return f
}

func publish(t testing.TB, opts Options, entries ...*Entry) {
	t.Helper()
	f := create(t, opts)
	for _, e := range entries {
		must(t, f.Add(e))
	}
	must(t, f.Publish())
}

// tree returns the text of every file under dir.
func tree(t testing.TB, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(text)
		return err
	}))
	return files
}

func put(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func TestLayoutOfEachFormat(t *testing.T) {
	for format, items := range map[Format][]string{
		JSONL:  {"items.jsonl"},
		SAFZip: {"add/batch-0001.zip", "add/batch-0002.zip"},
		SAF: {
			"add/batch-0001/TES01000000001/contents", "add/batch-0001/TES01000000001/dublin_core.xml",
			"add/batch-0002/TES01000000003/contents", "add/batch-0002/TES01000000003/dublin_core.xml",
		},
	} {
		t.Run(format.Name(), func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "a", "out")
			f := create(t, Options{Dir: dir, Format: format, BatchSize: 1})
			for n, outcome := range []Outcome{Added, Rejected, Added, Filtered, Deleted} {
				e := thesis(n + 1)
				e.Outcome = outcome
				must(t, f.Add(e))
			}
			must(t, f.WriteFile("report.html", func(w io.Writer) error { _, err := io.WriteString(w, "<p>"); return err }))
			if exists(dir) {
				t.Error("the folder appeared before it was published")
			}
			must(t, f.Publish())

			want := slices.Concat(items, []string{".marc2dspace", "IMPORT.md", "findings.csv", "manifest.tsv",
				"registry.xml", "rejected/tesis-000002.mrc", "report.html", "summary.json"})
			slices.Sort(want)
			if got := slices.Sorted(maps.Keys(tree(t, dir))); !slices.Equal(got, want) {
				t.Errorf("files are\n%q, want\n%q", got, want)
			}
			s, err := ReadSummary(dir)
			must(t, err)
			if got := [...]int{s.Read, s.Added, s.Rejected, s.Filtered, s.Deleted, s.Batches}; got != [...]int{5, 2, 1, 1, 1, 2} {
				t.Errorf("summary is %+v", s)
			}
			if beside, _ := os.ReadDir(filepath.Dir(dir)); len(beside) != 1 {
				t.Errorf("left beside the output: %v", beside)
			}
		})
	}
}

func TestSameBytesFromAnyGoroutine(t *testing.T) {
	for _, format := range []Format{SAF, SAFZip, JSONL} {
		dir := filepath.Join(t.TempDir(), "out")
		var entries []*Entry
		for n := range 300 {
			entries = append(entries, thesis(n+1))
		}
		publish(t, Options{Dir: dir, Format: format, BatchSize: 70}, entries...)
		want := tree(t, dir)

		f := create(t, Options{Dir: dir, Format: format, BatchSize: 70, Force: true})
		var workers sync.WaitGroup
		for _, e := range entries {
			workers.Go(func() { f.Encode(e) })
		}
		workers.Wait()
		for _, e := range entries {
			must(t, f.Add(e))
		}
		must(t, f.Publish())
		if !maps.Equal(tree(t, dir), want) {
			t.Errorf("%s: the output differs", format.Name())
		}
	}
}

func TestEntryRejectedAfterEncoding(t *testing.T) {
	dir := t.TempDir()
	f := create(t, Options{Dir: dir, Lang: dc.English})
	e := thesis(1)
	e.Item.Key = `=SUM(A1),"ñ"`
	f.Encode(e)
	e.Outcome, e.Item.Findings = Rejected, []dc.Finding{keyRepeated.At("001", "a\nb")}
	must(t, f.Add(e))
	must(t, f.Publish())

	files := tree(t, dir)
	text, marked := strings.CutPrefix(files["findings.csv"], "\ufeff")
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	want := []string{"in/tesis.mrc", "1", "100", `'=SUM(A1),"ñ"`, "key-repeated", "error", "001", "An earlier record already has the key a b."}
	if !marked || len(rows) != 2 || !slices.Equal(rows[1], want) {
		t.Errorf("findings.csv is %q", files["findings.csv"])
	}
	if files["rejected/tesis-000001.mrc"] != string(e.Raw) || exists(filepath.Join(dir, "add")) {
		t.Errorf("files are %q", slices.Sorted(maps.Keys(files)))
	}
}

func TestOneKeyNeverOverwritesAnother(t *testing.T) {
	f := create(t, Options{Dir: t.TempDir()})
	err := errors.Join(f.Add(thesis(1)), f.Add(thesis(1)), f.Publish())
	if !errors.Is(err, fs.ErrExist) || strings.Contains(err.Error(), stagePrefix) {
		t.Errorf("got %v, want an error that names the folder", err)
	}
	if files := tree(t, f.Dir()); len(files) > 0 {
		t.Errorf("a failed run left %q", slices.Collect(maps.Keys(files)))
	}
}

func TestOnlyOpenItemsGetFiles(t *testing.T) {
	dir := t.TempDir()
	pdf := fulltext.Match{Files: []fulltext.File{{Path: put(t, t.TempDir(), "0770148.pdf", "%PDF-"), Size: 5}}}
	open, closed := thesis(1), thesis(2)
	open.Fulltext, closed.Fulltext, closed.Item.Facts.Open = pdf, pdf, false
	closed.Fulltext.Findings = []dc.Finding{dc.MustKind("file-withheld").At("", "0770148.pdf")}
	publish(t, Options{Dir: dir}, open, closed)
	if s, err := ReadSummary(dir); err != nil || s.Findings["file-withheld"] != 1 {
		t.Errorf("findings are %v, %v", s.Findings, err)
	}
	var got []string
	for name := range tree(t, dir) {
		if strings.HasSuffix(name, ".pdf") {
			got = append(got, name)
		}
	}
	if want := []string{"add/batch-0001/TES01000000001/0770148.pdf"}; !slices.Equal(got, want) {
		t.Errorf("PDFs are %q, want %q", got, want)
	}
	publish(t, Options{Dir: dir, Force: true}) // the PDF is ours to remove
}

func TestManifestKeepsAnyText(t *testing.T) {
	dir := t.TempDir()
	e := thesis(1)
	e.Item.Key = `-a\x41`
	e.Item.Facts = dc.Facts{Title: "=1\t+\r\n1", Authors: []string{"A | B", `"C"`}, Year: "2018", URL: "http://localhost/1"}
	e.Item.Values = append(e.Item.Values, dc.Value{Field: "dc.date.available", Text: "2026-01-01", RunDate: true})
	publish(t, Options{Dir: dir}, e)
	want := []*Row{{
		Key: e.Item.Key, Digest: e.Item.Digest(), Batch: "batch-0001", Action: Add, SystemNumber: "1", Unstated: true,
		Facts: e.Item.Facts, RunDateFields: []string{"dc.date.available"},
	}}
	manifest, err := OpenManifest(dir)
	must(t, err)
	defer manifest.Close()
	var spans []Span
	must(t, manifest.Each(func(_ *Row, at Span) error { spans = append(spans, at); return nil }))
	got, err := manifest.Rows(spans)
	must(t, err)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, want %+v", got[0], want[0])
	}
	if text := tree(t, dir)[manifestName]; strings.Contains(text, "\t=") || strings.Contains(text, "\n-") {
		t.Errorf("a cell is a formula: %q", text)
	}
}

func TestGuideFitsTheVersion(t *testing.T) {
	for version, want := range map[dspace.Version][]string{
		dspace.V6: {" --test\n", "adds the time of the import"},
		dspace.V9: {" --validate\n"},
	} {
		dir := filepath.Join(t.TempDir(), "año's out")
		e := thesis(1)
		e.Item.Values = append(e.Item.Values, dc.Value{Field: "dc.date.available", Text: "No disponible"})
		publish(t, Options{Dir: dir, DSpace: version}, e)
		text := tree(t, dir)[GuideName]
		for _, phrase := range append(want, "MetadataImporter -f", "-s "+launcher.ShellWord(filepath.Join(dir, "add", "batch-0001"))+" -m") {
			if !strings.Contains(text, phrase) {
				t.Errorf("DSpace %v: IMPORT.md lacks %q:\n%s", version, phrase, text)
			}
		}
		if version == dspace.V9 && strings.Contains(text, "dc.date.available") {
			t.Error("DSpace 9 adds no date, but IMPORT.md says so")
		}
	}
}

func BenchmarkEncodeAndAdd(b *testing.B) {
	f := create(b, Options{Dir: b.TempDir(), Format: JSONL})
	e := thesis(1)
	b.ReportAllocs()
	for b.Loop() {
		f.Encode(e)
		must(b, f.Add(e))
	}
}
