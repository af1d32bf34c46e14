package mapping

import (
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

// Options are what a table needs besides its rows.
type Options struct {
	// Settings has a key for every setting that a row may name, set or not.
	Settings map[string][]string
	// Today is the day of the run, as YYYY-MM-DD.
	Today string
	// Kinds are the findings that a row may raise, besides the built-in ones.
	Kinds []*dc.Kind
	// Fields may be read even if no row fills them, so that deleting a field's
	// rows does not break the rows that draw on it.
	Fields []string
	// OpenList returns the look-up list that a row names, and the path to cite in errors.
	OpenList func(name string) (path string, data []byte, err error)

	// OpenPeople, if not nil, returns the site's list of people and its path.
	OpenPeople func() (path string, data []byte, err error)
	// PublishCURP lets the clean-up identifiers give a CURP, which tells a
	// person's sex and date of birth.
	PublishCURP bool

	// Stored is nil for a table that reads MARC.
	Stored *Stored

	// Filter is a condition on the whole record, for [Mapper.Selected].
	Filter string
	// OpenFilterList is OpenList for the lists that Filter names.
	OpenFilterList func(name string) (path string, data []byte, err error)
}

// A Table is a compiled mapping table. It is safe for concurrent use.
type Table struct {
	targets []*target // replaced ones too
	byName  map[string]*target
	rules   []*rule
	filter  condition
	tags    tagIndex

	elements []string // a format's, in the order of their first rows

	memos int // how many a Mapper needs
}

// A target is a field or a working value, with the rules that fill it.
type target struct {
	index   int
	draws   groupSet // all the MARC that it can be made from
	standby *standby // what it comes to without any of that; may be nil
	guards  []guard  // one for each rule

	name     string
	isField  bool
	layer    int
	rules    []*rule
	replaces *target // the target of this name in the profile that was extended
}

// A Target names a field or a working value of a table. The zero Target has no values.
type Target struct{ target *target }

// IsField reports whether a name is that of a field that can be written. The
// other targets are working values: aux.* is the table's own, and fact.* is
// read by the program.
func IsField(name string) bool {
	return fieldSyntax.MatchString(name) && !strings.HasPrefix(name, "aux.") && !strings.HasPrefix(name, "fact.")
}

// Compile checks and compiles a table. With several layers, the rows that a
// later one has for a target take the place of an earlier one's, and can draw
// on them through the source (inherited). The error is a [problem.List] of
// every fault found.
func Compile(options Options, layers ...[]Row) (*Table, error) {
	p := &parser{options: &options, table: &Table{byName: map[string]*target{}}, lists: map[string]*list{}}
	p.readPeople()
	for layer, rows := range layers {
		for _, row := range rows {
			p.declare(layer, row)
		}
	}
	for i, r := range p.table.rules {
		if i == 0 || r.target.layer != p.table.rules[i-1].target.layer {
			p.rowsOnTag = map[string]rowGroup{}
		}
		p.parseRule(r)
	}
	if options.Filter != "" {
		p.rule, p.hasField, p.hasValue = nil, false, false
		p.cell(problem.Place{File: "--where"}, options.Filter, func() { p.table.filter = merge(p.condition()).condition })
	}
	p.checkCircles()
	if len(p.faults) > 0 {
		slices.SortStableFunc(p.faults, func(a, b *problem.Error) int {
			if a.File != b.File {
				return strings.Compare(a.File, b.File)
			}
			return a.Row - b.Row
		})
		return nil, p.faults
	}
	p.table.prepareStandbys()
	return p.table, nil
}

// declare files a row under its target, so that any row can name any target.
func (p *parser) declare(layer int, row Row) {
	t := p.table
	switch {
	case !row.IsRule():
		return
	case strings.EqualFold(row.Target, "(ignore)"):
		p.parseIgnore(row)
		return
	case row.Target == "":
		p.faults.Add(row.Place("target"), problem.New("cell-empty"))
		return
	case p.options.Stored != nil:
		if err := checkElement(row.Target); err != nil {
			p.faults.Add(row.Place("target"), err)
			return
		}
		if elementSyntax.MatchString(row.Target) && !slices.Contains(t.elements, row.Target) {
			t.elements = append(t.elements, row.Target)
		}
	case !fieldSyntax.MatchString(row.Target) || strings.HasSuffix(row.Target, ".none"):
		fault := problem.New("target-malformed", row.Target)
		if dotted := strings.NewReplacer(":", ".", " ", "", ".none", "").Replace(row.Target); fieldSyntax.MatchString(dotted) {
			fault.Suggestion = dotted
		} else {
			fault.Suggestion = problem.Nearest(row.Target, []string{"(ignore)"})
		}
		p.faults.Add(row.Place("target"), fault)
		return
	}
	filled := t.byName[row.Target]
	if filled == nil || filled.layer != layer {
		filled = &target{name: row.Target, index: len(t.targets), isField: IsField(row.Target), layer: layer, replaces: filled}
		t.targets, t.byName[row.Target] = append(t.targets, filled), filled
	}
	r := &rule{row: row, index: len(t.rules), target: filled}
	r.origin = dc.Origin{Source: row.Source, Table: row.Table, Row: row.Number}
	filled.rules, t.rules = append(filled.rules, r), append(t.rules, r)
}

// checkCircles finds targets that are made from each other.
func (p *parser) checkCircles() {
	done := make([]bool, len(p.table.targets))
	var visit func(t *target, path []*target)
	visit = func(t *target, path []*target) {
		path = append(path, t)
		for _, r := range t.rules {
			for _, needed := range r.needs {
				if at := slices.Index(path, needed); at >= 0 {
					var names []string
					for _, step := range path[at:] {
						names = append(names, step.name)
					}
					p.faults.Add(r.row.Place("source"), problem.New("circle", strings.Join(append(names, needed.name), " → ")))
				} else if !done[needed.index] {
					visit(needed, path)
				}
			}
		}
		done[t.index] = true
	}
	for _, t := range p.table.targets {
		if !done[t.index] {
			visit(t, nil)
		}
	}
}

// Target returns the target with this name, if a row fills it.
func (t *Table) Target(name string) (Target, bool) {
	found := t.byName[name]
	return Target{found}, found != nil
}

// RowsBehind returns the rows that can take part in filling the targets, in
// the table's order.
func (t *Table) RowsBehind(targets []Target) []Row {
	var rows []Row
	for _, r := range t.rulesBehind(targets) {
		rows = append(rows, r.row)
	}
	return rows
}

func (t *Table) rulesBehind(targets []Target) []*rule {
	reached := make([]bool, len(t.targets))
	var visit func(*target)
	visit = func(filled *target) {
		if filled == nil || reached[filled.index] {
			return
		}
		reached[filled.index] = true
		for _, r := range filled.rules {
			for _, needed := range r.needs {
				visit(needed)
			}
		}
	}
	for _, named := range targets {
		visit(named.target)
	}
	return slices.DeleteFunc(slices.Clone(t.rules), func(r *rule) bool { return !reached[r.target.index] })
}
