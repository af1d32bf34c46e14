package report

import (
	"cmp"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

const (
	maxKinds    = 100 // a table can make a resource type of any text; the rest go unnamed
	kindsShown  = 8
	fieldsShown = 60
)

// completeness counts the items that have each field, by resource type.
type completeness struct {
	fields []profile.Field
	names  []string // of the fields, side by side for the count
	kinds  map[string]*kindCount
}

func newCompleteness(fields []profile.Field) completeness {
	c := completeness{fields: fields}
	for i := range fields {
		c.names = append(c.names, fields[i].Name)
	}
	return c
}

// A kindCount is the completeness of one resource type. Its slices go by field.
type kindCount struct {
	name        string
	items       int
	obligations []profile.Obligation
	mandatory   []bool
	lacking     []int
}

func (c *completeness) kind(name string) *kindCount {
	if len(c.kinds) >= maxKinds && c.kinds[name] == nil {
		name = ""
	}
	if k := c.kinds[name]; k != nil {
		return k
	}
	k := &kindCount{name: strings.Clone(name), lacking: make([]int, len(c.fields))}
	for i := range c.fields {
		obligation := c.fields[i].Obligation(name)
		k.obligations, k.mandatory = append(k.obligations, obligation), append(k.mandatory, obligation == profile.Mandatory)
	}
	if c.kinds == nil {
		c.kinds = map[string]*kindCount{}
	}
	c.kinds[k.name] = k
	return k
}

// count adds an item of a resource type, and reports whether it has every mandatory field.
func (c *completeness) count(k *kindCount, item *dc.Item) (complete bool) {
	k.items++
	values, lacked := item.Values, false // in the order of the fields
	for i, name := range c.names {
		if len(values) == 0 || values[0].Field != name {
			if !c.fields[i].FromDSpace {
				k.lacking[i]++
				lacked = lacked || k.mandatory[i]
			}
			continue
		}
		for values = values[1:]; len(values) > 0 && values[0].Field == name; {
			values = values[1:]
		}
	}
	return !lacked
}

func (c *completeness) field(name string) int { return slices.Index(c.names, name) }

// wanting returns the number of items that must have a field and lack it.
func (c *completeness) wanting(field int) (n int) {
	for _, k := range c.kinds {
		if k.mandatory[field] {
			n += k.lacking[field]
		}
	}
	return n
}

// A kindChart shows one resource type's fields, by obligation.
type kindChart struct {
	Name  string
	Items int
	Bands []band
	// Empty are the optional fields that no item has, which need no bar.
	Empty []string
}

// A band is the fields that share an obligation.
type band struct {
	Obligation profile.Obligation
	Fields     []fieldBar
}

type fieldBar struct {
	dc.Field
	Have, Lack int
}

func (c *completeness) charts() []kindChart {
	var charts []kindChart
	for _, k := range c.kinds {
		if k.items > 0 {
			charts = append(charts, c.chart(k))
		}
	}
	slices.SortFunc(charts, func(a, b kindChart) int { return cmp.Or(b.Items-a.Items, strings.Compare(a.Name, b.Name)) })
	return first(charts, kindsShown)
}

func (c *completeness) chart(k *kindCount) kindChart {
	chart, room := kindChart{Name: keep(k.name, shortText), Items: k.items}, fieldsShown
	for _, obligation := range []profile.Obligation{
		profile.Mandatory, profile.IfApplicable, profile.Recommended, profile.Optional, profile.NotApplicable,
	} {
		b := band{Obligation: obligation}
		for i, f := range c.fields {
			bar := fieldBar{dc.Field{Name: keep(f.Name, shortText), Label: keep(f.Label, longText)}, k.items - k.lacking[i], k.lacking[i]}
			switch {
			case k.obligations[i] != obligation || f.FromDSpace || room == 0:
				continue
			case bar.Have == 0 && obligation == profile.NotApplicable:
				continue
			case bar.Have == 0 && obligation == profile.Optional:
				chart.Empty = append(chart.Empty, bar.Name)
			default:
				b.Fields = append(b.Fields, bar)
			}
			room--
		}
		if b.Fields != nil {
			chart.Bands = append(chart.Bands, b)
		}
	}
	return chart
}
