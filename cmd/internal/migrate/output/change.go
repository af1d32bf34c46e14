package output

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// ChangesFile is the file that tells a person what a delta will do.
const ChangesFile = "changes.txt"

// A Basis names the ledger that a delta was planned against.
type Basis struct {
	Path     string `json:"path"`
	ID       string `json:"id"`
	Revision int64  `json:"revision"`
}

// A Change is what a delta does to an item that a ledger already has.
type Change struct {
	Action Action // Update, Withdraw or Note
	Digest string // of the item once changed
	// FilesStamp is that of all the item's full texts. The entry holds only
	// those that are new.
	FilesStamp string
	Handle     string
	UUID       string // if the ledger knows it
	// FormerKey is the item's key in the ledger, if the record has another.
	FormerKey string
	// HoldsKey says that the item in DSpace can be found by the record's key.
	HoldsKey bool

	Differences []Difference
	Reinstate   bool
	Close       bool // its files must stop being public
	// Open says that files which were closed may be waiting to come back.
	Open bool
	Move bool // to the collection that its facts name
	// Waiting is the key of a newer record of the item, which could not be loaded.
	// The change then says nothing else of that record but its RecordVersion.
	Waiting string
	// RecordVersion is that of the record behind the change, if the entry has none.
	RecordVersion int64
	Why           string // for changes.txt, where the rest does not tell
}

// A Difference is a field whose values are to be replaced.
type Difference struct {
	Field    string
	Old, New []dc.Value
}

// A changeBatch holds updates that one DSpace command can make. That command
// clears the fields that it names in every item, so items share a batch only
// if the same fields change. Otherwise it would undo a curator's work on a
// field that the catalogue has not touched.
type changeBatch struct {
	Name   string
	Fields []string
	Files  bool
	// NeedsLoad marks what cannot be done with DSpace's commands alone.
	NeedsLoad bool
	Items     int
}

// changes is the state of a folder's updates and withdrawals.
type changes struct {
	text     *stream
	batches  []*changeBatch
	filling  map[string]*changeBatch // by kind
	withdraw []withdrawal
	// movesByName is whether some item moves to a collection that has no handle yet.
	movesByName bool
}

// AddChange writes an entry's Change without counting a record. It is for an
// item that no record speaks for, and for one whose record has another outcome.
func (f *Folder) AddChange(e *Entry) error {
	f.encodeRow(e)
	return f.explain(f.change(e))
}

func (f *Folder) change(e *Entry) (err error) {
	if f.watcher != nil {
		f.watcher.Change(e)
	}
	batch := ""
	switch e.Change.Action {
	case Update:
		batch, err = f.update(e)
	case Withdraw:
		batch = f.withdraw(e.Change)
	default:
		f.summary.Noted++
		return f.writeRow(e, "")
	}
	if err == nil && f.changes.text == nil {
		f.changes.text, err = createStream(f.stage.path(ChangesFile))
	}
	if err != nil {
		return err
	}
	describe(f.changes.text, e)
	return f.writeRow(e, batch)
}

func (f *Folder) update(e *Entry) (batch string, err error) {
	c, all := e.Change, &f.changes
	wanted := changeBatch{Files: len(e.publicFiles()) > 0, NeedsLoad: !c.HoldsKey || c.Close || c.Reinstate || c.Open || c.Move}
	if !wanted.NeedsLoad {
		wanted.Fields = c.fields(e.Item)
	}
	kind := fmt.Sprint(wanted)
	if b := all.filling[kind]; b == nil || b.Items == f.opts.BatchSize {
		wanted.Name = batchName(len(all.batches) + 1)
		all.batches, all.filling[kind] = append(all.batches, &wanted), &wanted
	}
	b := all.filling[kind]
	b.Items++
	f.summary.Files += len(e.publicFiles())
	all.movesByName = all.movesByName || c.Move && len(CollectionPath(e.Item.Facts.Collection)) > 0
	if c.Close {
		f.summary.Closed++
	}
	if c.Reinstate {
		f.summary.Reinstated++
	}

	item := dc.Item{Key: e.Item.Key}
	for _, v := range e.Item.Values {
		if !v.RunDate {
			item.Values = append(item.Values, v)
		}
	}
	if err := e.render(&item); err != nil {
		return "", err
	}
	return b.Name, writeFolders(f.stage.path(string(Update)+"/"+b.Name), e.encoded.saf)
}

// maxWithdrawals is the most rows that DSpace takes in one CSV file.
const maxWithdrawals = 1000

func (f *Folder) withdrawalBatchSize() int { return min(f.opts.BatchSize, maxWithdrawals) }

func (f *Folder) withdraw(c *Change) (batch string) {
	f.changes.withdraw = append(f.changes.withdraw, withdrawal{strings.Clone(c.Handle), strings.Clone(c.UUID)})
	f.summary.Withdrawn++
	return batchName((f.summary.Withdrawn-1)/f.withdrawalBatchSize() + 1)
}

type withdrawal struct{ handle, uuid string }

// A withdrawalBatch is a list of handles and, if every UUID is known, a CSV
// file that DSpace can run.
type withdrawalBatch struct {
	Name     string
	Runnable bool
}

func (f *Folder) writeWithdrawals() ([]withdrawalBatch, error) {
	var batches []withdrawalBatch
	for items := range slices.Chunk(f.changes.withdraw, f.withdrawalBatchSize()) {
		batch := withdrawalBatch{Name: batchName(len(batches) + 1), Runnable: true}
		handles, rows := "", "id,action\n"
		for _, item := range items {
			handles, rows = handles+item.handle+"\n", rows+item.uuid+",withdraw\n"
			batch.Runnable = batch.Runnable && item.uuid != ""
		}
		stem := f.stage.path(string(Withdraw) + "/" + batch.Name)
		err := cmp.Or(os.MkdirAll(filepath.Dir(stem), 0o777), writeNewFile(stem+".txt", []byte(handles)))
		if err == nil && batch.Runnable {
			err = writeNewFile(stem+".csv", []byte(rows))
		}
		if err != nil {
			return nil, err
		}
		batches = append(batches, batch)
	}
	return batches, nil
}

// describe writes a change for a person to read.
func describe(w io.Writer, e *Entry) {
	c := e.Change
	line := func(format string, text string) { fmt.Fprintf(w, format, oneLine(text)) }
	line("%s\n", fmt.Sprintf("%s %s  %s  %s", c.Action, e.Item.Key, c.Handle, e.Item.Facts.Title))
	for _, note := range []struct {
		applies bool
		text    string
	}{
		{c.Why != "", c.Why},
		{c.FormerKey != "", "renumbered from " + c.FormerKey},
		{c.Reinstate, "reinstated"},
		{c.Close, "access closes: its files must stop being public"},
		{c.Open, "access opens: its closed files come back"},
		{c.Move, "moves to " + cmp.Or(e.Item.Facts.Collection, "the default collection")},
	} {
		if note.applies {
			line("  %s\n", note.text)
		}
	}
	for _, file := range e.publicFiles() {
		line("  file %s\n", dspace.FileName(file.Path))
	}
	for _, d := range c.Differences {
		line("  %s\n", d.Field)
		for _, v := range d.Old {
			if !holds(d.New, v) {
				line("    - %s\n", withLanguage(v))
			}
		}
		for _, v := range d.New {
			if holds(d.Old, v) {
				line("      %s\n", withLanguage(v))
			} else {
				line("    + %s\n", withLanguage(v))
			}
		}
	}
	fmt.Fprintln(w)
}

func holds(values []dc.Value, v dc.Value) bool {
	return slices.ContainsFunc(values, func(o dc.Value) bool { return o.Text == v.Text && o.Lang == v.Lang })
}

func withLanguage(v dc.Value) string {
	if v.Lang == "" {
		return v.Text
	}
	return v.Text + " [" + v.Lang + "]"
}

// oneLine keeps catalogue text from breaking a line, or driving a terminal.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
