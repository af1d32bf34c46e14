package workbench

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
)

// overviewRows is how many of the commonest unused subfields and missed terms are shown.
const overviewRows = 40

// An overview is how the whole sample fares.
type overview struct {
	Outcomes map[string]int   `json:"outcomes"`
	Findings []findingCount   `json:"findings"` // the gravest first
	Fields   []fieldCount     `json:"fields"`   // among the records that are added
	Unused   []mapping.Unused `json:"unused,omitempty"`
	Missed   []mapping.Missed `json:"missed,omitempty"`
	Unset    []string         `json:"unset,omitempty"` // the settings that mandatory fields wait for
}

type findingCount struct {
	Code     string      `json:"code"`
	Severity dc.Severity `json:"severity"`
	Title    dc.Text     `json:"title"`
	Records  int         `json:"records"`
	Before   int         `json:"before,omitempty"` // in an effect
}

type fieldCount struct {
	Name    string `json:"name"`
	Label   string `json:"label,omitempty"`
	Records int    `json:"records"`
}

func (w *Workbench) overview(ctx context.Context, q question) (*overview, error) {
	t, s, err := w.consider(q)
	if err != nil {
		return nil, err
	}
	v, err := w.survey(ctx, t, s)
	if err != nil {
		return nil, err
	}
	unused, missed := v.totals.Unused, v.totals.Missed
	o := &overview{
		Outcomes: map[string]int{}, Findings: []findingCount{},
		Unused: unused[:min(len(unused), overviewRows)], Missed: missed[:min(len(missed), overviewRows)],
	}
	filled := map[string]int{}
	for i := range v.briefs {
		o.Outcomes[outcomeNames[v.briefs[i].outcome]]++
		if v.briefs[i].outcome != output.Added {
			continue
		}
		for _, f := range v.briefs[i].fields {
			filled[f.name.Value()]++
		}
	}
	for _, f := range t.profile.Written() {
		o.Fields = append(o.Fields, fieldCount{f.Name, f.Label, filled[f.Name]})
	}
	for _, f := range t.profile.Fields() {
		waits := slices.ContainsFunc(v.totals.Findings, func(finding dc.Finding) bool { return finding.Place == f.Name })
		if waits && f.Setting != "" && !slices.Contains(o.Unset, f.Setting) {
			o.Unset = append(o.Unset, f.Setting)
		}
	}
	for code, records := range v.counts() {
		o.Findings = append(o.Findings, findingCount{Code: code, Severity: v.kinds[code].Severity, Title: v.kinds[code].Title, Records: records})
	}
	slices.SortFunc(o.Findings, gravestFirst)
	return o, nil
}

func gravestFirst(a, b findingCount) int {
	return cmp.Or(b.Severity.Gravity()-a.Severity.Gravity(), b.Records-a.Records, strings.Compare(a.Code, b.Code))
}
