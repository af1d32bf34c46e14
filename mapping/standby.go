package mapping

import (
	"slices"

	"marc2dspace/marc"
)

// A standby is what a target comes to in any record that has none of the tags
// it draws on: most often nothing, or a licence made of settings. It is worked
// out once, on an empty record, and not for every thesis.
type standby struct {
	values []value
	fired  []int     // the target's own rules
	asked  []*target // the others that were worked out for it
}

// prepareStandbys leaves without one a target whose rules raise a finding,
// miss a look-up or give attributes, since a Mapper keeps those for each record.
func (t *Table) prepareStandbys() {
	m := t.NewMapper()
	for _, filled := range t.targets {
		for _, r := range t.rulesBehind([]Target{{filled}}) {
			filled.draws |= r.target.draws
		}
		if filled.draws&everyRecord != 0 {
			continue
		}
		m.Open(&marc.Record{}, false)
		s := &standby{values: slices.Clone(m.valuesOf(filled))}
		if len(m.findings) > 0 || len(m.misses) > 0 || len(m.attributes) > 0 {
			continue
		}
		for i := range s.values {
			s.values[i].known = nil // each Mapper has its own glossary
		}
		for _, rule := range m.fired {
			if t.rules[rule].target == filled {
				s.fired = append(s.fired, rule)
			}
		}
		for _, other := range t.targets {
			if other != filled && m.filled[other.index].started == m.serial {
				s.asked = append(s.asked, other)
			}
		}
		filled.standby = s
	}
}

// standIn leaves the Mapper as running the target's rules would.
func (s *standby) standIn(m *Mapper, f *filling) {
	f.values = append(f.values, s.values...)
	m.fired = append(m.fired, s.fired...)
	for _, other := range s.asked {
		m.valuesOf(other)
	}
}
