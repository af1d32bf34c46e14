package marc

import (
	"slices"
	"strings"

	"marc2dspace/marc/internal/xmlscan"
)

// A builder gathers the parts of a record, whatever its format, so that every
// format is repaired by the same rules and gives the same Record.
type builder struct {
	record     Record // without its fields until finish
	fields     []Field
	starts     []int // where each field's subfields begin
	subfields  []Subfield
	attributes []xmlscan.Attribute // scratch space for the XML parser
	// leaderOptional is set by formats that often come without a leader.
	leaderOptional bool
	overflow       bool
	// plain is set while the values of subfields are known to need no care.
	plain bool
}

// reset empties the builder, keeping its memory unless a record was huge.
func (b *builder) reset() {
	const worthKeeping = 4096
	if cap(b.fields)+cap(b.subfields) > worthKeeping {
		*b = builder{}
	}
	*b = builder{fields: b.fields[:0], starts: b.starts[:0], subfields: b.subfields[:0], attributes: b.attributes}
}

// notice records a repair or a guess, once for each place.
func (b *builder) notice(code, place, detail string) {
	same := func(n Notice) bool { return n.Code == code && n.Place == place }
	if r := &b.record; len(r.Notices) < maxNotices && !slices.ContainsFunc(r.Notices, same) {
		r.Notices = append(r.Notices, Notice{code, excerpt(place), excerpt(detail)})
	}
}

// place names the field being built and, unless code is 0, a subfield of it.
func (b *builder) place(code rune) string {
	if len(b.fields) == 0 {
		return ""
	}
	tag := b.fields[len(b.fields)-1].Tag
	if code == 0 {
		return tag
	}
	return tag + " $" + string(code)
}

func (b *builder) full() bool {
	b.overflow = len(b.fields)+len(b.subfields) >= maxParts
	return b.overflow
}

// open starts a field. It reports false, and the field must be passed over, if
// the tag is not one.
func (b *builder) open(tag, content string) bool {
	if !isTag(tag) || isLeaderTag(tag) {
		b.notice(TextSkipped, tag, content)
		return false
	}
	if b.full() {
		return false
	}
	b.newField(tag)
	return true
}

func (b *builder) newField(tag string) *Field {
	b.fields = append(b.fields, Field{})
	b.starts = append(b.starts, len(b.subfields))
	f := &b.fields[len(b.fields)-1]
	f.Tag = tag
	return f
}

// controlField adds a field that came without indicators or subfields.
func (b *builder) controlField(tag, value string) {
	switch {
	case isLeaderTag(tag):
		b.leader(value)
	case isDataTag(tag):
		if b.dataField(tag, " ", " ") {
			b.uncoded(value)
		}
	case b.open(tag, value):
		if isFixedTag(tag) {
			value = blanks(value)
		}
		b.fields[len(b.fields)-1].Value = b.text(value, 0)
	}
}

// dataField starts a field to which subfields are then added, if it reports true.
func (b *builder) dataField(tag, ind1, ind2 string) bool {
	if !b.open(tag, "") {
		return false
	}
	f := &b.fields[len(b.fields)-1]
	var ok1, ok2 bool
	f.Ind1, ok1 = indicator(ind1)
	f.Ind2, ok2 = indicator(ind2)
	if !ok1 || !ok2 {
		b.notice(IndicatorsRepaired, tag, ind1+ind2)
	}
	return true
}

func indicator(s string) (value byte, ok bool) {
	if len(s) > 1 {
		s = strings.TrimSpace(s)
	}
	switch {
	case s == "":
		return ' ', true
	case len(s) > 1 || s[0] < ' ' || s[0] > '~':
		return ' ', false
	case s[0] == ' ' || isAlphanumeric(s[0]) || s[0] == '|':
		return s[0], true
	}
	return ' ', strings.ContainsAny(s, `^#-\_`)
}

// finish completes the record, which is still in the builder's memory.
func (b *builder) finish() *RecordError {
	if b.overflow {
		return tooManyParts()
	}
	kept, numbered := 0, false
	b.starts = append(b.starts, len(b.subfields))
	for i := range b.fields {
		f := &b.fields[i]
		if start, end := b.starts[i], b.starts[i+1]; start < end {
			f.Subfields = b.subfields[start:end:end]
		} else {
			settleKind(f)
		}
		if f.Tag == "001" {
			if numbered {
				b.notice(NumberRepeated, f.Tag, f.Value)
			}
			numbered = true
		}
		if f.Tag[0] >= '9' && b.takeLocal(f) {
			continue
		}
		if kept < i {
			b.fields[kept] = *f
		}
		kept++
	}
	b.finishLeader()
	if kept > 0 {
		b.record.Fields = b.fields[:kept:kept]
	} else if b.record.Status != Deleted {
		return damage(RecordEmpty, "%s has no fields", b.record.name())
	}
	return nil
}

// detach returns a copy of the finished record, in three allocations.
func (b *builder) detach() *Record {
	record := b.record
	record.Fields = slices.Clone(record.Fields)
	subfields := make([]Subfield, len(b.subfields))
	for i := range record.Fields {
		if f := &record.Fields[i]; f.Subfields != nil {
			n := copy(subfields, f.Subfields)
			f.Subfields, subfields = subfields[:n:n], subfields[n:]
		}
	}
	return &record
}

// settleKind gives a field without subfields the one form that every format
// can tell: a control field if its tag is 00X, and else a data field.
func settleKind(f *Field) {
	switch {
	case isDataTag(f.Tag):
	case isControlTag(f.Tag):
		f.Ind1, f.Ind2 = 0, 0
	case strings.TrimSpace(f.Value) == "":
		*f = Field{Tag: f.Tag, Ind1: ' ', Ind2: ' '}
	}
}
