package mapping

import (
	"strings"
	"unicode/utf8"

	"marc2dspace/mapping/problem"
)

// A template is text with {placeholders} and <optional parts>. It gives
// nothing if a placeholder outside the optional parts is empty.
type template struct{ parts []templatePart }

// A templatePart is one of its three fields.
type templatePart struct {
	literal     string
	placeholder *expression
	optional    *template
}

// template parses up to one of the closers, or with none to the cell's end.
func (p *parser) template(closers string) *template {
	defer p.nest()()
	t := &template{}
	var literal strings.Builder
	add := func(parts ...templatePart) {
		if literal.Len() > 0 {
			t.parts = append(t.parts, templatePart{literal: literal.String()})
			literal.Reset()
		}
		t.parts = append(t.parts, parts...)
	}
	for p.rest != "" {
		switch r := p.nextRune(); {
		case r == '\\' && p.rest != "" && strings.ContainsRune(`\{}<>"'`, rune(p.rest[0])):
			literal.WriteRune(p.nextRune())
		case strings.ContainsRune(closers, r):
			add()
			return t
		case r == '{':
			add(templatePart{placeholder: p.placeholder()})
		case r == '<':
			optional := p.template(">")
			if _, constant := optional.constant(); constant {
				p.fail(problem.New("optional-part-constant"))
			}
			add(templatePart{optional: optional})
		case r < ' ':
			literal.WriteByte(' ')
		default:
			literal.WriteRune(r)
		}
	}
	if closers != "" {
		p.fail(problem.New("mark-unclosed", string([]rune(closers)[0])))
	}
	add()
	return t
}

func (p *parser) nextRune() rune {
	r, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return r
}

// quotedTemplate parses a template in quotation marks.
func (p *parser) quotedTemplate() *template {
	closers, ok := p.openQuote()
	if !ok {
		p.expected("text-expected")
	}
	return p.template(closers)
}

// placeholder parses what follows an opening brace.
func (p *parser) placeholder() *expression {
	defer p.nest()()
	p.placeholders++
	defer func() { p.placeholders-- }()
	e := &expression{source: p.source()}
	if p.mark(";") {
		e.steps = p.steps()
	}
	if !p.mark("}") {
		p.fail(problem.New("mark-unclosed", "}"))
	}
	return e
}

// constant returns the template's text if it has no placeholders.
func (t *template) constant() (string, bool) {
	switch {
	case len(t.parts) == 0:
		return "", true
	case len(t.parts) == 1 && t.parts[0].literal != "":
		return t.parts[0].literal, true
	}
	return "", false
}

func (t *template) read(m *Mapper, at *value) {
	made := value{field: noField}
	if text := t.render(m, at, &made); text != "" {
		v := m.push(text, noField)
		v.origin, v.runDate = made.origin, made.runDate
	}
}

// render returns the template's text, or "". What the text was made from is
// added to made, the value that it is for.
func (t *template) render(m *Mapper, at, made *value) string {
	if text, ok := t.constant(); ok {
		return text
	}
	start, firstUsed := len(m.text), len(m.used)
	var text string
	if t.write(m, at, start) {
		text = string(m.text[start:])
		for i := range m.used[firstUsed:] {
			m.absorb(made, &m.used[firstUsed+i])
		}
	}
	m.text, m.used = m.text[:start], m.used[:firstUsed]
	return text
}

// write adds the template to m.text, which like m.used is a stack: a
// placeholder may set off other templates, which leave both as they were.
func (t *template) write(m *Mapper, at *value, start int) (whole bool) {
	for i := range t.parts {
		switch part := &t.parts[i]; {
		case part.placeholder != nil:
			base := len(m.stack)
			values := part.placeholder.evaluate(m, at)
			for j := range values {
				if j > 0 {
					m.text = append(m.text, "; "...)
				}
				m.text = append(m.text, values[j].text...)
				if m.leavesTrace(&values[j]) {
					m.used = append(m.used, values[j])
				}
			}
			if m.stack = m.stack[:base]; len(values) == 0 {
				return false
			}
		case part.optional != nil:
			textLength, usedLength := len(m.text), len(m.used)
			if !part.optional.write(m, at, start) {
				m.text, m.used = m.text[:textLength], m.used[:usedLength]
			}
		case len(m.text) > start:
			m.text = append(m.text, withoutSecondStop(m.text[len(m.text)-1], part.literal)...)
		default:
			m.text = append(m.text, part.literal...)
		}
	}
	return true
}

// withoutSecondStop drops the stop that next begins with if the text before
// it ends with one, so that "Tomás E." followed by "." keeps a single stop.
func withoutSecondStop(last byte, next string) string {
	if last == '.' || last == '?' || last == '!' {
		return strings.TrimPrefix(next, ".")
	}
	return next
}

// concatenate joins two texts, the second of which may open with a stop.
func concatenate(a, b string) string {
	if a == "" {
		return b
	}
	return a + withoutSecondStop(a[len(a)-1], b)
}
