package delta

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// An identifier is a value by which the ledger can find an item.
type identifier struct {
	index ledger.Index
	value string
}

// alephOAI matches the end of Aleph's oai:host:TES01-000770148.
var alephOAI = regexp.MustCompile(`:([A-Z0-9]{5})-(\d{9})$`)

// deletedKey returns the key that a deletion is about, or "". A deletion often
// carries no more than a source identifier.
func (p *planner) deletedKey(e *output.Entry) (string, error) {
	record := e.Record
	if len(record.Fields) == 0 && record.SystemNumber == "" {
		e.Item.Key = "" // a table can make a key of nothing
	}
	if p.formerKeys[e.Item.Key] != "" {
		return e.Item.Key, nil
	}
	s := p.index.slots[e.Item.Key]
	if known := s != nil && s.standing != unknown; known && !p.keyIsSystemNumber(e) {
		return e.Item.Key, nil
	} else if known && s.systemNumber != 0 && s.systemNumber != p.index.hash(record.SystemNumber) {
		e.Item.Key = "" // another thesis has that number in its 001
	}
	identifiers := []identifier{{ledger.ByOAIIdentifier, record.OAIIdentifier}, {ledger.BySystemNumber, record.SystemNumber}}
	// An item that was loaded from an export has never been seen with its OAI identifier.
	if m := alephOAI.FindStringSubmatch(record.OAIIdentifier); m != nil {
		identifiers = append(identifiers, identifier{ledger.BySystemNumber, m[2]}, identifier{ledger.ByKey, m[1] + m[2]})
	}
	for _, id := range identifiers {
		if key := p.newIdentifiers[id]; key != "" {
			return key, nil
		}
		keys, err := p.ledger.Keys(id.index, id.value)
		if err != nil {
			return "", err
		}
		if len(keys) > 0 {
			return keys[len(keys)-1], nil
		}
	}
	return e.Item.Key, nil
}

// keyIsSystemNumber reports whether a record has its key only from that number.
func (p *planner) keyIsSystemNumber(e *output.Entry) bool {
	if e.Record.SystemNumber == "" {
		return false
	}
	bare := *e.Record
	bare.SystemNumber = ""
	return p.mapAsLive(&bare).Key != e.Item.Key
}

// sourceOf names a record as well as it can be named.
func sourceOf(e *output.Entry) string {
	return cmp.Or(e.Record.OAIIdentifier, e.Item.Key, e.Record.SystemNumber)
}

// kin returns the keys of the items that a record with a new key may be. Sure
// is true if it is one adopted item, waiting for the record with its URL.
func (p *planner) kin(e *output.Entry) (keys []string, sure bool, err error) {
	if p.index.items == 0 {
		return nil, false, nil
	}
	facts := &e.Item.Facts
	keys = p.index.adopted.Like(e.Item.Key, facts.URL)
	for _, id := range []identifier{
		{ledger.ByURL, facts.URL},
		{ledger.ByOAIIdentifier, e.Record.OAIIdentifier},
		{ledger.ByWork, ledger.Work(facts.FirstAuthor(), facts.Title, facts.Year)},
	} {
		found, err := p.ledger.Keys(id.index, id.value)
		if err != nil {
			return nil, false, err
		}
		for _, key := range found {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
		if id.index == ledger.ByURL && len(keys) == 1 && p.index.slots[keys[0]].standing == unmatched && p.index.adopted.byClaim[e.Item.Key] == nil {
			return keys, true, nil
		}
	}
	return keys, false, nil
}

// settleNew adds a sound record with a new key, gives it the item that it is
// taken to be, or holds it back.
func (p *planner) settleNew(e *output.Entry) error {
	kin, sure, err := p.kin(e)
	if err != nil {
		return err
	}
	// An item whose own record is in the input has not been renumbered.
	free := slices.DeleteFunc(slices.Clone(kin), func(key string) bool {
		s := p.index.slots[key]
		return s.taken || s.seen && !s.deleted
	})
	if len(kin) == 0 || p.Decisions.isNew(e.Item.Key) {
		e.Outcome = output.Added
		return nil
	}
	former := p.Decisions.formerKey(e.Item.Key, free)
	if sure && len(free) == 1 {
		former = free[0]
	}
	switch {
	case former != "":
		p.index.slots[former].taken = true
		return p.settleKnown(e, former)
	case p.Decisions.restAreNew:
		e.Outcome = output.Added
	default:
		return p.hold(e, kin)
	}
	return nil
}

func (p *planner) hold(e *output.Entry, kin []string) error {
	const most = 5
	p.spare(kin)
	shown := kin[:min(len(kin), most)]
	e.Outcome = output.Rejected
	e.Item.Findings = append(e.Item.Findings, likelyRenumbered.At(e.Item.Key, strings.Join(shown, ", ")))
	for _, key := range shown {
		if p.index.slots[key].open && !e.Item.Facts.Open {
			e.Item.Findings = append(e.Item.Findings, heldClosed.At("", key))
		}
	}
	return p.keepClosed(kin, waitingOf(e))
}

func waitingOf(e *output.Entry) ledger.Waiting {
	return ledger.Waiting{Key: e.Item.Key, Version: output.RecordVersion(e.Record)}
}

// spareKin keeps the absence of its key from withdrawing the item that a
// rejected record may be. If nothing tells which, it may be any.
func (p *planner) spareKin(e *output.Entry) error {
	kin, _, err := p.kin(e)
	if err != nil {
		return err
	}
	bySystem, err := p.ledger.Keys(ledger.BySystemNumber, e.Record.SystemNumber)
	p.spare(append(kin, bySystem...))
	if len(kin)+len(bySystem) == 0 && slices.ContainsFunc(e.Item.Findings, keyIsMadeUp) {
		p.absence.unread = true
	}
	return cmp.Or(err, p.keepClosed(append(kin, bySystem...), waitingOf(e)))
}

// spareUnread does the same for a record that has no key, and is known at most by
// its OAI identifier.
func (p *planner) spareUnread(oaiIdentifier string) error {
	keys, err := p.ledger.Keys(ledger.ByOAIIdentifier, oaiIdentifier)
	p.spare(keys)
	p.absence.unread = p.absence.unread || oaiIdentifier == ""
	p.absence.unreadByOAI = p.absence.unreadByOAI || len(keys) == 0
	return cmp.Or(err, p.keepClosed(keys, ledger.Waiting{}))
}

// keepClosed keeps those of the items that are not open from opening while a record
// waits. If it has no key, it is taken to have theirs.
func (p *planner) keepClosed(keys []string, waiting ledger.Waiting) error {
	for _, key := range keys {
		if s := p.index.slots[key]; s.open || s.standing == withdrawn {
			continue
		}
		item, err := p.ledger.Find(key)
		if err == nil {
			err = p.wait(item, ledger.Waiting{Key: cmp.Or(waiting.Key, key), Version: waiting.Version})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// keyIsMadeUp reports whether a finding says that its record has no number.
func keyIsMadeUp(f dc.Finding) bool { return f.Kind.Code == "key-from-digest" }

func (p *planner) spare(keys []string) {
	for _, key := range keys {
		p.index.slots[key].spared = true
	}
}
