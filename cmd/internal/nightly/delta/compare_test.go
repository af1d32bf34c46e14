package delta

import (
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

func values(pairs string) []dc.Value {
	var values []dc.Value
	for pair := range strings.SplitSeq(pairs, ";") {
		field, text, _ := strings.Cut(pair, "=")
		values = append(values, dc.Value{Field: "dc." + field, Text: text, RunDate: text == "today"})
	}
	return values
}

func TestDifferences(t *testing.T) {
	ours := ledger.Item{Digest: "d", Values: values("title=A;subject=x;subject=y")}
	adopted, doubtful := ours, ours
	adopted.Digest, doubtful.Doubt.Fields = "", []string{"dc.title", "dc.type"}
	for name, test := range map[string]struct {
		item ledger.Item
		now  string
		want []string
	}{
		"the order of fields":         {ours, "subject=x;subject=y;title=A", nil},
		"the order of values":         {ours, "title=A;subject=y;subject=x", []string{"dc.subject"}},
		"blanks that DSpace trims":    {ours, "title= A ;subject=x;subject=y;type= ", nil},
		"the day of the run":          {ours, "title=A;subject=x;subject=y;date.available=today", nil},
		"a field of DSpace's":         {ours, "title=A;subject=x;subject=y;identifier.uri=u", nil},
		"a removed field":             {ours, "title=B", []string{"dc.subject", "dc.title"}},
		"a field that was never ours": {adopted, "title=B", []string{"dc.title"}},
		"fields in doubt":             {doubtful, "title=A;subject=x;subject=y", []string{"dc.title", "dc.type"}},
	} {
		var got []string
		for _, d := range Differences(&test.item, values(test.now)) {
			got = append(got, d.Field)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: %q differ, want %q", name, got, test.want)
		}
	}
}
