package mapping

import (
	"bytes"
	"regexp"
	"strings"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/problem"
)

// A matcher is what a test asks of each text.
type matcher interface {
	matches(m *Mapper, at *value, text string) bool
}

// dependsOnlyOnText reports whether a matcher does some work, and always gives
// the same answer for the same text.
func dependsOnlyOnText(match matcher) bool {
	switch match := match.(type) {
	case listed, mentioned, pattern:
		return true
	case *comparison:
		return match.computed == nil
	}
	return false
}

func (p *parser) textMatcher() matcher {
	switch {
	case p.keyword("contains", "contain"):
		return p.comparison(contains)
	case p.keyword("starts with", "start with"):
		return p.comparison(startsWith)
	case p.keyword("matches", "match"):
		return pattern{p.pattern("")}
	}
	p.fail(problem.New("comparison-unknown", p.here()).Suggest(p.peekWord(), []string{"is", "in", "contains", "matches", "exists", "starts"}))
	return present{}
}

// operand parses one text to compare with, which may be worked out per record.
func (p *parser) operand() *template {
	if p.keyword("today") {
		return &template{[]templatePart{{literal: p.options.Today}}}
	}
	if p.mark("{") {
		return &template{[]templatePart{{placeholder: p.placeholder()}}}
	}
	text, quoted := p.quoted()
	if !quoted {
		text = p.bare(",")
	}
	if text == "" {
		p.expected("operand-expected")
	}
	return &template{[]templatePart{{literal: text}}}
}

type relation uint8

const (
	equals relation = iota
	contains
	startsWith
)

// A comparison matches a text against alternatives, all in folded form.
type comparison struct {
	relation relation
	fixed    [][]byte
	computed []*template
}

func (p *parser) comparison(rel relation) matcher {
	if ahead := p.scanner; rel != equals && strings.HasSuffix(strings.ToLower(ahead.bare(",")), ".csv") {
		return mentioned{p.list(), rel == startsWith}
	}
	c := &comparison{relation: rel}
	start := p.rest
	for more := true; more; more = p.mark(",") {
		operand := p.operand()
		text, constant := operand.constant()
		switch folded := clean.AppendFold(nil, text); {
		case !constant:
			c.computed = append(c.computed, operand)
		case len(folded) == 0:
			p.fail(problem.New("operand-only-marks", text))
		default:
			c.fixed = append(c.fixed, folded)
		}
	}
	// "is Pérez, Juan" may be one name as well as two.
	if rel == equals && len(c.fixed) > 1 && p.fault == nil {
		c.fixed = append(c.fixed, clean.AppendFold(nil, strings.TrimSpace(start[:len(start)-len(p.rest)])))
	}
	return c
}

func (c *comparison) matches(m *Mapper, at *value, text string) bool {
	for _, t := range c.computed {
		var unused value
		if operand := t.render(m, at, &unused); operand != "" && (operand == text || c.relates(m.fold(text), clean.AppendFold(nil, operand))) {
			return true
		}
	}
	folded := m.fold(text)
	for _, operand := range c.fixed {
		if c.relates(folded, operand) {
			return true
		}
	}
	return false
}

func (c *comparison) relates(text, operand []byte) bool {
	switch c.relation {
	case contains:
		return bytes.Contains(text, operand)
	case startsWith:
		return bytes.HasPrefix(text, operand)
	}
	return bytes.Equal(text, operand)
}

type present struct{}

func (present) matches(*Mapper, *value, string) bool { return true }

// listed matches a text that is one of a list's terms.
type listed struct{ list *list }

func (l listed) matches(m *Mapper, _ *value, text string) bool { return l.list.find(m, text) >= 0 }

// mentioned matches a text that has one of a list's terms among its words.
type mentioned struct {
	list    *list
	atStart bool
}

func (l mentioned) matches(m *Mapper, _ *value, text string) bool {
	return l.list.search(m, text, l.atStart) >= 0
}

type pattern struct{ *regexp.Regexp }

func (p pattern) matches(_ *Mapper, _ *value, text string) bool { return p.MatchString(text) }

// pattern parses a regular expression: quoted, between slashes, or bare.
func (p *parser) pattern(stops string) *regexp.Regexp {
	text, quoted := p.quoted()
	if !quoted {
		if text = p.bare(stops); len(text) > 2 && text[0] == '/' && text[len(text)-1] == '/' {
			text = text[1 : len(text)-1]
		}
	}
	if text == "" {
		p.expected("operand-expected")
	}
	re, err := regexp.Compile(text)
	if err != nil {
		p.fail(problem.New("pattern-malformed", text, strings.TrimPrefix(err.Error(), "error parsing regexp: ")))
		return regexp.MustCompile("")
	}
	return re
}

// dateOrder matches a date that is after (+1) or before (-1) another. A year
// or a month stands for its last day.
type dateOrder struct {
	other *template
	sign  int
}

func (d dateOrder) matches(m *Mapper, at *value, text string) bool {
	var unused value
	date, other := clean.LastDay(text), clean.LastDay(d.other.render(m, at, &unused))
	return date != "" && other != "" && strings.Compare(date, other) == d.sign
}
