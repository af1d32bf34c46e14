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
	serial   int       // of the record in hand, from 1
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
	stack         []value
	text          []byte
	used          []value
	parts         []clean.Part
	folded, words []byte
}

// NewMapper returns a Mapper with no record in hand.
func (t *Table) NewMapper() *Mapper {
	return &Mapper{
		table:    t,
		reading:  newReading(&t.tags),
		filled:   make([]filling, len(t.targets)),
		usage:    newUsage(t),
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
	m.serial++
	m.attributes = m.attributes[:0]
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
		dst = append(dst, dc.Value{}) // made in its place, as in push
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

// fold returns the form in which texts are compared, good until the next call.
func (m *Mapper) fold(text string) []byte {
	m.folded = clean.AppendFold(m.folded[:0], text)
	return m.folded
}
