package delta

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// keptRecord returns the record that the ledger keeps of an item, or nil.
func keptRecord(item *ledger.Item) *marc.Record {
	if len(item.Record) == 0 {
		return nil
	}
	record, err := marc.Raw{Format: marc.JSON, Data: string(item.Record)}.Parse()
	if err != nil {
		return nil
	}
	record.SystemNumber, record.OAIIdentifier = item.SystemNumber, item.OAIIdentifier
	return record
}

// remap maps every kept record again, and makes due the items that it changes. It
// comes before the input, which may know them by their new keys.
func (p *planner) remap() error {
	const page = 1000
	for keys := []string{""}; len(keys) > 0; {
		var err error
		if keys, err = p.ledger.After(keys[len(keys)-1], page); err != nil {
			return err
		}
		for _, key := range keys {
			item, err := p.ledger.Find(key)
			if err = cmp.Or(err, p.stopped()); err != nil {
				return err
			}
			if record := keptRecord(item); record != nil {
				p.remapItem(item, p.mapAsLive(record))
			} else if item.Digest != "" && item.State == ledger.Live {
				p.notKept = append(p.notKept, key)
			}
		}
	}
	return nil
}

func (p *planner) remapItem(item *ledger.Item, now *dc.Item) {
	if now.Key != item.Key && p.isFree(now.Key) {
		p.formerKeys[strings.Clone(now.Key)] = item.Key
	}
	facts := &now.Facts
	look := p.index.look(now.Digest(), facts.URL, facts.EmbargoEnd, facts.Collection, facts.Open)
	if item.State == ledger.Live && look != p.index.slots[item.Key].look {
		p.due = append(p.due, item.Key)
	}
}

// isFree reports whether an item may take a key.
func (p *planner) isFree(key string) bool {
	s := p.index.slots[key]
	return key != "" && p.formerKeys[key] == "" && (s == nil || s.standing == unknown && !s.seen)
}

// revisit updates the items that change though their records are not in the
// input: an embargo has ended, the settings have changed, DSpace has fallen behind,
// or a PDF has arrived. Each counts as a record read, from the ledger.
func (p *planner) revisit(leaving map[string]bool) error {
	idle := func(key string) bool {
		s := p.index.slots[key]
		return !s.seen && !s.taken && !leaving[key]
	}
	for _, key := range p.due {
		if idle(key) {
			p.index.slots[key].seen = true
			if err := p.revisitItem(key); err != nil {
				return err
			}
		}
	}
	if n := len(slices.DeleteFunc(p.notKept, func(key string) bool { return !idle(key) })); n > 0 {
		if err := p.out.AddFindings("", recordNotKept.At("", strconv.Itoa(n))); err != nil {
			return err
		}
	}
	if p.job.Files == nil {
		return nil
	}
	var offered []fulltext.Thesis
	err := p.ledger.Each(func(item *ledger.Item) {
		thesis := fulltext.Thesis{Key: item.Key, URL: item.URL, Open: true}
		// An item without a digest is open only in that nobody knows better. Files
		// in doubt are offered again; any other doubt waits for the record.
		item.Doubt.Files = nil
		known := item.State == ledger.Live && item.Digest != "" && item.Doubt.IsZero()
		if known && item.Open && idle(item.Key) && p.job.Files.Changed(thesis, item.FilesStamp) {
			offered = append(offered, thesis)
		}
	})
	for i := 0; err == nil && i < len(offered); i++ {
		err = p.offerFiles(offered[i])
	}
	return err
}

func (p *planner) revisitItem(key string) error {
	item, err := p.ledger.Find(key)
	if err != nil {
		return err
	}
	if item.State == ledger.Withdrawn {
		return p.withdrawItem(key, "DSpace has gone back to before its withdrawal")
	}
	if item.Doubt.Access {
		// A file that could not be closed fails every run until it is.
		return p.closeOnly(item, ledger.Waiting{Key: cmp.Or(item.Waiting.Key, key), Version: item.Waiting.Version})
	}
	e, err := p.fromLedger(item)
	if err != nil || e == nil {
		return err
	}
	if p.job.Files != nil {
		e.Fulltext = p.job.Files.Find(fulltext.Thesis{Key: e.Item.Key, URL: e.Item.Facts.URL, Open: e.Item.Facts.Open})
		p.job.Files.Claim(&e.Fulltext)
	}
	e.Place = output.Place{File: p.ledger.Path()}
	switch {
	case e.Item.Rejected():
		e.Outcome, e.Raw, e.Fulltext = output.Rejected, item.Record, fulltext.Match{}
		err = p.settleUnloaded(e, key)
		p.index.slots[key].seen = true
	case item.Doubt.Lost:
		e.Outcome = output.Added
	default:
		p.countClosure(e, item)
		compare(e, item, e.Item.Digest())
		if item.EmbargoEnd != "" && e.Item.Facts.Open {
			e.Change.Why = "its embargo ended on " + item.EmbargoEnd
		}
	}
	return cmp.Or(err, p.write(e))
}

// fromLedger returns an item's kept record as it maps today. Where that cannot be
// used it returns the item as the ledger has it if DSpace has not, and else nil.
func (p *planner) fromLedger(item *ledger.Item) (*output.Entry, error) {
	var hindrance []dc.Finding
	if record := keptRecord(item); record != nil {
		e := &output.Entry{Record: record, Item: p.mapAsLive(record)}
		waiting, waits := p.waitingFor(item.Key)
		switch key := e.Item.Key; {
		case waits && e.Item.Facts.Open && !item.Open:
			hindrance = append(hindrance, openingHeld.At(item.Key, waiting.Key))
		case waits:
		case key == item.Key:
			return e, nil
		case item.Doubt.Lost: // it returns under its old key first
		case p.isFree(key) || p.formerKeys[key] == item.Key:
			p.formerKeys[key] = item.Key
			return e, nil
		default:
			hindrance = append(hindrance, keyTaken.At(item.Key, key))
		}
	}
	if err := p.out.AddFindings(item.Key, hindrance...); err != nil || !item.Doubt.Lost && !item.Doubt.Behind {
		return nil, err
	}
	return entryOf(item), nil
}

func (p *planner) offerFiles(thesis fulltext.Thesis) error {
	match := p.job.Files.Find(thesis)
	if len(match.Files) == 0 {
		return nil // a loaded file need not stay in the folder
	}
	item, err := p.ledger.Find(thesis.Key)
	if err != nil {
		return err
	}
	p.job.Files.Claim(&match)
	e := entryOf(item)
	e.Place, e.Fulltext = output.Place{File: p.ledger.Path()}, match
	compare(e, item, item.Digest)
	return p.write(e)
}
