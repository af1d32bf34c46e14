package workbench

import (
	"context"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"
	"unique"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/mapping/dc"
)

// A survey is what a trial makes of a whole sample, in brief: enough to list,
// filter and compare the records without keeping their items.
type survey struct {
	briefs []brief
	kinds  map[string]*dc.Kind // those that were raised, by code
	totals pipeline.Totals
}

type brief struct {
	key, title, author, year string

	outcome  output.Outcome
	severity dc.Severity // the worst of its findings
	codes    []string    // of its findings, sorted, each once
	fields   []fieldPrint
}

// A fieldPrint stands for the values of one field.
type fieldPrint struct {
	name unique.Handle[string]
	hash uint64
}

var printSeed = maphash.MakeSeed()

var outcomeNames = map[output.Outcome]string{
	output.Added: "added", output.Deleted: "deleted", output.Filtered: "filtered", output.Rejected: "rejected",
}

func surveyKey(t *trial, s *sample) string { return t.key + strconv.Itoa(s.ID) }

func (w *Workbench) survey(ctx context.Context, t *trial, s *sample) (*survey, error) {
	key := surveyKey(t, s)
	if known, ok := w.surveys.get(key); ok {
		return known, nil
	}
	select {
	case w.surveying <- struct{}{}:
		defer func() { <-w.surveying }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if known, ok := w.surveys.get(key); ok { // made while this one waited
		return known, nil
	}
	v := &survey{briefs: make([]brief, 0, s.Count), kinds: map[string]*dc.Kind{}}
	names := map[string]unique.Handle[string]{}
	for _, f := range t.profile.Fields() {
		names[f.Name] = unique.Make(f.Name)
	}
	var err error
	v.totals, err = pipeline.Run(ctx, pipeline.Records(s.records), pipeline.Job{
		Profile: t.profile,
		Take:    func(r *pipeline.Result) error { v.add(r, names); return nil },
	})
	if err != nil {
		return nil, err
	}
	w.surveys.put(key, v)
	return v, nil
}

func (v *survey) add(r *pipeline.Result, names map[string]unique.Handle[string]) {
	item := r.Item
	// The texts are cloned, or each would keep its whole record in memory.
	b := brief{key: strings.Clone(item.Key), title: strings.Clone(item.Facts.Title), year: strings.Clone(item.Facts.Year), outcome: r.Outcome}
	b.author = strings.Clone(item.Facts.FirstAuthor())
	for _, f := range item.Findings {
		v.kinds[f.Kind.Code] = f.Kind
		b.codes = append(b.codes, f.Kind.Code)
		if f.Severity.Gravity() > b.severity.Gravity() {
			b.severity = f.Severity
		}
	}
	slices.Sort(b.codes)
	b.codes = slices.Compact(b.codes)
	b.fields = make([]fieldPrint, 0, len(item.Values))
	for i, value := range item.Values {
		if i == 0 || value.Field != item.Values[i-1].Field {
			b.fields = append(b.fields, fieldPrint{name: names[value.Field]})
		}
		last := &b.fields[len(b.fields)-1]
		last.hash = maphash.Comparable(printSeed, struct {
			earlier    uint64
			text, lang string
		}{last.hash, value.Text, value.Lang})
	}
	v.briefs = append(v.briefs, b)
}

// counts returns how many records have each finding.
func (v *survey) counts() map[string]int {
	counts := map[string]int{}
	for i := range v.briefs {
		for _, code := range v.briefs[i].codes {
			counts[code]++
		}
	}
	return counts
}

// An entry is a record's line in a list.
type entry struct {
	Index    int         `json:"index"`
	Key      string      `json:"key"`
	Title    string      `json:"title"`
	Author   string      `json:"author"`
	Year     string      `json:"year"`
	Outcome  string      `json:"outcome"`
	Severity dc.Severity `json:"severity"`
}

func (v *survey) entry(index int) entry {
	b := &v.briefs[index]
	return entry{index, b.key, b.title, b.author, b.year, outcomeNames[b.outcome], b.severity}
}
