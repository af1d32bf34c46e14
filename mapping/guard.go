package mapping

// A guard tells at a glance that a rule has nothing to do, as most have not.
// A target's guards lie side by side, so that its idle rules are never touched.
type guard struct {
	rule    *rule
	groups  groupSet // the record must have one of these
	codes   codeSet  // unless this is 0, group must have one of these too
	group   int32
	ifEmpty bool // the rows above must have given nothing
}

func (r *rule) guard() guard {
	g := guard{rule: r, groups: everyRecord, ifEmpty: r.ifEmpty != nil}
	if source, ok := r.source.(*marcSource); ok && !r.hasDefault() {
		g.groups = 0
		for _, sel := range source.selectors {
			g.groups |= sel.groups()
			if sel.tag == r.tag && !sel.outside {
				g.group, g.codes = int32(sel.group), g.codes|sel.picks
			}
		}
	}
	if g.codes != 0 && r.perRecord != nil {
		g.codes = allCodes // its condition counts as a use of what it tests, whatever the field holds
	}
	return g
}

// admitted returns the guards from the first whose rule has something to do.
func (m *Mapper) admitted(guards []guard, f *filling) []guard {
	present, filled := m.present, len(f.values) > 0
	for i := range guards {
		if g := &guards[i]; (!filled || !g.ifEmpty) && g.groups&present != 0 && (g.codes == 0 || g.codes&m.codes[g.group] != 0) {
			return guards[i:]
		}
	}
	return nil
}
