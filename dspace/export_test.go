package dspace

import (
	"encoding/csv"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"marc2dspace/dspace/internal/handle"
	"marc2dspace/mapping/dc"
)

const export = `id,collection,dc.creator[],dc.identifier.uri,dc.title[es],action
"u1","1/2||1/9","Ruiz, Ana::k7::600||Paz, Leo","http://example.org/a||https://hdl.handle.net/20.500.1/7","C++::""std""
dos",
"short"
"u2",,,"http://example.org/xmlui/handle/1/8",,
`

func TestExportReader(t *testing.T) {
	r, err := NewExportReader(strings.NewReader(byteOrderMark + export))
	must(t, err)
	got, err := r.Read()
	must(t, err)
	want := &Exported{Line: 2, UUID: "u1", Handle: "20.500.1/7", Collections: []string{"1/2", "1/9"}, Values: []dc.Value{
		{Field: "dc.creator", Text: "Ruiz, Ana"}, {Field: "dc.creator", Text: "Paz, Leo"},
		{Field: "dc.identifier.uri", Text: "http://example.org/a"}, {Field: "dc.identifier.uri", Text: "https://hdl.handle.net/20.500.1/7"},
		{Field: "dc.title", Text: "C++::\"std\"\ndos", Lang: "es"},
	}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	_, err = r.Read()
	if bad, ok := errors.AsType[*csv.ParseError](err); !ok || bad.Line != 4 {
		t.Errorf("a short row gave %v", err)
	}
	if got, err := r.Read(); err != nil || got.Handle != "1/8" {
		t.Errorf("the next row gave %+v, %v", got, err)
	}
	if _, err := r.Read(); !errors.Is(err, io.EOF) {
		t.Errorf("the end gave %v", err)
	}
}

func TestExportHeaders(t *testing.T) {
	for text, sound := range map[string]bool{"id;dc.title\n": true, `"id";"dc.title"`: true, "": false, "%PDF-1.4": false, "title,id": false} {
		if _, err := NewExportReader(strings.NewReader(text)); (err == nil) != sound {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func FuzzExportAndMapfile(f *testing.F) {
	f.Add(export)
	f.Add("A 123456789/3\n")
	f.Fuzz(func(t *testing.T, text string) {
		mapped, _ := ReadMapfile(strings.NewReader(text))
		for _, m := range mapped {
			if !handle.Valid(m.Handle) {
				t.Fatalf("mapped %+v", m)
			}
		}
		r, err := NewExportReader(strings.NewReader(text))
		for err == nil {
			var item *Exported
			if item, err = r.Read(); err == nil && item.Handle != "" && !handle.Valid(item.Handle) {
				t.Fatalf("exported %+v", item)
			}
		}
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
