package loader

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// decide sets the change that takes an item from what DSpace holds to what its row
// asks for, short of undoing a curator's work. Files in a zip are unpacked into dir.
func (l *Loader) decide(ctx context.Context, t *task, dir string) error {
	t.curatorWithdrew = t.held.Withdrawn && !l.weWithdrew(t, &t.held.Item)
	if t.row.Action == output.Withdraw {
		t.change = withdrawal(&t.held.Item)
		for _, double := range t.held.Doubles {
			if change := withdrawal(&double); len(change.Withdraw) > 0 {
				t.ofDoubles = append(t.ofDoubles, change)
			}
		}
		return nil
	}
	t.decideValues()
	closed, closedBy := custody.HasClosed(&t.held.Item)
	noted := custody.NotedClosed(&t.held.Item)
	closedBy = max(closedBy, noted)
	// A lost or restored ledger may not know of the record that closed the thesis,
	// or that put off the end of its embargo.
	outdated := (closed || noted != 0 && !t.isFromLedger()) && t.predates(closedBy) ||
		t.ahead && t.row.Record != nil && t.hasSameRecord() && !t.item.Open && len(t.change.Fields) > 0
	if t.row.Facts.Open && outdated {
		l.respect(t, errors.New("DSpace has it closed by a newer record than this one, so it stays closed"))
		row := *t.row
		row.Waiting, row.RecordVersion = row.Key, closedBy
		t.row, t.item.Open = &row, false
	}
	if t.row.Waiting != "" {
		t.change = repository.Change{}
		return nil
	}
	if t.row.Facts.Open && t.item.Kept && !closed && len(t.held.Files) == 0 && l.Site.Traits().Blind {
		t.err = fmt.Errorf("to bring back its closed files: %w", repository.ErrNeedsBridge)
		return nil
	}
	if len(t.change.Fields) > 0 {
		t.change.Note = custody.UpdateNote(l.Now(), t.change.Fields, t.row.Facts.Open, t.row.RecordVersion)
	}
	l.decideState(t)
	shelf := custody.NewShelf(&t.held.Item)
	destination, err := l.decideCollection(ctx, t)
	if err != nil {
		return err
	}
	if t.change.Collection != "" && !l.Site.Traits().Blind {
		shelf.Narrow(destination.Readers)
	}
	if t.row.Facts.Open && (len(t.files) > 0 || closed) {
		err = l.decideFiles(ctx, t, shelf, dir)
	}
	t.change.Files = shelf.Changes()
	return err
}

// withdrawal returns the change that withdraws every version of an item.
func withdrawal(item *repository.Item) repository.Change {
	change := repository.Change{Handle: item.Handle}
	for _, version := range item.Versions() {
		if version.Handle != "" && !version.Withdrawn {
			change.Withdraw, change.Note = append(change.Withdraw, version.Handle), custody.WithdrawalNote
		}
	}
	return change
}

// hasSameRecord reports whether a row brings no record that the ledger lacks.
func (t *task) hasSameRecord() bool {
	return t.row.Record == nil || t.row.RecordDigest == t.item.RecordDigest && t.row.RecordVersion == t.item.RecordVersion
}

// isFromLedger reports whether a row only repeats what the ledger has.
func (t *task) isFromLedger() bool { return t.row.Record == nil && t.row.Digest == t.item.Digest }

// predates reports whether a row comes from before the record that closed its item.
func (t *task) predates(closedBy int64) bool {
	if t.isFromLedger() {
		return !t.item.Kept && !t.item.Doubt.Access && !t.item.Doubt.Behind
	}
	// Where the ledger knew of that record, an older one came by the user's leave.
	allowed := t.row.Action == output.Update && t.item.RecordVersion >= closedBy
	return t.row.RecordVersion != 0 && t.row.RecordVersion < closedBy && !allowed
}

// decideValues asks for those of the task's fields that DSpace does not already
// hold as they are wanted.
func (t *task) decideValues() {
	t.change.Values = slices.Clone(t.values)
	// The field of the key is a general one, and keeps the numbers that others put there.
	for _, v := range t.held.Values {
		same := func(o dc.Value) bool { return o.Field == v.Field && o.Text == v.Text }
		wasOurs := t.item.Digest != "" && slices.ContainsFunc(t.item.Values, same)
		if v.Field == dc.KeyField && !wasOurs && !slices.ContainsFunc(t.change.Values, same) {
			t.change.Values = append(t.change.Values, v)
		}
	}
	held := &ledger.Item{Rebuilt: true, Values: t.held.Values} // so that a field to empty counts too
	for _, d := range delta.Differences(held, t.change.Values) {
		if slices.Contains(t.fields, d.Field) {
			t.change.Fields = append(t.change.Fields, d.Field)
		}
	}
}

// weWithdrew goes by our note in the item. The ledger is believed only where
// there is none, as after a withdrawal by hand or through DSpace's commands.
func (l *Loader) weWithdrew(t *task, version *repository.Item) bool {
	last, ever := custody.Withdrawer(version)
	believed := t.item.State == ledger.Withdrawn || t.item.Doubt.State && l.Site.Traits().Blind
	return last || !ever && believed && !t.item.CuratorWithdrew && version.Handle == t.held.Handle
}

func (l *Loader) decideState(t *task) {
	if t.curatorWithdrew {
		if !t.item.CuratorWithdrew || t.item.State == ledger.Withdrawn {
			l.respect(t, errors.New("a curator withdrew it, so it stays withdrawn"))
		}
		return
	}
	// A ledger that does not remember our withdrawal cannot undo it with a record from before.
	if t.staysWithdrawn = t.held.Withdrawn && !t.reinstates() && t.hasSameRecord() && t.item.Digest != ""; t.staysWithdrawn {
		return
	}
	for _, version := range t.held.Versions() {
		if version.Withdrawn && l.weWithdrew(t, &version) {
			t.change.Reinstate = append(t.change.Reinstate, version.Handle)
		}
	}
}

// decideCollection moves an item only when the table changes its mind, so that a
// curator's move stands until then.
func (l *Loader) decideCollection(ctx context.Context, t *task) (repository.Collection, error) {
	if !t.moves() || !l.Site.Names(t.row.Facts.Collection) {
		return repository.Collection{}, nil
	}
	collection, err := l.Site.Find(ctx, t.row.Facts.Collection)
	if _, ofItsOwn := errors.AsType[site.CollectionError](err); ofItsOwn && l.Site.ReadOnly && errors.Is(err, repository.ErrNotFound) {
		t.change.Collection = t.row.Facts.Collection // it would be made
		return repository.Collection{Readers: []repository.Policy{{Group: repository.Anonymous}}}, nil
	} else if ofItsOwn {
		t.late = err
		return collection, nil
	}
	if collection.Handle != t.held.Collection {
		t.change.Collection = collection.Handle
	}
	return collection, err
}

// respect reports something that is left undone on purpose.
func (l *Loader) respect(t *task, why error) {
	l.Result.Respected = append(l.Result.Respected, Failure{t.item.Key, t.item.Handle, why})
	t.events = append(t.events, l.event(t.item.Key, ledger.Respected, why.Error()))
}
