package workbench

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/mapping/dc"
)

const effectPage = 20

type effectQuestion struct {
	question
	Field string `json:"field"` // list only the records in which it changes
	Page  int    `json:"page"`
}

// An effect is how a draft changes a sample's items from those of the saved profile.
type effect struct {
	Changed  int            `json:"changed"` // records whose values or outcome differ
	Fields   []fieldCount   `json:"fields"`
	Findings []findingCount `json:"findings"` // those whose number differs
	Records  page[change]   `json:"records"`
	// Unsound is set, and nothing else, if the saved profile has faults and so gives no items.
	Unsound bool `json:"unsound"`
}

type change struct {
	entry
	OutcomeBefore string       `json:"outcomeBefore"`
	Differences   []difference `json:"differences"`
}

type difference struct {
	Field  string   `json:"field"`
	Before []string `json:"before"`
	After  []string `json:"after"`
}

// baseline returns the trial of the same profile with no edits, or nil if that has faults.
func (w *Workbench) baseline(t *trial) *trial {
	saved, _ := w.tryOn(t.disk, draft{})
	return saved
}

func (w *Workbench) effect(ctx context.Context, q effectQuestion) (*effect, error) {
	t, s, err := w.consider(q.question)
	if err != nil {
		return nil, err
	}
	saved := w.baseline(t)
	if saved == nil {
		return &effect{Unsound: true}, nil
	}
	before, err := w.survey(ctx, saved, s)
	if err != nil {
		return nil, err
	}
	after, err := w.survey(ctx, t, s)
	if err != nil {
		return nil, err
	}
	e := &effect{Fields: []fieldCount{}, Findings: changedFindings(before, after)}
	perField := map[string]int{}
	var listed []int
	for i := range after.briefs {
		fields := changedFields(&before.briefs[i], &after.briefs[i])
		if len(fields) == 0 && before.briefs[i].outcome == after.briefs[i].outcome {
			continue
		}
		e.Changed++
		for _, field := range fields {
			perField[field]++
		}
		if q.Field == "" || slices.Contains(fields, q.Field) {
			listed = append(listed, i)
		}
	}
	for name, records := range perField {
		e.Fields = append(e.Fields, fieldCount{Name: name, Records: records})
	}
	slices.SortFunc(e.Fields, func(a, b fieldCount) int { return cmp.Or(b.Records-a.Records, strings.Compare(a.Name, b.Name)) })
	asSaved, asEdited := pipeline.Job{Profile: saved.profile}.OneByOne(), pipeline.Job{Profile: t.profile}.OneByOne()
	e.Records = pageOf(listed, q.Page, effectPage, func(i int) change {
		c := change{after.entry(i), outcomeNames[before.briefs[i].outcome], []difference{}}
		was, is := asSaved(s.records[i]), asEdited(s.records[i])
		for _, field := range changedFields(&before.briefs[i], &after.briefs[i]) {
			c.Differences = append(c.Differences, difference{field, textsWithLanguage(was.Item, field), textsWithLanguage(is.Item, field)})
		}
		return c
	})
	return e, nil
}

func changedFields(before, after *brief) []string {
	if slices.Equal(before.fields, after.fields) {
		return nil
	}
	var names []string
	for _, pair := range [][2]*brief{{after, before}, {before, after}} {
		for _, f := range pair[0].fields {
			if !slices.Contains(pair[1].fields, f) && !slices.Contains(names, f.name.Value()) {
				names = append(names, f.name.Value())
			}
		}
	}
	return names
}

func changedFindings(before, after *survey) []findingCount {
	was, is, kinds := before.counts(), after.counts(), maps.Clone(before.kinds)
	maps.Copy(kinds, after.kinds)
	changed := []findingCount{}
	for code, kind := range kinds {
		if was[code] != is[code] {
			changed = append(changed, findingCount{code, kind.Severity, kind.Title, is[code], was[code]})
		}
	}
	slices.SortFunc(changed, gravestFirst)
	return changed
}

// textsWithLanguage returns a field's values so that a change of language alone shows.
func textsWithLanguage(item *dc.Item, field string) []string {
	texts := []string{}
	for _, v := range item.Values {
		if v.Field == field {
			texts = append(texts, withLanguage(v))
		}
	}
	return texts
}

func withLanguage(v dc.Value) string {
	if v.Lang == "" {
		return v.Text
	}
	return v.Text + " [" + v.Lang + "]"
}
