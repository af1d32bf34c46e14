package loader

import (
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

	held      site.Held         // what DSpace was last seen to hold
	change    repository.Change // what DSpace is about to be asked for
	ofDoubles []repository.Change
	// What the change does, to be recorded once it is made.
	uploads                         []ledger.File
	closed, opened                  string // the files' names
	withheld                        bool   // the files wait for a later run
	curatorWithdrew, staysWithdrawn bool

	ahead    bool           // DSpace has an update that the ledger does not remember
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
