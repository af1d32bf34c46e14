package loader

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// A task is what it takes to get an item from the ledger's state to a row's. It
// is worked out when the row is loaded, not when it was planned, so a row that
// was half done is finished, and one that was done is nothing.
type task struct {
	row  *output.Row
	item *ledger.Item

	values []dc.Value    // all that the item is to have
	fields []string      // to replace
	files  []ledger.File // to add

	held   site.Held         // what DSpace was last seen to hold
	change repository.Change // what DSpace is about to be asked for
	// What the change does, to be recorded once it is made.
	uploads                         []ledger.File
	closed, opened                  string // the files' names
	withheld                        bool   // the files wait for a later run
	curatorWithdrew, staysWithdrawn bool

	recheck  bool           // it is a note, but its item is read all the same
	begun    bool           // the ledger's item has been changed
	gone     bool           // DSpace no longer has the item
	updated  bool           // DSpace's item has been changed
	cutShort bool           // the run failed while it was under way
	events   []ledger.Event // not yet saved
	// err stops the task, but for its closure. Late does not, and is for a part of
	// it that had to be left out.
	err, late error
}

var errUnsettled = errors.New("an interrupted load left it in doubt; run load to settle that")

// newTask returns nil for a row whose item the ledger has not.
func (l *Loader) newTask(row *output.Row) (*task, error) {
	item, err := l.find(row)
	if err != nil || item == nil {
		return nil, err
	}
	t := &task{row: row, item: item}
	if t.updates() && !row.Facts.Open && row.Digest != item.Digest && item.Waiting.Key == "" {
		// Should it not load, the record before it must not open the thesis.
		item.Waiting = ledger.Waiting{Key: row.Key, Version: row.RecordVersion}
	}
	l.workOut(t)
	return t, nil
}

// workOut sets the values, fields and files that the ledger says are wanted.
func (l *Loader) workOut(t *task) {
	row, item := t.row, t.item
	t.values, t.fields, t.files = item.Values, nil, nil
	switch {
	case item.State == ledger.Importing:
		t.err = errUnsettled
	case row.Action == output.Note && row.Digest != item.Digest:
		// The item has these values already. From now on they are ours.
		t.values = slices.DeleteFunc(slices.Clone(item.Values), func(v dc.Value) bool { return !slices.Contains(row.Fields, v.Field) })
	case t.updates():
		for _, file := range filesOf(row) {
			if row.FilesStamp != item.FilesStamp && !item.Holds(file.Part, file.Size) {
				t.files = append(t.files, file)
			}
		}
		if row.Digest != item.Digest || len(item.Doubt.Fields) > 0 {
			if !t.recheck {
				t.values, t.err = l.plan.values(row)
			}
			for _, d := range delta.Differences(item, t.values) {
				t.fields = append(t.fields, d.Field)
			}
		}
	}
}

func (t *task) updates() bool {
	return t.row.Action == output.Update || t.row.Action == output.Add || t.recheck
}

// savedAgain reports whether a record that changes nothing is newer than the
// ledger's. If the ledger is an old one, DSpace may hold what came between.
func (t *task) savedAgain() bool {
	row, item := t.row, t.item
	return row.Action == output.Note && row.Record != nil && row.Digest == item.Digest && item.RecordVersion != 0 && row.RecordVersion > item.RecordVersion
}

// The methods below tell what the ledger thinks is to be done.

func (t *task) withdraws() bool {
	return t.row.Action == output.Withdraw && (t.item.State == ledger.Live || t.item.Doubt.State)
}

func (t *task) reinstates() bool {
	return t.updates() && t.row.Waiting == "" && (t.item.State == ledger.Withdrawn || t.item.Doubt.State)
}

func (t *task) closes() bool {
	return t.updates() && !t.row.Facts.Open && (t.item.Open || t.item.Doubt.Access || t.reinstates())
}

func (t *task) opens() bool {
	return t.updates() && t.row.Facts.Open && (t.item.Kept || t.item.Doubt.Access)
}

func (t *task) moves() bool {
	return t.updates() && (t.row.Facts.Collection != t.item.Collection || t.item.Doubt.Collection)
}

func (t *task) needsDSpace() bool {
	if t.closes() {
		return t.item.State != ledger.Importing
	}
	unfinished := t.recheck || t.updates() && (len(t.item.Doubt.Files) > 0 || t.item.Doubt.Behind)
	return t.err == nil && (len(t.fields)+len(t.files) > 0 || t.withdraws() || t.reinstates() || t.opens() || t.moves() || unfinished)
}

// The methods below each record one part of the task as done.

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

func filesOf(row *output.Row) []ledger.File {
	var files []ledger.File
	for _, f := range row.Files {
		files = append(files, ledger.File{Name: f.Name, Part: f.Annex, Size: f.Size})
	}
	return files
}

func names(files []ledger.File) string {
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ")
}

// A fieldSet is the fields to read from DSpace.
type fieldSet map[string]bool

func (s fieldSet) addOf(values []dc.Value) {
	for _, v := range values {
		s[v.Field] = true
	}
}

func (s fieldSet) sorted() []string { return slices.Sorted(maps.Keys(s)) }
