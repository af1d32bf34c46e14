package launcher

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// A Change is an item's new values.
type Change struct {
	Target
	Values []dc.Value // those of fields that are not being updated are ignored
}

// Update makes each item hold exactly its Change's values in each of fields,
// and none where the Change has none. The item keeps its UUID, its handle, its
// files and its other fields. DSpace keeps only the first of two equal texts in
// a field.
//
// Updating dc.date.available is also how to be rid of the one that DSpace 6 and
// 7 add on import.
func (l *Launcher) Update(ctx context.Context, fields []string, changes []Change) ([]Item, error) {
	for _, field := range fields {
		if err := dspace.CheckFieldName(field); err != nil {
			return nil, err
		}
		if slices.Contains(dspace.OwnFields(), field) {
			return nil, fmt.Errorf("%s is DSpace's own, and is never updated", field)
		}
	}
	jobs, targets := make([]job, len(changes)), make([]Target, len(changes))
	for i, change := range changes {
		values := slices.DeleteFunc(slices.Clone(change.Values), func(v dc.Value) bool { return !slices.Contains(fields, v.Field) })
		jobs[i], targets[i] = job{Target: change.Target, values: values}, change.Target
	}
	if len(fields) == 0 {
		return l.Inspect(ctx, targets)
	}
	// DSpace commits the deletions of an item whose additions fail, so only
	// the items that pass a trial go on.
	trial, err := l.itemUpdate(ctx, jobs, edit{trial: true, actions: replaceArgs(fields)})
	if err != nil {
		return nil, err
	}
	items := make([]Item, len(jobs))
	for i, r := range trial {
		jobs[i].Handle = cmp.Or(jobs[i].Handle, r.handle())
		items[i] = Item{Target: jobs[i].Target, Err: r.err()}
	}
	return items, l.apply(ctx, items, sound(items), jobs, edit{actions: replaceArgs(fields), fields: fields}, func(i int) error {
		return compareValues(fields, jobs[i].values, items[i].Values)
	})
}

// apply runs the jobs at indexes, reads those items back, and has verify judge
// each one that DSpace did not complain of.
func (l *Launcher) apply(ctx context.Context, items []Item, indexes []int, jobs []job, e edit, verify func(i int) error) error {
	var chosen []job
	var targets []Target
	for _, i := range indexes {
		chosen, targets = append(chosen, jobs[i]), append(targets, jobs[i].Target)
	}
	reports, err := l.itemUpdate(ctx, chosen, e)
	if err != nil {
		return err
	}
	after, err := l.inspect(ctx, targets, append([]string{entityField}, e.fields...))
	if err != nil {
		return err
	}
	for n, i := range indexes {
		items[i] = after[n]
		if items[i].Err = cmp.Or(reports[n].err(), after[n].Err); items[i].Err == nil {
			items[i].Err = verify(i)
		}
	}
	return nil
}

// entityField makes an item an entity. DSpace then shows, among its values, some
// that belong to related items, and that no update can remove.
const entityField = "dspace.entity.type"

func compareValues(fields []string, sent, held []dc.Value) error {
	isEntity := slices.ContainsFunc(held, func(v dc.Value) bool { return v.Field == entityField })
	for _, field := range fields {
		want, got := distinctTexts(sent, field), distinctTexts(held, field)
		if isEntity {
			got = slices.DeleteFunc(got, func(t taggedText) bool { return !slices.Contains(want, t) })
		}
		if !slices.Equal(want, got) {
			return fmt.Errorf("after the update %s holds %q, not %q", field, got, want)
		}
	}
	return nil
}

// A taggedText is a value without its field.
type taggedText struct{ text, lang string }

func (t taggedText) String() string {
	if t.lang == "" {
		return t.text
	}
	return t.text + " [" + t.lang + "]"
}

// distinctTexts returns the values of a field as itemupdate would store them.
func distinctTexts(values []dc.Value, field string) []taggedText {
	var texts []taggedText
	for _, v := range values {
		if v.Field != field {
			continue
		}
		text := unixLines(dspace.StoredText(v.Text))
		if text != "" && !slices.ContainsFunc(texts, func(t taggedText) bool { return t.text == text }) {
			texts = append(texts, taggedText{text, v.Lang})
		}
	}
	return texts
}
