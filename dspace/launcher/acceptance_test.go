package launcher_test

// These tests run on the stand-in, and on a real DSpace if DSPACE_BIN is set.

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/mapping/dc"
)

// awkward holds what DSpace's CSV, XML or messages could take for their own.
const awkward = "a || b :: c <i>&amp;</i> \"ñ\" 𝔸; value: x\nItem 1 completed\n\nDone processing.\tfin"

const absentHandle = "123456789/99999999"

func register(t *testing.T, site launchertest.Site, names ...string) {
	t.Helper()
	var fields []dc.Field
	for _, name := range names {
		fields = append(fields, dc.Field{Name: name, Label: "Año & grado"})
	}
	var registry bytes.Buffer
	check(t, dspace.WriteRegistry(&registry, site.Version, fields))
	check(t, site.LoadRegistry(t.Context(), writeFile(t, filepath.Join(t.TempDir(), "registry.xml"), registry.String())))
}

func TestImportKeepsEveryValue(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		fields := []string{keyField, "dc.title", "dc.subject", "dc.degree.name", "tesis.area"}
		register(t, site, fields...)
		site.Fields = fields
		item := thesis(
			dc.Value{Field: "dc.subject", Text: "Suelos"}, dc.Value{Field: "dc.subject", Text: awkward, Lang: "en"},
			dc.Value{Field: "dc.degree.name", Text: "Maestría"}, dc.Value{Field: "tesis.area", Text: "2"})
		item.Key = "ocm/" + item.Key
		item.Values[0].Text = item.Key

		dir := t.TempDir()
		var folder dspace.Folder
		check(t, folder.Render(item, writeFile(t, filepath.Join(dir, "0770148.pdf"), "%PDF-1.4")))
		var archive bytes.Buffer
		writer := dspace.NewZipWriter(&archive)
		check(t, errors.Join(writer.Add(&folder), writer.Close()))
		batch := writeFile(t, filepath.Join(dir, "batch.zip"), archive.String())

		got := allSound(t)(site.Import(t.Context(), batch, site.Collection, batch+".map"))[0]
		wantFields(t, got, item.Values, fields...)
		wantFiles(t, got, "ORIGINAL/0770148.pdf")
		if got.Key != item.Key || got.Handle != dspace.HandleOf(got.Values) {
			t.Errorf("imported as %+v", got.Target)
		}
		if added := len(inField(got.Values, "dc.date.available")) == 1; added != site.Version.AddsDateAvailable() {
			t.Errorf("DSpace added dc.date.available: %v", added)
		}
		if _, err := site.Import(t.Context(), batch, site.Collection, batch+".map"); !errors.Is(err, fs.ErrExist) {
			t.Errorf("a second import gave %v", err)
		}
	})
}

func TestFailedImportAddsNothing(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		items := theses(2)
		items[1].Values = append(items[1].Values, dc.Value{Field: "dc.never.registered", Text: "x"})
		batch, mapfile := writeBatch(t, items...)
		_, err := site.Import(t.Context(), batch, site.Collection, mapfile)
		failure, _ := errors.AsType[*launcher.Error](err)
		if !errors.Is(err, launcher.ErrRolledBack) || failure.Folder != items[1].Key || !strings.Contains(failure.Cause, "dc.never.registered") {
			t.Errorf("got %v", err)
		}
		if _, err := os.Stat(mapfile); err == nil {
			t.Error("the mapfile of a failed import was kept")
		}

		// By hand, the mapfile stays and names the first item.
		if out, err := site.Shell(t, launcher.Manual{Version: site.Version}.Import(batch, mapfile)); err == nil {
			t.Fatalf("the import succeeded:\n%s", out)
		}
		listed, err := site.Imported(t.Context(), mapfile)
		if err != nil || len(listed) != 1 || !errors.Is(listed[0].Err, launcher.ErrNotFound) {
			t.Errorf("got %+v, %v", listed, err)
		}
	})
}

func TestFailuresQuoteDSpace(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		wantCause := func(err error, cause string) {
			t.Helper()
			if failure, ok := errors.AsType[*launcher.Error](err); !ok || !strings.Contains(failure.Cause, cause) {
				t.Errorf("got %v, want a cause with %q", err, cause)
			}
		}
		batch, mapfile := writeBatch(t, thesis())
		_, err := site.Import(t.Context(), batch, absentHandle, mapfile)
		wantCause(err, absentHandle)
		wantCause(site.LoadRegistry(t.Context(), writeFile(t, batch+".xml", "<dspace-dc-types>")), "SAXParseException")
		site.EPerson = "nobody@example.org"
		_, err = site.Import(t.Context(), batch, site.Collection, mapfile)
		wantCause(err, site.EPerson)
	})
}

func TestUpdateInPlace(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		site.Fields = []string{"dc.title", "dc.subject", "dc.description", "dc.description.abstract"}
		old := []dc.Value{
			{Field: "dc.subject", Text: "Agua"}, {Field: "dc.subject", Text: "Suelos"}, {Field: "dc.subject", Text: "Soils", Lang: "en"},
			{Field: "dc.description", Text: "ilustraciones"}, {Field: "dc.description.abstract", Text: "Resumen", Lang: "es"},
			{Field: "dc.date.available", Text: "[2026-01-01 - 2027-01-01]"},
		}
		before := importAll(t, site, thesis(old...), thesis(old...))
		fresh := []dc.Value{
			{Field: "dc.title", Text: awkward, Lang: "en"},
			{Field: "dc.subject", Text: "Suelos"}, {Field: "dc.subject", Text: "Riego", Lang: "es"}, {Field: "dc.subject", Text: "Agua"},
			old[5], {Field: "dc.description.abstract", Text: "not among the fields"},
		}
		fields := []string{"dc.title", "dc.subject", "dc.description", "dc.date.available", "dc.never.registered"}
		after, err := site.Update(t.Context(), fields, []launcher.Change{
			{Target: before[0].Target, Values: fresh},
			{Target: before[1].Target, Values: []dc.Value{{Field: "dc.never.registered", Text: "x"}}},
			{Target: launcher.Target{Handle: absentHandle}},
		})
		check(t, errors.Join(err, after[0].Err))
		wantFields(t, after[0], fresh, fields...)
		wantFields(t, after[0], before[0].Values, keyField, "dc.description.abstract", "dc.identifier.uri", "dc.date.accessioned")
		if after[1].Err == nil || !strings.Contains(after[1].Err.Error(), "dc.never.registered") || !errors.Is(after[2].Err, launcher.ErrNotFound) {
			t.Errorf("got %v and %v", after[1].Err, after[2].Err)
		}

		byKey, err := site.Inspect(t.Context(), []launcher.Target{{Key: before[1].Key}, {Key: "never used"}})
		check(t, errors.Join(err, byKey[0].Err))
		wantFields(t, byKey[0], before[1].Values, fields...)
		if byKey[0].Handle != before[1].Handle || !errors.Is(byKey[1].Err, launcher.ErrNotFound) {
			t.Errorf("by key, found %+v and %v", byKey[0].Target, byKey[1].Err)
		}
	})
}

func TestWithdrawAndReinstate(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		targets := targetsOf(importAll(t, site, theses(5)...))
		withdrawn, err := site.Withdraw(t.Context(), append(targets[:4:4], launcher.Target{Handle: absentHandle}))
		check(t, err)
		if !errors.Is(withdrawn[4].Err, launcher.ErrNotFound) {
			t.Errorf("an absent item gave %v", withdrawn[4].Err)
		}
		copy(targets, targetsOf(allSound(t)(withdrawn[:4], nil)))

		title := []dc.Value{{Field: "dc.title", Text: "Retirada"}}
		updated := allSound(t)(site.Update(t.Context(), []string{"dc.title"}, []launcher.Change{{Target: targets[0], Values: title}}))
		if !updated[0].Withdrawn {
			t.Error("an update reinstated the item")
		}
		allSound(t)(site.Reinstate(t.Context(), []launcher.Target{targets[0], targets[4]}))

		// A search by key, which skips withdrawn items, is a second witness.
		items, err := site.Inspect(t.Context(), append(targets, launcher.Target{Key: targets[0].Key}, launcher.Target{Key: targets[1].Key}))
		check(t, err)
		var states []bool
		for _, item := range items {
			states = append(states, item.Withdrawn || errors.Is(item.Err, launcher.ErrNotFound))
		}
		if want := []bool{false, true, true, true, false, false, true}; !slices.Equal(states, want) {
			t.Errorf("withdrawn: %v, want %v", states, want)
		}
	})
}

func TestFilesComeAndGo(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		items := theses(3)
		batch, mapfile := writeBatch(t, items...)
		for _, item := range items[:2] {
			contents := ""
			for name, bundle := range map[string]string{
				"a.pdf": "ORIGINAL", "b.pdf": "ORIGINAL", "a.pdf.txt": "TEXT", "b.pdf.txt": "TEXT", "a.pdf.jpg": "THUMBNAIL",
			} {
				writeFile(t, filepath.Join(batch, item.Key, name), "%PDF-1.4")
				contents += name + "\tbundle:" + bundle + "\n"
			}
			writeFile(t, filepath.Join(batch, item.Key, "contents"), contents)
		}
		targets := targetsOf(allSound(t)(site.Import(t.Context(), batch, site.Collection, mapfile)))

		left := allSound(t)(site.RemoveFiles(t.Context(), []launcher.Removal{
			{Target: targets[0], Names: []string{"a.pdf", "absent.pdf"}},
			{Target: targets[1], Names: []string{"a.pdf", "b.pdf"}}, {Target: targets[2], Names: []string{"a.pdf", "b.pdf"}},
		}))
		wantFiles(t, left[0], "ORIGINAL/b.pdf", "TEXT/b.pdf.txt")
		wantFiles(t, left[1])

		paths := []string{filepath.Join(batch, items[0].Key, "a.pdf"), filepath.Join(batch, items[0].Key, "b.pdf")}
		added := allSound(t)(site.AddFiles(t.Context(), []launcher.Addition{
			{Target: targets[0], Paths: paths}, {Target: targets[1], Paths: paths[:1]}, {Target: targets[2], Paths: paths[1:]},
		}))
		wantFiles(t, added[0], "ORIGINAL/a.pdf", "ORIGINAL/b.pdf", "TEXT/b.pdf.txt")
		wantFiles(t, added[1], "ORIGINAL/a.pdf")
		wantFiles(t, added[2], "ORIGINAL/b.pdf")
	})
}

func TestManualCommands(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		site.Fields = []string{"dc.title"}
		manual := launcher.Manual{Version: site.Version}
		item := thesis()
		targets := targetsOf(importAll(t, site, item))
		item.Values[1] = dc.Value{Field: "dc.title", Text: "Sin idioma"}
		batch, _ := writeBatch(t, item)
		writeFile(t, filepath.Join(batch, item.Key, "a.pdf"), "%PDF-1.4")
		writeFile(t, filepath.Join(batch, item.Key, "contents"), "a.pdf\tbundle:ORIGINAL\n")
		run := func(lines ...string) launcher.Item {
			t.Helper()
			if out, err := site.Shell(t, strings.Join(lines, "\n"), "CSV="+batch+".csv"); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
			return allSound(t)(site.Inspect(t.Context(), targets))[0]
		}

		export := fmt.Sprintf(`"$DSPACE" metadata-export -i %s -f "$CSV"`, targets[0].Handle)
		got := run(manual.Update(batch, []string{"dc.title"}), manual.AddFiles(batch), export)
		wantFields(t, got, item.Values, "dc.title")
		wantFiles(t, got, "ORIGINAL/a.pdf")

		text, err := os.ReadFile(batch + ".csv")
		check(t, err)
		rows, err := dspace.NewExportReader(bytes.NewReader(text))
		check(t, err)
		row, err := rows.Read()
		check(t, err)
		got = run(manual.Actions(writeFile(t, batch+".csv", "id,action\n"+row.UUID+",withdraw\n")))
		if !got.Withdrawn {
			t.Error("the item was not withdrawn")
		}
	})
}
