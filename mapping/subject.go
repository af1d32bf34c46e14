package mapping

// A test holds if any value of its subject matches; negated, if none does.
type test struct {
	// The commonest subjects have a short way, which copies nothing.
	ofTarget *target // fact.kind is book
	ofCodes  codeSet // $e is asesor
	ofValue  bool    // value contains doi

	negated   bool
	remembers bool
	memo      int
	match     matcher
	subject   *expression
}

func newTest(subject *expression) *test {
	return &test{subject: subject, match: present{}, ofTarget: subject.target(), ofValue: subject.source == valueSource{} && len(subject.steps) == 0}
}

func (t *test) holds(m *Mapper, at *value) bool {
	switch {
	case t.ofTarget != nil:
		values := m.valuesOf(t.ofTarget)
		for i := range values {
			if t.matches(m, at, values[i].text, values[i].known) {
				return !t.negated
			}
		}
		return t.negated
	case t.ofCodes != 0:
		return t.matchesSubfield(m, at) != t.negated
	case t.ofValue:
		m.test(at)
		return t.matches(m, at, at.text, at.known) != t.negated
	}
	base, found := len(m.stack), false
	values := t.subject.evaluate(m, at)
	for i := range values {
		m.test(&values[i])
		found = found || t.matches(m, at, values[i].text, values[i].known)
	}
	m.stack = m.stack[:base]
	return found != t.negated
}

// matchesSubfield tries the subfields of the field at hand that have one of the codes.
func (t *test) matchesSubfield(m *Mapper, at *value) (found bool) {
	if at.field < 0 || m.fields[at.field].codes&t.ofCodes == 0 {
		return false
	}
	subfields := m.record.Fields[at.field].Subfields
	for i := range subfields {
		if !t.ofCodes.has(subfields[i].Code) {
			continue
		}
		if text := m.subfield(at.field, i); text != "" {
			m.fields[at.field].tested |= bit(i)
			found = found || t.matches(m, at, text, nil)
		}
	}
	return found
}

func (t *test) matches(m *Mapper, at *value, text string, known *entry) bool {
	if !t.remembers {
		return t.match.matches(m, at, text)
	}
	return m.recall(t, t.memo, text, known).ok
}

func (t *test) ask(m *Mapper, text string) (string, bool) { return "", t.match.matches(m, nil, text) }

// tagged returns the test's selector if it has just one, and that has a tag.
func (t *test) tagged() *selector {
	if s, ok := t.subject.source.(*marcSource); ok && len(s.selectors) == 1 && s.selectors[0].group != sameField {
		return &s.selectors[0]
	}
	return nil
}

func (p *parser) test() *test {
	t := newTest(p.subject())
	if s, ok := t.subject.source.(*marcSource); ok && s.apart && len(s.selectors) == 1 && s.selectors[0].group == sameField {
		t.ofCodes = s.selectors[0].picks
	}
	switch {
	case t.tagged() != nil && p.keyword("occurs"):
		t.subject.source.(*marcSource).evenEmpty = true
	case p.keyword("exists", "is not empty"):
	case p.keyword("is empty", "does not exist"):
		t.negated = true
	case p.keyword("is after"):
		t.match = dateOrder{p.operand(), +1}
	case p.keyword("is before"):
		t.match = dateOrder{p.operand(), -1}
	case p.keyword("not in", "is not in"):
		t.match, t.negated = listed{p.list()}, true
	case p.keyword("in", "is in"):
		t.match = listed{p.list()}
	case p.keyword("is not"):
		t.match, t.negated = p.comparison(equals), true
	case p.keyword("is"):
		t.match = p.comparison(equals)
	default:
		t.negated = p.keyword("does not", "not")
		t.match = p.textMatcher()
	}
	if t.remembers = dependsOnlyOnText(t.match); t.remembers {
		t.memo = p.newMemo()
	}
	return t
}

func (p *parser) subject() *expression {
	if p.mark("{") {
		return p.placeholder()
	}
	source := p.source()
	if marc, ok := source.(*marcSource); ok {
		marc.apart = true
		for i := range marc.selectors {
			// In a row that reads 700, "700 $e" is that same field's $e.
			if sel := &marc.selectors[i]; p.rule != nil && sel.tag == p.rule.tag && sel.codes != "" {
				p.useField()
				sel.group = sameField
			}
		}
	}
	return &expression{source: source}
}
