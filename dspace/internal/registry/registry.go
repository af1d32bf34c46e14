package registry

import (
	_ "embed"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"marc2dspace/dspace/internal/xmltext"
	"marc2dspace/mapping/dc"
)

// FileName is the name of the registry in an output folder.
const FileName = "registry.xml"

//go:embed stock.tsv
var stockTable string

// stock gives, for a schema or a field, the versions that have it.
var stock = sync.OnceValue(func() map[string][]string {
	versions := map[string][]string{}
	for line := range strings.Lines(stockTable) {
		if name, numbers, ok := strings.Cut(line, "\t"); ok {
			versions[name] = strings.Fields(numbers)
		}
	}
	return versions
})

// Has reports whether a new DSpace of this version has the field, or the
// schema, in its registry. As in DSpace, letter case counts.
func (v Version) Has(name string) bool { return slices.Contains(stock()[name], v.String()) }

// Lacks returns the fields that must be registered before an import, in the
// order of their names and without repeats.
func (v Version) Lacks(fields []dc.Field) []dc.Field {
	lacking := slices.DeleteFunc(slices.Clone(fields), func(f dc.Field) bool { return v.Has(f.Name) })
	slices.SortStableFunc(lacking, func(a, b dc.Field) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(lacking, func(a, b dc.Field) bool { return a.Name == b.Name })
}

// isFieldName goes by the lengths of DSpace's database columns.
func isFieldName(name string) bool {
	schema, rest, _ := strings.Cut(name, ".")
	element, qualifier, qualified := strings.Cut(rest, ".")
	return isNamePart(schema, 32, isASCIIAlphanumeric) && isASCIIAlphanumeric(rune(schema[0])) &&
		isNamePart(element, 64, isLetterOrNumber) && (!qualified || isNamePart(qualifier, 64, isLetterOrNumber))
}

func isNamePart(part string, longest int, allowed func(rune) bool) bool {
	return part != "" && utf8.RuneCountInString(part) <= longest &&
		!strings.ContainsFunc(part, func(r rune) bool { return !allowed(r) && r != '_' && r != '-' })
}

func isASCIIAlphanumeric(r rune) bool { return r <= unicode.MaxASCII && isLetterOrNumber(r) }

func isLetterOrNumber(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }

// CheckFieldName says why DSpace cannot have a field of this name, if so.
func CheckFieldName(name string) error {
	if !isFieldName(name) {
		return fmt.Errorf("field %q: a name is schema.element or schema.element.qualifier, "+
			"in letters, digits, - and _, up to 32 of them in the schema and 64 in each other part", name)
	}
	if _, _, qualifier := dc.SplitField(name); qualifier == "none" {
		return fmt.Errorf("field %q: DSpace takes the qualifier none for no qualifier; leave it out", name)
	}
	return nil
}

type registryFile struct {
	XMLName xml.Name         `xml:"dspace-dc-types"`
	Schemas []registrySchema `xml:"dc-schema"`
	Types   []registryType   `xml:"dc-type"`
}

type registrySchema struct {
	Name      string `xml:"name"`
	Namespace string `xml:"namespace"`
}

type registryType struct {
	Schema    string `xml:"schema"`
	Element   string `xml:"element"`
	Qualifier string `xml:"qualifier,omitempty"`
	ScopeNote string `xml:"scope_note,omitempty"`
}

// Write writes a registry.xml that adds those of the fields that the
// version lacks, and the schemas that they need. With none lacking it is a
// valid file that adds nothing.
func Write(w io.Writer, v Version, fields []dc.Field) error {
	var file registryFile
	for _, field := range v.Lacks(fields) {
		if err := CheckFieldName(field.Name); err != nil {
			return err
		}
		schema, element, qualifier := dc.SplitField(field.Name)
		// DSpace wants a namespace that no other schema has, and never resolves it.
		declared := registrySchema{schema, "urn:marc2dspace:schema:" + schema}
		if !v.Has(schema) && !slices.Contains(file.Schemas, declared) {
			file.Schemas = append(file.Schemas, declared)
		}
		file.Types = append(file.Types, registryType{schema, element, qualifier, field.Label})
	}
	text, err := xml.MarshalIndent(file, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xmltext.Declaration, text)
	return err
}

// Read returns the fields that a registry file declares.
func Read(r io.Reader) ([]dc.Field, error) {
	var file registryFile
	if err := xmltext.NewDecoder(r).Decode(&file); err != nil {
		return nil, fmt.Errorf("not a DSpace field registry: %w", err)
	}
	var fields []dc.Field
	for _, t := range file.Types {
		name := JoinField(strings.TrimSpace(t.Schema), strings.TrimSpace(t.Element), strings.TrimSpace(t.Qualifier))
		fields = append(fields, dc.Field{Name: name, Label: strings.TrimSpace(t.ScopeNote)})
	}
	return fields, nil
}

// JoinField returns a field's name from its parts.
func JoinField(schema, element, qualifier string) string {
	if qualifier == "" {
		return schema + "." + element
	}
	return schema + "." + element + "." + qualifier
}
