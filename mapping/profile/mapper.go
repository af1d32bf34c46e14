package profile

import (
	"slices"

	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// A Mapper makes items under a profile. Each goroutine needs its own.
type Mapper struct {
	profile *Profile
	table   *mapping.Mapper
	faults  []dc.Finding // of the record in hand
	unset   []*Field     // mandatory fields that went without, for want of a setting

	demands     []demand // by field, of the last resource type
	demandsKind string
}

// NewMapper returns a Mapper that has counted nothing yet.
func (p *Profile) NewMapper() *Mapper { return &Mapper{profile: p, table: p.table.NewMapper()} }

// Map fills item from a record, reusing the item's slices, and reports
// whether it is whole. A record that is deleted, suppressed or left out by the
// filter is not: it gets only its key. An item that must not be written has a
// finding that says so; see [dc.Item.Rejected].
func (m *Mapper) Map(record *marc.Record, item *dc.Item) (whole bool) {
	m.table.Open(record, false)
	return m.fill(record, item)
}

// Trace is Map for a person to follow: each value's Origin tells its subfields
// and clean-ups, and unused is the MARC data that no row took or ignored.
func (m *Mapper) Trace(record *marc.Record, item *dc.Item) (whole bool, unused []dc.Place) {
	m.table.Open(record, true)
	if !m.fill(record, item) {
		return false, nil
	}
	return true, m.table.Unused()
}

func (m *Mapper) fill(record *marc.Record, item *dc.Item) (whole bool) {
	p := m.profile
	*item = dc.Item{Key: m.table.First(p.key), Values: item.Values[:0], Findings: item.Findings[:0]}
	if record.Status != marc.Live || !m.table.Selected() {
		return false
	}
	item.Facts, m.faults = p.facts.forValidation(m.table), m.faults[:0]
	demands := m.demandsOf(item.Facts.Kind)
	for i := range demands {
		d, first := &demands[i], len(item.Values)
		if item.Values = m.table.AppendValues(item.Values, d.target); !d.isPlainlyMet(item.Values[first:]) {
			m.validate(item, p.fields[i], d, first)
		}
	}
	for _, notice := range record.Notices {
		item.Findings = append(item.Findings, dc.MustKind(notice.Code).At(notice.Place, notice.Detail))
	}
	item.Findings = append(m.table.AppendFindings(item.Findings), m.faults...)
	// Last, so that a row which serves only a fact adds no finding about a field that is not written.
	item.Facts = p.facts.read(m.table)
	m.table.Tally()
	return true
}

// Usage tells how a profile met the records of a run.
type Usage struct {
	NeverFired []mapping.Row
	Unused     []mapping.Unused
	Missed     []mapping.Missed
	// Findings belong to the run and to no one record: the missing settings.
	Findings []dc.Finding
}

// Usage adds up what the profile's Mappers have met. None may be in use.
func (p *Profile) Usage(mappers ...*Mapper) Usage {
	tables := make([]*mapping.Mapper, len(mappers))
	for i, m := range mappers {
		tables[i] = m.table
	}
	sum := mapping.SumUsage(tables...)
	usage := Usage{Unused: sum.Unused, Missed: sum.Missed}
	usage.NeverFired = slices.DeleteFunc(p.Rows(), func(row mapping.Row) bool { return sum.Fired[row] > 0 })
	usage.Findings = p.missingSettings(func(f *Field) bool {
		return slices.ContainsFunc(mappers, func(m *Mapper) bool { return slices.Contains(m.unset, f) })
	})
	usage.Findings = append(usage.Findings, p.rowsWithoutPeople()...)
	return usage
}
