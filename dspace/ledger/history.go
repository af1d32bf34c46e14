package ledger

import (
	"database/sql"
	"math"
	"slices"
	"time"
)

// A Happening is a kind of event.
type Happening string

// The happenings, with what their events have as Detail.
const (
	Sent         Happening = "sent to DSpace"
	Added        Happening = "added"   // the handle
	Adopted      Happening = "adopted" // the handle
	Updated      Happening = "updated" // the fields
	Noted        Happening = "noted"   // what changed in the ledger alone
	FilesAdded   Happening = "files added"
	AccessClosed Happening = "access closed" // the files closed
	AccessOpened Happening = "access opened" // the files that came back
	Moved        Happening = "moved"         // the collection
	FoundAgain   Happening = "found again"   // the handle, which has changed
	Lost         Happening = "lost"          // the handle that DSpace no longer has
	Respected    Happening = "left alone"    // what was not done, and why
	Withdrew     Happening = "withdrawn"
	Reinstated   Happening = "reinstated"
	Renumbered   Happening = "renumbered from" // the former key
	Superseded   Happening = "renumbered to"   // the new key
	Forgotten    Happening = "forgotten"       // the handle that DSpace no longer had
	Failed       Happening = "failed"          // the cause
	Rejected     Happening = "rejected"        // the cause
)

// An Event is a line in the history of a key.
type Event struct {
	Number int64     `json:"-"` // set by the ledger; later events have greater ones
	Key    string    `json:"key"`
	Time   time.Time `json:"time"`
	What   Happening `json:"what"`
	Detail string    `json:"detail,omitempty"`
	// Plan identifies the output that caused the event. It is empty for an
	// event that changed nothing, such as a failure.
	Plan string `json:"plan,omitempty"`
}

// Log adds an event to the history. Its key need not have an item.
func (tx Tx) Log(e Event) error {
	return tx.l.exec(`INSERT INTO history (key, time, what, detail, plan) VALUES (?, ?, ?, ?, ?)`,
		e.Key, e.Time.UTC().Format(time.RFC3339), string(e.What), e.Detail, e.Plan)
}

// History returns the events of a key and of the keys that its item had
// before, oldest first.
func (l *Ledger) History(key string) ([]Event, error) {
	var history []Event
	for before := int64(math.MaxInt64); key != ""; {
		events, err := l.events(`WHERE key = ? AND id < ? ORDER BY id DESC`, key, before)
		if err != nil {
			return nil, err
		}
		history, key = append(history, events...), ""
		if i := slices.IndexFunc(events, func(e Event) bool { return e.What == Renumbered }); i >= 0 {
			key, before = events[i].Detail, events[i].Number
		}
	}
	slices.SortFunc(history, func(a, b Event) int { return int(a.Number - b.Number) })
	return slices.Compact(history), nil
}

// Latest returns the last n events, oldest first.
func (l *Ledger) Latest(n int) ([]Event, error) {
	events, err := l.events(`ORDER BY id DESC LIMIT ?`, n)
	slices.Reverse(events)
	return events, err
}

// Revision returns the number of the latest event, or 0. A plan notes it, to
// tell later what has happened since the plan was made.
func (l *Ledger) Revision() (int64, error) {
	var revision int64
	err := l.db.QueryRow(`SELECT coalesce(max(id), 0) FROM history`).Scan(&revision)
	return revision, err
}

func (l *Ledger) events(clauses string, args ...any) ([]Event, error) {
	var events []Event
	err := l.each(func(rows *sql.Rows) error {
		var e Event
		var when string
		err := rows.Scan(&e.Number, &e.Key, &when, (*string)(&e.What), &e.Detail, &e.Plan)
		if err == nil {
			e.Time, err = time.Parse(time.RFC3339, when)
		}
		events = append(events, e)
		return err
	}, `SELECT id, key, time, what, detail, plan FROM history `+clauses, args...)
	return events, err
}
