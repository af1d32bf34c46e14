package mapping

import (
	"strings"

	"marc2dspace/mapping/clean"
)

// The clean-ups in this file need a value's subfields one by one, since what
// goes between two of them depends on their codes. After another clean-up,
// or on a value that is not from MARC, they see the text as a single $a.

// partsOf returns the value's subfields, and any others of its field that
// have one of the extra codes. They are good until the next call.
func (m *Mapper) partsOf(v *value, extra string) []clean.Part {
	m.parts = m.parts[:0]
	if !v.asCatalogued {
		return append(m.parts, clean.Part{Code: 'a', Text: v.text})
	}
	for i, sub := range m.record.Fields[v.field].Subfields {
		if v.subfields.has(i) || strings.ContainsRune(extra, sub.Code) {
			if text := m.subfield(v.field, i); text != "" {
				m.parts = append(m.parts, clean.Part{Code: sub.Code, Text: text})
			}
		}
	}
	return m.parts
}

// mediumCode is the subfield of a title that is never part of it, yet carries
// the mark that says what the next one is: $h[videograbación] = $b.
const mediumCode = "h"

func title(m *Mapper, v *value) string {
	proper, _ := clean.Title(m.partsOf(v, mediumCode))
	return proper
}

func parallelTitles(m *Mapper, v *value) []string {
	if !strings.Contains(v.text, "=") && len(m.partsOf(v, mediumCode)) == len(m.partsOf(v, "")) {
		return nil
	}
	_, parallel := clean.Title(m.partsOf(v, mediumCode))
	return parallel
}

func body(m *Mapper, v *value) string { return clean.Body(m.partsOf(v, "")) }

// parseBetween joins subfields, less their closing marks, with a separator.
func parseBetween(p *parser) step {
	separator := p.text()
	return each(valueFunc(func(m *Mapper, v *value) string {
		var text string
		for _, part := range m.partsOf(v, "") {
			text = joinTrimmed(text, separator, part.Text)
		}
		return text
	}))(p)
}

// subdivisionCodes are MARC's form, general, period and place subdivisions.
const subdivisionCodes = "vxyz"

// parseHeading makes subject headings: the separator goes before each
// subdivision, and a repeated $a, as in a list of keywords, starts another.
func parseHeading(p *parser) step {
	separator := p.text()
	return splitter(func(m *Mapper, v *value) []string {
		var headings []string
		var text string
		for _, part := range m.partsOf(v, "") {
			switch part.Text = withoutDash(part.Text); {
			case text == "":
				text = part.Text
			case part.Code == 'a':
				headings, text = append(headings, clean.Trim(text)), part.Text
			case strings.ContainsRune(subdivisionCodes, part.Code):
				text = joinTrimmed(clean.Trim(text), separator, part.Text)
			default:
				text += " " + part.Text
			}
		}
		return append(headings, clean.Trim(text))
	})
}

// withoutDash drops the dash that some systems store before a subdivision.
// The one that leaves a date open, as in "1910-", stays.
func withoutDash(text string) string {
	if undashed := strings.TrimRight(text, "-"); undashed != "" && !isDigit(rune(undashed[len(undashed)-1])) {
		return strings.TrimSpace(undashed)
	}
	return text
}

func joinTrimmed(text, separator, next string) string {
	if next = clean.Trim(next); next == "" || text == "" {
		return text + next
	}
	return concatenate(text, separator) + next
}
