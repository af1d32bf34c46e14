package delta

import (
	"fmt"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
	"marc2dspace/marc"
)

// A Closure is a thesis whose record says that it is no longer open.
type Closure struct {
	key     string
	version int64
}

// A GuardError refuses a plan that withdraws or closes too much.
type GuardError struct {
	error
	// Closures are those in the input that are not in question. Given back in
	// Options, with no input, they are planned by themselves.
	Closures []Closure
}

// closures counts what a plan closes.
type closures struct {
	unstated   string // the access level of a record that says nothing of it
	open       int    // items before the plan
	bySettings int
	stated     []Closure
}

// UnstatedAccess returns the access level that a profile gives to a record which
// says nothing of it. The profile must have no filter.
func UnstatedAccess(p *profile.Profile) string {
	var item dc.Item
	p.NewMapper().Map(&marc.Record{}, &item)
	return item.Facts.Access
}

// countClosure notes whether an entry closes its item, and who is behind that.
func (p *planner) countClosure(e *output.Entry, item *ledger.Item) {
	facts := &e.Item.Facts
	if !item.Open || facts.Open || item.State != ledger.Live {
		return
	}
	// It is the settings' doing if the record that was open would close just the
	// same. With no such record at hand, it is unless this one states it.
	bySettings := facts.Access == p.closures.unstated
	if record := keptRecord(item); record != nil {
		before := p.mapAsLive(record).Facts
		bySettings = !before.Open && before.Access == facts.Access
	}
	if !bySettings {
		p.closures.stated = append(p.closures.stated, Closure{item.Key, output.RecordVersion(e.Record)})
	} else if item.Digest != "" { // an adopted item is open only in that nobody knows better
		p.closures.bySettings++
	}
}

func (p *planner) tooManyClosures() error {
	c := &p.closures
	if p.AllowMassClosure || c.bySettings*100 <= c.open*maxPercent {
		return nil
	}
	return fmt.Errorf("refusing to close %d of %d open items, more than %d%%, through the settings or the table alone: "+
		"check default_access and the rows of access; if they are right, run again with --allow-mass-closure", c.bySettings, c.open, maxPercent)
}

func (p *planner) closeStated() error {
	for _, closure := range p.Closures {
		item, err := p.ledger.Find(closure.key)
		if err == nil {
			err = p.closeOnly(item, ledger.Waiting{Key: closure.key, Version: closure.version})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
