package mapping

import "marc2dspace/mapping/clean"

// A marcSource gives a value for each field that its selectors find, or for
// each repeat of the subfield when a selector names only one.
type marcSource struct {
	selectors []selector
	apart     bool // give every subfield on its own, as conditions test them
	evenEmpty bool // give the field's tag, whatever the field holds
}

func (s *marcSource) read(m *Mapper, at *value) {
	for i := range s.selectors {
		switch sel := &s.selectors[i]; {
		case sel.group == sameField:
			if at.field >= 0 {
				s.readField(m, sel, at.field)
			}
		case !sel.outside:
			for _, field := range m.groups[sel.group] {
				s.readField(m, sel, field)
			}
		case sel.tag == leaderTag:
			m.pushFixed(sel.cut(m.record.Leader), leaderField)
		default:
			m.pushFixed(sel.cut(m.record.SystemNumber), noField)
		}
	}
}

func (s *marcSource) readField(m *Mapper, sel *selector, field int32) {
	f := &m.record.Fields[field]
	switch codes := m.fields[field].codes; {
	case s.evenEmpty:
		m.push(f.Tag, field)
	case codes&sel.picks == 0:
	case codes == noCode:
		m.pushFixed(sel.cut(f.Value), field)
	default:
		var v *value
		for i := range f.Subfields {
			if !sel.picks.has(f.Subfields[i].Code) {
				continue
			}
			switch text := m.subfield(field, i); {
			case text == "":
			case v == nil || s.apart || len(sel.codes) == 1:
				v = m.push(text, field)
				v.subfields, v.asCatalogued = bit(i), true
			default:
				v.text += " " + text
				v.subfields |= bit(i)
			}
		}
	}
}

// pushFixed pushes the text of a control field, or of some of its positions,
// unless it is all blanks.
func (m *Mapper) pushFixed(text string, field int32) {
	if text, _ = clean.Repair(text); text != "" {
		m.push(text, field).subfields = bit(0)
	}
}
