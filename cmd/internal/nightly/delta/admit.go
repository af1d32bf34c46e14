package delta

import (
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// A face is the hashes of what tells one thesis from another. Each is 0 if unknown.
type face struct{ title, author, url, source uint32 }

func (x *index) face(title, author, url, oaiIdentifier string) face {
	letters := func(text string) uint32 { return x.hash(ledger.Work("", text, "")) }
	return face{letters(title), letters(author), x.hash(url), x.hash(oaiIdentifier)}
}

// isAnother reports whether two records are plainly of different theses. A title
// or an author is often corrected, but hardly both at once, and never together
// with the link and the OAI identifier.
func (f face) isAnother(g face) bool {
	differ := func(a, b uint32) bool { return a != 0 && b != 0 && a != b }
	if f.url != 0 && f.url == g.url || f.source != 0 && f.source == g.source {
		return false
	}
	return differ(f.title, g.title) && (differ(f.author, g.author) || differ(f.url, g.url) && differ(f.source, g.source))
}

// admit reports whether a record that is news may speak for its key. If it is
// another thesis's, or older than the ledger's, admit gives it its outcome.
func (p *planner) admit(s *slot, r *pipeline.Result, version int64) (bool, error) {
	e := &r.Entry
	facts := e.Item.Facts
	if e.Outcome == output.Deleted && s.standing != unknown && len(e.Record.Fields) > 0 {
		facts = p.mapAsLive(e.Record).Facts
	}
	own, first, firstName := p.index.face(facts.Title, facts.FirstAuthor(), facts.URL, e.Record.OAIIdentifier), s.face, "an earlier record of this input"
	if s.standing != unknown {
		item, err := p.ledger.Find(e.Item.Key)
		if err != nil {
			return false, err
		}
		first, firstName = p.index.face(item.Title, item.Author, item.URL, item.OAIIdentifier), item.Handle+" "+item.Title
	}
	switch {
	case own.isAnother(first) && !p.Decisions.isSame(e.Item.Key):
		s.mentioned = true
		return false, p.holdCopy(s, r, &facts, firstName)
	case version != 0 && version < s.loaded && !p.AllowOlder:
		s.mentioned, p.absence.older = true, true
		p.passOver(e, recordOlder.At("005", e.Item.Key))
		return false, nil
	}
	if own.title != 0 {
		s.face = own
	}
	return true, nil
}

// holdCopy gives its outcome to a record that has another thesis's key.
func (p *planner) holdCopy(s *slot, r *pipeline.Result, facts *dc.Facts, owner string) error {
	e := &r.Entry
	work, err := p.ledger.Keys(ledger.ByWork, ledger.Work(facts.FirstAuthor(), facts.Title, facts.Year))
	switch {
	case e.Outcome == output.Deleted:
		e.Item.Findings = append(e.Item.Findings, deletionUnmatched.At("", facts.Title))
	case len(work) > 0: // it has been loaded since, under a key of its own
		p.passOver(e, superseded.At("", work[0]))
	case e.Outcome != output.Filtered:
		e.Outcome, e.Raw = output.Rejected, r.Input.Raw.File()
		e.Item.Findings = append(e.Item.Findings, keyCopied.At(facts.Title, e.Item.Key+", "+owner))
		if s.standing == present && !facts.Open && err == nil {
			err = p.heedCopy(e, facts)
		}
	}
	return err
}

// heedCopy allows for a held record that is not open being the same thesis after
// all, much corrected: its item's embargo does not end meanwhile.
func (p *planner) heedCopy(e *output.Entry, facts *dc.Facts) error {
	item, err := p.ledger.Find(e.Item.Key)
	switch {
	case err != nil:
	case item.Open:
		e.Item.Findings = append(e.Item.Findings, heldClosed.At("", item.Key))
	case item.EmbargoEnd != "" && item.EmbargoEnd != facts.EmbargoEnd:
		err = p.wait(item, waitingOf(e))
	}
	return err
}
