package delta

import (
	"cmp"
	"hash/maphash"
	"strings"
	"time"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// A planner plans one delta.
type planner struct {
	Options
	job     pipeline.Job
	stopped func() error
	ledger  *ledger.Ledger
	out     *output.Folder
	index   index
	spool   *spool

	mapUnfiltered func(input.Record) *pipeline.Result

	// The keys of tonight's records by source identifiers that are news to
	// the ledger.
	newIdentifiers map[identifier]string
	embargoesEnded []string
	stillClosing   []string
	deletions      []string // keys, in order
	// unidentified counts the rejected records that could be any item's.
	unidentified int
}

func newPlanner(job pipeline.Job, l *ledger.Ledger, out *output.Folder, opts Options) (*planner, error) {
	p := &planner{
		Options: opts, job: job, ledger: l, out: out, newIdentifiers: map[identifier]string{},
		index: index{seed: maphash.MakeSeed(), slots: map[string]*slot{}},
	}
	job.Profile = cmp.Or(opts.Unfiltered, job.Profile)
	p.mapUnfiltered = job.OneByOne()
	today := opts.Today.Format(time.DateOnly)
	err := l.Each(func(item *ledger.Item) {
		p.index.add(item)
		if item.State == ledger.Live && item.EmbargoEnd != "" && item.EmbargoEnd <= today {
			p.embargoesEnded = append(p.embargoesEnded, item.Key)
		}
		if item.State == ledger.Live && item.Doubt.Access {
			p.stillClosing = append(p.stillClosing, item.Key)
		}
	})
	if err != nil {
		return nil, err
	}
	file, err := out.Scratch()
	if err != nil {
		return nil, err
	}
	p.spool = newSpool(file)
	return p, nil
}

// prepare does the costly work for an entry as convert would have it, on the
// guess that it changes nothing. It is safe for concurrent use.
func (p *planner) prepare(r *pipeline.Result) {
	e := &r.Entry
	if e.Outcome == output.Added {
		e.Outcome = output.Unchanged
	}
	p.out.Encode(e)
}

// see takes the next prepared entry of the input. It keeps no reference to it.
func (p *planner) see(r *pipeline.Result) error {
	e := &r.Entry
	if p.job.Files != nil && e.Outcome == output.Unchanged {
		if p.job.Files.Claim(&e.Fulltext); len(e.Fulltext.Findings) > 0 {
			p.out.Encode(e)
		}
	}
	if e.Outcome == output.Deleted {
		key, err := p.deletedKey(e)
		if err != nil {
			return err
		}
		if e.Item.Key = key; key == "" {
			e.Item.Findings = append(e.Item.Findings, deletionUnmatched.At("", sourceOf(e)))
			return p.write(e)
		}
	}
	if e.Record == nil || e.Item.Key == "" {
		if e.Outcome == output.Rejected {
			p.unidentified++
		}
		return p.write(e)
	}

	s, version, source := p.index.slot(e.Item.Key), versionOf(e.Record), p.index.hash(e.Record.OAIIdentifier)
	if s.seen && s.outranks(e.Record, version, source) {
		return p.supersede(e)
	}
	if s.unchanged {
		p.out.Recount(output.Filtered)
		if err := p.out.AddFindings(e.Item.Key, superseded.At("", e.Item.Key)); err != nil {
			return err
		}
	}
	s.seen, s.deleted, s.version, s.source, s.deferred = true, e.Outcome == output.Deleted, version, source, 0
	s.unchanged = e.Outcome == output.Unchanged && s.matches(p.index.marksOf(e))
	if e.Outcome == output.Filtered && s.open {
		// The filter may be leaving it out for the very reason that it has closed.
		e.Item.Facts = p.mapUnfiltered(r.Input).Item.Facts
	}
	if s.unchanged || e.Outcome == output.Filtered && (!s.open || e.Item.Facts.Open) {
		return p.write(e)
	}
	return p.putOff(s, e, r.Input.Raw)
}

// putOff spools an entry that may change something.
func (p *planner) putOff(s *slot, e *output.Entry, raw marc.Raw) (err error) {
	if e.Outcome == output.Unchanged && s.standing == unknown && p.index.items > 0 {
		e.Raw = raw.File() // it may be held back
	}
	for id, known := range map[identifier]uint32{
		{ledger.ByOAIIdentifier, e.Record.OAIIdentifier}: s.oaiIdentifier,
		{ledger.BySystemNumber, e.Record.SystemNumber}:   s.systemNumber,
	} {
		if id.value != "" && p.index.hash(id.value) != known {
			p.newIdentifiers[identifier{id.index, strings.Clone(id.value)}] = strings.Clone(e.Item.Key)
		}
	}
	s.deferred, err = p.spool.put(e)
	return err
}

// supersede writes a record that a newer one with its key has replaced. What
// was wrong with it no longer matters.
func (p *planner) supersede(e *output.Entry) error {
	e.Outcome, e.Item.Findings = output.Filtered, []dc.Finding{superseded.At("", e.Item.Key)}
	p.out.Encode(e)
	return p.write(e)
}

func (p *planner) write(e *output.Entry) error {
	err := cmp.Or(p.stopped(), p.out.Add(e))
	if err == nil && p.Observe != nil {
		err = p.Observe(e)
	}
	return err
}

// finish decides what had to wait for the end of the input.
func (p *planner) finish() error {
	err := p.spool.each(func(n int32, e *output.Entry) error {
		if s := p.index.slots[e.Item.Key]; s.deferred == n {
			return p.settle(s, e)
		}
		return p.supersede(e)
	})
	if err != nil {
		return err
	}
	leaving, err := p.withdraw()
	if err != nil {
		return err
	}
	if err := p.revisit(leaving); err != nil {
		return err
	}
	for _, key := range p.Decisions.unused() {
		if err := p.out.AddFindings(key, decisionUnused.At("", key)); err != nil {
			return err
		}
	}
	return nil
}

// settle writes the newest record of a key.
func (p *planner) settle(s *slot, e *output.Entry) (err error) {
	switch {
	case e.Outcome == output.Deleted && s.standing == unknown:
		e.Item.Findings = append(e.Item.Findings, deletionUnmatched.At("", sourceOf(e)))
	case e.Outcome == output.Deleted:
		p.deletions = append(p.deletions, e.Item.Key)
	case e.Outcome == output.Unchanged && s.standing == unknown:
		err = p.settleNew(e)
	case e.Outcome == output.Unchanged:
		err = p.settleKnown(e, e.Item.Key)
	case s.standing == unknown:
		err = p.spareKin(e)
	case s.open && !e.Item.Facts.Open:
		err = p.closeOnly(e.Item.Key)
	}
	if err != nil {
		return err
	}
	return p.write(e)
}

// settleKnown compares a sound record with the item that has key in the ledger.
func (p *planner) settleKnown(e *output.Entry, key string) error {
	item, err := p.ledger.Find(key)
	if err != nil {
		return err
	}
	if item.State == ledger.Importing && key == e.Item.Key {
		// Load finds out whether the import was kept, and if so updates instead.
		e.Outcome = output.Added
		return nil
	}
	compare(e, item, e.Item.Digest())
	return nil
}

// closeOnly closes access to an item whose record is rejected, filtered out or
// not in the input. Its values stay as they were, but its files must not.
func (p *planner) closeOnly(key string) error {
	item, err := p.ledger.Find(key)
	if err != nil || item.State == ledger.Withdrawn {
		return err
	}
	if err := p.out.AddFindings(key, accessCloses.At("", item.Handle)); err != nil {
		return err
	}
	e := entryOf(item)
	e.Item.Facts.Open = false
	e.Change = &output.Change{Action: output.Update, Digest: item.Digest, Handle: item.Handle, Close: true}
	return p.out.AddChange(e)
}
