package mapping

import (
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
)

// startTrace gives each value an origin of its own, which its clean-ups add to.
func (m *Mapper) startTrace(values []value) {
	for i := range values {
		v := &values[i]
		origin := &dc.Origin{}
		if v.origin != nil {
			addOrigin(origin, v.origin)
		} else {
			m.placeOrigin(origin, v)
		}
		v.origin = origin
	}
}

// placeOrigin notes the subfields of a value fresh from MARC, and their repair.
func (m *Mapper) placeOrigin(origin *dc.Origin, v *value) {
	if v.field == noField {
		return
	}
	if v.field == leaderField || len(m.record.Fields[v.field].Subfields) == 0 {
		origin.Places = []dc.Place{{Field: int(v.field), Subfield: -1}}
		return
	}
	for i, sub := range m.record.Fields[v.field].Subfields {
		if !v.subfields.has(i) {
			continue
		}
		origin.Places = append(origin.Places, dc.Place{Field: int(v.field), Subfield: i})
		if text := m.subfield(v.field, i); text != strings.TrimSpace(sub.Value) {
			origin.Steps = append(origin.Steps, dc.Step{Name: "(repair)", Before: sub.Value, After: text})
		}
	}
}

// leavesTrace reports whether absorbing a value would change anything.
func (m *Mapper) leavesTrace(v *value) bool {
	return m.tracing || v.runDate || v.field >= 0 && v.subfields&^m.fields[v.field].taken != 0
}

// absorb notes that made holds the text of another value.
func (m *Mapper) absorb(made, part *value) {
	m.take(part)
	made.runDate = made.runDate || part.runDate
	if !m.tracing || part.origin == nil {
		return
	}
	var merged dc.Origin
	if made.origin != nil {
		merged = *made.origin
	}
	addOrigin(&merged, part.origin)
	made.origin = &merged
}

// addOrigin makes origin say that it draws on another. Only an origin that
// has a row is a value of its own; any other is a piece still being made.
func addOrigin(origin, other *dc.Origin) {
	for _, place := range other.Places {
		if !slices.Contains(origin.Places, place) {
			origin.Places = append(slices.Clip(origin.Places), place)
		}
	}
	sources := other.From
	if other.Row != 0 {
		sources = []*dc.Origin{other}
	}
	for _, source := range sources {
		if !slices.Contains(origin.From, source) {
			origin.From = append(slices.Clip(origin.From), source)
		}
	}
}

// finishTrace returns a value's origin, stamped with the row that gives it.
func (m *Mapper) finishTrace(r *rule, v *value) *dc.Origin {
	origin := *v.origin
	origin.Table, origin.Row, origin.Source = r.row.Table, r.row.Number, m.describe(origin.Places)
	if source, ok := r.source.(*marcSource); origin.Source == "" || ok && len(source.selectors) == 1 && source.selectors[0].to > 0 {
		origin.Source = r.row.Source // no MARC, or positions in a fixed field
	}
	return &origin
}

// describe names places as a cataloguer would: 100 $a, 245 $a $b.
func (m *Mapper) describe(places []dc.Place) string {
	var names []string
	for i, place := range places {
		if place.Field == leaderField {
			names = append(names, leaderTag)
			continue
		}
		f := &m.record.Fields[place.Field]
		if i == 0 || place.Field != places[i-1].Field {
			names = append(names, f.Tag)
		}
		if place.Subfield >= 0 {
			names[len(names)-1] = subfieldName(names[len(names)-1], f.Subfields[place.Subfield].Code)
		}
	}
	return strings.Join(slices.Compact(names), ", ")
}
