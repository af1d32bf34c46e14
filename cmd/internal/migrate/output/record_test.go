package output

import (
	"testing"

	"marc2dspace/marc"
)

func TestVersionOf(t *testing.T) {
	for text, want := range map[string]int64{
		"20250102030405.6": 202501020304056, "20250102030405": 202501020304050, "20250102": 202501020000000,
		"2025": 0, "": 0, "99999999999999999999999": 999999999999999,
	} {
		if got := RecordVersion(&marc.Record{Fields: []marc.Field{{Tag: "005", Value: text}}}); got != want {
			t.Errorf("005 %q is %d, want %d", text, got, want)
		}
	}
}

func TestRecordDigestIgnoresOnlyTheFormAndTheDate(t *testing.T) {
	record := func(leader, saved, title string) *marc.Record {
		return &marc.Record{Leader: leader, Fields: []marc.Field{
			{Tag: "005", Value: saved},
			{Tag: "245", Ind1: '1', Ind2: '0', Subfields: []marc.Subfield{{Code: 'a', Value: title}}},
		}}
	}
	first := RecordDigest(record("00000nam a2200000 i 4500", "20300101", "Agua"))
	if got := RecordDigest(record("00123cam  2200037 i 4500", "20310101", "Agua")); got != first {
		t.Errorf("saved again, in another form, it has the digest %s and not %s", got, first)
	}
	for _, other := range []*marc.Record{record("00000nam a2200000 i 4500", "20300101", "Suelo"), record("00000ngm a2200000 i 4500", "20300101", "Agua")} {
		if RecordDigest(other) == first {
			t.Errorf("%+v has the same digest", other)
		}
	}
}
