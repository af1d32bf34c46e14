// Package people reads a site's list of people, and the identifiers that a
// catalogue gives them. It ties a name to a person only where the site or an
// identifier says so, never because two names look alike.
package people

import (
	"slices"
	"strconv"
	"strings"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/sheet"
)

// A Person is a row of the list.
type Person struct {
	Name string // the preferred one
	IDs  Identifiers
	row  int
}

// A List finds people by name or by identifier. The zero List has nobody.
type List struct {
	// spelt has each name as the list spells it. A name that stands alone in
	// its row, as all do in a starter list, confirms nothing and has nil.
	spelt map[string]*Person
	// folded has nil for names that differ only in their accents, such as Peña
	// and Pena, and belong to different people.
	folded map[string]*Person
	byID   [schemeCount]map[string]*Person
}

// The headings of the columns that hold names, in English and in Spanish.
var (
	nameHeadings    = []string{"name", "nombre"}
	variantHeadings = []string{"variants", "variantes"}
)

// Read reads a list from a CSV file. The error is a [problem.List] that names
// each faulty cell.
func Read(path string, data []byte) (*List, error) {
	s, err := sheet.ReadList(path, data, nameHeadings...)
	if err != nil {
		return nil, err
	}
	r := reader{
		Sheet: s, name: heading(s, nameHeadings), variants: heading(s, variantHeadings),
		list: &List{spelt: map[string]*Person{}, folded: map[string]*Person{}}, claims: map[string]*Person{},
	}
	if s.Column(r.name) < 0 {
		return nil, problem.New("header-missing", r.name).At(problem.Place{File: path})
	}
	for scheme := range r.list.byID {
		r.list.byID[scheme] = map[string]*Person{}
	}
	r.checkHeadings()
	for _, row := range s.Rows {
		// A list with a column out of place has a fault in every row.
		if r.readRow(row); len(r.faults) >= 50 {
			break
		}
	}
	return r.list, r.faults.Err()
}

func heading(s *sheet.Sheet, choices []string) string {
	return choices[max(0, slices.IndexFunc(choices, func(c string) bool { return s.Column(c) >= 0 }))]
}

type reader struct {
	*sheet.Sheet
	name, variants string // the headings
	list           *List
	claims         map[string]*Person // by each name in lower case
	faults         problem.List
}

// checkHeadings lets a librarian add columns, but not misspell one of ours.
func (r *reader) checkHeadings() {
	missing := slices.DeleteFunc([]string{r.variants, ORCID.String()}, func(h string) bool { return r.Column(h) >= 0 })
	for _, h := range r.Columns {
		fault := problem.New("column-unknown", h).Suggest(h, missing)
		if fault.Suggestion != "" && !slices.Contains(schemeNames[:], h) {
			r.faults.Add(problem.Place{File: r.Name, Row: r.HeaderRow}, fault)
		}
	}
}

func (r *reader) readRow(row sheet.Row) {
	p := &Person{Name: tidy(r.Cell(row, r.name)), row: row.Number}
	variants := strings.FieldsFunc(r.Cell(row, r.variants), func(c rune) bool { return c == '|' || c == ';' || c == '\n' })
	for scheme := range schemeCount {
		if text := r.Cell(row, scheme.String()); text != "" {
			r.faults.Add(r.Place(row, scheme.String()), r.addID(p, scheme, text))
		}
	}
	switch {
	case len(variants) == 0 && p.IDs == Identifiers{}:
		if _, listed := r.list.spelt[p.Name]; !listed {
			r.list.spelt[p.Name] = nil
		}
		return
	case p.Name == "":
		r.faults.Add(r.Place(row, r.name), problem.New("cell-empty"))
		return
	}
	r.faults.Add(r.Place(row, r.name), r.addName(p, p.Name))
	for _, variant := range variants {
		if variant = tidy(variant); variant != "" {
			r.faults.Add(r.Place(row, r.variants), r.addName(p, variant))
		}
	}
}

// tidy gives a name the form that it has once it is taken from a record.
func tidy(name string) string {
	name, _ = clean.Repair(name)
	return clean.Name(name)
}

func (r *reader) addID(p *Person, scheme Scheme, text string) error {
	id := scheme.normal(text)
	if id == "" {
		return problem.New(scheme.String()+"-malformed", text)
	}
	if other := r.list.byID[scheme][id]; other != nil {
		return problem.New("person-claimed", id, other.Name, strconv.Itoa(other.row))
	}
	p.IDs[scheme], r.list.byID[scheme][id] = id, p
	return nil
}

func (r *reader) addName(p *Person, name string) error {
	claim := strings.TrimSuffix(strings.ToLower(name), ".")
	if other := r.claims[claim]; other != nil && other != p {
		return problem.New("person-claimed", name, other.Name, strconv.Itoa(other.row))
	}
	r.claims[claim], r.list.spelt[name] = p, p
	folded := clean.Fold(name)
	if other, taken := r.list.folded[folded]; taken && other != p {
		p = nil
	}
	r.list.folded[folded] = p
	return nil
}

// IsEmpty reports whether the list confirms nobody.
func (l *List) IsEmpty() bool { return len(l.folded) == 0 }

// Find returns the person who has one of the identifiers or, failing that,
// the name; or nil. Letter case, accents and closing marks count only where
// the list itself tells two names apart by them.
func (l *List) Find(name string, ids Identifiers) *Person {
	for scheme, id := range ids {
		if id == "" {
			continue
		}
		if p := l.byID[scheme][id]; p != nil {
			return p
		}
	}
	if p, listed := l.spelt[name]; listed || l.IsEmpty() {
		return p
	}
	var buffer [128]byte
	return l.folded[string(clean.AppendFold(buffer[:0], name))]
}
