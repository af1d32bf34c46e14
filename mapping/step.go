package mapping

import (
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

// A step is one clean-up. It reuses the slice that it is given, or pushes new
// values on the stack. It returns no empty value.
type step interface {
	apply(m *Mapper, at *value, values []value) []value
}

// steps parses clean-ups separated by semicolons.
func (p *parser) steps() []step {
	var steps []step
	for !p.atEnd() && !p.sees("}") {
		start := p.rest
		name := strings.ToLower(p.word())
		parse, known := cleanUps[name]
		if !known {
			if name == "" {
				name = p.here()
			}
			p.fail(problem.New("step-unknown", name).Suggest(name, StepNames()))
			return nil
		}
		s := parse(p)
		if labelled, ok := s.(interface{ setLabel(string) }); ok && p.fault == nil {
			labelled.setLabel(strings.TrimSpace(start[:len(start)-len(p.rest)]))
		}
		steps = append(steps, s)
		if !p.mark(";") && !p.atEnd() && !p.sees("}") {
			p.expected("step-leftover", name)
		}
	}
	return steps
}

// A label is a step as the table writes it, for a trace.
type label struct{ written string }

func (l *label) setLabel(written string) { l.written = written }

// name returns the step's name, without its arguments.
func (l *label) name() string {
	s := scanner{rest: l.written}
	return strings.ToLower(s.word())
}

// change gives a value the text that the step made of it.
func (l *label) change(m *Mapper, v *value, text string) {
	if m.tracing {
		traced := *v.origin
		traced.Steps = append(slices.Clip(traced.Steps), dc.Step{Name: l.written, Before: v.text, After: text})
		v.origin = &traced
	}
	v.text, v.asCatalogued = text, false
}

// A rewriter makes a new text of a value's, or "" to drop the value.
type rewriter interface {
	rewrite(m *Mapper, v *value) string
}

// rewriteStep is a step that treats each value on its own.
type rewriteStep struct {
	label
	rewriter
}

func (s *rewriteStep) apply(m *Mapper, _ *value, values []value) []value {
	kept := 0
	for i := range values {
		if text := s.rewrite(m, &values[i]); text != "" {
			s.change(m, &values[i], text)
			kept = keep(values, kept, i)
		}
	}
	return values[:kept]
}

// keep moves values[i] up to follow those already kept, and returns their new number.
func keep(values []value, kept, i int) int {
	if kept != i {
		values[kept] = values[i]
	}
	return kept + 1
}

// textFunc is a rewriter that needs nothing but the text.
type textFunc func(string) string

func (f textFunc) rewrite(_ *Mapper, v *value) string { return f(v.text) }

// valueFunc is a rewriter that looks at the record too.
type valueFunc func(m *Mapper, v *value) string

func (f valueFunc) rewrite(m *Mapper, v *value) string { return f(m, v) }

// splitStep is a step that makes any number of values of each.
type splitStep struct {
	label
	split func(m *Mapper, v *value) []string

	separator string // if that is all that split goes by
}

func (s *splitStep) apply(m *Mapper, _ *value, values []value) []value {
	base := len(m.stack)
	for i := range values {
		for _, text := range s.split(m, &values[i]) {
			if text = strings.TrimSpace(text); text != "" {
				m.stack = append(m.stack, values[i])
				s.change(m, &m.stack[len(m.stack)-1], text)
			}
		}
	}
	return m.stack[base:]
}

// joinStep makes one value of all.
type joinStep struct {
	label
	separator, beforeLast string
}

func (s *joinStep) apply(m *Mapper, _ *value, values []value) []value {
	if len(values) < 2 {
		return values
	}
	joined := &values[0]
	text := joined.text
	for i := 1; i < len(values); i++ {
		separator := s.separator
		if i == len(values)-1 {
			separator = s.beforeLast
		}
		text += withoutSecondStop(text[len(text)-1], separator) + values[i].text
		m.absorb(joined, &values[i])
	}
	s.change(m, joined, text)
	return values[:1]
}

// defaultStep supplies a value where there is none.
type defaultStep struct {
	label
	template *template
}

func (s *defaultStep) apply(m *Mapper, at *value, values []value) []value {
	if len(values) > 0 {
		return values
	}
	base := len(m.stack)
	s.template.read(m, at)
	if values = m.stack[base:]; m.tracing && len(values) > 0 {
		m.startTrace(values)
		values[0].origin.Steps = []dc.Step{{Name: s.written, After: values[0].text}}
	}
	return values
}

// choiceStep picks among the values, or orders them.
type choiceStep struct {
	label
	choose func(values []value) []value
}

func (s *choiceStep) apply(_ *Mapper, _ *value, values []value) []value {
	if len(values) < 2 {
		return values
	}
	return s.choose(values)
}
