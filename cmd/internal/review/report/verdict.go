package report

import (
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// A grade is an item's worst fault.
type grade uint8

const (
	sound      grade = iota
	warned           // complete, but with a warning
	incomplete       // lacking a mandatory field
)

func gradeOf(item *dc.Item, complete bool) grade {
	if !complete {
		return incomplete
	}
	for i := range item.Findings {
		if item.Findings[i].Severity != dc.Info {
			return warned
		}
	}
	return sound
}

// grades counts the items of each grade.
type grades struct{ Sound, Warned, Incomplete int }

func (g *grades) add(grade grade, n int) {
	*[...]*int{sound: &g.Sound, warned: &g.Warned, incomplete: &g.Incomplete}[grade] += n
}

// Items returns the number of items graded.
func (g grades) Items() int { return g.Sound + g.Warned + g.Incomplete }

// A verdict says whether a run can be signed off.
type verdict string

const (
	nothing  verdict = "nothing"  // there is no item, and no rejection either
	ready    verdict = "ready"    // no rejection and no warning
	reserved verdict = "reserved" // it can be imported, with known faults
	notYet   verdict = "not-yet"
)

// Beyond these shares, the cause is seldom in a few records. It is in the
// export, the table or the settings, and is cheaper to mend before an import.
const (
	maxRejectedPercent = 5
	maxFaultyPercent   = 25 // of items that are incomplete, or duplicates, or of no use to a harvester
)

// objections are the reasons for which a run is not ready.
type objections struct {
	Rejected, Incomplete, Duplicates, Unharvested bool
	CutShort                                      bool // nobody knows how many records are missing
}

func judge(s output.Summary, g grades, duplicates int, groups []*group) (verdict, objections) {
	tooMany := func(items int) bool { return items*100 > g.Items()*maxFaultyPercent }
	against := objections{
		Rejected:   s.Rejected*100 > (g.Items()+s.Rejected)*maxRejectedPercent,
		Incomplete: tooMany(g.Incomplete), Duplicates: tooMany(duplicates),
		Unharvested: s.Harvest != nil && tooMany(s.Harvest.NotTaken),
		CutShort:    s.Findings[marc.FileCutShort] > 0,
	}
	switch {
	case against != objections{}:
		return notYet, against
	case g.Items()+s.Updated+s.Withdrawn+s.Closed == 0:
		return nothing, against
	case g.Incomplete > 0 || len(groups) > 0 && groups[0].Severity != dc.Info:
		return reserved, against
	}
	return ready, against
}
