package fulltext

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

const (
	pdf  = "%PDF-1.4\n1 0 obj\n<<>>\nendobj\n%%EOF\n"
	link = "https://example.org/ptd2018/febrero/0770148/Index.html"
)

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// folderOf adds files to dir and opens it. A file is a sound PDF unless its
// name is followed by "=" and other content.
func folderOf(t *testing.T, dir string, files ...string) *Folder {
	t.Helper()
	for _, file := range files {
		name, text, given := strings.Cut(file, "=")
		if !given {
			text = pdf
		}
		write(t, dir, name, text)
	}
	f, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func describe(m Match) string {
	var parts []string
	for _, file := range m.Files {
		parts = append(parts, file.Name)
	}
	for _, finding := range m.Findings {
		parts = append(parts, finding.Kind.Code+":"+finding.Value)
	}
	return strings.Join(parts, " ")
}

func TestFind(t *testing.T) {
	aleph := Thesis{"TES01000770148", link, true}
	koha := Thesis{"826069", link, true}
	tests := []struct {
		name   string
		thesis Thesis
		files  string
		want   string
	}{
		{"annexes in order", aleph, "0770148_A10.pdf 0770148_A2.pdf 0770148.pdf", "0770148.pdf 0770148_A2.pdf 0770148_A10.pdf"},
		{"case and subfolders", aleph, "2018/feb/tes01000770148.PDF x/0770148_a1.Pdf", "tes01000770148.PDF 0770148_a1.Pdf"},
		{"key before number", aleph, "0770148.pdf TES01000770148.pdf", "TES01000770148.pdf file-rival:0770148.pdf"},
		{"one name twice", aleph, "b/0770148.pdf a/0770148.pdf", "0770148.pdf file-rival:b/0770148.pdf"},
		{"sound copy stands in", aleph, "0770148.pdf TES01000770148.pdf=", "0770148.pdf file-not-pdf:TES01000770148.pdf"},
		{"missing", aleph, "07701480.pdf 0770148.txt .0770148.pdf", "file-missing:0770148.pdf"},
		{"annex alone", aleph, "0770148_A1.pdf", "0770148_A1.pdf file-missing:0770148.pdf"},
		{"error page", aleph, "0770148.pdf=<html>%PDF-%%EOF", "file-not-pdf:0770148.pdf"},
		{"cut short", aleph, "0770148.pdf=%PDF-1.4", "pdf-cut-short:0770148.pdf"},
		{"closed", Thesis{"1", link, false}, "0770148.pdf", "file-withheld:0770148.pdf"},
		{"closed without a file", Thesis{"1", link, false}, "", ""},
		{"zero dropped, key agrees", aleph, "770148.pdf", "770148.pdf file-name-guessed:770148.pdf"},
		{"zero dropped, key differs", koha, "770148.pdf", "file-missing:0770148.pdf file-doubtful:770148.pdf"},
		{"key is the number", Thesis{"770148", link, true}, "770148.pdf", "770148.pdf"},
		{"Koha key like another's number", koha, "826069.pdf 0826069.pdf", "file-missing:0770148.pdf file-doubtful:826069.pdf"},
		{"nor another's annex", koha, "0770148.pdf 826069_A1.pdf", "0770148.pdf"},
		{"Koha key, and no number in the link", Thesis{Key: "826069", URL: "https://example.org/tesis", Open: true}, "826069.pdf", "826069.pdf"},
		{"Koha key under by-key", koha, "by-key/826069.pdf by-key/0770148.pdf", "826069.pdf"},
		{"short key", Thesis{"42", "", true}, "42.pdf 042.pdf", "42.pdf"},
		{"key as typed", Thesis{"(OCoLC)ñ1", "", true}, "(ocolc)n\u03031.pdf", "(ocolc)n\u03031.pdf"},
		{"no key", Thesis{"", "", true}, "notes.txt", "file-missing:.pdf"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			f := folderOf(t, t.TempDir(), strings.Fields(tt.files)...)
			if got := describe(f.Find(tt.thesis)); got != tt.want {
				t.Errorf("got  %s\nwant %s", got, tt.want)
			}
		})
	}
}

func TestClaimReportsSharedAndUnusedFiles(t *testing.T) {
	f := folderOf(t, t.TempDir(), "0770148.pdf", "closed.pdf", "z/9.pdf", "notes.txt", ".hidden")
	theses := []Thesis{{"a", link, true}, {"a", link, true}, {"b", link, true}, {"closed", "", false}}
	want := []string{"0770148.pdf", "0770148.pdf", "0770148.pdf file-shared:0770148.pdf (a)", "file-withheld:closed.pdf"}
	var finders sync.WaitGroup
	for i, thesis := range theses {
		finders.Go(func() { f.Find(thesis) }) // for the race detector
		m := f.Find(thesis)
		f.Claim(&m)
		if got := describe(m); got != want[i] {
			t.Errorf("%s: got %s, want %s", thesis.Key, got, want[i])
		}
	}
	finders.Wait()
	if got := slices.Collect(f.Unused()); !slices.Equal(got, []string{"notes.txt", "z/9.pdf"}) {
		t.Errorf("unused: %q", got)
	}
}

func TestChanged(t *testing.T) {
	dir, stamp := t.TempDir(), ""
	nights := []struct {
		arrives    string
		open, want bool
	}{
		{"other.pdf", true, false},
		{"0770148.pdf=<html>", true, false},
		{"0770148.pdf", true, true},
		{"0770148.pdf", true, false},
		{"copy/0770148.pdf", true, false},
		{"0770148_A1.pdf", true, true},
		{"0770148_A1.pdf=" + pdf + "\n", true, true},
		{"other.pdf", false, true},
		{"0770148_A2.pdf", false, false},
	}
	for i, night := range nights {
		f, thesis := folderOf(t, dir, night.arrives), Thesis{"1", link, night.open}
		if got := f.Changed(thesis, stamp); got != night.want {
			t.Errorf("night %d: Changed = %v", i, got)
		}
		stamp = f.Find(thesis).Stamp()
	}
}

func TestOpenRefusesWhatIsNoFolder(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "1.pdf", pdf)
	for _, name := range []string{"absent", "1.pdf"} {
		if _, err := Open(filepath.Join(dir, name)); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCheck(t *testing.T) {
	pages := strings.Repeat("2 0 obj\n<<>>\nendobj\n", 500)
	tests := map[string]struct {
		text string
		want error
	}{
		"long":            {"%PDF-1.7\n" + pages + "%%EOF", nil},
		"padded":          {"\xef\xbb\xbf\r\n" + pdf + strings.Repeat("\x00", 2000), nil},
		"half":            {"%PDF-1.7\n" + pages, errCutShort},
		"half linearized": {pdf + pages[:200], errCutShort},
		"zip":             {"PK\x03\x04", ErrNotPDF},
	}
	dir := t.TempDir()
	for name, tt := range tests {
		write(t, dir, name, tt.text)
		if _, err := Check(filepath.Join(dir, name)); fmt.Sprint(err) != fmt.Sprint(tt.want) {
			t.Errorf("%s: got %v, want %v", name, err, tt.want)
		}
	}
}
