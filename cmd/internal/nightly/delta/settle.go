package delta

import (
	"cmp"
	"errors"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
)

// finish decides what had to wait for the end of the input.
func (p *planner) finish() error {
	if len(p.Closures) > 0 {
		return p.closeStated()
	}
	if err := p.settleSpool(); err != nil {
		return err
	}
	leaving, tooMany, err := p.withdraw()
	if err != nil {
		return err
	}
	if err := p.revisit(leaving); err != nil {
		return err
	}
	if refusal := errors.Join(tooMany, p.tooManyClosures()); refusal != nil {
		return &GuardError{refusal, p.closures.stated}
	}
	for _, key := range p.Decisions.unused() {
		if err := p.out.AddFindings(key, decisionUnused.At("", key)); err != nil {
			return err
		}
	}
	return nil
}

// settleSpool takes the new keys first if one of them, held back, might keep an
// item from opening.
func (p *planner) settleSpool() error {
	passes := []func(*slot) bool{func(*slot) bool { return true }}
	if p.mayHold && p.mayOpen {
		passes = []func(*slot) bool{func(s *slot) bool { return s.standing == unknown }, func(s *slot) bool { return s.standing != unknown }}
	}
	for _, takes := range passes {
		err := p.spool.each(func(n int32, e *output.Entry) error {
			switch s := p.index.slots[e.Item.Key]; {
			case !takes(s):
				return nil
			case s.deferred == n:
				return cmp.Or(p.settle(s, e), p.write(e))
			}
			return p.supersede(e)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// settle decides the outcome of the newest record of a key.
func (p *planner) settle(s *slot, e *output.Entry) error {
	key := cmp.Or(p.formerKeys[e.Item.Key], e.Item.Key)
	known := p.index.slots[key].standing != unknown
	if key != e.Item.Key {
		p.index.slots[key].taken = e.Outcome != output.Deleted
	}
	switch {
	case e.Outcome == output.Deleted && !known:
		e.Item.Findings = append(e.Item.Findings, deletionUnmatched.At("", sourceOf(e)))
	case e.Outcome == output.Deleted:
		p.deletions, p.index.slots[key].version = append(p.deletions, key), s.version
	case e.Outcome == output.Unchanged && !known:
		return p.settleNew(e)
	case e.Outcome == output.Unchanged:
		return p.settleKnown(e, key)
	case !known:
		return p.spareKin(e)
	default:
		return p.settleUnloaded(e, key)
	}
	return nil
}

// settleKnown compares a sound record with the item that has key in the ledger.
func (p *planner) settleKnown(e *output.Entry, key string) error {
	item, err := p.ledger.Find(key)
	if err != nil {
		return err
	}
	if waiting, waits := p.holdsOpening(item, e); waits {
		p.passOver(e, openingHeld.At(key, waiting.Key))
		return nil
	}
	if s := p.index.slots[key]; s.standing == withdrawn && p.absence.older && output.RecordVersion(e.Record) <= s.loaded {
		// The record is no news, and others show the export to be an old one.
		p.passOver(e, recordOlder.At("005", key))
		return nil
	}
	if (item.State == ledger.Importing || item.Doubt.Lost) && key == e.Item.Key {
		// Load finds out whether DSpace has it, and if so updates instead.
		e.Outcome = output.Added
		return nil
	}
	p.countClosure(e, item)
	compare(e, item, e.Item.Digest())
	return nil
}

// settleUnloaded sees to the access of an item whose record is rejected or filtered
// out. Its values stay as they were, but it must close if the record does, and
// must not open by the record before.
func (p *planner) settleUnloaded(e *output.Entry, key string) error {
	item, err := p.ledger.Find(key)
	if err != nil || item.State == ledger.Withdrawn {
		return err
	}
	waiting := ledger.Waiting{Key: key, Version: output.RecordVersion(e.Record)}
	if item.Open && !e.Item.Facts.Open {
		p.countClosure(e, item)
		return p.closeOnly(item, waiting)
	}
	if s := p.index.slots[key]; item.Doubt.Behind || item.Doubt.Lost {
		s.seen, s.mentioned = false, true // so that revisit gives DSpace what the ledger has
	}
	if !item.Open && (e.Outcome == output.Rejected || e.Item.Facts.EmbargoEnd != item.EmbargoEnd) {
		return p.wait(item, waiting)
	}
	return nil
}

// closeOnly closes an item's files, and leaves the rest for a record that waits.
func (p *planner) closeOnly(item *ledger.Item, waiting ledger.Waiting) error {
	if err := p.out.AddFindings(item.Key, accessCloses.At("", item.Handle)); err != nil {
		return err
	}
	e := entryOf(item)
	e.Item.Facts.Open = false
	e.Change = &output.Change{
		Action: output.Update, Digest: item.Digest, Handle: item.Handle, Close: true,
		Waiting: waiting.Key, RecordVersion: waiting.Version,
	}
	return p.out.AddChange(e)
}

// wait has the ledger note that a newer record of an item could not be loaded.
func (p *planner) wait(item *ledger.Item, waiting ledger.Waiting) error {
	if p.waiting[item.Key] == waiting {
		return nil
	}
	p.waiting[item.Key] = waiting
	e := entryOf(item)
	e.Change = &output.Change{Action: output.Note, Digest: item.Digest, Handle: item.Handle, Waiting: waiting.Key, RecordVersion: waiting.Version}
	return p.out.AddChange(e)
}

// holdsOpening reports whether a record of the input would open an item of which
// a newer one waits under another key. A record with its own key replaces any.
func (p *planner) holdsOpening(item *ledger.Item, e *output.Entry) (ledger.Waiting, bool) {
	waiting, waits := p.waitingFor(item.Key)
	version := output.RecordVersion(e.Record)
	isNewer := waiting.Version != 0 && version > waiting.Version
	return waiting, waits && !item.Open && e.Item.Facts.Open && waiting.Key != e.Item.Key && waiting.Key != item.Key && !isNewer
}

// waitingFor returns the record that keeps an item from opening, if any. One that
// has since become an item of its own does not.
func (p *planner) waitingFor(key string) (ledger.Waiting, bool) {
	waiting, waits := p.waiting[key]
	if other := p.index.slots[waiting.Key]; waiting.Key != key && other != nil && other.standing != unknown {
		return waiting, false
	}
	return waiting, waits && !p.AllowOlder
}
