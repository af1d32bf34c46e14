package loader

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// A task is what it takes to get an item from the ledger's state to a row's. It
// is worked out when the row is loaded, not when it was planned, so a row that
// was half done is finished, and one that was done is nothing.
type task struct {
	row    *output.Row
	item   *ledger.Item
	values []dc.Value // all that the item is to have

	fields              []string      // to replace
	files               []ledger.File // to add
	close               bool
	withdraw, reinstate bool

	held     launcher.Item // what DSpace was last seen to hold
	begun    bool          // the ledger has it in doubt
	gone     bool          // DSpace no longer has the item
	updated  bool
	cutShort bool           // the run failed while it was under way
	events   []ledger.Event // not yet saved
	err      error          // stops the task
	exposed  error          // files are still public; the rest of the task goes on
}

var errUnsettled = errors.New("an interrupted load left it in doubt; run load to settle that")

// newTask returns nil for a row whose item the ledger has not.
func (l *Loader) newTask(row *output.Row) (*task, error) {
	item, err := l.find(row)
	if err != nil || item == nil {
		return nil, err
	}
	t := &task{row: row, item: item, values: item.Values}
	switch {
	case item.State == ledger.Importing:
		t.err = errUnsettled
	case row.Action == output.Withdraw:
		t.withdraw = item.State == ledger.Live || item.Doubt.State
	case row.Action == output.Note && row.Digest != item.Digest:
		// The item has these values already. From now on they are ours.
		t.values = slices.DeleteFunc(slices.Clone(item.Values), func(v dc.Value) bool { return !slices.Contains(row.Fields, v.Field) })
	case row.Action != output.Note:
		t.reinstate = item.State == ledger.Withdrawn || item.Doubt.State
		t.close = !row.Facts.Open && (item.Open || t.reinstate)
		for _, file := range filesOf(row) {
			if row.FilesStamp != item.FilesStamp && !item.Holds(file.Part, file.Size) {
				t.files = append(t.files, file)
			}
		}
		if row.Digest != item.Digest || len(item.Doubt.Fields) > 0 {
			t.values, t.err = l.plan.values(row)
			for _, d := range delta.Differences(item, t.values) {
				t.fields = append(t.fields, d.Field)
			}
		}
	}
	return t, nil
}

func (t *task) needsDSpace() bool {
	return t.err == nil && (len(t.fields)+len(t.files) > 0 || t.close || t.withdraw || t.reinstate ||
		len(t.item.Doubt.Files) > 0 && t.row.Action != output.Withdraw)
}

func (t *task) target() launcher.Target {
	return launcher.Target{Key: t.item.Key, Handle: t.item.Handle, UUID: t.item.UUID}
}

// begin puts in doubt whatever the task will change.
func (t *task) begin() {
	t.begun = true
	doubt := &t.item.Doubt
	doubt.Fields = append(doubt.Fields, t.fields...)
	slices.Sort(doubt.Fields)
	doubt.Fields = slices.Compact(doubt.Fields)
	doubt.State = doubt.State || t.withdraw || t.reinstate
	doubt.Access = doubt.Access || t.close
	if t.close || len(t.files) > 0 {
		for _, file := range slices.Concat(t.leaving(), t.files) {
			if !slices.Contains(doubt.Files, file) {
				doubt.Files = append(doubt.Files, file)
			}
		}
		t.item.FilesStamp = ""
	}
	if len(t.files) > 0 {
		t.item.Open = true
	}
}

// leaving returns our files that are to go: all if access closes, and else
// those that a new file replaces.
func (t *task) leaving() []ledger.File {
	return slices.DeleteFunc(slices.Clone(t.item.Files), func(old ledger.File) bool {
		return !t.close && !slices.ContainsFunc(t.files, func(f ledger.File) bool { return f.Part == old.Part })
	})
}

// The methods below each record one part of the task as done.

func (l *Loader) closed(t *task) {
	t.note(l, ledger.AccessClosed, names(t.item.Files))
	t.item.Open, t.item.Files, t.item.FilesStamp = false, nil, ""
	t.item.Doubt.Access, t.item.Doubt.Files = false, nil
}

func (l *Loader) valuesSet(t *task) {
	if len(t.fields) > 0 {
		t.note(l, ledger.Updated, strings.Join(t.fields, ", "))
	}
	t.item.Digest, t.item.Values, t.item.Doubt.Fields = t.row.Digest, t.values, nil
	learn(t.item, t.row)
	if t.row.Facts.Open {
		t.item.Open, t.item.Doubt.Access = true, false
	}
}

func (l *Loader) filesAdded(t *task) {
	if len(t.files) > 0 {
		t.note(l, ledger.FilesAdded, names(t.files))
	}
	leaving := t.leaving()
	t.item.Files = append(slices.DeleteFunc(t.item.Files, func(f ledger.File) bool { return slices.Contains(leaving, f) }), t.files...)
	t.item.FilesStamp, t.item.Doubt.Files = cmp.Or(t.row.FilesStamp, t.item.FilesStamp), nil
}

func (l *Loader) stateSet(t *task) {
	t.item.Doubt.State = false
	if t.withdraw {
		t.item.State = ledger.Withdrawn
		t.events = append(t.events, l.event(t.item.Key, ledger.Withdrew, ""))
		return
	}
	t.item.State = ledger.Live
	t.note(l, ledger.Reinstated, "")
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
	if item.EmbargoEnd = row.Facts.EmbargoEnd; row.Record != nil || item.EmbargoEnd == "" {
		item.Record = row.Record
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
