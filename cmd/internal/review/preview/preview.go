// Package preview lays a record out for a terminal: each MARC field beside the
// values made from it, then the other values, then the findings.
package preview

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// A Layout says how the terminal looks.
type Layout struct {
	Width  int
	Colour bool
	Lang   dc.Language
}

// In a terminal narrower than this, values go under their field.
const sideBySide = 100

const gutter = " │ "

// page is one record being laid out.
type page struct {
	Layout
	strings.Builder
	left, right int // the columns' widths
}

// Write lays out a record that was traced.
func (l Layout) Write(w io.Writer, r *pipeline.Result) error {
	l.Width = min(max(l.Width, 40), 180)
	p := &page{Layout: l, left: l.Width, right: l.Width - 4}
	if l.Width >= sideBySide {
		p.left = l.Width * 2 / 5
		p.right = l.Width - p.left - columns(gutter)
	}
	p.heading(r)
	if r.Record != nil {
		p.fields(r)
	}
	p.findings(r)
	_, err := io.WriteString(w, p.String()+"\n")
	return err
}

func (p *page) say(en, es string) string { return dc.Text{EN: en, ES: es}.In(p.Lang) }

func (p *page) heading(r *pipeline.Result) {
	place := fmt.Sprintf(p.say("record %d of %s", "registro %d de %s"), r.Place.Number, r.Place.File)
	spans := []span{{text: r.Item.Key, style: bold}, {text: place, style: dim}}
	switch r.Outcome {
	case output.Rejected:
		spans = append(spans, span{text: p.say("REJECTED", "RECHAZADO"), style: red})
	case output.Deleted:
		spans = append(spans, span{text: p.say("DELETED OR SUPPRESSED", "BORRADO O SUPRIMIDO"), style: yellow})
	}
	p.lines(wrap(span{}, 0, p.Width, spans...))
	p.rule()
}

func (p *page) rule() { p.lines([]line{{{text: strings.Repeat("─", p.Width), style: dim}}}) }

func (p *page) fields(r *pipeline.Result) {
	const composed = -2 // values from no one field
	beside := map[int][]line{}
	for _, v := range r.Item.Values {
		field := composed
		if places := v.Origin.Places; len(places) > 0 && !slices.ContainsFunc(places, func(at dc.Place) bool { return at.Field != places[0].Field }) {
			field = places[0].Field
		}
		beside[field] = append(beside[field], p.value(v)...)
	}
	p.pair(p.fixedField("LDR", r.Record.Leader, plain), beside[-1])
	for i, f := range r.Record.Fields {
		p.pair(p.field(i, f, r.Unused), beside[i])
	}
	if len(beside[composed]) > 0 {
		p.pair(wrap(span{}, 0, p.left, span{text: p.say("(several fields, settings or fixed text)", "(varios campos, ajustes o texto fijo)"), style: dim}), beside[composed])
	}
}

func (p *page) field(index int, f marc.Field, unused []dc.Place) []line {
	styleAt := func(position int) style {
		if slices.Contains(unused, dc.Place{Field: index, Subfield: position}) {
			return yellow
		}
		return plain
	}
	if len(f.Subfields) == 0 {
		return p.fixedField(f.Tag, f.Value, styleAt(-1))
	}
	var spans []span
	for i, sub := range f.Subfields {
		spans = append(spans, span{text: "$" + string(sub.Code), style: dim}, span{text: sub.Value, style: styleAt(i)})
	}
	indicators := strings.ReplaceAll(string([]rune{rune(f.Ind1), rune(f.Ind2)}), " ", "#")
	return wrap(span{text: Printable(f.Tag + " " + indicators + " "), style: bold}, 7, p.left, spans...)
}

func (p *page) fixedField(tag, text string, s style) []line {
	return wrap(span{text: Printable(tag) + "    ", style: bold}, 7, p.left, span{text: strings.ReplaceAll(text, " ", "#"), style: s})
}

func (p *page) value(v dc.Value) []line {
	name := v.Field
	if v.Lang != "" {
		name += "[" + v.Lang + "]"
	}
	origin := fmt.Sprintf(p.say("row %d", "fila %d"), v.Origin.Row)
	if source := v.Origin.Source; columns(source) <= 24 {
		origin = source + ", " + origin
	}
	return wrap(span{text: name + ": ", style: cyan}, 2, p.right, span{text: v.Text}, span{text: "[" + origin + "]", style: dim, whole: true})
}

func (p *page) findings(r *pipeline.Result) {
	var block []line
	for _, file := range r.Fulltext.Files {
		block = append(block, wrap(span{text: "PDF: ", style: cyan}, 2, p.Width, span{text: filepath.Base(file.Path)})...)
	}
	if names := unusedNames(r); len(names) > 0 {
		block = append(block, wrap(span{text: p.say("not used: ", "sin usar: "), style: yellow}, 2, p.Width, span{text: strings.Join(names, ", ")})...)
	}
	for _, f := range slices.Concat(r.Item.Findings, r.Fulltext.Findings) {
		lead := span{text: p.say("note: ", "nota: "), style: dim}
		advice := f.Advice(p.Lang)
		switch f.Severity {
		case dc.Error:
			lead = span{text: "error: ", style: red}
		case dc.Warning:
			lead = span{text: p.say("warning: ", "advertencia: "), style: yellow}
		default:
			advice = ""
		}
		block = append(block, wrap(lead, 2, p.Width, span{text: f.Message(p.Lang)}, span{text: advice + " (" + f.Kind.Code + ")", style: dim})...)
	}
	if len(block) > 0 && r.Record != nil {
		p.rule()
	}
	p.lines(block)
}

func unusedNames(r *pipeline.Result) []string {
	var names []string
	for _, place := range r.Unused {
		f := r.Record.Fields[place.Field]
		name := f.Tag
		if place.Subfield >= 0 {
			name += " $" + string(f.Subfields[place.Subfield].Code)
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// pair writes two blocks side by side, or one under the other.
func (p *page) pair(left, right []line) {
	if p.Width < sideBySide {
		p.lines(left)
		for _, l := range right {
			p.lines([]line{append(line{{text: "  │ ", style: dim}}, l...)})
		}
		return
	}
	for i := range max(len(left), len(right)) {
		var l line
		if i < len(left) {
			l = left[i]
		}
		l = append(l, span{text: strings.Repeat(" ", max(0, p.left-l.columns()))})
		if i < len(right) {
			l = append(append(l, span{text: gutter, style: dim}), right[i]...)
		} else {
			l = append(l, span{text: strings.TrimRight(gutter, " "), style: dim})
		}
		p.lines([]line{l})
	}
}

func (p *page) lines(lines []line) {
	for _, l := range lines {
		current := plain
		for _, s := range append(l, span{}) {
			if p.Colour && s.style != current {
				p.WriteString("\x1b[0;" + string(cmp.Or(s.style, "0")) + "m")
				current = s.style
			}
			p.WriteString(s.text)
		}
		p.WriteByte('\n')
	}
}
