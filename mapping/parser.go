package mapping

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/internal/people"
	"marc2dspace/mapping/problem"
)

// A parser turns the cells of a table into rules, one cell at a time.
type parser struct {
	scanner
	options *Options
	table   *Table
	lists   map[string]*list
	people  *people.List
	faults  problem.List

	rowsOnTag map[string]rowGroup // in the layer being read, for "otherwise"

	rule         *rule // the row being read; nil for a filter
	hasField     bool  // the value at hand can have a MARC field
	hasValue     bool  // there is a value at hand
	valueUses    int   // how often it has been referred to
	placeholders int   // how many are open
}

// A rowGroup is the rows that an "otherwise" below them is the alternative to.
type rowGroup struct {
	rules  []*rule
	closed bool // an "otherwise" has followed; the next row on the tag starts a new group
}

// inherited is the source that stands for what the extended profile gives the target.
const inherited = "(inherited)"

var (
	// DSpace allows a schema 32 characters, and an element or qualifier 64.
	fieldSyntax    = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]{0,31}(\.[A-Za-z][A-Za-z0-9_-]{0,63}){1,2}$`)
	languageSyntax = regexp.MustCompile(`^[a-z]{2,3}([_-][A-Za-z0-9]{2,8}){0,2}$`)
	textPrefix     = regexp.MustCompile(`^(?i:text)\s*:\s*`)
)

// cell parses one cell with parse, and notes a fault under its place.
func (p *parser) cell(place problem.Place, text string, parse func()) (ok bool) {
	p.scanner = scanner{rest: text}
	parse()
	if !p.atEnd() {
		p.expected("cell-leftover")
	}
	p.faults.Add(place, p.fault)
	return p.fault == nil
}

func (p *parser) parseRule(r *rule) {
	p.rule, p.hasField, p.hasValue = r, false, false
	p.cell(r.row.Place("finding"), r.row.Finding, p.finding)
	if !p.cell(r.row.Place("source"), r.row.Source, p.rowSource) {
		p.hasField = true // the other cells are not to blame
	}
	p.hasValue = true
	if r.row.When != "" {
		p.cell(r.row.Place("when"), r.row.When, p.when)
	}
	p.cell(r.row.Place("clean"), r.row.Clean, func() { r.steps = p.steps() })
	r.target.guards = append(r.target.guards, r.guard())
	p.cell(r.row.Place("take"), r.row.Take, p.take)
	p.cell(r.row.Place("lang"), r.row.Lang, p.language)
	if p.options.Stored != nil {
		p.cell(r.row.Place("attributes"), r.row.Attributes, p.attributes)
	}

	group := p.rowsOnTag[r.tag]
	switch {
	case r.tag == "":
	case r.isOtherwise:
		p.rowsOnTag[r.tag] = rowGroup{group.rules, true}
	case len(r.perValue) > 0 && group.closed:
		p.rowsOnTag[r.tag] = rowGroup{rules: []*rule{r}}
	case len(r.perValue) > 0:
		p.rowsOnTag[r.tag] = rowGroup{rules: append(group.rules, r)}
	}
}

func (p *parser) rowSource() {
	r := p.rule
	if prefix := textPrefix.FindString(p.rest); prefix != "" {
		p.rest = p.rest[len(prefix):]
		r.source = p.template("")
		return
	}
	if closers, quoted := p.openQuote(); quoted {
		r.source = p.template(closers)
		return
	}
	if p.atEnd() {
		p.fail(problem.New("cell-empty"))
		return
	}
	switch r.source = p.source(); source := r.source.(type) {
	case *marcSource:
		p.hasField, r.tag = true, source.selectors[0].tag
		if slices.ContainsFunc(source.selectors, func(s selector) bool { return s.tag != r.tag }) {
			r.tag = ""
		}
	case targetSource:
		p.hasField = true
	}
}

func (p *parser) when() {
	r := p.rule
	for _, c := range p.condition() {
		switch t, _ := c.condition.(*test); {
		case t != nil && t.negated && t.match == (present{}) && t.ofTarget == r.target:
			r.ifEmpty, r.isFallback = t, !r.isOtherwise && r != r.target.rules[0]
		case c.perValue:
			r.perValue = append(r.perValue, c.condition)
		default:
			r.perRecord = append(r.perRecord, c.condition)
		}
	}
}

func (p *parser) take() {
	name := strings.ToLower(p.word())
	takes := []string{"all", "first", "report"} // in the order of the constants
	if i := slices.Index(takes, name); i >= 0 {
		p.rule.take = take(i)
	} else if name != "" {
		p.fail(problem.New("not-a-choice", name, strings.Join(takes, ", ")).Suggest(name, takes))
	}
	if p.rule.take == takeReport && p.rule.row.Finding == "" {
		p.rule.finding = valueDropped
	}
}

func (p *parser) language() {
	if p.rest == "" {
		return
	}
	written := p.rest
	p.rule.lang = p.template("")
	if code, constant := p.rule.lang.constant(); constant && !languageSyntax.MatchString(code) {
		p.fail(problem.New("language-malformed", written))
	}
}

func (p *parser) finding() {
	code := strings.ToLower(p.word())
	if p.rule.quiet = code == "none"; code == "" || p.rule.quiet {
		return
	}
	kinds := append(slices.Clone(p.options.Kinds), dc.Kinds()...)
	codes := make([]string, len(kinds))
	for i, kind := range kinds {
		codes[i] = kind.Code
	}
	if i := slices.Index(codes, code); i >= 0 {
		p.rule.finding = kinds[i]
	} else {
		p.fail(problem.New("finding-unknown", code).Suggest(code, codes))
	}
}

// parseIgnore reads an (ignore) row, which has a MARC source and nothing else.
func (p *parser) parseIgnore(row Row) {
	p.rule, p.hasField, p.hasValue = nil, false, false
	p.cell(row.Place("source"), row.Source, func() {
		for _, sel := range p.selectors().selectors {
			switch {
			case p.fault != nil:
			case sel.codes == "":
				p.table.tags.ignored[sel.group] = allCodes
			default:
				p.table.tags.ignored[sel.group] |= sel.picks
			}
		}
	})
	if row.When != "" {
		p.faults.Add(row.Place("when"), problem.New("ignore-with-condition"))
	}
}

// valueTemplate parses a quoted template that is worked out for each value.
func (p *parser) valueTemplate() *template {
	hadValue, hadField, uses := p.hasValue, p.hasField, p.valueUses
	p.hasValue, p.hasField = true, p.hasField || p.placeholders > 0
	defer func() { p.hasValue, p.hasField, p.valueUses = hadValue, hadField, uses }()
	return p.quotedTemplate()
}

func (p *parser) useField() {
	if p.valueUses++; !p.hasField {
		p.expected("needs-tag")
	}
}

func (p *parser) useValue() {
	if p.valueUses++; !p.hasValue {
		p.fail(problem.New("needs-source", "value"))
	}
}

func (p *parser) ownTarget() source {
	if p.rule == nil {
		p.fail(problem.New("needs-row", "target"))
		return &constantSource{}
	}
	return targetSource{p.rule.target}
}

func (p *parser) inheritedTarget() source {
	if p.rule == nil || p.rule.target.replaces == nil {
		p.fail(problem.New("nothing-inherited"))
		return &constantSource{}
	}
	return p.need(p.rule.target.replaces)
}

func (p *parser) namedTarget(name string) source {
	if p.rule != nil && name == p.rule.target.name {
		return p.ownTarget()
	}
	t := p.table.byName[name]
	if t == nil && p.rule != nil && slices.Contains(p.options.Fields, name) {
		t = &target{name: name, index: len(p.table.targets)} // with no rules, it stays empty
		p.table.targets = append(p.table.targets, t)
	}
	if t == nil {
		p.fail(problem.New("target-unknown", name).Suggest(name, slices.Sorted(maps.Keys(p.table.byName))))
		return &constantSource{}
	}
	return p.need(t)
}

func (p *parser) need(t *target) source {
	if p.rule != nil {
		p.rule.needs = append(p.rule.needs, t)
	}
	return targetSource{t}
}

// draw notes that the row's target depends on these groups.
func (p *parser) draw(groups groupSet) {
	if p.rule != nil {
		p.rule.target.draws |= groups
	}
}

func (p *parser) newMemo() int {
	p.table.memos++
	return p.table.memos - 1
}
