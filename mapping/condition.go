package mapping

import (
	"slices"

	"marc2dspace/mapping/problem"
)

// A condition holds or not for the record in hand and the value at hand.
type condition interface {
	holds(m *Mapper, at *value) bool
}

// A clause is one of the conditions that "and" joins.
type clause struct {
	condition
	perValue bool // it looks at the value at hand, not only at the record
}

// condition parses a whole cell, and returns its clauses.
func (p *parser) condition() []clause {
	clauses := p.alternatives()
	if !p.atEnd() {
		p.expected("condition-leftover")
	}
	return clauses
}

func (p *parser) alternatives() []clause {
	defer p.nest()()
	clauses := p.clauses()
	if !p.seesKeyword("or") {
		return clauses
	}
	whole := merge(clauses)
	either := anyOf{whole.condition}
	for p.keyword("or") {
		p.expectTest("or")
		next := merge(p.clauses())
		either, whole.perValue = append(either, next.condition), whole.perValue || next.perValue
	}
	return []clause{{either, whole.perValue}}
}

func (p *parser) clauses() []clause {
	var clauses []clause
	for {
		uses := p.valueUses
		c := p.negation()
		if first, ok := c.(*test); ok && !p.hasField && first.tagged() != nil {
			c = p.sameFieldClauses(first)
		}
		clauses = append(clauses, clause{c, p.valueUses > uses})
		if !p.keyword("and") {
			return clauses
		}
		p.expectTest("and")
	}
}

// sameFieldClauses ties the tests without a tag that follow a tagged one to
// the same field, as in: 700 $a is Pérez and $e is asesor. It serves where
// no source supplies a field, above all in a filter.
func (p *parser) sameFieldClauses(first *test) condition {
	each := &someField{tests: allOf{first}}
	uses := p.valueUses
	p.hasField = true
	for {
		ahead := p.scanner
		more := ahead.keyword("and")
		for ahead.keyword("not") || ahead.mark("(") {
			continue
		}
		if !more || !ahead.sees("$") && !ahead.seesKeyword("ind1", "ind2") {
			break
		}
		p.keyword("and")
		each.tests = append(each.tests, p.negation())
	}
	p.hasField, p.valueUses = false, uses
	if len(each.tests) == 1 {
		return first
	}
	sel := first.tagged()
	each.group, sel.group = sel.group, sameField
	return each
}

// expectTest catches "$e is asesor or tutor", which lacks a second subject.
func (p *parser) expectTest(after string) {
	word := p.peekWord()
	if !p.seesSelector() && !p.sees("(") && !p.sees("{") && !fieldSyntax.MatchString(word) &&
		!p.seesKeyword("not", "otherwise", "ind1", "ind2", "value", "target", "setting", "tag", "today") {
		p.expected("test-expected", after)
	}
}

func (p *parser) negation() condition {
	defer p.nest()()
	switch {
	case p.keyword("not"):
		return not{p.negation()}
	case p.keyword("otherwise"):
		return p.otherwise()
	case p.mark("("):
		inner := merge(p.alternatives())
		if !p.mark(")") {
			p.fail(problem.New("mark-unclosed", ")"))
		}
		return inner.condition
	case p.keyword("ind1"):
		return p.indicatorTest(false)
	case p.keyword("ind2"):
		return p.indicatorTest(true)
	}
	return p.test()
}

// otherwise holds for a MARC field that met the condition of none of the rows
// above on its tag. Where there are no such rows, it means "target is empty".
func (p *parser) otherwise() condition {
	if p.rule == nil {
		p.fail(problem.New("needs-row", "otherwise"))
		return allOf{}
	}
	p.rule.isOtherwise = true
	above := p.rowsOnTag[p.rule.tag]
	if len(above.rules) == 0 {
		empty := newTest(&expression{source: p.ownTarget()})
		empty.negated = true
		return empty
	}
	p.useField()
	for _, r := range above.rules {
		r.watched = true
		if r.target != p.rule.target {
			p.rule.needs = append(p.rule.needs, r.target)
		}
	}
	return unclaimed(slices.Clone(above.rules))
}

func merge(clauses []clause) clause {
	if len(clauses) == 1 {
		return clauses[0]
	}
	var all allOf
	perValue := false
	for _, c := range clauses {
		all, perValue = append(all, c.condition), perValue || c.perValue
	}
	return clause{all, perValue}
}

type allOf []condition

func (all allOf) holds(m *Mapper, at *value) bool {
	for _, c := range all {
		if !c.holds(m, at) {
			return false
		}
	}
	return true
}

type anyOf []condition

func (either anyOf) holds(m *Mapper, at *value) bool {
	for _, c := range either {
		if c.holds(m, at) {
			return true
		}
	}
	return false
}

type not struct{ condition }

func (n not) holds(m *Mapper, at *value) bool { return !n.condition.holds(m, at) }

// someField holds if one field with a tag passes all the tests.
type someField struct {
	group int
	tests allOf
}

func (s *someField) holds(m *Mapper, _ *value) bool {
	base, found := len(m.stack), false
	at := m.push("", noField)
	for _, at.field = range m.groups[s.group] {
		if found = s.tests.holds(m, at); found {
			break
		}
	}
	m.stack = m.stack[:base]
	return found
}

// unclaimed holds for a field that met the condition of none of these rules.
type unclaimed []*rule

func (rules unclaimed) holds(m *Mapper, at *value) bool {
	for _, r := range rules {
		m.valuesOf(r.target)
		if slices.Contains(m.claims, claim{r, at.field}) {
			return false
		}
	}
	return true
}

// A claim records that a field met a rule's condition.
type claim struct {
	rule  *rule
	field int32
}
