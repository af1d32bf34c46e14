package mapping

import (
	"bytes"
	"strings"

	"marc2dspace/mapping/problem"
)

// An indicatorTest holds if an indicator of the field at hand is among some.
type indicatorTest struct {
	second, negated bool
	among           []byte
}

func (p *parser) indicatorTest(second bool) condition {
	p.useField()
	t := &indicatorTest{second: second, negated: p.keyword("is not")}
	if !t.negated && !p.keyword("is") {
		p.expected("indicator-malformed")
	}
	for more := true; more; more = p.mark(",") {
		text, quoted := p.quoted()
		if !quoted {
			text = p.bare(",")
		}
		text = strings.ToLower(text)
		switch {
		case text == "blank" || text == "empty" || len(text) == 1 && strings.ContainsAny(text, `#_\ `):
			t.among = append(t.among, ' ')
		case len(text) == 1:
			t.among = append(t.among, text[0])
		default:
			p.fail(problem.New("indicator-malformed", text))
		}
	}
	return t
}

func (t *indicatorTest) holds(m *Mapper, at *value) bool {
	if at.field < 0 {
		return t.negated
	}
	f := &m.record.Fields[at.field]
	indicator := f.Ind1
	if t.second {
		indicator = f.Ind2
	}
	return bytes.IndexByte(t.among, indicator) >= 0 != t.negated
}
