// Package profile turns MARC records into validated Dublin Core items under a
// profile: a folder of CSV files that holds a mapping table, the rules of each
// field, look-up lists, and the settings that a site supplies. The built-in
// profiles are such folders, embedded.
package profile

import (
	"crypto/sha256"
	"slices"
	"strconv"
	"strings"
	"time"

	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

// Options are what a site and a run add to a profile.
type Options struct {
	Settings []Setting
	// OtherSettings are the names of the caller's own settings, offered as
	// suggestions for one that is mistyped.
	OtherSettings []string
	// DSpaceVersion is what the table sees as the setting dspace_version.
	DSpaceVersion int
	// Today is the day of the run. The zero value is the present day.
	Today time.Time
	// Strict rejects an item that breaks its fields' rules.
	Strict bool

	// People is the path of the site's list of people, if it keeps one, and
	// PeopleAt is where that was set.
	People   string
	PeopleAt problem.Place
	// PublishCURP lets items carry a person's CURP.
	PublishCURP bool

	// Filter is a condition that a record must meet to be mapped.
	Filter string
	// FilterDir is where the lists that Filter names are, if not in the working folder.
	FilterDir string

	// Registered reports whether DSpace knows a field as it is spelt. Such a
	// field is not taken for a misspelling of one in fields.csv. It may be nil.
	Registered func(field string) bool
}

// A Profile is a checked profile, ready to map. It is safe for concurrent use.
type Profile struct {
	options  Options
	layers   []*layer
	table    *mapping.Table
	fields   []*Field
	kinds    []*dc.Kind
	declared []Declaration
	settings map[string][]string
	key      mapping.Target
	facts    factTargets
	lists    map[string][sha256.Size]byte // digests of those that the table has read
}

// Load reads and checks a profile. Faults in its files, in the settings or in
// the filter are returned together, as a [problem.List].
func Load(folder Folder, options Options) (*Profile, error) {
	if options.Today.IsZero() {
		options.Today = time.Now()
	}
	layers, err := readLayers(folder)
	if err != nil {
		return nil, problem.Of(err)
	}
	p := &Profile{options: options, layers: layers}
	var faults problem.List
	for _, read := range []func() error{p.readDeclarations, p.readKinds} {
		faults.Add(problem.Place{}, read())
	}
	if len(faults) > 0 { // the table would only repeat them
		return nil, faults
	}
	for _, check := range []func() error{p.applySettings, p.readFields, p.compile} {
		faults.Add(problem.Place{}, check())
	}
	if len(faults) > 0 {
		return nil, faults
	}
	p.bindTargets()
	return p, nil
}

func (p *Profile) compile() error {
	p.settings["dspace_version"] = []string{strconv.Itoa(p.options.DSpaceVersion)}
	rows := make([][]mapping.Row, len(p.layers))
	for i, l := range p.layers {
		rows[i] = l.rows
	}
	var faults problem.List
	faults.Add(problem.Place{}, p.checkTargets())
	fields := make([]string, len(p.fields))
	for i, f := range p.fields {
		fields[i] = f.Name
	}
	table, err := mapping.Compile(mapping.Options{
		Settings: p.settings, Today: p.options.Today.Format(time.DateOnly), Kinds: p.kinds, Fields: fields,
		OpenList: p.openDigested, Filter: p.options.Filter, OpenFilterList: p.openFilterList,
		OpenPeople: p.peopleOpener(), PublishCURP: p.options.PublishCURP,
	}, rows...)
	faults.Add(problem.Place{}, err)
	if len(faults) > 0 {
		return faults
	}
	p.table = table
	for _, name := range []string{dc.KeyField, dc.TitleField} {
		if _, filled := table.Target(name); !filled {
			faults.Add(problem.Place{File: p.Folder().Path(MappingFile)}, problem.New("row-missing", name))
		}
	}
	return faults.Err()
}

// writingLayers returns the layers whose targets are written.
func (p *Profile) writingLayers() []*layer {
	first := 0
	for i, l := range p.layers {
		if l.ownFields {
			first = i
		}
	}
	return p.layers[first:]
}

func (p *Profile) isClosed() bool {
	return slices.ContainsFunc(p.writingLayers(), func(l *layer) bool { return l.closed })
}

// checkTargets adds the fields that rows write and fields.csv does not list,
// unless they look like slips or the profile is closed to them.
func (p *Profile) checkTargets() error {
	var faults problem.List
	var declared []string
	for _, f := range p.fields {
		declared = append(declared, f.Name)
	}
	declared = append(declared, dc.KeyField, dc.TitleField)
	closed := p.isClosed()
	for _, l := range p.writingLayers() {
		for _, row := range l.rows {
			name := row.Target
			switch {
			case strings.HasPrefix(name, factPrefix) && !slices.Contains(factNames, name):
				faults.Add(row.Place("target"), notAChoice(name, factNames))
			case !row.IsRule() || !mapping.IsField(name) || p.field(name) != nil:
			case slices.Contains(declared, name) || !closed && p.options.Registered != nil && p.options.Registered(name):
				p.fields = append(p.fields, undeclaredField(name))
			case closed || problem.Nearest(name, declared) != "":
				faults.Add(row.Place("target"), problem.New("field-undeclared", name).Suggest(name, declared))
			default:
				p.fields = append(p.fields, undeclaredField(name))
			}
		}
	}
	return faults.Err()
}

func (p *Profile) bindTargets() {
	for _, name := range []string{dc.TitleField, dc.KeyField} {
		if p.field(name) == nil {
			p.fields = slices.Insert(p.fields, 0, undeclaredField(name))
		}
	}
	p.fields = slices.DeleteFunc(p.fields, func(f *Field) bool {
		return f.omitted && f.Name != dc.KeyField && f.Name != dc.TitleField
	})
	for _, f := range p.fields {
		f.target, f.Mapped = p.table.Target(f.Name)
	}
	p.field(dc.KeyField).Repeatable = false
	p.key, _ = p.table.Target(dc.KeyField)
	p.facts = bindFacts(p.table)
}

func (p *Profile) field(name string) *Field {
	if i := slices.IndexFunc(p.fields, func(f *Field) bool { return f.Name == name }); i >= 0 {
		return p.fields[i]
	}
	return nil
}

// Folder returns the folder that the profile was loaded from.
func (p *Profile) Folder() Folder { return p.layers[len(p.layers)-1].folder }

// Options returns what the profile was loaded with. Its Today is never zero.
func (p *Profile) Options() Options { return p.options }

// Description returns what the profile says it is.
func (p *Profile) Description() string { return p.layers[len(p.layers)-1].description }

// Fields returns the fields that the profile declares or writes, in the order
// in which an item has them.
func (p *Profile) Fields() []Field {
	fields := make([]Field, len(p.fields))
	for i, f := range p.fields {
		fields[i] = *f
	}
	return fields
}

// Written returns the fields that an item can have.
func (p *Profile) Written() []dc.Field {
	var fields []dc.Field
	for _, f := range p.fields {
		if f.Mapped {
			fields = append(fields, f.Field)
		}
	}
	return fields
}

// Rows returns the rows that can take part in an item, inherited ones first.
func (p *Profile) Rows() []mapping.Row {
	targets := p.facts.all()
	for _, f := range p.fields {
		targets = append(targets, f.target)
	}
	return p.table.RowsBehind(targets)
}

// Kinds returns the findings that the profile's own findings.csv defines.
func (p *Profile) Kinds() []*dc.Kind { return slices.Clone(p.kinds) }
