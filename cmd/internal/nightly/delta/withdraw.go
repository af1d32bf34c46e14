package delta

import (
	"errors"
	"fmt"
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
)

const (
	// maxWithdrawnPercent of the items may go in one run. More is likelier to
	// be an export that was cut short than the catalogue's wish.
	maxWithdrawnPercent = 5
	// fewDeletions that the catalogue itself declares are never too many,
	// however small the repository.
	fewDeletions = 5
)

// errMassWithdrawal is wrapped by the error of a plan that withdraws too much.
var errMassWithdrawal = errors.New("check that the input is whole; if it is, run again with --allow-mass-withdrawal")

// withdraw writes the withdrawals, and returns their keys.
func (p *planner) withdraw() (map[string]bool, error) {
	deleted := slices.DeleteFunc(p.deletions, func(key string) bool {
		s := p.index.slots[key]
		return s.taken || s.standing == withdrawn
	})
	absent, err := p.absent()
	if err != nil {
		return nil, err
	}
	n, live := len(deleted)+len(absent), p.index.live()
	if !p.AllowMassWithdrawal && n*100 > live*maxWithdrawnPercent && (len(absent) > 0 || n > fewDeletions) {
		return nil, fmt.Errorf("refusing to withdraw %d of %d items, more than %d%% (%d deleted, %d absent from the input): %w",
			n, live, maxWithdrawnPercent, len(deleted), len(absent), errMassWithdrawal)
	}
	leaving := make(map[string]bool, n)
	for i, key := range slices.Concat(deleted, absent) {
		item, err := p.ledger.Find(key)
		if err != nil {
			return nil, err
		}
		e := entryOf(item)
		e.Change = &output.Change{
			Action: output.Withdraw, Digest: item.Digest, Handle: item.Handle, UUID: item.UUID,
			Why: "its record is deleted or suppressed",
		}
		if i >= len(deleted) {
			e.Change.Why = "its record is absent from the whole catalogue"
		}
		if err := p.out.AddChange(e); err != nil {
			return nil, err
		}
		leaving[key] = true
	}
	return leaving, nil
}

// absent returns the items to withdraw because a full input lacks them, and
// reports those that it spares.
func (p *planner) absent() ([]string, error) {
	if !p.Full {
		return nil, nil
	}
	var keys []string
	for key, s := range p.index.slots {
		if !s.seen && !s.taken && !s.spared && (s.standing == present || s.standing == unmatched) {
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
		case p.unidentified > 0:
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
