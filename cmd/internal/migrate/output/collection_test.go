package output

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace"
)

func TestCollectionPath(t *testing.T) {
	for text, want := range map[string][]string{
		"Facultad de Química / Maestría":    {"Facultad de Química", "Maestría"},
		" Facultad  de Química/ Maestría /": {"Facultad de Química", "Maestría"},
		"Civil y/o Geomática":               {"Civil y/o Geomática"},
		"/ Maestría":                        {"Maestría"},
		"20.500.12345/77":                   nil,
		" / ":                               nil,
		"":                                  nil,
	} {
		if got := CollectionPath(text); !slices.Equal(got, want) {
			t.Errorf("%q names %q, want %q", text, got, want)
		}
	}
}

func TestABatchHoldsOneCollection(t *testing.T) {
	for _, format := range []Format{SAF, SAFZip} {
		var entries []*Entry
		for i, collection := range []string{"A", "B", "A", "", "A", "B"} {
			entries = append(entries, thesis(i+1))
			entries[i].Item.Facts.Collection = collection
		}
		dir := filepath.Join(t.TempDir(), "out")
		publish(t, Options{Dir: dir, Format: format, BatchSize: 2, DSpace: 7}, entries...)
		manifest, err := OpenManifest(dir)
		must(t, err)
		defer manifest.Close()
		var listed, written []string
		must(t, manifest.Each(func(row *Row, _ Span) error {
			listed = append(listed, row.Batch[len(row.Batch)-1:]+row.Facts.Collection)
			return nil
		}))
		must(t, dspace.Check(dir, 7, func(c dspace.Checked) error {
			if c.Item != nil {
				written = append(written, c.Place[strings.Index(c.Place, "batch-000")+len("batch-000"):][:1]+c.Item.Folder[len(c.Item.Folder)-1:])
			}
			return nil
		}))
		summary, err := ReadSummary(dir)
		must(t, err)
		if !slices.Equal(listed, []string{"1A", "2B", "1A", "3", "4A", "2B"}) || !slices.Equal(written, []string{"11", "13", "22", "26", "34", "45"}) || summary.Version != collectionsVersion {
			t.Errorf("%s: the manifest lists %q, the batches hold %q, and the version is %d", format.Name(), listed, written, summary.Version)
		}
	}
}
