package loader

import (
	"fmt"
	"strings"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

func TestClaimOf(t *testing.T) {
	const link = "dc.identifier.url=http://tesis.example.org/ptd2018/0770148/Index.html"
	for name, test := range map[string]struct {
		values             []string
		key, number, doubt string
	}{
		"its only number":       {values: []string{"dc.identifier.other=A1"}, key: "A1"},
		"a key among others":    {values: []string{"dc.identifier.other=IIBI-7", "dc.identifier.other=TES01000770148"}, key: "TES01000770148"},
		"a key in a handle":     {values: []string{"dc.identifier=https://ru.example.org/handle/1/TES01000770148"}, key: "TES01000770148"},
		"a link to Aleph":       {values: []string{"dc.source=http://example.org/F?local_base=TES01&doc_number=770148"}, key: "TES01000770148"},
		"a link to the text":    {values: []string{link}, number: "0770148"},
		"numbers and a link":    {values: []string{"dc.identifier.other=7", "dc.identifier.other=8", link}, number: "0770148"},
		"two keys":              {values: []string{"dc.identifier=TES01000770148", "dc.identifier=TES01000770149", link}, doubt: "several keys"},
		"two links":             {values: []string{link, strings.Replace(link, "148", "149", 1)}, doubt: "several theses"},
		"a related thesis":      {values: []string{"dc.relation=TES01000770148"}, doubt: "neither"},
		"only its own long one": {values: []string{"dc.identifier.uri=http://example.org/handle/1/7654321"}, doubt: "neither"},
	} {
		item := &dspace.Exported{Handle: "1/7654321"}
		for _, text := range test.values {
			field, value, _ := strings.Cut(text, "=")
			item.Values = append(item.Values, dc.Value{Field: field, Text: value})
		}
		got := claimOf(item)
		if got.key != test.key || got.number != test.number || (got.doubt == nil) != (test.doubt == "") || !strings.Contains(fmt.Sprint(got.doubt), test.doubt) {
			t.Errorf("%s: got %+v, want %+v", name, got, test)
		}
	}
}

func TestADoubtNamesEachLinkedThesisOnce(t *testing.T) {
	for _, numbers := range []string{"0770148 0770148 0770149", "0770148 0770149 0770148"} {
		item := &dspace.Exported{Handle: "1/2"}
		for number := range strings.FieldsSeq(numbers) {
			item.Values = append(item.Values, dc.Value{Field: "dc.identifier.url", Text: "http://tesis.example.org/" + number + "/Index.html"})
		}
		if got, want := fmt.Sprint(claimOf(item).doubt), "it links to several theses: 0770148, 0770149"; got != want {
			t.Errorf("%s: got %q, want %q", numbers, got, want)
		}
	}
}
