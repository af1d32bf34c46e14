package delta

import (
	"cmp"
	"hash/maphash"
	"strings"
	"time"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
	"marc2dspace/marc"
)

// A planner plans one delta.
type planner struct {
	Options
	job     pipeline.Job // with the unfiltered profile
	mapper  *profile.Mapper
	stopped func() error
	ledger  *ledger.Ledger
	out     *output.Folder
	index   index
	spool   *spool

	// The keys of tonight's records by source identifiers that are news to
	// the ledger.
	newIdentifiers map[identifier]string
	// formerKeys gives the items whose records the settings now give other keys, by those.
	formerKeys map[string]string
	// waiting gives the items of which a newer record could not be loaded.
	waiting map[string]ledger.Waiting
	// due lists the items that may change without a record in the input.
	due       []string
	deletions []string // keys, in order
	notKept   []string // the items that Remap could not map
	// mayHold and mayOpen say that the spool has a new key, and a record that opens its item.
	mayHold, mayOpen bool

	absence  absence
	closures closures
}

func newPlanner(job pipeline.Job, l *ledger.Ledger, out *output.Folder, opts Options) (*planner, error) {
	job.Profile = cmp.Or(opts.Unfiltered, job.Profile)
	p := &planner{
		Options: opts, job: job, mapper: job.Profile.NewMapper(), ledger: l, out: out,
		index:          index{seed: maphash.MakeSeed(), slots: map[string]*slot{}},
		newIdentifiers: map[identifier]string{}, formerKeys: map[string]string{}, waiting: map[string]ledger.Waiting{},
	}
	p.closures.unstated = UnstatedAccess(job.Profile)
	today := opts.Today.Format(time.DateOnly)
	err := l.Each(func(item *ledger.Item) {
		p.index.add(item)
		live := item.State == ledger.Live
		embargoEnded := item.EmbargoEnd != "" && item.EmbargoEnd <= today
		if live && (embargoEnded || item.Doubt.Access) || item.Doubt.Behind || item.Doubt.Lost {
			p.due = append(p.due, item.Key)
		}
		if live && item.Open && item.Digest != "" {
			p.closures.open++
		}
		if item.Waiting.Key != "" {
			p.waiting[item.Key] = item.Waiting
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
			if err := p.spareUnread(r.Input.OAIIdentifier()); err != nil {
				return err
			}
		}
		return p.write(e)
	}

	s, version, source := p.index.slot(e.Item.Key), output.RecordVersion(e.Record), p.index.hash(e.Record.OAIIdentifier)
	p.absence.newest = max(p.absence.newest, version)
	unchanged := e.Outcome == output.Unchanged && (version == s.loaded || version == 0) && s.matches(p.index.marksOf(e))
	// The filter may be leaving a record out for the very reason that its access has changed.
	mayMatter := e.Outcome == output.Filtered && s.standing != unknown && p.index.hash(output.RecordDigest(e.Record)) != s.record
	if mayMatter || e.Outcome == output.Filtered && s.open {
		e.Item.Facts = p.mapAsLive(e.Record).Facts
	}
	if !unchanged {
		if admitted, err := p.admit(s, r, version); err != nil || !admitted {
			return cmp.Or(err, p.write(e))
		}
	}
	if s.seen && s.outranks(e.Record, version, source) {
		return p.supersede(e)
	}
	if s.unchanged {
		p.out.Recount(output.Filtered)
		if err := p.out.AddFindings(e.Item.Key, superseded.At("", e.Item.Key)); err != nil {
			return err
		}
	}
	s.seen, s.deleted, s.unchanged = true, e.Outcome == output.Deleted, unchanged
	s.version, s.source, s.deferred = version, source, 0
	if unchanged || e.Outcome == output.Filtered && (e.Item.Facts.Open || !s.open && !mayMatter) {
		return p.write(e)
	}
	return p.putOff(s, e, r.Input.Raw)
}

// mapAsLive maps a record whatever the filter, and even if it is deleted.
func (p *planner) mapAsLive(record *marc.Record) *dc.Item {
	live, item := *record, new(dc.Item)
	live.Status = marc.Live
	p.mapper.Map(&live, item)
	return item
}

// putOff spools an entry that may change something.
func (p *planner) putOff(s *slot, e *output.Entry, raw marc.Raw) (err error) {
	if e.Outcome == output.Unchanged && s.standing == unknown && p.index.items > 0 {
		e.Raw, p.mayHold = raw.File(), true // it may be held back
	}
	p.mayOpen = p.mayOpen || s.standing != unknown && !s.open && e.Item.Facts.Open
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
	p.passOver(e, superseded.At("", e.Item.Key))
	return p.write(e)
}

// passOver makes an entry count as filtered, for one reason alone.
func (p *planner) passOver(e *output.Entry, why dc.Finding) {
	e.Outcome, e.Item.Findings = output.Filtered, []dc.Finding{why}
	p.out.Encode(e)
}

func (p *planner) write(e *output.Entry) error {
	err := cmp.Or(p.stopped(), p.out.Add(e))
	if err == nil && p.Observe != nil {
		err = p.Observe(e)
	}
	return err
}
