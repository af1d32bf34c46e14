package mapping

import (
	"slices"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// A reading is the record that a Mapper has in hand. It repairs a subfield's
// text when a row first asks for it, and notes which subfields were used. The
// record itself is never changed.
type reading struct {
	record  *marc.Record
	present groupSet
	groups  [][]int32 // the fields of each tag in the tagIndex
	codes   []codeSet // and all the codes in them
	met     []int     // the groups that are not empty
	fields  []fieldUse
	repairs map[dc.Place]repair // of the subfields that were read and are not sound
}

type fieldUse struct {
	codes, ignored codeSet

	sound  uint64      // by position: known to need no repair
	tested subfieldSet // looked at by a condition
	taken  subfieldSet // went into a value
}

type repair struct {
	text   string
	damage clean.Damage
}

// A subfieldSet holds subfields by position. The last bit stands for the
// 64th and all that follow it; a control field is the first bit.
type subfieldSet uint64

func bit(position int) subfieldSet { return 1 << min(uint(position), 63) }

func (s subfieldSet) has(position int) bool { return s&bit(position) != 0 }

func newReading(tags *tagIndex) reading {
	return reading{groups: make([][]int32, len(tags.patterns)), codes: make([]codeSet, len(tags.patterns))}
}

func (r *reading) open(record *marc.Record, tags *tagIndex) {
	r.record, r.present, r.repairs = record, everyRecord, nil
	for _, group := range r.met {
		r.groups[group], r.codes[group] = r.groups[group][:0], 0
	}
	r.met = r.met[:0]
	r.fields = slices.Grow(r.fields[:0], len(record.Fields))[:len(record.Fields)]
	clear(r.fields)
	for i := range record.Fields {
		f, use := &record.Fields[i], &r.fields[i]
		use.codes = codesOf(f)
		var groups []int
		if n, ok := tagNumber(f.Tag); ok {
			groups = tags.numeric[n]
		} else if number := slices.Index(tags.patterns, f.Tag); number >= 0 {
			groups = []int{number}
		}
		for _, group := range groups {
			r.met, r.groups[group] = append(r.met, group), append(r.groups[group], int32(i))
			r.codes[group] |= use.codes
			r.present |= groupBit(group)
			use.ignored |= tags.ignored[group]
		}
	}
}

func codesOf(f *marc.Field) (codes codeSet) {
	for i := range f.Subfields {
		codes |= codeBit(f.Subfields[i].Code)
	}
	if codes == 0 {
		return noCode
	}
	return codes
}

// subfield returns a subfield's text, repaired.
func (r *reading) subfield(field int32, position int) string {
	text, use := r.record.Fields[field].Subfields[position].Value, &r.fields[field]
	if use.sound>>uint(position)&1 != 0 {
		return text
	}
	place := dc.Place{Field: int(field), Subfield: position}
	if r.repairs != nil {
		if done, ok := r.repairs[place]; ok {
			return done.text
		}
	}
	repaired, damage := clean.Repair(text)
	if damage == 0 && repaired == text {
		use.sound |= 1 << uint(position)
		return text
	}
	if r.repairs == nil {
		r.repairs = map[dc.Place]repair{}
	}
	r.repairs[place] = repair{repaired, damage}
	return repaired
}

// appendDamage appends a finding for each fault in the text that was taken.
func (r *reading) appendDamage(dst []dc.Finding) []dc.Finding {
	if r.repairs == nil {
		return dst
	}
	for field := range r.fields {
		f := &r.record.Fields[field]
		for i, sub := range f.Subfields {
			if !r.fields[field].taken.has(i) {
				continue
			}
			for _, code := range r.repairs[dc.Place{Field: field, Subfield: i}].damage.Codes() {
				dst = append(dst, dc.MustKind(code).At(subfieldName(f.Tag, sub.Code), sub.Value))
			}
		}
	}
	return dst
}

// take notes that a value's subfields were used.
func (r *reading) take(v *value) {
	if v.field >= 0 {
		r.fields[v.field].taken |= v.subfields
	}
}

// test notes that a condition has looked at a value's subfields.
func (r *reading) test(v *value) {
	if v.field >= 0 {
		r.fields[v.field].tested |= v.subfields
	}
}

// subfieldName gives a place as a cataloguer writes it: 245 $a.
func subfieldName(tag string, code rune) string { return tag + " $" + string(code) }
