package profile

import (
	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
)

// Facts are the working values through which a table tells the program what
// it needs to know, so that no field name or wording is fixed in the code.
const factPrefix = "fact."

// The facts, by their place in factNames.
const (
	kindFact = iota
	authorFact
	advisorFact
	yearFact
	urlFact
	levelFact
	schoolFact
	accessFact
	openFact
	embargoEndFact
	collectionFact
)

var factNames = []string{
	"fact.kind", "fact.author", "fact.advisor", "fact.year", "fact.url", "fact.level",
	"fact.school", "fact.access", "fact.open", "fact.embargo-end", "fact.collection",
}

type factTargets struct {
	title  mapping.Target
	byName []mapping.Target
}

func bindFacts(table *mapping.Table) factTargets {
	var facts factTargets
	facts.title, _ = table.Target(dc.TitleField)
	for _, name := range factNames {
		target, _ := table.Target(name)
		facts.byName = append(facts.byName, target)
	}
	return facts
}

func (f factTargets) all() []mapping.Target { return append([]mapping.Target{f.title}, f.byName...) }

// forValidation returns only the facts that the rules of the fields depend on.
func (f factTargets) forValidation(m *mapping.Mapper) dc.Facts {
	return dc.Facts{Kind: m.First(f.byName[kindFact]), Title: m.First(f.title)}
}

func (f factTargets) read(m *mapping.Mapper) dc.Facts {
	return dc.Facts{
		Kind:       m.First(f.byName[kindFact]),
		Title:      m.First(f.title),
		Authors:    m.Texts(f.byName[authorFact]),
		Advisors:   m.Texts(f.byName[advisorFact]),
		Year:       m.First(f.byName[yearFact]),
		URL:        m.First(f.byName[urlFact]),
		Level:      m.First(f.byName[levelFact]),
		School:     m.First(f.byName[schoolFact]),
		Access:     m.First(f.byName[accessFact]),
		Open:       m.First(f.byName[openFact]) == "yes",
		Collection: m.First(f.byName[collectionFact]),
		EmbargoEnd: m.First(f.byName[embargoEndFact]),
	}
}
