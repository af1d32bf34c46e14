package mapping

import (
	"cmp"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
)

// Usage tells how a table met the records of a run. Its lists are in
// descending order of their counts.
type Usage struct {
	Fired  map[Row]int // how many values each row gave; a row that never fired is absent
	Unused []Unused
	Missed []Missed
}

// Unused counts the occurrences of a subfield or control field that no row
// used or ignored.
type Unused struct {
	Place   string // "592 $a"
	Count   int
	Example string
}

// Missed counts the look-ups of a text that a list lacked.
type Missed struct {
	List, Text string
	Count      int
}

// maxCounted bounds the different places and texts that a Mapper counts, so
// that a damaged catalogue cannot fill the memory. Beyond it, new places are
// counted under "…", and so are a list's new texts.
const (
	maxCounted = 20000
	others     = "…"
)

type usage struct {
	fired  []int // by rule
	unused map[subfieldKey]*Unused
	missed map[missKey]*Missed
}

type subfieldKey struct {
	tag  [3]byte
	code rune
}

type missKey struct{ list, text string }

func newUsage(t *Table) usage {
	return usage{make([]int, len(t.rules)), map[subfieldKey]*Unused{}, map[missKey]*Missed{}}
}

// Unused returns the subfields and control fields of the record in hand that
// no row has used or ignored. Empty ones are left out.
func (m *Mapper) Unused() []dc.Place {
	var places []dc.Place
	m.eachUnused(func(field, position int) { places = append(places, dc.Place{Field: field, Subfield: position}) })
	return places
}

func (m *Mapper) eachUnused(visit func(field, position int)) {
	for field := range m.fields {
		use := &m.fields[field]
		if use.codes&^use.ignored == 0 {
			continue
		}
		f, used := &m.record.Fields[field], use.tested|use.taken
		if used == 0 && strings.TrimSpace(f.Value) != "" {
			visit(field, -1)
		}
		for position := range f.Subfields {
			if sub := &f.Subfields[position]; !used.has(position) && !use.ignored.has(sub.Code) && strings.TrimSpace(sub.Value) != "" {
				visit(field, position)
			}
		}
	}
}

// Tally adds the record in hand to the Mapper's counts.
func (m *Mapper) Tally() {
	u := &m.usage
	for _, rule := range m.fired {
		u.fired[rule]++
	}
	for _, missed := range m.misses {
		key := missKey{missed.step.list.name, missed.text}
		if u.missed[key] == nil && len(u.missed) >= maxCounted {
			key.text = others
		}
		if u.missed[key] == nil {
			key.text = strings.Clone(key.text)
			u.missed[key] = &Missed{List: key.list, Text: key.text}
		}
		u.missed[key].Count++
	}
	m.eachUnused(m.countUnused)
}

func (m *Mapper) countUnused(field, position int) {
	f := &m.record.Fields[field]
	var key subfieldKey
	copy(key.tag[:], f.Tag)
	text := f.Value
	if position >= 0 {
		key.code, text = f.Subfields[position].Code, f.Subfields[position].Value
	}
	count := m.usage.unused[key]
	if count == nil {
		count = &Unused{Place: strings.Clone(f.Tag), Example: strings.Clone(text)}
		if position >= 0 {
			count.Place = subfieldName(f.Tag, key.code)
		}
		if len(m.usage.unused) >= maxCounted {
			key, count.Place = subfieldKey{}, others
			count = cmp.Or(m.usage.unused[key], count)
		}
		m.usage.unused[key] = count
	}
	// The least text is the example, so that it does not depend on which Mapper met which record.
	if count.Count++; text < count.Example {
		count.Example = strings.Clone(text)
	}
}

// SumUsage adds up what some Mappers of one table have tallied.
func SumUsage(mappers ...*Mapper) Usage {
	sum := Usage{Fired: map[Row]int{}}
	unused, missed := map[subfieldKey]Unused{}, map[missKey]int{}
	for _, m := range mappers {
		for i, n := range m.usage.fired {
			if n > 0 {
				sum.Fired[m.table.rules[i].row] += n
			}
		}
		for key, u := range m.usage.unused {
			held, ok := unused[key]
			if !ok {
				held.Example = u.Example
			}
			unused[key] = Unused{u.Place, held.Count + u.Count, min(held.Example, u.Example)}
		}
		for key, miss := range m.usage.missed {
			missed[key] += miss.Count
		}
	}
	for _, u := range unused {
		sum.Unused = append(sum.Unused, u)
	}
	for key, n := range missed {
		sum.Missed = append(sum.Missed, Missed{key.list, key.text, n})
	}
	slices.SortFunc(sum.Unused, func(a, b Unused) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Place, b.Place)) })
	slices.SortFunc(sum.Missed, func(a, b Missed) int {
		return cmp.Or(b.Count-a.Count, strings.Compare(a.List, b.List), strings.Compare(a.Text, b.Text))
	})
	return sum
}
