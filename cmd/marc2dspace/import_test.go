package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher/launchertest"
)

// TestDSpaceImportsConvertsOutput follows IMPORT.md as an operator would, has
// DSpace export the collection, and compares every value with the same run's
// items.jsonl. It uses a real DSpace too if DSPACE_BIN is set, and then also
// real catalogues if MARC2DSPACE_DATA is.
func TestDSpaceImportsConvertsOutput(t *testing.T) {
	for _, program := range []string{"sh", "unzip"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
	}
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		for _, c := range []struct{ profile, format string }{
			{"unam", "saf"}, {"unam-juridica", "saf-zip"}, {"iibi", "saf"}, {"dcterms", "saf-zip"},
		} {
			t.Run(c.profile+"/"+c.format, func(t *testing.T) {
				args := []string{
					"convert", "../../fixtures/theses.mrk", "../../fixtures/resources.mrk",
					"--config", "../../fixtures/site.yaml", "--today", "2026-01-15",
					"--profile", c.profile, "--dspace-version", site.Version.String(),
				}
				if data := os.Getenv("MARC2DSPACE_DATA"); data != "" && site.Real && c.profile == "unam" {
					args = append(args, filepath.Join(data, "theses/wmu-koha-dissertations.mrc"), filepath.Join(data, "theses/uba-fadu-tesis.xml"))
				}
				out, plain := convertAs(t, c.format, args), convertAs(t, "jsonl", args)
				followGuide(t, site, out)
				compareWithExport(t, site.Version, writtenItems(t, plain), exportedItems(t, site, out))
			})
		}
	})
}

func convertAs(t *testing.T, format string, args []string) (dir string) {
	dir = filepath.Join(t.TempDir(), "año 'uno'")
	cmd := exec.CommandContext(t.Context(), "marc2dspace", slices.Concat(args, []string{"--format", format, "-o", dir})...)
	const someRejected = 3
	if out, err := cmd.CombinedOutput(); err != nil && cmd.ProcessState.ExitCode() != someRejected {
		t.Fatalf("convert: %v\n%s", err, out)
	}
	return dir
}

func readOrFail(t *testing.T, path ...string) []byte {
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	// notForDSpace matches the operator's own settings, and the way through load.
	notForDSpace = regexp.MustCompile(`(?m)^(DSPACE=|EPERSON=|COLLECTION=|COMMUNITY=|marc2dspace ).*\n`)
)

// followGuide runs the commands of IMPORT.md, and then exports the collection.
func followGuide(t *testing.T, site launchertest.Site, out string) {
	var script []byte
	for _, block := range shellBlock.FindAllSubmatch(readOrFail(t, out, "IMPORT.md"), -1) {
		script = append(script, notForDSpace.ReplaceAll(block[1], nil)...)
	}
	script = append(script, `JAVA_TOOL_OPTIONS=-Dbulkedit.export.max.items=100000 "$DSPACE" metadata-export -a -i "$COLLECTION" -f "$EXPORT"`...)
	printed, err := site.Shell(t, string(script), "EXPORT="+filepath.Join(out, "export.csv"))
	if err != nil || strings.Contains(printed, "ERROR") {
		t.Fatalf("%v\n%s\n%s", err, script, printed[max(0, len(printed)-4000):])
	}
}

// A heading is a field in one language.
type heading struct{ field, lang string }

// itemsByFolder holds each item's texts.
type itemsByFolder map[string]map[heading][]string

func (items itemsByFolder) add(folder string, h heading, texts ...string) {
	if items[folder] == nil {
		items[folder] = map[heading][]string{}
	}
	items[folder][h] = append(items[folder][h], texts...)
}

func writtenItems(t *testing.T, dir string) itemsByFolder {
	items := itemsByFolder{}
	for line := range bytes.Lines(readOrFail(t, dir, "items.jsonl")) {
		var item struct {
			Key    string
			Values []struct{ Field, Value, Lang string }
		}
		if err := json.Unmarshal(line, &item); err != nil {
			t.Fatal(err)
		}
		for _, v := range item.Values {
			// The export does not escape its separator.
			items.add(dspace.FolderName(item.Key), heading{v.Field, v.Lang}, strings.Split(v.Value, "||")...)
		}
	}
	return items
}

// exportedItems returns the rows of the export that the output's mapfiles name.
func exportedItems(t *testing.T, site launchertest.Site, out string) itemsByFolder {
	folders := map[string]string{}
	mapfiles, _ := filepath.Glob(filepath.Join(out, "add", "*.map")) // the pattern is well formed
	for _, name := range mapfiles {
		mapped, err := dspace.ReadMapfile(bytes.NewReader(readOrFail(t, name)))
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range mapped {
			folders[m.Handle] = m.Folder
		}
	}
	items := itemsByFolder{}
	rows, err := dspace.NewExportReader(bytes.NewReader(readOrFail(t, out, "export.csv")))
	for err == nil {
		var row *dspace.Exported
		if row, err = rows.Read(); err == nil && folders[row.Handle] != "" && row.Collections[0] == site.Collection {
			for _, v := range row.Values {
				items.add(folders[row.Handle], heading{v.Field, v.Lang}, v.Text)
			}
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	return items
}

var importTime = regexp.MustCompile(`^\d{4}-\d\d-\d\dT[\d:]+Z$`)

func compareWithExport(t *testing.T, v dspace.Version, written, exported itemsByFolder) {
	if len(written) == 0 || len(exported) != len(written) {
		t.Fatalf("wrote %d items, and DSpace exported %d", len(written), len(exported))
	}
	values := 0
	for folder, want := range written {
		got := exported[folder]
		if available := (heading{field: "dc.date.available"}); v.AddsDateAvailable() {
			got[available] = slices.DeleteFunc(got[available], importTime.MatchString)
		}
		maps.DeleteFunc(got, func(h heading, texts []string) bool {
			return len(texts) == 0 || h.field == "dc.date.accessioned" || h.field == "dc.description.provenance" || h.field == "dc.identifier.uri"
		})
		if !maps.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s:\nDSpace has %q\nwe wrote   %q", folder, got, want)
		}
		for _, texts := range want {
			values += len(texts)
		}
	}
	t.Logf("compared %d values of %d items", values, len(written))
}
