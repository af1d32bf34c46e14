package delta

import (
	"fmt"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
	"marc2dspace/marc"
)

// revisit updates the items that change though their records are not in the
// input: an embargo has ended, or a PDF has arrived. Each counts as a record
// read, from the ledger.
func (p *planner) revisit(leaving map[string]bool) error {
	idle := func(key string) bool {
		s := p.index.slots[key]
		return !s.seen && !s.taken && !leaving[key]
	}
	for _, key := range p.embargoesEnded {
		if idle(key) {
			if err := p.endEmbargo(key); err != nil {
				return err
			}
		}
	}
	// A file that could not be closed fails every run until someone sees to it.
	for _, key := range p.stillClosing {
		if idle(key) {
			if err := p.closeOnly(key); err != nil {
				return err
			}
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

func (p *planner) endEmbargo(key string) error {
	item, err := p.ledger.Find(key)
	if err != nil {
		return err
	}
	raw := marc.Raw{Format: marc.JSON, Data: string(item.Record)}
	e := &p.mapUnfiltered(input.Record{File: p.ledger.Path(), Raw: raw}).Entry
	if e.Outcome == output.Added && e.Item.Key != key {
		return fmt.Errorf("the embargo of %s has ended, but its record now gives the key %s: run delta with that record in the input", key, e.Item.Key)
	}
	if e.Outcome == output.Added {
		compare(e, item, e.Item.Digest())
		e.Change.Why = "its embargo ended on " + item.EmbargoEnd
	}
	p.index.slots[key].seen = true
	return p.write(e)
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
