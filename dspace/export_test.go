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

func TestExportedHandleUnderAnyCanonicalPrefix(t *testing.T) {
	const own = "https://repositorio.example.org/id/20.500.9/77"
	for uris, want := range map[string]string{
		own:                                   "20.500.9/77",
		own + ".2":                            "20.500.9/77.2",
		"https://hdl.example.org/20.500.9/77": "20.500.9/77",
		"https://example.org/ver?hdl=20.500.9/77":                                  "20.500.9/77",
		own + "||https://doi.org/10.5555/12":                                       "20.500.9/77",
		own + "||https://example.org/2019/12":                                      "20.500.9/77",
		own + "||https://otro.example.org/handle/1234/5":                           "20.500.9/77",
		"https://viejo.example.org/handle/20.500.9/5||" + own:                      "20.500.9/77",
		own + "||https://hdl.handle.net/20.500.9/78":                               "20.500.9/78",
		"https://viejo.example.org/handle/20.500.9/5||https://hdl.handle.net/88/6": "88/6",

		"https://doi.org/10.5555/12":                            "",
		"https://doi.org/10.5555/20.500.9/77":                   "",
		"doi:10.5555/20.500.9/77":                               "",
		"https://example.org/tesis/77":                          "",
		"https://example.org/120.500.9/77":                      "",
		"https://example.org/20.500.9/77.pdf":                   "",
		"https://example.org/bitstream/20.500.9/77/1/tesis.pdf": "",
		"https://repositorio.example.org/id/20.500.9/2":         "", // its collection
		"https://repositorio.example.org/id/20.500.9/2||" + own: "20.500.9/77",
	} {
		r, err := NewExportReader(strings.NewReader("id,dc.identifier.uri,collection\nu1," + uris + ",20.500.9/2\n"))
		must(t, err)
		if got, err := r.Read(); err != nil || got.Handle != want {
			t.Errorf("%s: got %+v, %v; want %q", uris, got, err, want)
		}
	}
}

func TestAHandleIsNotGuessed(t *testing.T) {
	for _, row := range []string{"u1,,https://example.org/id/20.500.9/77", "u1,10.5555/2,https://dx.doi.org/10.5555/77"} {
		r, err := NewExportReader(strings.NewReader("id,collection,dc.identifier.uri\n" + row))
		must(t, err)
		got, err := r.Read()
		must(t, err)
		if got.Handle != "" || handle.InURI(got.Values[0].Text) != "" {
			t.Errorf("%s: got %+v", row, got)
		}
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
