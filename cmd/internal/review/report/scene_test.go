package report_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/html"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/review/report"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

// thesis returns a sound record as MarcEdit text. Each change replaces the
// field with its tag; a bare tag removes it.
func thesis(n int, changes ...string) string {
	fields := []string{
		"LDR  00000nam a2200000 i 4500",
		fmt.Sprintf("001  T%d", n),
		fmt.Sprintf(`100  1\$aAutora %d, Ana`, n),
		fmt.Sprintf("245  10$aEstudio número %d", n),
		`264  \0$c2019`,
		`502  \\$bMaestría en Física$cUniversidad Nacional Autónoma de México$gFacultad de Ciencias`,
		`650  \4$aÓptica`,
		fmt.Sprintf(`856  4\$uhttps://tesis.example.org/%d`, n),
	}
	for _, change := range changes {
		fields = slices.DeleteFunc(fields, func(f string) bool { return f[:3] == change[:3] })
		if strings.HasPrefix(change, "LDR") {
			fields = slices.Insert(fields, 0, change)
		} else if len(change) > 3 {
			fields = append(fields, change)
		}
	}
	return "=" + strings.Join(fields, "\n=") + "\n\n"
}

// theses returns the records from..to, all with the same changes.
func theses(from, to int, changes ...string) string {
	var mrk strings.Builder
	for n := from; n <= to; n++ {
		mrk.WriteString(thesis(n, changes...))
	}
	return mrk.String()
}

// A scene is a run of convert. The zero value has the default profile and a licence.
type scene struct {
	profile   string
	noLicence bool
	strict    bool
	filter    string
	lang      dc.Language
	workers   int
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (s scene) load(t testing.TB) *profile.Profile {
	t.Helper()
	if s.profile == "" {
		s.profile = profile.Default
	}
	folder, err := profile.Open(s.profile)
	must(t, err)
	options := profile.Options{DSpaceVersion: 7, Today: time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC), Strict: s.strict, Filter: s.filter}
	if !s.noLicence {
		options.Settings = []profile.Setting{{Name: "license.code", Values: []string{"by"}}}
	}
	p, err := profile.Load(folder, options)
	must(t, err)
	return p
}

// A result is what a run left.
type result struct {
	t        *testing.T
	source   string
	root     *html.Node
	findings string
}

func (s scene) convert(t *testing.T, records string) result {
	t.Helper()
	source, err := input.FromBytes("exports/tesis.mrk", []byte(records), "")
	must(t, err)
	dir := filepath.Join(t.TempDir(), "out")
	folder, err := output.Create(output.Options{Dir: dir, Format: output.JSONL, DSpace: 7, Lang: s.lang})
	must(t, err)
	defer folder.Discard()
	job := pipeline.Job{Profile: s.load(t), Workers: s.workers}
	writer := report.Start(folder, job.Profile)
	defer writer.Close()
	_, err = pipeline.Convert(t.Context(), source, job, folder, writer)
	must(t, err)
	must(t, folder.Publish())

	page, err := os.ReadFile(filepath.Join(dir, report.FileName))
	must(t, err)
	findings, err := os.ReadFile(filepath.Join(dir, "findings.csv"))
	must(t, err)
	root, err := html.Parse(strings.NewReader(string(page)))
	must(t, err)
	return result{t, string(page), root, string(findings)}
}

func attribute(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

// text returns the words of the element with an id, with single spaces between
// its texts, or "" if there is none.
func (r result) text(id string) string {
	var words []string
	for n := range r.root.Descendants() {
		if attribute(n, "id") != id {
			continue
		}
		for inner := range n.Descendants() {
			if inner.Type == html.TextNode {
				words = append(words, strings.Fields(inner.Data)...)
			}
		}
	}
	return strings.Join(words, " ")
}

// says checks that an element has these phrases, in this order.
func (r result) says(id string, phrases ...string) {
	r.t.Helper()
	rest := r.text(id)
	for _, phrase := range phrases {
		var found bool
		if _, rest, found = strings.Cut(rest, phrase); !found {
			r.t.Errorf("%s lacks %q, or has it too early:\n%s", id, phrase, r.text(id))
			return
		}
	}
}

func (r result) neverSays(id string, phrases ...string) {
	r.t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(r.text(id), phrase) {
			r.t.Errorf("%s has %q:\n%s", id, phrase, r.text(id))
		}
	}
}

// siteProfile writes a profile that adds some files to the default one.
func siteProfile(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "sitio")
	must(t, os.Mkdir(dir, 0o777))
	files["profile.csv"] = "property,value\nformat,1\nextends,unam\n"
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	return dir
}
