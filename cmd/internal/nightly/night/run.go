package night

import (
	"encoding/json"
	"time"

	"marc2dspace/dspace/ledger"
)

const runSetting = "sync last run"

// An Outcome is how a run of sync ended.
type Outcome string

// The outcomes.
const (
	Good Outcome = "good"
	// Attention is that of a run which did its work, and left something for a person.
	Attention Outcome = "attention"
	Failed    Outcome = "failed"
	// Unfinished is that of a run which is under way, or was killed.
	Unfinished Outcome = "unfinished"
)

// A Run is what a monitor is told of a run of sync.
type Run struct {
	Started time.Time `json:"started"`
	Ended   time.Time `json:"ended,omitzero"`
	Outcome Outcome   `json:"outcome"`
	Cause   string    `json:"cause,omitempty"` // of a failure
}

// Note makes a run the last one.
func Note(l *ledger.Ledger, run Run) error {
	text, err := json.Marshal(run)
	if err != nil {
		return err
	}
	return l.Set(runSetting, string(text))
}

// LastRun returns the last run, or nil if there has been none. The first release
// noted only those that succeeded.
func LastRun(l *ledger.Ledger) (*Run, error) {
	text, err := l.Setting(runSetting)
	if err != nil {
		return nil, err
	}
	if text != "" {
		run := new(Run)
		return run, json.Unmarshal([]byte(text), run)
	}
	started, err := LastSuccess(l)
	if err != nil || started.IsZero() {
		return nil, err
	}
	return &Run{Started: started, Outcome: Good}, nil
}
