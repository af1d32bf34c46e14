package mapping

import (
	"bytes"
	"slices"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/dc"
)

// The findings that a row raises by itself, unless its finding cell is filled.
var (
	fallbackUsed = dc.MustKind("fallback-used")
	valueDropped = dc.MustKind("value-dropped")
	lookupMissed = dc.MustKind("lookup-missed")
)

// A take says which of a row's values go to its target.
type take uint8

const (
	takeAll    take = iota
	takeFirst       // the first; the others are reported
	takeReport      // none; those that the target lacks are reported
)

// A rule is a compiled row.
type rule struct {
	groups  groupSet // it can give nothing unless the record has one of these
	ifEmpty bool     // it runs only when the rows above gave nothing

	isFallback  bool // and says so with a finding
	isOtherwise bool
	watched     bool // an "otherwise" below wants to know which fields it took
	quiet       bool // its finding cell says "none"
	take        take

	onlyFrom  *marcSource // its source, if it can give nothing without that
	perRecord allOf       // the clauses of its condition that are tested once
	perValue  allOf       // those that are tested for each value of the source
	expression
	lang       *template
	finding    *dc.Kind // raised for each value given or reported
	attributes []attribute

	index  int
	target *target
	reads  []string  // the fields of an item that it reads
	needs  []*target // the other targets that it reads
	tag    string    // its source's, if it has just one

	row    Row
	origin dc.Origin
}

// noteNeeds works out what a record must have for the rule to give anything.
func (r *rule) noteNeeds() {
	source, ok := r.source.(*marcSource)
	if !ok || slices.ContainsFunc(r.steps, func(s step) bool { _, is := s.(*defaultStep); return is }) {
		r.groups = everyRecord
		return
	}
	r.onlyFrom = source
	for i := range source.selectors {
		r.groups |= source.selectors[i].groups()
	}
}

// run applies the rule to the record in hand, and adds to its target's values.
func (r *rule) run(m *Mapper, to *filling) {
	if r.onlyFrom != nil && r.onlyFrom.isLacking(m) || !r.perRecord.holds(m, nowhere) {
		return
	}
	values := r.read(m, nowhere)
	if len(r.perValue) > 0 {
		values = r.passing(m, values)
	}
	if r.attributes != nil {
		r.attribute(m, values)
	}
	if len(r.steps) > 0 && (len(values) > 0 || r.onlyFrom == nil) {
		misses := len(m.misses)
		if values = r.clean(m, nowhere, values); len(m.misses) > misses && r.row.Finding == "" {
			r.reportMisses(m, m.misses[misses:])
		}
	}
	given := false
	for i := range values {
		v := &values[i]
		switch {
		case len(to.values) > 0 && m.holds(to, v.text):
			m.take(v)
			m.fired = append(m.fired, r.index)
			given = true
		case r.take == takeReport:
			r.raise(m, r.finding, v)
			m.fired = append(m.fired, r.index)
		case r.take == takeFirst && given:
			if !r.quiet && r.target.isField {
				r.raise(m, valueDropped, v)
			}
		default:
			r.give(m, to, v)
			given = true
		}
	}
}

func (r *rule) reportMisses(m *Mapper, misses []miss) {
	for _, missed := range misses {
		if missed.rule == r && !missed.step.keep {
			m.findings = append(m.findings, lookupMissed.At(missed.step.list.name, missed.text))
		}
	}
}

// passing keeps the values that meet the rule's condition.
func (r *rule) passing(m *Mapper, values []value) []value {
	kept := 0
	for i := range values {
		if !r.perValue.holds(m, &values[i]) {
			continue
		}
		if r.watched {
			m.claims = append(m.claims, claim{r, values[i].field})
		}
		kept = keep(values, kept, i)
	}
	return values[:kept]
}

func (r *rule) give(m *Mapper, to *filling, v *value) {
	m.take(v)
	m.fired = append(m.fired, r.index)
	if r.lang != nil {
		var unused value
		v.lang = r.lang.render(m, v, &unused)
	}
	var given *value
	to.values, given = appendValue(to.values, v.text, v.field)
	given.lang, given.known, given.subfields, given.attributes, given.runDate = v.lang, v.known, v.subfields, v.attributes, v.runDate
	if given.origin = &r.origin; m.tracing {
		given.origin = m.finishTrace(r, v)
	}
	if r.finding != nil {
		r.raise(m, r.finding, v)
	} else if r.isFallback && !r.quiet {
		r.raise(m, fallbackUsed, v)
	}
}

func (r *rule) raise(m *Mapper, kind *dc.Kind, v *value) {
	if kind != nil {
		m.findings = append(m.findings, kind.At(r.target.name, v.text))
	}
}

// holds reports whether a target already has this text, in any case and with
// any accents and closing marks.
func (m *Mapper) holds(f *filling, text string) bool {
	folded := m.fold(text)
	for i := range f.values {
		v := &f.values[i]
		if v.foldedTo == 0 { // folded once, or a record with many subjects would take long
			v.foldedFrom = int32(len(m.foldedValues))
			m.foldedValues = clean.AppendFold(m.foldedValues, v.text)
			v.foldedTo = int32(len(m.foldedValues))
		}
		if bytes.Equal(m.foldedValues[v.foldedFrom:v.foldedTo], folded) {
			return true
		}
	}
	return false
}
