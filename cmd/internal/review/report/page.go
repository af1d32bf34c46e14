package report

import (
	"path/filepath"
	"slices"
	"time"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping"
	"marc2dspace/mapping/profile"
)

const (
	groupsShown   = 50
	termListShown = 6
	unusedShown   = 60
	listsShown    = 10
	missesShown   = 10
)

// A page is all that the templates may say of a run.
type page struct {
	output.Summary
	Options     profile.Options
	ProfileName string
	Day         string
	Inputs      []string
	MoreInputs  int

	Verdict                              verdict
	MaxRejectedPercent, MaxFaultyPercent int
	Against                              objections
	Grades                               grades
	Fixes                                []fix
	Changes                              *changes // nil unless the run is a delta

	Kinds              []kindChart
	Theses, OtherWorks censusCharts

	Groups     []*group
	MoreGroups int
	Terms      []*group // those whose findings name terms that a list lacks
	Lacks      []*group // those that keep a harvester from taking an item
	Duplicates duplicates

	Unused     []unusedPlace
	MoreUnused int
	Missed     []missedList
	Idle       idleRows

	declared []profile.Declaration
}

// An unusedPlace is a subfield that no row used, and the field that it might fill.
type unusedPlace struct {
	mapping.Unused
	Field string
}

// A missedList is the texts that were looked up in one list in vain.
type missedList struct {
	List string
	ranking
}

func (r *Report) page(usage profile.Usage, duplicates duplicates) *page {
	options, groups, hints := r.profile.Options(), r.findings.sorted(), r.sample.hints(usage.Unused)
	p := &page{
		Summary: r.folder.Summary(), Options: options, Day: options.Today.Format(time.DateOnly),
		ProfileName:        keep(filepath.Base(r.profile.Folder().Name), shortText),
		MaxRejectedPercent: maxRejectedPercent, MaxFaultyPercent: maxFaultyPercent,
		Grades: r.grades, Fixes: r.fixes(groups, usage.Findings, hints), Duplicates: duplicates,
		Kinds:  r.completeness.charts(),
		Theses: r.theses.charts(options.Today.Year()), OtherWorks: r.otherWorks.charts(options.Today.Year()),
		Groups: first(groups, groupsShown), MoreGroups: max(0, len(groups)-groupsShown),
		Missed: missedLists(usage.Missed), Idle: r.idleRows(usage.NeverFired), declared: r.profile.Declarations(),
	}
	p.Verdict, p.Against = judge(p.Summary, r.grades, duplicates.Items, groups)
	if p.Ledger != nil {
		p.Changes = &r.changes
	}
	for i, g := range p.Groups {
		if g.Anchor = i + 1; g.lacksInList {
			p.Terms = first(append(p.Terms, g), termListShown)
		}
		if stopsHarvest(p.Harvest, g) {
			p.Lacks = append(p.Lacks, g)
		}
	}
	p.listInputs(&r.inputs)
	p.listUnused(usage.Unused, hints)
	return p
}

func stopsHarvest(h *output.Harvest, g *group) bool { return h != nil && h.Lacks[g.Kind.Code] > 0 }

// listInputs names the files without their folders, which mean nothing to
// whoever is sent the report.
func (p *page) listInputs(inputs *tally) {
	const inputsShown = 3
	for path := range inputs.counts {
		if p.Ledger == nil || path != p.Ledger.Path {
			p.Inputs = append(p.Inputs, keep(filepath.Base(path), shortText))
		}
	}
	slices.Sort(p.Inputs)
	p.Inputs, p.MoreInputs = first(p.Inputs, inputsShown), max(0, len(p.Inputs)-inputsShown)
}

// listUnused puts the subfields that might fill a missing field before the rest.
func (p *page) listUnused(unused []mapping.Unused, hints []hint) {
	var hinted, rest []unusedPlace
	for _, u := range unused {
		place := unusedPlace{Unused: mapping.Unused{Place: keep(u.Place, shortText), Count: u.Count, Example: keep(u.Example, longText)}}
		if i := slices.IndexFunc(hints, func(h hint) bool { return h.Place == u.Place }); i >= 0 {
			place.Field = hints[i].Field
			hinted = append(hinted, place)
		} else {
			rest = append(rest, place)
		}
	}
	p.Unused, p.MoreUnused = first(append(hinted, rest...), unusedShown), max(0, len(unused)-unusedShown)
}

func missedLists(missed []mapping.Missed) []missedList {
	byList := map[string][]count{}
	var names []string // by their commonest miss
	for _, m := range missed {
		if byList[m.List] == nil {
			names = append(names, m.List)
		}
		byList[m.List] = append(byList[m.List], count{m.Text, m.Count})
	}
	var lists []missedList
	for _, name := range first(names, listsShown) {
		lists = append(lists, missedList{keep(name, shortText), rank(byList[name], missesShown)})
	}
	return lists
}

// Declares reports whether the profile has a setting.
func (p *page) Declares(setting string) bool {
	return slices.ContainsFunc(p.declared, func(d profile.Declaration) bool { return d.Name == setting })
}

// Judged returns the number of records that the verdict is about.
func (p *page) Judged() int { return p.Grades.Items() + p.Rejected }

// Mapped reports whether any record reached the table, so that its use can be told.
func (p *page) Mapped() bool { return p.Grades.Items()+len(p.Unused) > 0 }

// ManyInputs reports whether a record's number needs the name of its file.
func (p *page) ManyInputs() bool { return len(p.Inputs) > 1 }
