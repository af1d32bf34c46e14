package profile

import (
	"maps"
	"slices"

	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
)

var (
	titleMissing    = dc.MustKind("title-missing")
	keyMissing      = dc.MustKind("key-missing")
	fieldMissing    = dc.MustKind("field-missing")
	notRepeatable   = dc.MustKind("not-repeatable")
	notInVocabulary = dc.MustKind("not-in-vocabulary")
	notForType      = dc.MustKind("not-for-type")
	syntaxWrong     = dc.MustKind("syntax-wrong")
	dateDropped     = dc.MustKind("date-dropped")
	settingMissing  = dc.MustKind("setting-missing")
)

// checkValue returns the rule of the field that a text breaks, or nil.
func (f *Field) checkValue(text string) *dc.Kind {
	switch {
	case f.wellFormed != nil && !f.wellFormed(text):
		return syntaxWrong
	case f.Vocabulary != nil && !f.isTerm[text]:
		return notInVocabulary
	}
	return nil
}

// required reports whether it is a fault for a resource type to lack the field.
func (f *Field) required(kind string) bool { return !f.FromDSpace && f.Obligation(kind) == Mandatory }

// foreignTo reports whether fields.csv keeps the field for other resource types.
func (f *Field) foreignTo(kind string) bool {
	return len(f.obligations) > 0 && kind != "" && f.Obligation(kind) == NotApplicable
}

// A demand is what one resource type asks of one field.
type demand struct {
	target            mapping.Target
	required, foreign bool
	vital             bool   // no item can do without it
	checked           bool   // its values have a syntax or a vocabulary
	met               string // the last value that broke no rule; most often the next is the same
}

// isPlainlyMet spares most fields their validation.
func (d *demand) isPlainlyMet(values []dc.Value) bool {
	if len(values) == 0 {
		return !d.required && !d.vital
	}
	return len(values) == 1 && !d.foreign && (!d.checked || values[0].Text == d.met)
}

// demandsOf returns a resource type's demand of each field. It keeps the last
// answer, since a catalogue has long runs of one type.
func (m *Mapper) demandsOf(kind string) []demand {
	if m.demands == nil || kind != m.demandsKind {
		m.demands, m.demandsKind = m.demands[:0], kind
		for _, f := range m.profile.fields {
			m.demands = append(m.demands, demand{
				target: f.target, required: f.required(kind), foreign: f.foreignTo(kind),
				vital: f.Name == dc.TitleField || f.Name == dc.KeyField, checked: f.wellFormed != nil || f.Vocabulary != nil,
			})
		}
	}
	return m.demands
}

// breach returns a finding that rejects the item in a strict run.
func (p *Profile) breach(kind *dc.Kind, f *Field, text string) dc.Finding {
	finding := kind.At(f.Name, text)
	if p.options.Strict {
		finding.Severity = dc.Error
	}
	return finding
}

// validate holds a field's values, which are item.Values[first:], to its
// rules. It drops what DSpace or the standard cannot take.
func (m *Mapper) validate(item *dc.Item, f *Field, demand *demand, first int) {
	kept := first
	for i := first; i < len(item.Values); i++ {
		v := &item.Values[i]
		switch broken := f.checkValue(v.Text); {
		case broken == syntaxWrong && f.Syntax == dateSyntax: // DSpace would store it, and misplace the item when browsing
			m.faults = append(m.faults, dateDropped.At(f.Name, v.Text))
			continue
		case kept > first && !f.Repeatable:
			m.faults = append(m.faults, notRepeatable.At(f.Name, v.Text))
			continue
		case broken != nil:
			m.faults = append(m.faults, m.profile.breach(broken, f, v.Text))
		default:
			demand.met = v.Text
		}
		if kept != i {
			item.Values[kept] = *v
		}
		kept++
	}
	if item.Values = item.Values[:kept]; kept == first {
		m.noteMissing(item, f, demand.required)
	} else if demand.foreign {
		m.faults = append(m.faults, notForType.At(f.Name, item.Facts.Kind))
	}
}

func (m *Mapper) noteMissing(item *dc.Item, f *Field, required bool) {
	p := m.profile
	switch {
	case f.Name == dc.TitleField:
		m.faults = append(m.faults, titleMissing.At(f.Name, ""))
	case f.Name == dc.KeyField:
		if item.Facts.Title != "" { // else the missing title is the cause
			m.faults = append(m.faults, keyMissing.At(f.Name, ""))
		}
	case !required:
	case p.isUnset(f.Setting) || slices.ContainsFunc(f.Needs, p.isUnset): // said once, for the run
		if !slices.Contains(m.unset, f) {
			m.unset = append(m.unset, f)
		}
		if p.options.Strict {
			m.faults = append(m.faults, p.breach(fieldMissing, f, ""))
		}
	default:
		m.faults = append(m.faults, p.breach(fieldMissing, f, ""))
	}
}

func (p *Profile) isUnset(setting string) bool { return setting != "" && len(p.settings[setting]) == 0 }

// MissingSettings returns a finding for each setting that a field waits for,
// if some resource type must have that field.
func (p *Profile) MissingSettings() []dc.Finding {
	return p.missingSettings(func(f *Field) bool {
		return f.obligation == Mandatory || slices.Contains(slices.Collect(maps.Values(f.obligations)), Mandatory)
	})
}

// missingSettings says which lines the settings lack: those that a field
// needs, and those that supply a field which is wanted.
func (p *Profile) missingSettings(wanted func(*Field) bool) []dc.Finding {
	var findings []dc.Finding
	var said []string
	for _, f := range p.fields {
		names := f.Needs
		if wanted(f) {
			names = append([]string{f.Setting}, names...)
		}
		for _, name := range names {
			if p.isUnset(name) && !slices.Contains(said, name) {
				said = append(said, name)
				findings = append(findings, settingMissing.At(f.Name, p.declaration(name).Line()))
			}
		}
	}
	return findings
}
