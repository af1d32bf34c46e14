package mapping

import (
	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// A Mapper applies a table to one record at a time: [Mapper.Open] takes the
// record in hand, and the other methods answer for it. It reuses its memory
// from record to record, so each goroutine needs its own.
type Mapper struct {
	table   *Table
	tracing bool

	reading
	filled   []filling // by target
	rule     *rule     // the one that is running
	claims   []claim
	fired    []int // a rule's index for each value that it gave
	misses   []miss
	findings []dc.Finding

	item       *dc.Item // in place of the record, for a format's table
	attributes [][]byte // of its values, as XML

	usage usage
	glossary

	// Working space.
	buffers       [][]value
	text          []byte
	used          []value
	parts         []clean.Part
	folded, words []byte
	foldedValues  []byte // of the targets' values in this record
}

// A filling is a target's values in the record in hand.
type filling struct {
	values  []value
	started bool // its rules have run, or are running
}

// NewMapper returns a Mapper with no record in hand.
func (t *Table) NewMapper() *Mapper {
	return &Mapper{
		table:    t,
		reading:  reading{groups: make([]group, len(t.tags.patterns))},
		filled:   make([]filling, len(t.targets)),
		usage:    newUsage(t),
		buffers:  make([][]value, t.buffers),
		glossary: glossary{memos: make([]memo, t.memos)},
	}
}

// Open takes a record in hand. With trace, each value's Origin also tells its
// subfields and its clean-ups, at several times the cost.
func (m *Mapper) Open(record *marc.Record, trace bool) {
	m.tracing = trace
	m.open(record, &m.table.tags)
	m.forget()
}

// forget drops what was worked out for the last record.
func (m *Mapper) forget() {
	for i := range m.filled {
		m.filled[i].started = false
	}
	m.foldedValues = m.foldedValues[:0]
	m.claims, m.fired, m.misses, m.findings = m.claims[:0], m.fired[:0], m.misses[:0], m.findings[:0]
}

// Selected reports whether the record meets the table's filter, if it has one.
func (m *Mapper) Selected() bool { return m.table.filter == nil || m.table.filter.holds(m, nowhere) }

// AppendValues appends a target's values to dst.
func (m *Mapper) AppendValues(dst []dc.Value, t Target) []dc.Value {
	if t.target == nil {
		return dst
	}
	values := m.valuesOf(t.target)
	for i := range values {
		dst = append(dst, dc.Value{}) // made in its place, as in appendValue
		v, made := &values[i], &dst[len(dst)-1]
		made.Field, made.Text, made.Lang, made.RunDate, made.Origin = t.target.name, v.text, v.lang, v.runDate, v.origin
	}
	return dst
}

// Texts returns the texts of a target's values.
func (m *Mapper) Texts(t Target) []string {
	values := m.valuesIn(t)
	if len(values) == 0 {
		return nil
	}
	texts := make([]string, len(values))
	for i := range values {
		texts[i] = values[i].text
	}
	return texts
}

// First returns the text of a target's first value, or "".
func (m *Mapper) First(t Target) string {
	if values := m.valuesIn(t); len(values) > 0 {
		return values[0].text
	}
	return ""
}

// AppendFindings appends the findings of the targets asked for so far: the
// damage in the text that they took, and then what their rows raised.
func (m *Mapper) AppendFindings(dst []dc.Finding) []dc.Finding {
	return append(m.appendDamage(dst), m.findings...)
}

func (m *Mapper) valuesIn(t Target) []value {
	if t.target == nil {
		return nil
	}
	return m.valuesOf(t.target)
}

// valuesOf runs a target's rules, once for each record. While they run it
// returns what the earlier ones gave.
func (m *Mapper) valuesOf(t *target) []value {
	f := &m.filled[t.index]
	if !f.started {
		m.fill(t)
	}
	return f.values
}

func (m *Mapper) fill(t *target) {
	f, present := &m.filled[t.index], m.present
	f.started, f.values = true, f.values[:0]
	if t.draws&present == 0 && t.standby != nil && !m.tracing {
		t.standby.standIn(m, f)
		return
	}
	outer := m.rule
	for _, r := range t.rules {
		// Most rules have nothing to do.
		if r.groups&present != 0 && (!r.ifEmpty || len(f.values) == 0) {
			m.rule = r
			r.run(m, f)
		}
	}
	m.rule = outer
}

// fold returns the form in which texts are compared, good until the next call.
func (m *Mapper) fold(text string) []byte {
	m.folded = clean.AppendFold(m.folded[:0], text)
	return m.folded
}
