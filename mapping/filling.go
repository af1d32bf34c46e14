package mapping

import (
	"bytes"

	"marc2dspace/mapping/clean"
)

// A filling is a target's values in the record in hand.
type filling struct {
	values  []value
	started int // the serial of the last record for which its rules have run, or are running

	// The texts of its first values as they are compared, end to end. Each is
	// folded once, or a record with many subjects would take long.
	folded []byte
	ends   []int
}

// valuesOf runs a target's rules, once for each record. While they run it
// returns what the earlier ones gave.
func (m *Mapper) valuesOf(t *target) []value {
	f := &m.filled[t.index]
	if f.started != m.serial {
		m.fill(t)
	}
	return f.values
}

func (m *Mapper) fill(t *target) {
	f := &m.filled[t.index]
	f.started, f.values, f.ends = m.serial, f.values[:0], f.ends[:0]
	if t.draws&m.present == 0 && t.standby != nil && !m.tracing {
		t.standby.standIn(m, f)
		return
	}
	outer, base := m.rule, len(m.stack)
	for rest := m.admitted(t.guards, f); len(rest) > 0; rest = m.admitted(rest[1:], f) {
		m.rule = rest[0].rule
		m.rule.run(m, f)
		m.stack = m.stack[:base]
	}
	m.rule = outer
}

// holds reports whether the target already has a text, given in folded form: so
// in any case, and with any accents and closing marks.
func (f *filling) holds(folded []byte) bool {
	start := 0
	for i := range f.values {
		if i == len(f.ends) {
			f.folded = clean.AppendFold(f.folded[:start], f.values[i].text)
			f.ends = append(f.ends, len(f.folded))
		}
		if bytes.Equal(f.folded[start:f.ends[i]], folded) {
			return true
		}
		start = f.ends[i]
	}
	return false
}
