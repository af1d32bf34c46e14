package workbench

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

const (
	maxRawShown = 20_000 // bytes of a record that cannot be read
	maxOrigins  = 200    // behind one value; the built-in citation has about 20
)

type recordQuestion struct {
	question
	Index int `json:"index"`
}

// A recordView is one record beside its item.
type recordView struct {
	Index   int    `json:"index"`
	Key     string `json:"key"`
	Title   string `json:"title"`
	File    string `json:"file"`
	Number  int    `json:"number"`
	Outcome string `json:"outcome"`

	MARC     []marcField   `json:"marc"`          // the leader first
	Raw      string        `json:"raw,omitempty"` // instead, if it cannot be read
	Fields   []fieldView   `json:"fields"`
	Findings []findingView `json:"findings"`
	Files    []packageFile `json:"files"`

	// Of the profile, which the draft may have changed.
	Description string   `json:"description"`
	Targets     []string `json:"targets"`
}

type marcField struct {
	Tag        string     `json:"tag"`
	Indicators string     `json:"indicators"`
	Parts      []marcPart `json:"parts"`
}

// A marcPart is a subfield or, with no code, the whole of a fixed field.
type marcPart struct {
	Place  [2]int `json:"place"`
	Code   string `json:"code,omitempty"`
	Text   string `json:"text"`
	Unused bool   `json:"unused,omitempty"`
}

// A fieldView is a field that has values, had them before the draft, or must have them.
type fieldView struct {
	Name    string      `json:"name"`
	Label   string      `json:"label"`
	Values  []valueView `json:"values"`
	Removed []string    `json:"removed,omitempty"` // by the draft
	Missing bool        `json:"missing,omitempty"`
	Setting string      `json:"setting,omitempty"` // that would supply it
}

type valueView struct {
	Text   string      `json:"text"`
	Lang   string      `json:"lang,omitempty"`
	New    bool        `json:"new,omitempty"` // with the draft
	Origin *originView `json:"origin"`
}

type originView struct {
	Source string        `json:"source"`
	Table  string        `json:"table"`
	Row    int           `json:"row"`
	Places [][2]int      `json:"places"`
	Steps  []dc.Step     `json:"steps,omitempty"`
	From   []*originView `json:"from,omitempty"`
}

type findingView struct {
	Code     string      `json:"code"`
	Severity dc.Severity `json:"severity"`
	Place    string      `json:"place"`
	Value    string      `json:"value"`
	Title    dc.Text     `json:"title"`
	Message  dc.Text     `json:"message"`
	Advice   dc.Text     `json:"advice"`
}

type packageFile struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

var keyRepeated = dc.MustKind("key-repeated")

// separators makes those of ISO 2709 visible.
var separators = strings.NewReplacer("\x1f", "$", "\x1e", "\n", "\x1d", "")

func (w *Workbench) record(_ context.Context, q recordQuestion) (*recordView, error) {
	t, s, err := w.consider(q.question)
	if err != nil {
		return nil, err
	}
	if q.Index < 0 || q.Index >= s.Count {
		return nil, badRequest("no such record")
	}
	r := pipeline.Job{Profile: t.profile, Trace: true}.OneByOne()(s.records[q.Index])
	// Only a survey can tell that a key repeats. The page asks again when there is one.
	if v, ok := w.surveys.get(surveyKey(t, s)); ok && slices.Contains(v.briefs[q.Index].codes, keyRepeated.Code) {
		r.Outcome, r.Item.Findings = output.Rejected, append(r.Item.Findings, keyRepeated.At(dc.KeyField, r.Item.Key))
	}
	before := r.Item
	if saved := w.baseline(t); saved != nil && saved.key != t.key {
		before = pipeline.Job{Profile: saved.profile}.OneByOne()(r.Input).Item
	}
	view := &recordView{
		Index: q.Index, Key: r.Item.Key, Title: r.Item.Facts.Title, File: filepath.Base(r.Place.File), Number: r.Place.Number,
		Outcome: outcomeNames[r.Outcome], MARC: marcFields(r), Fields: fieldViews(t.profile, r, before),
		Findings: findingViews(r.Item.Findings), Files: []packageFile{}, Description: t.profile.Description(),
	}
	for _, f := range t.profile.Fields() {
		view.Targets = append(view.Targets, f.Name)
	}
	if r.Record == nil {
		view.Raw = separators.Replace(r.Input.Data[:min(len(r.Input.Data), maxRawShown)])
	}
	if r.Outcome != output.Added {
		return view, nil
	}
	var folder dspace.Folder
	if err := folder.Render(r.Item); err != nil {
		return nil, err
	}
	for name, text := range folder.Files() {
		view.Files = append(view.Files, packageFile{name, string(text)})
	}
	return view, nil
}

func marcFields(r *pipeline.Result) []marcField {
	if r.Record == nil {
		return []marcField{}
	}
	unused := map[dc.Place]bool{}
	for _, place := range r.Unused {
		unused[place] = true
	}
	part := func(field, subfield int, code, text string) marcPart {
		return marcPart{[2]int{field, subfield}, code, text, unused[dc.Place{Field: field, Subfield: subfield}]}
	}
	blanks := strings.NewReplacer(" ", "#")
	fields := []marcField{{Tag: "LDR", Parts: []marcPart{part(-1, -1, "", blanks.Replace(r.Record.Leader))}}}
	for i, f := range r.Record.Fields {
		field := marcField{Tag: f.Tag}
		if len(f.Subfields) == 0 {
			field.Parts = []marcPart{part(i, -1, "", blanks.Replace(f.Value))}
		} else {
			field.Indicators = blanks.Replace(string([]rune{rune(f.Ind1), rune(f.Ind2)}))
		}
		for j, sub := range f.Subfields {
			field.Parts = append(field.Parts, part(i, j, string(sub.Code), sub.Value))
		}
		fields = append(fields, field)
	}
	return fields
}

func fieldViews(p *profile.Profile, r *pipeline.Result, before *dc.Item) []fieldView {
	fields := p.Fields()
	for _, v := range before.Values { // the draft may have done away with a field
		if !slices.ContainsFunc(fields, func(f profile.Field) bool { return f.Name == v.Field }) {
			fields = append(fields, profile.Field{Field: dc.Field{Name: v.Field}})
		}
	}
	mapped := r.Record != nil && (r.Outcome == output.Added || r.Outcome == output.Rejected)
	views := []fieldView{}
	for _, f := range fields {
		was, is := textsWithLanguage(before, f.Name), textsWithLanguage(r.Item, f.Name)
		view := fieldView{Name: f.Name, Label: f.Label, Values: []valueView{}, Setting: f.Setting}
		for _, v := range r.Item.Values {
			if v.Field == f.Name {
				budget := maxOrigins
				view.Values = append(view.Values, valueView{v.Text, v.Lang, !slices.Contains(was, withLanguage(v)), viewOrigin(v.Origin, &budget)})
			}
		}
		view.Removed = slices.DeleteFunc(was, func(text string) bool { return slices.Contains(is, text) })
		view.Missing = mapped && len(is) == 0 && !f.FromDSpace && f.Obligation(r.Item.Facts.Kind) == profile.Mandatory
		if len(is)+len(view.Removed) > 0 || view.Missing {
			views = append(views, view)
		}
	}
	return views
}

// viewOrigin unfolds an origin into a tree. Values share their origins, so
// without a budget a table of a few dozen rows could make one of any size.
func viewOrigin(o *dc.Origin, budget *int) *originView {
	view := &originView{Source: o.Source, Table: o.Table, Row: o.Row, Steps: o.Steps, Places: [][2]int{}}
	for _, place := range o.Places {
		view.Places = append(view.Places, [2]int{place.Field, place.Subfield})
	}
	for _, from := range o.From {
		if *budget--; *budget > 0 {
			view.From = append(view.From, viewOrigin(from, budget))
		}
	}
	return view
}

func findingViews(findings []dc.Finding) []findingView {
	views := []findingView{}
	for _, f := range findings {
		views = append(views, findingView{f.Kind.Code, f.Severity, f.Place, f.Value, f.Kind.Title, inBoth(f.Message), inBoth(f.Advice)})
	}
	slices.SortStableFunc(views, func(a, b findingView) int { return b.Severity.Gravity() - a.Severity.Gravity() })
	return views
}
