//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// A modelThesis is a record of the catalogue that the tests of whole nights edit.
type modelThesis struct {
	key, title, note string
	author, school   string
	link             string
	access           string // "open", "closed", "" for no statement, or the yyyymmdd on which an embargo ends
	saved            int    // its 005, in seconds from the first; 0 for none
	deleted          bool
}

func newThesis(key string) *modelThesis {
	return &modelThesis{
		key: key, title: "Agua &amp; suelo || “ñandú” :: " + key, note: "Incluye índice", author: "Arvizu Núñez, Ximena",
		access: "open", saved: 1,
	}
}

// copied returns another thesis, whose record was made from this one's and kept its key.
func (m *modelThesis) copied() *modelThesis {
	other := newThesis(m.key)
	other.title, other.author, other.saved = "Otra obra, copia de "+m.key, "Zamudio Leal, Efrén", m.saved+1
	return other
}

func (m *modelThesis) xml() string {
	field := func(tag, ind1 string, subfields ...string) string {
		text := fmt.Sprintf(`<datafield tag="%s" ind1="%s" ind2=" ">`, tag, ind1)
		for _, s := range subfields {
			if len(s) == 1 {
				return ""
			}
			text += fmt.Sprintf(`<subfield code="%s">%s</subfield>`, s[:1], s[1:])
		}
		return text + "</datafield>"
	}
	status := "n"
	if m.deleted {
		status = "d"
	}
	text := `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000` + status + `am a2200000 i 4500</leader>` +
		`<controlfield tag="001">` + m.key + `</controlfield>`
	if m.saved > 0 {
		text += `<controlfield tag="005">` + time.Date(2025, 1, 1, 0, 0, m.saved, 0, time.UTC).Format("20060102150405.0") + `</controlfield>`
	}
	text += `<controlfield tag="008">190615s2019    mx      om    000 0 spa d</controlfield>` +
		field("100", "1", "a"+m.author) + field("245", "1", "a"+m.title) + field("500", " ", "a"+m.note) +
		field("502", " ", "bMaestría en Historia", "cUNAM", "d2019") + field("520", "3", "aUn resumen.") +
		field("700", "1", "aTinajero Roldán, Amparo", "easesora") + field("710", "2", "aUNAM", "b"+m.school) + field("856", "4", "u"+m.link)
	switch m.access {
	case "":
	case "open":
		text += field("506", "0", "fAcceso en línea sin restricciones")
	case "closed":
		text += field("506", "1", "fAcceso en línea con autorización")
	default:
		text += field("506", "1", "fAcceso embargado", "g"+m.access)
	}
	return text + "</record>\n"
}

// A workplace is a folder in which a test runs the real program.
type workplace struct {
	*testing.T
	dir string
}

func (w workplace) write(name, text string) {
	w.Helper()
	path := filepath.Join(w.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o777)); err != nil {
		w.Fatal(err)
	}
}

func (w workplace) export(name string, theses []*modelThesis) {
	var text strings.Builder
	for _, m := range theses {
		text.WriteString(m.xml())
	}
	w.write(name, "<collection>\n"+text.String()+"</collection>\n")
}

// pdfText returns a PDF of one page with these words, from which DSpace can extract them.
func pdfText(words string) string {
	page := "BT /F1 12 Tf 72 720 Td (" + words + ") Tj ET"
	objects := []string{
		"<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>",
		"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<</F1 5 0 R>>>>>>",
		fmt.Sprintf("<</Length %d>>\nstream\n%s\nendstream", len(page), page), "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
	}
	text, index := "%PDF-1.4\n", fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		index += fmt.Sprintf("%010d 00000 n \n", len(text))
		text += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%s%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", text, index, len(objects)+1, len(text))
}

func (w workplace) command(args ...string) *exec.Cmd {
	cmd := exec.Command("marc2dspace", args...) // testscript puts the test binary on the PATH
	cmd.Dir = w.dir
	return cmd
}

// run runs the program, and fails the test unless it exits with one of the codes.
func (w workplace) run(codes []int, args ...string) string {
	w.Helper()
	cmd := w.command(args...)
	printed, err := cmd.CombinedOutput()
	if !slices.Contains(codes, cmd.ProcessState.ExitCode()) {
		w.Fatalf("marc2dspace %s: %v, want the exit code %v\n%s", strings.Join(args, " "), err, codes, printed)
	}
	return string(printed)
}

// converted returns, by key, the values that convert gives the theses that are
// live and sound. It is what a repository in step with them holds.
func (w workplace) converted(theses []*modelThesis, flags ...string) map[string][]string {
	w.Helper()
	w.export("whole.xml", theses)
	w.run([]int{exitDone, exitRejected}, append([]string{"convert", "whole.xml", "-o", "whole", "--force", "--format", "jsonl"}, flags...)...)
	text, err := os.ReadFile(filepath.Join(w.dir, "whole", "items.jsonl"))
	if err != nil {
		w.Fatal(err)
	}
	items := map[string][]string{}
	for line := range bytes.Lines(text) {
		var item struct {
			Key    string
			Values []struct{ Field, Value, Lang string }
		}
		if err := json.Unmarshal(line, &item); err != nil {
			w.Fatal(err)
		}
		var values []dc.Value
		for _, v := range item.Values {
			values = append(values, dc.Value{Field: v.Field, Text: v.Value, Lang: v.Lang})
		}
		items[item.Key] = catalogueValues(values)
	}
	return items
}

// curatedField is one that no table writes, and that updates must leave alone.
const curatedField = "dc.description.tableofcontents"

// catalogueValues lists, by field, the values that come from the catalogue.
func catalogueValues(values []dc.Value) []string {
	others := []string{"dc.identifier.uri", "dc.date.accessioned", "dc.description.provenance", curatedField}
	fields := map[string][]string{}
	for _, v := range values {
		isRunDate := v.Field == "dc.date.available" && strings.HasPrefix(v.Text, "2")
		if !isRunDate && !slices.Contains(others, v.Field) {
			fields[v.Field] = append(fields[v.Field], fmt.Sprintf("%s[%s] %s", v.Field, v.Lang, dspace.StoredText(v.Text)))
		}
	}
	var lines []string
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		lines = append(lines, fields[field]...)
	}
	return lines
}
