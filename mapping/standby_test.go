package mapping_test

import (
	"strings"
	"testing"

	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
)

func TestATargetWithoutItsTagsStillCountsAndReportsInEachRecord(t *testing.T) {
	table, err := mapping.Compile(options(), rows(`
		aux.who ¦ 521 $a
		aux.who ¦ setting audience ¦ otherwise ¦ first
		dc.x ¦ text: Para {aux.who}
		dc.y ¦ aux.who ¦ ¦ lookup roles.csv`))
	if err != nil {
		t.Fatal(err)
	}
	x, _ := table.Target("dc.x")
	y, _ := table.Target("dc.y")
	m := table.NewMapper()
	for _, c := range []struct{ field, want string }{
		{"", "Para Estudiantes"}, {"=521  \\\\$aNiños\n", "Para Niños"}, {"", "Para Estudiantes"},
	} {
		m.Open(readRecord(t, sample+c.field), false)
		if got := m.First(x) + m.First(y); got != c.want || len(m.AppendFindings(nil)) != 1 {
			t.Errorf("got %q with %v, want %q and a missed look-up", got, m.AppendFindings(nil), c.want)
		}
		m.Tally()
	}
	fired := map[int]int{}
	for row, n := range mapping.SumUsage(m).Fired {
		fired[row.Number] = n
	}
	if fired[2] != 1 || fired[3] != 2 || fired[4] != 3 {
		t.Errorf("the rows fired %v times", fired)
	}
}

func TestAConstantElementKeepsItsAttributes(t *testing.T) {
	o := options()
	o.Stored = &mapping.Stored{}
	table, err := mapping.Compile(o, []mapping.Row{{Target: "dc:type", Source: "text: tesis", Attributes: `id="t"`}})
	if err != nil {
		t.Fatal(err)
	}
	m := table.NewMapper()
	m.OpenItem(&dc.Item{})
	if got := string(m.AppendRecord(nil)); !strings.Contains(got, `<dc:type id="t">tesis</dc:type>`) {
		t.Error(got)
	}
}
