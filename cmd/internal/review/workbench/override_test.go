package workbench

import (
	"net/http"
	"slices"
	"testing"

	"marc2dspace/mapping"
	"marc2dspace/mapping/profile"
)

// The targets are a plain one, some that share 700 through "otherwise", one that
// the profiles draw on through (inherited), and a working value.
func TestOverridingARowChangesNoItem(t *testing.T) {
	targets := []string{"dc.title", "dc.creator", "dc.contributor.advisor", "dc.type", "aux.school"}
	refs := slices.DeleteFunc(profile.Names(), func(name string) bool { return name == profile.Default })
	refs = append(refs,
		ownProfile(t, "", map[string]string{"profile.csv": "property,value\nextends,iibi\n"}),
		ownProfile(t, "", map[string]string{"mapping.csv": "target,source\ndc.title,245 $a\ndc.subject,(inherited)\n"}))
	for _, ref := range refs {
		d := newDesk(t, ref, "")
		saved, err := d.try(draft{})
		must(t, err)
		rows := slices.CompactFunc(saved.profile.Rows(), func(a, b mapping.Row) bool { return a.Target == b.Target })
		for _, row := range rows {
			if slices.Contains(targets, row.Target) && row.Table != saved.disk.own().Path(profile.MappingFile) {
				checkOverride(d, ref, row)
			}
		}
	}
}

func checkOverride(d *desk, ref string, row mapping.Row) {
	result := ask[overridden](d, "override", overrideQuestion{Table: row.Table, Row: row.Number})
	edits := draft{Sheets: map[string]editedSheet{}}
	for name, rows := range result.Sheets {
		edits.Sheets[name] = editedSheet{Rows: rows}
	}
	if cells := result.Sheets[profile.MappingFile][result.Row-1]; row.When != "" && !slices.Contains(cells, row.When) {
		d.Errorf("%s: row %d of %s was copied as %q", ref, row.Number, row.Table, cells)
	}
	e, err := d.effect(d.Context(), effectQuestion{question: question{edits, d.sample}})
	if err != nil {
		d.Errorf("%s: overriding %s: %v", ref, row.Target, err)
	} else if e.Changed > 0 {
		d.Errorf("%s: overriding %s changes %+v", ref, row.Target, e.Fields)
	}
}

func TestAnOverrideThatWouldBreakTheProfileIsRefused(t *testing.T) {
	d := newDesk(t, ownProfile(t, "", map[string]string{"mapping.csv": "target,source\ndc.title,245 $a\n"}), "")
	saved, err := d.try(draft{})
	must(t, err)
	rows := saved.profile.Rows()
	fact := rows[slices.IndexFunc(rows, func(r mapping.Row) bool { return r.Target == "fact.author" })]
	for code, number := range map[string]int{"row-not-copied": fact.Number, "row-not-used": 1} {
		if r := refused(d, "override", overrideQuestion{Table: fact.Table, Row: number}, http.StatusConflict); r.Code != code {
			t.Errorf("row %d: got %s, want %s", number, r.Code, code)
		}
	}
}
