package delta

import (
	"fmt"
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
)

const (
	// maxPercent of the items may go, or close, in one run. More is likelier to be
	// an export that was cut short, or a slip in the settings, than anybody's wish.
	maxPercent = 5
	// fewDeletions that the catalogue itself declares are never too many,
	// however small the repository.
	fewDeletions = 5
)

// absence is what makes it doubtful that an item is absent from the catalogue.
type absence struct {
	// unread says that a rejected record could be any item's, and unreadByOAI that
	// it could be that of any without an OAI identifier.
	unread, unreadByOAI bool
	older               bool  // the input has records older than the ledger's
	newest              int64 // the input's latest 005
}

func (a *absence) doubts(s *slot) bool {
	return a.unread || a.unreadByOAI && s.oaiIdentifier == 0 || a.older && s.loaded > a.newest
}

// withdraw writes the withdrawals and returns their keys, unless they are too many.
func (p *planner) withdraw() (leaving map[string]bool, tooMany, err error) {
	deleted := slices.DeleteFunc(p.deletions, func(key string) bool {
		s := p.index.slots[key]
		return s.taken || s.standing == withdrawn
	})
	leaving = map[string]bool{}
	for _, key := range deleted {
		leaving[key] = true
	}
	absent, err := p.absent()
	if err != nil {
		return nil, nil, err
	}
	absent = slices.DeleteFunc(absent, func(key string) bool { return leaving[key] }) // deleted under a new key
	n, live := len(deleted)+len(absent), p.index.live()
	if !p.AllowMassWithdrawal && n*100 > live*maxPercent && (len(absent) > 0 || n > fewDeletions) {
		return leaving, fmt.Errorf("refusing to withdraw %d of %d items, more than %d%% (%d deleted, %d absent from the input): "+
			"check that the input is whole; if it is, run again with --allow-mass-withdrawal", n, live, maxPercent, len(deleted), len(absent)), nil
	}
	for i, key := range slices.Concat(deleted, absent) {
		why := "its record is deleted or suppressed"
		if leaving[key] = true; i >= len(deleted) {
			why = "its record is absent from the whole catalogue"
		}
		if err := p.withdrawItem(key, why); err != nil {
			return nil, nil, err
		}
	}
	return leaving, nil, nil
}

func (p *planner) withdrawItem(key, why string) error {
	item, err := p.ledger.Find(key)
	if err != nil {
		return err
	}
	e := entryOf(item)
	e.Change = &output.Change{
		Action: output.Withdraw, Digest: item.Digest, Handle: item.Handle, UUID: item.UUID,
		RecordVersion: p.index.slots[key].version, Why: why,
	}
	return p.out.AddChange(e)
}

// absent returns the items to withdraw because a full input lacks them, and
// reports those that it spares.
func (p *planner) absent() ([]string, error) {
	if !p.Full {
		return nil, nil
	}
	var keys []string
	for key, s := range p.index.slots {
		if !s.seen && !s.taken && !s.spared && !s.mentioned && (s.standing == present || s.standing == unmatched) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	var absent []string
	for _, key := range keys {
		var err error
		switch {
		case p.index.slots[key].standing == unmatched:
			// It may be no thesis at all, but something else that the repository holds.
			err = p.out.AddFindings(key, adoptedUnmatched.At("", key))
		case p.absence.doubts(p.index.slots[key]):
			err = p.out.AddFindings(key, absenceDoubtful.At("", key))
		default:
			absent = append(absent, key)
		}
		if err != nil {
			return nil, err
		}
	}
	return absent, nil
}
