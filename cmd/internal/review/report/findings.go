package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
)

const (
	maxGroups       = 300 // beyond it, a kind is no longer split by place
	examplesShown   = 3
	rejectionsShown = 8
)

// findings gathers a run's findings into groups.
type findings struct {
	groups map[groupKey]*group
	serial int // of the record in hand
}

// A groupKey holds what findings must share to be mended in one way. The place
// counts only if the advice names it: a missing date and a missing link are
// two tasks, while stray spaces are one wherever they are.
type groupKey struct {
	kind     *dc.Kind
	severity dc.Severity
	place    string
}

// A group is the findings that have one remedy.
type group struct {
	Kind     *dc.Kind
	Severity dc.Severity
	Place    string // if all must share it
	Count    int    // findings
	Records  int    // those of the run as a whole have none
	Written  int    // records that were not rejected
	Examples []example
	// Anchor identifies the group in the page; it is 0 if the page leaves it out.
	Anchor int

	places      tally
	terms       tally
	lacksInList bool
	lastSerial  int
}

// An example is one finding, and the record that has it.
type example struct {
	mention
	Finding dc.Finding
}

func (f *findings) add(found []dc.Finding, record mention, rejected bool) {
	f.serial++
	for i := range found {
		finding := &found[i]
		g := f.groupOf(finding)
		g.Count++
		if g.lacksInList {
			g.terms.add(finding.Value)
		} else if g.Place == "" && len(g.places.counts) < maxGroups {
			g.places.add(finding.Place)
		}
		if record == (mention{}) {
			g.addExample(record, *finding)
		} else if g.lastSerial != f.serial {
			g.lastSerial = f.serial
			if g.Records++; !rejected {
				g.Written++
			}
			g.addExample(record, *finding)
		}
	}
}

func (f *findings) groupOf(finding *dc.Finding) *group {
	key := groupKey{kind: finding.Kind, severity: finding.Severity}
	if strings.Contains(finding.Kind.Advice.ES, "{place}") {
		key.place = finding.Place
	}
	g := f.groups[key]
	if g == nil && len(f.groups) >= maxGroups {
		key.place = ""
		g = f.groups[key]
	}
	if g == nil {
		if f.groups == nil {
			f.groups = map[groupKey]*group{}
		}
		key.place = strings.Clone(key.place)
		g = &group{Kind: key.kind, Severity: key.severity, Place: keep(key.place, shortText), lacksInList: lacksInList(key.kind)}
		f.groups[key] = g
	}
	return g
}

// lacksInList reports whether a kind's findings each name a term to add to one
// of the profile's lists. A site's own kind takes part by following the
// built-in ones: a code that ends in -unknown, and advice that names the list.
func lacksInList(kind *dc.Kind) bool {
	return kind.Code == "lookup-missed" || strings.HasSuffix(kind.Code, "-unknown") && strings.Contains(kind.Advice.ES, ".csv")
}

func (g *group) addExample(record mention, finding dc.Finding) {
	if len(g.Examples) < examplesShown || g.Severity == dc.Error && len(g.Examples) < rejectionsShown {
		finding.Place, finding.Value = keep(finding.Place, shortText), keep(finding.Value, longText)
		g.Examples = append(g.Examples, example{record.kept(), finding})
	}
}

// sorted returns the groups, the gravest and then the commonest first.
func (f *findings) sorted() []*group {
	return slices.SortedFunc(maps.Values(f.groups), func(a, b *group) int {
		return cmp.Or(b.Severity.Gravity()-a.Severity.Gravity(), b.Size()-a.Size(),
			strings.Compare(a.Kind.Code, b.Kind.Code), strings.Compare(a.Place, b.Place))
	})
}

// Size is the number of records that have the findings or, if they belong to
// no record, the number of findings.
func (g *group) Size() int { return cmp.Or(g.Records, g.Count) }

// HasDetails reports whether the examples' messages tell more than the group's title.
func (g *group) HasDetails() bool { return g.Kind != fieldMissing && g.Kind != titleMissing }

// Places returns where the findings are commonest.
func (g *group) Places() ranking { return g.places.rank(4) }

// Terms returns the n commonest terms that a list lacked, if that is the fault.
func (g *group) Terms(n int) ranking { return g.terms.rank(n) }
