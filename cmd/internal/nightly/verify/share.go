package verify

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"time"

	"marc2dspace/dspace/ledger"
)

// roundDays is how long it takes to see every item: the shortest month, less a
// day for the items that are added meanwhile.
const roundDays = 27

const roundSetting = "verify round"

// A round is how far the nightly shares have got.
type round struct {
	Key string    `json:"key"` // the last seen
	Day time.Time `json:"day"`
}

// Share is a night's verification. It looks for items that the ledger lacks, and
// verifies the next share of its own, which is larger after nights that were
// missed. Every night it also verifies those with closed files, which DSpace can
// make public again, and those changed last, which show that a backup has been
// restored. If one has, it verifies them all.
func (v *Verifier) Share(ctx context.Context, today time.Time) error {
	if err := v.start(ctx); err != nil {
		return err
	}
	size, err := v.size()
	if err != nil {
		return err
	}
	last := round{Day: today}
	if text, err := v.Ledger.Setting(roundSetting); err != nil {
		return err
	} else if text != "" && json.Unmarshal([]byte(text), &last) != nil {
		last = round{Day: today}
	}
	days := min(max(1, int(math.Round(today.Sub(last.Day).Hours()/24))), roundDays)
	share := (size*days + roundDays - 1) / roundDays

	always, err := v.always()
	if v.total = len(always) + share; err == nil {
		err = v.these(ctx, always)
	}
	if err != nil {
		return err
	}
	v.seen = always
	if v.Report.Count(Behind) > 0 {
		last.Key, share, v.total = "", math.MaxInt, size
	}
	next, err := v.from(ctx, last.Key, share)
	if err == nil && next == "" && last.Key != "" && days > 1 {
		next, err = v.from(ctx, "", share-(v.Report.Checked-len(always)))
	}
	if err != nil {
		return err
	}
	text, _ := json.Marshal(round{next, today}) // a text and a time
	if err := v.Ledger.Set(roundSetting, string(text)); err != nil {
		return err
	}
	return v.unknown(ctx)
}

// always returns, sorted, the keys to verify every night.
func (v *Verifier) always() ([]string, error) {
	const events, latest = 2000, 10
	keys, err := v.Ledger.Kept()
	if err != nil {
		return nil, err
	}
	history, err := v.Ledger.Latest(events)
	history = slices.DeleteFunc(history, func(e ledger.Event) bool {
		return !slices.Contains([]ledger.Happening{ledger.Updated, ledger.Withdrew, ledger.Reinstated, ledger.FilesAdded}, e.What)
	})
	for _, e := range history[max(0, len(history)-latest):] {
		keys = append(keys, e.Key)
	}
	slices.Sort(keys)
	return slices.Compact(keys), err
}
