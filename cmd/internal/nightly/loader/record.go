package loader

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
)

// assume records a task as done without asking DSpace.
func (l *Loader) assume(t *task) {
	if t.err != nil {
		return
	}
	before := *t.item
	t.change.Fields, t.uploads = t.fields, t.files
	if t.reinstates() {
		t.change.Reinstate = []string{t.item.Handle}
	}
	if t.closes() {
		// Whoever closed it by hand may have deleted them. If not, they are found again.
		t.closed, t.item.Files, t.item.FilesStamp = names(t.item.Files), nil, ""
		l.recordClosure(t)
	}
	if t.row.Action == output.Withdraw {
		l.recordWithdrawal(t)
	} else {
		l.recordUpdate(t)
	}
	if len(t.events) == 0 && !reflect.DeepEqual(&before, t.item) {
		t.events = append(t.events, l.event(t.item.Key, ledger.Noted, "nothing to change in DSpace"))
	}
}

// record takes a task's change as made.
func (l *Loader) record(t *task) {
	t.begun = true
	if t.row.Action == output.Withdraw {
		l.recordWithdrawal(t)
	} else {
		l.recordUpdate(t)
	}
	t.item.CuratorWithdrew = t.curatorWithdrew
}

func (l *Loader) recordClosure(t *task) {
	if t.item.Open || t.closed != "" {
		t.note(l, ledger.AccessClosed, t.closed)
	}
	t.item.Open, t.item.Doubt.Access = false, false
}

func (l *Loader) recordWithdrawal(t *task) {
	if t.item.State != ledger.Withdrawn || len(t.change.Withdraw) > 0 {
		t.events = append(t.events, l.event(t.item.Key, ledger.Withdrew, ""))
	}
	t.item.State, t.item.Doubt.State = ledger.Withdrawn, false
	t.item.RecordVersion = max(t.item.RecordVersion, t.row.RecordVersion)
	t.item.Doubt.Behind = false
}

func (l *Loader) recordUpdate(t *task) {
	item, row := t.item, t.row
	if row.Waiting != "" {
		item.Waiting = ledger.Waiting{Key: row.Waiting, Version: row.RecordVersion}
		return
	}
	if len(t.change.Fields) > 0 {
		t.note(l, ledger.Updated, strings.Join(t.change.Fields, ", "))
	}
	learn(item, row)
	item.Digest, item.Values, item.Doubt.Fields = row.Digest, t.values, nil
	if t.opened != "" {
		t.note(l, ledger.AccessOpened, t.opened)
	}
	if row.Facts.Open {
		item.Open, item.Doubt.Access = true, false
	}
	l.recordFiles(t)
	if !t.updates() {
		return
	}
	if t.change.Collection != "" {
		t.note(l, ledger.Moved, cmp.Or(row.Facts.Collection, t.change.Collection))
	}
	if t.late == nil {
		item.Collection, item.Doubt.Collection = row.Facts.Collection, false
	}
	if len(t.change.Reinstate) > 0 {
		t.note(l, ledger.Reinstated, "")
	}
	item.State, item.Doubt.State, item.Doubt.Behind = ledger.Live, false, false
	if t.staysWithdrawn {
		item.State = ledger.Withdrawn
	}
}

// recordFiles lists the files that were declined too, or they would be offered
// again every night.
func (l *Loader) recordFiles(t *task) {
	item := t.item
	if len(t.uploads) > 0 {
		t.note(l, ledger.FilesAdded, names(t.uploads))
	}
	if t.withheld {
		return
	}
	superseded := func(old ledger.File) bool {
		return slices.ContainsFunc(t.files, func(f ledger.File) bool { return f.Part == old.Part })
	}
	item.Files, item.Doubt.Files = append(slices.DeleteFunc(item.Files, superseded), t.files...), nil
	if !item.Doubt.Behind || t.row.Action == output.Add {
		// An update has only the files that were thought to be new.
		item.FilesStamp = cmp.Or(t.row.FilesStamp, item.FilesStamp)
	}
}

func (t *task) note(l *Loader, what ledger.Happening, detail string) {
	t.events, t.updated = append(t.events, l.event(t.item.Key, what, detail)), true
}

// learn copies what a row says of the item's record. A source identifier stays
// until another takes its place: an export lacks those of a harvest.
func learn(item *ledger.Item, row *output.Row) {
	item.OAIIdentifier = cmp.Or(row.OAIIdentifier, item.OAIIdentifier)
	item.SystemNumber = cmp.Or(row.SystemNumber, item.SystemNumber)
	item.URL, item.Title, item.Year, item.Author = row.Facts.URL, row.Facts.Title, row.Facts.Year, row.Facts.FirstAuthor()
	item.EmbargoEnd = row.Facts.EmbargoEnd
	// A row without a record was made from the ledger, or else cannot say what its record is.
	if row.Record != nil || row.Digest != item.Digest {
		item.Record, item.RecordDigest, item.RecordVersion = row.Record, row.RecordDigest, cmp.Or(row.RecordVersion, item.RecordVersion)
		if item.Waiting.Key == row.Key || row.Facts.Open {
			item.Waiting = ledger.Waiting{}
		}
	}
}
