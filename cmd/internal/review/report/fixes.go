package report

import (
	"cmp"
	"slices"
	"strings"

	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

const fixesShown = 3

var (
	fieldMissing   = dc.MustKind("field-missing")
	titleMissing   = dc.MustKind("title-missing")
	settingMissing = dc.MustKind("setting-missing")
)

// What mending one record is worth, by its fault.
const (
	worthRejected   = 50 // the work is not in the repository at all
	worthIncomplete = 4
	worthWarned     = 2
	worthTerm       = 1 // a note that one line in a list would settle
)

// A fix is one thing to do. It is about a group of findings or about settings.
type fix struct {
	Records int // that it would help
	Group   *group
	// Field is the mandatory field that is missing, with the MARC that the
	// table reads for it and any unused subfield that seems to hold it.
	Field   dc.Field
	Sources []string
	Hint    *hint
	// Inherited is true if the field's rows are all of an extended profile: a
	// new row would replace them, unless one before it keeps them.
	Inherited bool

	Settings []setting
	YAML     string // the lines to add

	worth int
}

// A setting is one that a field waits for.
type setting struct {
	profile.Declaration
	Field dc.Field
}

// fixes returns the fixes that would help most, the best first.
func (r *Report) fixes(groups []*group, runFindings []dc.Finding, hints []hint) []fix {
	settings := r.settingsFix(runFindings)
	var fixes []fix
	for _, g := range groups {
		f := fix{Records: g.Size(), Group: g}
		if g.Severity != dc.Error {
			// A rejected record's other faults are often echoes, and mending them brings it no nearer.
			f.Records -= g.Records - g.Written
		}
		switch {
		case g.Kind == settingMissing || f.Records == 0:
			continue
		case g.Kind == fieldMissing && slices.ContainsFunc(settings.Settings, func(s setting) bool { return s.Field.Name == g.Place }):
			// Only a strict run has these, and it has rejected the records.
			settings.Records = max(settings.Records, g.Records)
			settings.worth = settings.Records * worthRejected
			continue
		case g.Severity == dc.Error:
			f.worth = worthRejected
		case g.Kind == fieldMissing || stopsHarvest(r.folder.Summary().Harvest, g):
			f.worth = worthIncomplete
		case g.Severity == dc.Warning:
			f.worth = worthWarned
		case g.lacksInList:
			f.worth = worthTerm
		default: // the program has already seen to it
			continue
		}
		if g.Kind == fieldMissing || g.Kind == titleMissing {
			r.explainMissing(&f, g.Examples[0].Finding.Place, hints)
		}
		f.worth *= f.Records
		fixes = append(fixes, f)
	}
	if settings.Records > 0 {
		fixes = slices.Insert(fixes, 0, settings)
	}
	slices.SortStableFunc(fixes, func(a, b fix) int { return cmp.Compare(b.worth, a.worth) })
	return first(fixes, fixesShown)
}

func (r *Report) explainMissing(f *fix, name string, hints []hint) {
	field := r.completeness.field(name)
	if field < 0 {
		return
	}
	f.Field = r.completeness.fields[field].Field
	if i := slices.IndexFunc(hints, func(h hint) bool { return h.Field == name }); i >= 0 {
		f.Hint = &hints[i]
	}
	rows := slices.DeleteFunc(r.profile.Rows(), func(row mapping.Row) bool { return row.Target != name })
	f.Inherited = len(rows) > 0 && !slices.ContainsFunc(rows, r.isOwn)
	for _, row := range rows {
		source := keep(row.Source, shortText)
		if isMARC, _ := r.subfields.has(source); isMARC && !slices.Contains(f.Sources, source) {
			f.Sources = first(append(f.Sources, source), 4)
		}
	}
}

// settingsFix makes one fix of all the missing settings, as they go in one file.
func (r *Report) settingsFix(runFindings []dc.Finding) fix {
	var f fix
	declared := r.profile.Declarations()
	for _, missing := range runFindings {
		d := slices.IndexFunc(declared, func(d profile.Declaration) bool { return d.Line() == missing.Value })
		field := r.completeness.field(missing.Place)
		if missing.Kind != settingMissing || d < 0 || field < 0 {
			continue
		}
		f.Settings = first(append(f.Settings, setting{declared[d], r.completeness.fields[field].Field}), itemsShown)
		// If no item lacks the field, the setting is a part of its value in all of them.
		f.Records = max(f.Records, cmp.Or(r.completeness.wanting(field), r.grades.Items()))
	}
	f.worth, f.YAML = f.Records*worthIncomplete, yamlOf(f.Settings)
	return f
}

// yamlOf gives settings their example values, each section only once.
func yamlOf(settings []setting) string {
	var lines, opened []string
	for _, s := range slices.SortedFunc(slices.Values(settings), func(a, b setting) int { return strings.Compare(a.Name, b.Name) }) {
		path := strings.Split(s.Name, ".")
		for depth, section := range path {
			if name := strings.Join(path[:depth+1], "."); !slices.Contains(opened, name) {
				opened, lines = append(opened, name), append(lines, strings.Repeat("  ", depth)+section+":")
				if name == s.Name {
					lines[len(lines)-1] += " " + keep(s.Example, longText)
				}
			}
		}
	}
	return strings.Join(lines, "\n")
}
