package report_test

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/net/html"

	"marc2dspace/mapping/dc"
)

// markup is catalogue text that a browser or a spreadsheet would obey.
const markup = `=1+1 <script>alert("ñ")</script><img src=x> {{.}} [a|b] # %d;=2+2`

func unruly() string {
	var mrk strings.Builder
	for n, sign := range []string{"=", "+", "-", "@"} {
		text := sign + markup[1:]
		record := thesis(n, "001  "+text, "245  10$a"+text, "856", `592  \\$a`+text, `502  \\$b`+text+"$g"+text, `700  1\$aUno$e`+text)
		mrk.WriteString(record + record)
	}
	return mrk.String()
}

func TestPageStandsAloneAndTextStaysText(t *testing.T) {
	r := scene{}.convert(t, unruly())
	r.says("es-findings", markup)
	r.says("en-table", markup[1:])

	ids := map[string]bool{}
	var links []string
	for n := range r.root.Descendants() {
		if n.Type != html.ElementNode {
			continue
		}
		if slices.Contains([]string{"script", "img", "iframe", "object", "form"}, n.Data) || attribute(n, "src") != "" {
			t.Errorf("the page has a <%s>", n.Data)
		}
		if id := attribute(n, "id"); id != "" {
			if ids[id] {
				t.Errorf("two elements are %s", id)
			}
			ids[id] = true
		}
		if link := attribute(n, "href"); link != "" && link != "data:," {
			links = append(links, link)
		}
	}
	for _, link := range links {
		if link[0] != '#' || !ids[link[1:]] {
			t.Errorf("the link %s leads nowhere in the page", link)
		}
	}
	for _, fault := range []string{"url(", "@import", "ZgotmplZ", "%!"} {
		if strings.Contains(r.source, fault) {
			t.Errorf("the page has %q", fault)
		}
	}
}

func TestFindingsOpenInASpreadsheet(t *testing.T) {
	text, marked := strings.CutPrefix(scene{}.convert(t, unruly()).findings, "\ufeff")
	if !marked || !utf8.ValidString(text) || !strings.Contains(text, "ñ") {
		t.Errorf("not UTF-8 with a byte order mark: %q", text)
	}
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	if strings.Contains(text, ";=") {
		t.Error("a cell is a formula where the separator is a semicolon")
	}
	guarded := map[byte]bool{}
	for _, cell := range slices.Concat(rows...) {
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
			t.Errorf("the cell %q is a formula", cell)
		}
		if strings.HasPrefix(cell, "'") {
			guarded[cell[1]] = true
		}
	}
	if len(guarded) != 4 {
		t.Errorf("only %v were guarded", guarded)
	}
}

func TestBothLanguagesWithTheChosenOneFirst(t *testing.T) {
	for lang, want := range map[dc.Language]string{"": "es", dc.Spanish: "es", dc.English: "en"} {
		r := scene{lang: lang}.convert(t, thesis(1))
		r.says("es-verdict", "Se puede aprobar", "De 1 registro leído, 1 se convirtió en ítem.")
		r.says("en-verdict", "Ready to sign off")
		_, first, _ := strings.Cut(r.source, `class="report" lang="`)
		if first[:2] != want || !strings.Contains(r.source, `id="in-`+want+`" checked`) || strings.Count(r.source, " checked>") != 1 {
			t.Errorf("with %q the page does not open in %s", lang, want)
		}
	}
}

func TestSameBytesAtAnyNumberOfThreads(t *testing.T) {
	records := unruly() + theses(1, 300) + theses(301, 400, "100", "245  10$aIgual") + theses(401, 500, "264", `591  \\$a1993`)
	want := scene{workers: 1}.convert(t, records)
	if got := (scene{workers: 5}).convert(t, records); got.source != want.source || got.findings != want.findings {
		t.Error("the two runs differ")
	}
	if !strings.Contains(want.source, "2026-03-01") || strings.Contains(want.source, "exports") {
		t.Error("the page must have the run's day, and no folder")
	}
}

// Every list of the page is filled past its limit, with long texts that grow
// when escaped. More records could only add digits.
func TestSizeIsBoundedWhateverTheData(t *testing.T) {
	long := func(n int) string { return fmt.Sprint(n, strings.Repeat(`"&<ñ`, 60)) }
	table, kinds, fields := "target,source,when,clean,finding\nfact.kind,590 $a,,,\n", "code,severity,title_es,message_es,advice_es\n", "field,label,obligation\n"
	files := map[string]string{}
	for n := range 70 {
		words := strings.Repeat("largo ", 90)
		kinds += fmt.Sprintf("k%d-unknown,%s,%s,{value}%[3]s,%[3]s a.csv\n", n, []string{"warning", "error"}[n%2], words)
		fields += fmt.Sprintf("local.f%d,%s,mandatory\n", n, words)
		table += fmt.Sprintf("local.f%d,591 $a,%s,lookup l%d.csv or keep,k%[1]d-unknown\n", n, []string{"", "599 exists"}[n%2], n%12)
		for _, when := range slices.Repeat([]string{"598 $a,value is", "591 $a,value is", "text: a,590 is", "591 $a,fact.kind is"}, 2) {
			table += fmt.Sprintf("dc.description,%s %s,,\n", when, strings.Repeat("x", 200))
		}
		files[fmt.Sprintf("l%d.csv", n%12)] = "term,value\na,b\n"
	}
	files["mapping.csv"], files["findings.csv"], files["fields.csv"] = table, kinds, fields

	var mrk strings.Builder
	for n := range 240 {
		changes := []string{
			"001  " + long(n), `100  1\$aUna`, "245  10$a" + long(n%60), fmt.Sprintf(`264  \0$c%d`, 1800+n%60*3), `502  \\$b` + long(n) + "$g" + long(n),
			`590  \\$a` + long(n%11), `591  \\$a` + long(n), fmt.Sprintf(`%d  \\$%c%s`, 950+n%9, 'a'+n%26, long(n)),
		}
		if n >= 200 {
			changes = append(changes, `599  \\$ano`)
		}
		mrk.WriteString(thesis(n, changes...))
	}
	r := scene{profile: siteProfile(t, files)}.convert(t, mrk.String())
	r.says("en-findings", "more kinds in findings.csv")
	r.says("en-table", "rarer subfields", "These are the first 100")
	if t.Log(len(r.source), "bytes"); len(r.source) > 1_750_000 { // which leaves room for a delta's changes
		t.Errorf("the page has %d bytes", len(r.source))
	}
}
