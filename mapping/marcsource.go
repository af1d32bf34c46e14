package mapping

// A marcSource gives a value for each field that its selectors find, or for
// each repeat of the subfield when a selector names only one.
type marcSource struct {
	selectors []selector
	apart     bool // give every subfield on its own, as conditions test them
	evenEmpty bool // give the field's tag, whatever the field holds
}

// isLacking reports whether the record has nothing that a row's selectors pick.
func (s *marcSource) isLacking(m *Mapper) bool {
	for i := range s.selectors {
		if sel := &s.selectors[i]; sel.outside || m.groups[sel.group].codes&sel.picks != 0 {
			return false
		}
	}
	return true
}

func (s *marcSource) read(m *Mapper, at *value, out []value) []value {
	for i := range s.selectors {
		switch sel := &s.selectors[i]; {
		case sel.group == sameField:
			if at.field >= 0 {
				out = s.readField(m, sel, at.field, out)
			}
		case !sel.outside:
			for _, field := range m.groups[sel.group].fields {
				out = s.readField(m, sel, field, out)
			}
		case sel.tag == leaderTag:
			out = appendFixed(out, sel.cut(m.record.Leader), leaderField)
		default:
			out = appendFixed(out, sel.cut(m.record.SystemNumber), noField)
		}
	}
	return out
}

func (s *marcSource) readField(m *Mapper, sel *selector, field int32, out []value) []value {
	f := &m.record.Fields[field]
	switch codes := m.fields[field].codes; {
	case s.evenEmpty:
		out, _ = appendValue(out, f.Tag, field)
		return out
	case codes&sel.picks == 0:
		return out
	case codes == noCode:
		return appendFixed(out, sel.cut(f.Value), field)
	}
	var v *value
	for i := range f.Subfields {
		if !sel.picks.has(f.Subfields[i].Code) {
			continue
		}
		switch text := m.subfield(field, i); {
		case text == "":
		case v == nil || s.apart || len(sel.codes) == 1:
			out, v = appendValue(out, text, field)
			v.subfields, v.asCatalogued = bit(i), true
		default:
			v.text += " " + text
			v.subfields |= bit(i)
		}
	}
	return out
}
