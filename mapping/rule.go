package mapping

import (
	"slices"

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
	perRecord allOf // the clauses of its condition that are tested once
	perValue  allOf // those that are tested for each value of the source
	expression
	index      int
	lang       *template
	finding    *dc.Kind // raised for each value given or reported
	attributes []attribute
	take       take

	quiet       bool // its finding cell says "none"
	isFallback  bool // it has ifEmpty, and says so with a finding
	isOtherwise bool
	watched     bool // an "otherwise" below wants to know which fields it took

	ifEmpty *test // the clause "target is empty", which its guard takes care of
	target  *target
	reads   []string  // the fields of an item that it reads
	needs   []*target // the other targets that it reads
	tag     string    // its source's, if it has just one

	row    Row
	origin dc.Origin
}

// hasDefault reports whether a clean-up supplies a value where the source has none.
func (e *expression) hasDefault() bool {
	return slices.ContainsFunc(e.steps, func(s step) bool { _, is := s.(*defaultStep); return is })
}

// run applies the rule to the record in hand, and adds to its target's values.
func (r *rule) run(m *Mapper, to *filling) {
	if !r.perRecord.holds(m, nowhere) {
		return
	}
	var values []value
	if r.perValue == nil && r.attributes == nil && r.steps == nil {
		values = r.evaluate(m, nowhere) // nothing will change them, so they need no copy
	} else {
		values = r.prepare(m)
	}
	given := false
	for i := range values {
		v := &values[i]
		switch {
		case len(to.values) > 0 && to.holds(m.fold(v.text)):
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

// prepare returns the source's values that meet the condition, cleaned up.
func (r *rule) prepare(m *Mapper) []value {
	values := r.read(m, nowhere)
	if len(r.perValue) > 0 {
		values = r.passing(m, values)
	}
	if r.attributes != nil {
		r.attribute(m, values)
	}
	if len(r.steps) == 0 || len(values) == 0 && !r.hasDefault() {
		return values
	}
	earlier := len(m.misses)
	values = r.clean(m, nowhere, values)
	for _, missed := range m.misses[earlier:] {
		if missed.rule == r && !missed.step.keep && r.row.Finding == "" {
			m.findings = append(m.findings, lookupMissed.At(missed.step.list.name, missed.text))
		}
	}
	return values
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
	lang := v.lang
	if r.lang != nil {
		var unused value
		lang = r.lang.render(m, v, &unused)
	}
	to.values = append(to.values, *v)
	given := &to.values[len(to.values)-1]
	given.lang, given.asCatalogued = lang, false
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
