package mapping

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

// Stored makes a table a harvesting format's. Such a table reads the fields of
// an item instead of MARC, and its targets, such as dc:title, are the elements
// of an oai_dc record. Since it needs nothing that DSpace does not store,
// DSpace can apply it too: see [Table.XSLT].
type Stored struct {
	// Fields are those that an item can have.
	Fields []string
	// Absent are fields that a row may name and that no item has, so that one
	// table can serve several profiles.
	Absent []string
}

// recordNamespaces are the attributes of an oai_dc:dc element.
const recordNamespaces = `xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/" ` +
	`xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ` +
	`xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/oai_dc/ http://www.openarchives.org/OAI/2.0/oai_dc.xsd"`

var (
	elementSyntax   = regexp.MustCompile(`^dc:[A-Za-z][A-Za-z0-9]*$`)
	attributeSyntax = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)
)

// checkElement returns the fault of a format's target that is neither an
// element nor a working value.
func checkElement(name string) error {
	if elementSyntax.MatchString(name) || fieldSyntax.MatchString(name) && !IsField(name) {
		return nil
	}
	fault := problem.New("element-malformed", name)
	if schema, element, _ := dc.SplitField(name); schema == "dc" && element != "" {
		fault.Suggestion = "dc:" + element
	}
	return fault
}

// A storedSource gives the values of some of an item's fields.
type storedSource struct{ fields []string }

// storedFields parses fields separated by commas. dc.description.* stands for
// every qualified dc.description that the profile has.
func (p *parser) storedFields() source {
	stored, s := p.options.Stored, &storedSource{}
	p.draw(everyRecord)
	for more := true; more; more = p.mark(",") {
		switch name := p.word(); {
		case strings.HasSuffix(name, ".") && p.mark("*"):
			for _, field := range stored.Fields {
				if strings.HasPrefix(field, name) {
					s.fields = append(s.fields, field)
				}
			}
		case slices.Contains(stored.Fields, name):
			s.fields = append(s.fields, name)
		case !slices.Contains(stored.Absent, name):
			p.fail(problem.New("field-undeclared", name).Suggest(name, stored.Fields))
		}
	}
	if p.rule != nil {
		p.rule.reads = append(p.rule.reads, s.fields...)
	}
	return s
}

func (s *storedSource) read(m *Mapper, _ *value) {
	for _, field := range s.fields {
		for i := range m.item.Values {
			if v := &m.item.Values[i]; v.Field == field {
				m.push(v.Text, noField).lang = v.Lang
			}
		}
	}
}

// An attribute is one that a row gives its values, unless the template is empty.
type attribute struct {
	name string
	text *template
}

// attributes parses a cell such as: id="info:{value}"; rol="asesor"
func (p *parser) attributes() {
	for !p.atEnd() {
		name := p.peekWord()
		repeated := slices.ContainsFunc(p.rule.attributes, func(a attribute) bool { return a.name == name })
		if !attributeSyntax.MatchString(name) || strings.HasPrefix(strings.ToLower(name), "xml") || repeated {
			p.expected("attribute-expected")
		}
		if p.word(); !p.mark("=") {
			p.expected("attribute-expected")
		}
		p.rule.attributes = append(p.rule.attributes, attribute{name, p.quotedTemplate()})
		p.mark(";")
	}
}

// attribute gives each value the rule's attributes in place of any that it had.
// They are worked out before the clean-ups, which may turn a name round.
func (r *rule) attribute(m *Mapper, values []value) {
	for i := range values {
		var written []byte
		for _, a := range r.attributes {
			var unused value
			if text := a.text.render(m, &values[i], &unused); text != "" {
				written = appendAttribute(written, a.name, text)
			}
		}
		m.attributes = append(m.attributes, written)
		values[i].attributes = int32(len(m.attributes))
	}
}

// OpenItem is Open for a format's table.
func (m *Mapper) OpenItem(item *dc.Item) {
	m.item, m.present = item, everyRecord
	m.forget()
}

// AppendRecord appends the item in hand as an oai_dc:dc element.
func (m *Mapper) AppendRecord(dst []byte) []byte {
	dst = append(dst, "<oai_dc:dc "+recordNamespaces+">\n"...)
	for _, name := range m.table.elements {
		for _, v := range m.valuesOf(m.table.byName[name]) {
			dst = append(append(dst, "  <"...), name...)
			if v.lang != "" {
				dst = appendAttribute(dst, "xml:lang", strings.ReplaceAll(v.lang, "_", "-"))
			}
			if v.attributes > 0 {
				dst = append(dst, m.attributes[v.attributes-1]...)
			}
			dst = appendEscaped(append(dst, '>'), v.text)
			dst = append(append(append(dst, "</"...), name...), ">\n"...)
		}
	}
	return append(dst, "</oai_dc:dc>"...)
}

func appendAttribute(dst []byte, name, text string) []byte {
	dst = append(append(append(dst, ' '), name...), `="`...)
	return append(appendEscaped(dst, text), '"')
}

// appendEscaped spares most texts the cost of encoding/xml.
func appendEscaped(dst []byte, text string) []byte {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r == '"' || r == '&' || r == '<' || r == '>' || r >= '\uFFFD' }) {
		return append(dst, text...)
	}
	buffer := bytes.NewBuffer(dst)
	_ = xml.EscapeText(buffer, []byte(text)) // a Buffer takes everything
	return buffer.Bytes()
}

// FieldsBehind returns the fields of an item that a format's target can be made from.
func (t *Table) FieldsBehind(target Target) []string {
	var fields []string
	for _, r := range t.rulesBehind([]Target{target}) {
		fields = append(fields, r.reads...)
	}
	slices.Sort(fields)
	return slices.Compact(fields)
}
