package mapping

import (
	_ "embed" // for the library
	"fmt"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

//go:embed xslt_library.xsl
var xsltLibrary string

// XSLT returns a stylesheet, in XSLT 1.0 with exsl:node-set, that does to
// DSpace's XOAI form of an item what a format's table does to the item. It
// opens with the comment given. Rows that only report are left out. Any other
// row that XSLT cannot follow exactly is a fault in the [problem.List] returned.
func (t *Table) XSLT(comment string) ([]byte, error) {
	x := &stylesheet{variables: map[*target]string{}}
	root := &node{}
	for _, name := range t.elements {
		if values := x.target(t.byName[name]); values != noValues {
			element := root.add("xsl:for-each", "select", values).add(name)
			element.add("xsl:copy-of", "select", "@*[name() != '_key']")
			element.add("xsl:value-of", "select", ".")
		}
	}
	if len(x.faults) > 0 {
		return nil, x.faults
	}
	head, library, _ := strings.Cut(xsltLibrary, "  <!-- TABLE -->\n")
	out := []byte(strings.Replace(head, "COMMENT", commentText(comment), 1))
	out = append(out, "  <xsl:template match=\"/\">\n    <oai_dc:dc "+recordNamespaces+">\n"...)
	out = append(root.appendChildren(out, 3), "    </oai_dc:dc>\n  </xsl:template>\n\n"...)
	out = append(x.globals.appendChildren(out, 1), library...)
	x.declareAlphabet()
	return append(x.tables.appendChildren(out, 1), "</xsl:stylesheet>\n"...), nil
}

// A stylesheet is a table on its way to XSLT. There, values are a set of <v>
// elements, each with the form in which it is compared as @_key. The methods
// add the instructions that they need to a node, and return an XPath expression.
type stylesheet struct {
	globals   node // a variable for each field and target
	tables    node // and for each list
	variables map[*target]string
	fields    []string
	lists     []listColumn
	locals    int
	faults    problem.List

	row rowContext
}

// A rowContext is the cell that is being translated.
type rowContext struct {
	rule   *rule
	column string
	above  string // what the rows above gave; named, but declared only if asked for
	asked  bool
}

// Expressions that are known before any item is, so that the rows about
// another profile's fields can be left out.
const (
	noValues = "$none"
	never    = "false()"
	always   = "true()"
)

// refuse notes that XSLT has no exact equivalent of something in the cell at hand.
func (x *stylesheet) refuse(what string) {
	x.faults.Add(x.row.rule.row.Place(x.row.column), problem.New("xslt-cannot", what))
}

// local returns the name of a new variable.
func (x *stylesheet) local(kind string) string {
	x.locals++
	return fmt.Sprint(kind, x.locals)
}

// collect declares a variable for the values that fill adds to it.
func (x *stylesheet) collect(in *node, fill func(*node)) string {
	name := x.local("values")
	variable := &node{name: "xsl:variable", attributes: []string{"name", name}}
	fill(variable)
	in.children = append(in.children, variable)
	return valuesIn(name)
}

func valuesIn(variable string) string { return "exsl:node-set($" + variable + ")/v" }

// each runs body for each value, which it gets as a variable.
func (x *stylesheet) each(in *node, values string, body func(in *node, at string)) string {
	return x.collect(in, func(in *node) {
		loop, at := in.add("xsl:for-each", "select", values), x.local("value")
		loop.add("xsl:variable", "name", at, "select", ".")
		body(loop, "$"+at)
	})
}

// field declares the values of one of the item's fields.
func (x *stylesheet) field(name string) string {
	if !slices.Contains(x.fields, name) {
		x.fields = append(x.fields, name)
		schema, element, qualifier := dc.SplitField(name)
		path := "/doc:metadata"
		for _, part := range []string{schema, element, qualifier} {
			if part != "" {
				path += "/doc:element[@name='" + part + "']"
			}
		}
		// The last element is named after the value's language.
		x.globals.add("xsl:variable", "name", name).add("xsl:apply-templates", "mode", "stored", "select", path+"/doc:element/doc:field[@name='value']")
	}
	return valuesIn(name)
}

// target declares a target's values, after those of the targets that it needs.
func (x *stylesheet) target(t *target) string {
	if values, done := x.variables[t]; done {
		return values
	}
	defer func(outer rowContext) { x.row = outer }(x.row)
	given := &node{}
	for _, r := range t.rules {
		x.row = rowContext{rule: r, above: x.local("above")}
		if len(given.children) == 0 {
			x.row.above = ""
		}
		row := &node{}
		if r.take == takeReport || !x.rule(row.comment(fmt.Sprintf("%s, row %d", r.row.Table, r.row.Number)), r) {
			continue
		}
		if x.row.asked {
			above := &node{name: "xsl:variable", attributes: []string{"name", x.row.above}, children: given.children}
			given = &node{children: []*node{above}}
			given.add("xsl:copy-of", "select", "$"+x.row.above)
		}
		given.children = append(given.children, row.children...)
	}
	x.variables[t] = noValues
	if len(given.children) > 0 {
		// A target that another replaces has the same name.
		name := fmt.Sprintf("%s-%d", strings.Replace(t.name, ":", "-", 1), t.index)
		x.globals.add("xsl:variable", "name", name+"-rows").children = given.children
		x.globals.add("xsl:variable", "name", name, "select", valuesIn(name+"-rows")+"[not(@_key = preceding-sibling::v/@_key)]")
		x.variables[t] = "$" + name
	}
	return x.variables[t]
}

// rule adds the values that a row gives, and reports whether there can be any.
func (x *stylesheet) rule(in *node, r *rule) bool {
	x.row.column = "source"
	source := &node{}
	values := x.source(source, r.source, noValues)
	if values == noValues && !r.hasDefault() {
		return false
	}
	x.row.column = "when"
	perRecord := r.perRecord
	if r.ifEmpty != nil {
		perRecord = append(allOf{r.ifEmpty}, perRecord...)
	}
	switch test := x.condition(in, perRecord, noValues); test {
	case never:
		return false
	case always:
	default:
		in = in.add("xsl:if", "test", test)
	}
	in.children = append(in.children, source.children...)
	if len(r.perValue) > 0 {
		values = x.each(in, values, func(in *node, at string) {
			test := x.condition(in, r.perValue, at)
			in.add("xsl:copy-of", "select", at+"["+test+"]")
		})
	}
	if x.row.column = "attributes"; len(r.attributes) > 0 {
		values = x.each(in, values, func(in *node, at string) { x.attributes(in, r.attributes, at) })
	}
	x.row.column = "clean"
	if values = x.steps(in, r.steps, values, noValues); r.take == takeFirst {
		values = "(" + values + ")[1]"
	}
	if x.row.column = "lang"; r.lang != nil {
		values = x.each(in, values, func(in *node, at string) {
			lang := x.template(in, r.lang, at)
			in.add("xsl:apply-templates", "mode", "in-language", "select", at).add("xsl:with-param", "name", "lang", "select", lang)
		})
	}
	in.add("xsl:copy-of", "select", values)
	return true
}

func (x *stylesheet) attributes(in *node, attributes []attribute, at string) {
	v := &node{name: "v"}
	v.add("xsl:copy-of", "select", "@_key | @xml:lang")
	for _, a := range attributes {
		text := x.template(in, a.text, at)
		v.add("xsl:if", "test", text).add("xsl:attribute", "name", a.name).add("xsl:value-of", "select", text)
	}
	v.add("xsl:value-of", "select", ".")
	in.children = append(in.children, v)
}

func (x *stylesheet) expression(in *node, e *expression, at string) string {
	return x.steps(in, e.steps, x.source(in, e.source, at), at)
}

func (x *stylesheet) source(in *node, s source, at string) string {
	switch s := s.(type) {
	case valueSource:
		return at
	case *storedSource:
		return x.storedFields(in, s.fields)
	case targetSource:
		if s.target != x.row.rule.target {
			return x.target(s.target)
		}
		if x.row.above == "" {
			return noValues
		}
		x.row.asked = true
		return valuesIn(x.row.above) + "[not(@_key = preceding-sibling::v/@_key)]"
	case *template:
		return x.collect(in, func(in *node) { newValue(in, x.template(in, s, at), noValues) })
	case *constantSource:
		if s.runDate {
			x.refuse("today")
		}
		return x.collect(in, func(in *node) {
			for _, text := range s.texts {
				newValue(in, literal(text), noValues)
			}
		})
	}
	x.refuse(x.row.rule.row.Source)
	return noValues
}

func (x *stylesheet) storedFields(in *node, fields []string) string {
	switch len(fields) {
	case 0:
		return noValues
	case 1:
		return x.field(fields[0])
	}
	// A union would lose their order.
	return x.collect(in, func(in *node) {
		for _, name := range fields {
			in.add("xsl:copy-of", "select", x.field(name))
		}
	})
}

// newValue adds a value unless its text is empty. It has the attributes of like.
func newValue(in *node, text, like string) {
	call := in.add("xsl:call-template", "name", "value")
	call.add("xsl:with-param", "name", "text", "select", text)
	call.add("xsl:with-param", "name", "like", "select", like)
}
