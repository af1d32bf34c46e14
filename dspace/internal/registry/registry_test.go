package registry

import (
	"slices"
	"strings"
	"testing"

	"marc2dspace/mapping/dc"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestParseVersion(t *testing.T) {
	for text, want := range map[string]Version{"6": V6, "7.6.1": V7, "9.3": V9, "5": 0, "10.0": V10, "11": 0, "": 0, "siete": 0} {
		if got, err := ParseVersion(text); got != want || (err == nil) != (want != 0) {
			t.Errorf("ParseVersion(%q) = %v, %v", text, got, err)
		}
	}
}

func TestRegistryHoldsOnlyWhatIsLacking(t *testing.T) {
	fields := []dc.Field{
		{Name: "tesis.b"}, {Name: "dc.title"}, {Name: "tesis.a.x", Label: "A & x"}, {Name: "tesis.b"},
		{Name: "local.note"}, {Name: "dc.identifier.doi"},
	}
	for v, want := range map[Version][]dc.Field{
		V6:  {fields[5], fields[4], fields[2], fields[0]},
		V9:  {fields[4], fields[2], fields[0]},
		V10: {fields[4], fields[2], fields[0]},
	} {
		var text strings.Builder
		must(t, Write(&text, v, fields))
		got, err := Read(strings.NewReader(text.String()))
		must(t, err)
		if !slices.Equal(got, want) {
			t.Errorf("DSpace %v: got %v, want %v", v, got, want)
		}
		// Declaring a stock schema would overwrite its namespace.
		if strings.Count(text.String(), "<dc-schema>") != 1 || !strings.Contains(text.String(), "<name>tesis</name>") {
			t.Errorf("DSpace %v: wrong schemas in\n%s", v, text.String())
		}
	}
}

func TestCheckFieldName(t *testing.T) {
	for _, name := range []string{
		"dc", "dc.", "dc.a.b.c", "dc.a b", "dc.title.none", "-d.a", strings.Repeat("s", 33) + ".a",
		"", ".a", "dc.a.", "dç.a", "dc." + strings.Repeat("ñ", 65),
	} {
		if CheckFieldName(name) == nil {
			t.Errorf("%q passed", name)
		}
	}
	must(t, CheckFieldName("dc.descripción.grado_2"))
	must(t, CheckFieldName("dc."+strings.Repeat("ñ", 64)))
}
