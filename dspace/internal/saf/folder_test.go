package saf

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"marc2dspace/dspace/internal/registry"
	"marc2dspace/dspace/internal/xmltext"
	"marc2dspace/mapping/dc"
)

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func thesis(key string) *dc.Item {
	item := &dc.Item{Key: key, Values: []dc.Value{{Field: "dcterms.audience", Text: "Investigadores"}}}
	for i := range 20 {
		text := fmt.Sprint("Evaluación de la calidad del agua & el suelo en la cuenca del río Lerma, parte ", i)
		item.Values = append(item.Values, dc.Value{Field: "dc.title.alternative", Text: text, Lang: "es"})
	}
	return item
}

func zipOf(t rapid.TB, folders ...*Folder) []byte {
	var archive bytes.Buffer
	w := NewZipWriter(&archive)
	for _, f := range folders {
		must(t, w.Add(f))
	}
	must(t, w.Close())
	return archive.Bytes()
}

func openZip(t rapid.TB, archive []byte) fs.FS {
	r, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	must(t, err)
	return r
}

func TestAnyTextSurvivesAsDSpaceStoresIt(t *testing.T) {
	texts := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }),
		rapid.StringMatching(`(<!\[CDATA\[|\]\]>|&amp;|[<"' \r\n\t\x00\x{98}\x{FFFE}a])*`))
	var folder Folder
	rapid.Check(t, func(t *rapid.T) {
		item := &dc.Item{Key: texts.Draw(t, "key")}
		var want []dc.Value
		for _, field := range []string{"dc.title", "dc.subject.other", "local.a", "tesis.b.c"} {
			for _, text := range rapid.SliceOfN(texts, 0, 3).Draw(t, field) {
				v := dc.Value{Field: field, Text: text, Lang: rapid.SampledFrom([]string{"", "es"}).Draw(t, "lang")}
				item.Values = append(item.Values, v)
				if v.Text = xmltext.StoredText(text); v.Text != "" {
					want = append(want, v)
				}
			}
		}
		must(t, folder.Render(item))
		read, err := ReadItem(openZip(t, zipOf(t, &folder)), folder.Name)
		must(t, err)
		if !slices.Equal(read.Values, want) {
			t.Fatalf("read %+v, want %+v", read.Values, want)
		}
	})
}

func TestStoredText(t *testing.T) {
	if got, want := xmltext.StoredText(" \u0098El\u009c río\x00\r\n\xffa\u00a0\t"), "El  río \r\n\uFFFDa\u00a0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRenderRefusesWhatCannotBeNamed(t *testing.T) {
	var folder Folder
	for _, fields := range [][]string{{"a/b.title"}, {"title"}, {"local.a", "Local.a"}} {
		item := &dc.Item{Key: "1"}
		for _, field := range fields {
			item.Values = append(item.Values, dc.Value{Field: field, Text: "x"})
		}
		if err := folder.Render(item); err == nil || !strings.Contains(err.Error(), fields[len(fields)-1]) {
			t.Errorf("%q: got %v", fields, err)
		}
	}
	if err := folder.Render(thesis("1"), "a/1.pdf", "b/1.PDF"); err == nil {
		t.Error("two files were given one name")
	}
}

func TestFolderAndZipHoldTheSameFiles(t *testing.T) {
	dir := t.TempDir()
	pdf := filepath.Join(dir, "1.pdf")
	must(t, os.WriteFile(filepath.Join(dir, "target"), []byte("%PDF-1.4"), 0o666))
	if err := os.Symlink("target", pdf); err != nil {
		must(t, os.Rename(filepath.Join(dir, "target"), pdf))
	}
	var folder Folder
	must(t, folder.Render(thesis("1"), pdf))
	batch := filepath.Join(dir, "add", "batch")
	w, err := NewDirWriter(batch)
	must(t, err)
	defer w.Close()
	must(t, w.Add(&folder))
	if err := w.Add(&folder); !errors.Is(err, fs.ErrExist) {
		t.Errorf("adding a folder twice gave %v", err)
	}

	archive := openZip(t, zipOf(t, &folder))
	for name, want := range map[string]string{
		"1/1.pdf": "%PDF-1.4", "1/contents": "1.pdf\tbundle:ORIGINAL\n",
		"1/dublin_core.xml": "parte 19</dcvalue>", "1/metadata_dcterms.xml": `<dublin_core schema="dcterms">`,
	} {
		onDisk, err1 := os.ReadFile(filepath.Join(batch, name))
		zipped, err2 := fs.ReadFile(archive, name)
		must(t, errors.Join(err1, err2))
		if !bytes.Equal(onDisk, zipped) || !strings.Contains(string(onDisk), want) {
			t.Errorf("%s is %q on disk and %q in the zip", name, onDisk, zipped)
		}
	}
	if got := checkAll(t, batch, registry.V9); got != "" {
		t.Errorf("Check found %s", got)
	}
}

func TestZipDependsOnlyOnItsItems(t *testing.T) {
	var fresh, reused Folder
	must(t, reused.Render(thesis("other")))
	reused.Compress()
	must(t, errors.Join(fresh.Render(thesis("1")), reused.Render(thesis("1"))))
	reused.Compress()
	if !bytes.Equal(zipOf(t, &fresh), zipOf(t, &reused)) {
		t.Error("the zips differ")
	}
	w := NewZipWriter(io.Discard)
	if err := errors.Join(w.Add(&fresh), w.Add(&reused)); !errors.Is(err, fs.ErrExist) {
		t.Errorf("adding a folder twice gave %v", err)
	}
}

func BenchmarkRender(b *testing.B) {
	item := thesis("TES01000770148")
	var folder Folder
	for b.Loop() {
		must(b, folder.Render(item))
	}
}

func BenchmarkRenderAndCompress(b *testing.B) {
	item := thesis("TES01000770148")
	var folder Folder
	for b.Loop() {
		must(b, folder.Render(item))
		folder.Compress()
	}
}
