package mapping

import (
	"maps"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

// A value is a text on its way from a source to a target.
type value struct {
	text, lang string
	origin     *dc.Origin
	known      *entry // in the glossary, unless the text has changed since

	subfields  subfieldSet
	field      int32 // the MARC field that it came from, which $e and ind1 refer to
	attributes int32 // its place in Mapper.attributes, from 1

	asCatalogued bool // the text is still its subfields, joined by spaces
	runDate      bool
}

const (
	leaderField = -1
	noField     = -2
)

// nowhere is the value at hand when there is none.
var nowhere = &value{field: noField}

// push adds a value to the Mapper's stack, on which each row and test works
// and which it leaves as it was. The value is made in its place: making it
// aside and copying it takes several times as long.
func (m *Mapper) push(text string, field int32) *value {
	m.stack = append(m.stack, value{})
	v := &m.stack[len(m.stack)-1]
	v.text, v.field = text, field
	return v
}

// A source pushes the values that it has for the record in hand. at is the
// value being tested or cleaned, if any.
type source interface {
	read(m *Mapper, at *value)
}

// source parses what a source cell, a placeholder or a test begins with.
func (p *parser) source() source {
	switch {
	case p.keyword("setting"):
		return p.setting()
	case p.keyword("today"):
		return &constantSource{texts: []string{p.options.Today}, runDate: true}
	case p.keyword("value"):
		p.useValue()
		return valueSource{}
	case p.keyword("tag"):
		p.useField()
		return tagSource{}
	case p.keyword("target"):
		return p.ownTarget()
	case p.mark(inherited):
		return p.inheritedTarget()
	case p.options.Stored != nil && p.seesSelector():
		p.expected("format-reads-marc")
	case p.options.Stored != nil && IsField(strings.TrimSuffix(p.peekWord(), ".")):
		return p.storedFields()
	case p.seesSelector():
		return p.selectors()
	case strings.Contains(p.peekWord(), "."):
		return p.namedTarget(p.word())
	}
	p.fail(problem.New("source-unknown", p.here()).Suggest(p.peekWord(), []string{"setting", "today", "value", "target", "ind1", "ind2"}))
	return &constantSource{}
}

func (p *parser) setting() source {
	name := strings.ToLower(p.word())
	texts, declared := p.options.Settings[name]
	if !declared {
		p.fail(problem.New("setting-undeclared", name).Suggest(name, slices.Sorted(maps.Keys(p.options.Settings))))
	}
	return &constantSource{texts: texts}
}

// A constantSource is a setting, or the day of the run.
type constantSource struct {
	texts   []string
	runDate bool
}

func (s *constantSource) read(m *Mapper, _ *value) {
	for _, text := range s.texts {
		m.push(text, noField).runDate = s.runDate
	}
}

// A targetSource gives the values of a target: all of them, or for the row's
// own target those that the rows above gave.
type targetSource struct{ target *target }

func (s targetSource) read(m *Mapper, _ *value) {
	values := m.valuesOf(s.target) // first, since its rules work on the stack too
	m.stack = append(m.stack, values...)
}

// A valueSource gives the value at hand.
type valueSource struct{}

func (valueSource) read(m *Mapper, at *value) { m.stack = append(m.stack, *at) }

// A tagSource gives the tag of the field that the value at hand came from.
type tagSource struct{}

func (tagSource) read(m *Mapper, at *value) {
	if at.field >= 0 {
		m.push(m.record.Fields[at.field].Tag, noField)
	}
}

// An expression is a source and the clean-ups that follow it.
type expression struct {
	source source
	steps  []step
}

// target returns the target that the expression gives as it is, or nil.
func (e *expression) target() *target {
	if source, ok := e.source.(targetSource); ok && len(e.steps) == 0 {
		return source.target
	}
	return nil
}

// read returns the source's values, which it leaves on the stack.
func (e *expression) read(m *Mapper, at *value) []value {
	base := len(m.stack)
	e.source.read(m, at)
	if m.tracing {
		m.startTrace(m.stack[base:])
	}
	return m.stack[base:]
}

func (e *expression) clean(m *Mapper, at *value, values []value) []value {
	for _, s := range e.steps {
		values = s.apply(m, at, values)
	}
	return values
}

// evaluate returns values that must not be changed, as they may be a target's
// own. Any others are left on the stack.
func (e *expression) evaluate(m *Mapper, at *value) []value {
	if t := e.target(); t != nil && !m.tracing {
		return m.valuesOf(t)
	}
	return e.clean(m, at, e.read(m, at))
}
