package mapping

import (
	"cmp"
	"slices"
	"strings"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/internal/people"
	"marc2dspace/mapping/problem"
)

var (
	namePreferred       = dc.MustKind("name-preferred")
	personContradicted  = dc.MustKind("person-contradicted")
	orcidWrong          = dc.MustKind("orcid-wrong")
	identifierMalformed = dc.MustKind("person-id-malformed")
)

// identifies stands between an identifier and the name of its person, as in
// "cvu/123456 = Vera Cano, Luis". DSpace keeps no link between two values,
// and their order does not survive an edit.
const identifies = " = "

// readPeople reads the site's list of people, if it has one.
func (p *parser) readPeople() {
	p.people = &people.List{}
	if p.options.OpenPeople == nil {
		return
	}
	path, data, err := p.options.OpenPeople()
	if err == nil {
		p.people, err = people.Read(path, data)
	}
	p.faults.Add(problem.Place{}, err)
}

// parsePerson puts a listed person's preferred name in the place of a variant.
func parsePerson(p *parser) step {
	list := p.people
	return each(valueFunc(func(m *Mapper, v *value) string {
		if list.IsEmpty() {
			return v.text
		}
		name, _ := m.identify(list, v)
		if name != v.text {
			m.raiseOnce(namePreferred.At(name, v.text))
		}
		return name
	}))(p)
}

// parseIdentifiers makes of a name one value for each of its identifiers.
func parseIdentifiers(p *parser) step {
	list, withCURP := p.people, p.options.PublishCURP
	return splitter(func(m *Mapper, v *value) []string {
		_, ids := m.identify(list, v)
		if ids == (people.Identifiers{}) {
			return nil
		}
		var texts []string
		for i, id := range ids {
			if scheme := people.Scheme(i); id != "" && (withCURP || scheme != people.CURP) {
				texts = append(texts, scheme.String()+"/"+id+identifies+v.text)
			}
		}
		return texts
	})
}

// identify returns a person's preferred name and identifiers. Where the record
// and the list contradict each other they mean two people, and the record stands.
func (m *Mapper) identify(list *people.List, v *value) (string, people.Identifiers) {
	ids := m.linkedIdentifiers(v.field)
	person := list.Find(v.text, ids)
	if person == nil {
		return v.text, ids
	}
	if ids.Contradict(person.IDs) {
		m.raiseOnce(personContradicted.At(m.record.Fields[v.field].Tag, v.text))
		return v.text, ids
	}
	for scheme := range ids {
		ids[scheme] = cmp.Or(ids[scheme], person.IDs[scheme])
	}
	return person.Name, ids
}

// linkedIdentifiers reads the $0 and $1 of a field.
func (m *Mapper) linkedIdentifiers(field int32) (ids people.Identifiers) {
	if field < 0 || m.fields[field].codes&digitCodes == 0 {
		return ids
	}
	f := &m.record.Fields[field]
	for i, sub := range f.Subfields {
		if sub.Code != '0' && sub.Code != '1' {
			continue
		}
		text := m.subfield(field, i)
		scheme, id, known := people.ParseLink(text)
		switch {
		case !known:
			continue
		case id != "" && (ids[scheme] == "" || ids[scheme] == id):
			ids[scheme] = id
		case scheme == people.CURP: // findings get passed around; it is not quoted
			m.raiseOnce(identifierMalformed.At(subfieldName(f.Tag, sub.Code), strings.ToUpper(scheme.String())))
		case scheme == people.ORCID && id == "":
			m.raiseOnce(orcidWrong.At(subfieldName(f.Tag, sub.Code), text))
		default:
			m.raiseOnce(identifierMalformed.At(subfieldName(f.Tag, sub.Code), text))
		}
		m.fields[field].tested |= bit(i)
	}
	return ids
}

// raiseOnce is for what several rows may find out about the same person.
func (m *Mapper) raiseOnce(f dc.Finding) {
	if !slices.Contains(m.findings, f) {
		m.findings = append(m.findings, f)
	}
}

// identifierIn gives for a name the first of its identifiers among some that
// the clean-up identifiers made.
type identifierIn struct{ identifiers *expression }

func parseIdentifierIn(p *parser) step {
	if !strings.Contains(p.peekWord(), ".") {
		p.expected("target-expected")
	}
	return each(identifierIn{&expression{source: p.source()}})(p)
}

func (s identifierIn) rewrite(m *Mapper, v *value) string {
	for _, held := range s.identifiers.evaluate(m, nowhere) {
		if id, name, _ := strings.Cut(held.text, identifies); clean.Fold(name) == clean.Fold(v.text) {
			return id
		}
	}
	return ""
}
