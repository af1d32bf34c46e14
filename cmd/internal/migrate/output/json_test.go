package output

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode"

	"marc2dspace/mapping/dc"
)

func TestAppendJSON(t *testing.T) {
	item := &dc.Item{
		Key: "7",
		Values: []dc.Value{
			{Field: "dc.title", Text: `El "niño" <b>`, Lang: "es", Origin: &dc.Origin{Source: "245 $a", Row: 3}},
			{Field: "dc.date.issued", Text: "2018"},
		},
		Findings: []dc.Finding{keyRepeated.At("", "7")},
	}
	const want = `{"key":"7","values":[{"field":"dc.title","value":"El \"niño\" <b>","lang":"es","source":"245 $a","row":3},` +
		`{"field":"dc.date.issued","value":"2018"}],` +
		`"findings":[{"code":"key-repeated","severity":"error","message":"An earlier record already has the key 7."}]}` + "\n"
	if got := string(AppendJSON(nil, item, JSONOptions{Lang: dc.English, Origins: true})); got != want {
		t.Errorf("got  %swant %s", got, want)
	}
	if got := string(AppendJSON(nil, item, JSONOptions{})); strings.Contains(got, "source") {
		t.Errorf("origins were not asked for: %s", got)
	}
}

func FuzzJSONString(f *testing.F) {
	for _, seed := range []string{"", `a\"`, "\x00\x1b\x7f\u009b\n\t", "\u2028ñ😀\ufffd", "\xff\xc3", "plain text, then \"\\\x7f\x1f é\xc3 at length"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		encoded := append(appendJSONText([]byte(`"`), text), '"')
		var got string
		must(t, json.Unmarshal(encoded, &got))
		if got != string([]rune(text)) || strings.ContainsFunc(string(encoded), unicode.IsControl) {
			t.Errorf("%q became %s", text, encoded)
		}
	})
}
