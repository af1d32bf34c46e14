package saf

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"marc2dspace/dspace/internal/registry"
	"marc2dspace/dspace/internal/xmltext"
	"marc2dspace/mapping/dc"
)

// A Folder is one item's SAF folder, in memory. The zero value is ready for
// Render, and rendering into a used Folder reuses its memory. Different
// Folders may be rendered on different goroutines.
type Folder struct {
	Name string // Render sets it to FolderName of the item's key

	text     []byte // the texts of parts, end to end
	parts    []part
	attached []attachment
	deflated []byte // empty until Compress
}

// A part is a file that Render made.
type part struct {
	name     string
	from, to int // in Folder.text

	crc                      uint32
	deflatedFrom, deflatedTo int // in Folder.deflated
}

// An attachment is a file on disk that goes into the folder under name.
type attachment struct{ name, path string }

// plainOptions end the line of each attached file.
const plainOptions = "\tbundle:" + OriginalBundle + "\n"

// Render makes the item's dublin_core.xml, a metadata_<schema>.xml for each
// other schema, and a contents file that lists the attached files, which are
// paths and are not opened yet. The folder keeps no reference to the item.
//
// It fails on a schema, or a pair of attached files, that cannot be given file
// names. Empty values are left out, and the others written as StoredText has
// them.
func (f *Folder) Render(item *dc.Item, attached ...string) error {
	*f = Folder{
		Name: FolderName(item.Key),
		text: f.text[:0], parts: f.parts[:0], attached: f.attached[:0], deflated: f.deflated[:0],
	}
	var buffer [4]string
	schemas, err := appendSchemas(buffer[:0], item.Values)
	if err != nil {
		return fmt.Errorf("item %q: %w", item.Key, err)
	}
	for _, schema := range schemas {
		f.text = appendMetadata(f.text, schema, item.Values)
		f.endPart(metadataFileName(schema))
	}
	for _, path := range attached {
		name := FileName(path)
		if slices.ContainsFunc(f.attached, func(a attachment) bool { return strings.EqualFold(a.name, name) }) {
			return fmt.Errorf("item %q: two attached files are named %s", item.Key, name)
		}
		f.attached = append(f.attached, attachment{name, path})
		f.text = append(append(f.text, name...), plainOptions...)
	}
	f.endPart(contentsFile)
	return nil
}

// Files yields the name and text of each file that Render made. The texts are
// good until the next Render.
func (f *Folder) Files() iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for _, p := range f.parts {
			if !yield(p.name, f.text[p.from:p.to:p.to]) {
				return
			}
		}
	}
}

// endPart gives a name to the text added since the last part.
func (f *Folder) endPart(name string) {
	from := 0
	if n := len(f.parts); n > 0 {
		from = f.parts[n-1].to
	}
	f.parts = append(f.parts, part{name: name, from: from, to: len(f.text)})
}

func metadataFileName(schema string) string {
	if schema == "dc" {
		return dublinCoreFile
	}
	return metadataPrefix + schema + ".xml"
}

// appendSchemas appends dc, which every folder needs, and then the other
// schemas of values as they first appear.
func appendSchemas(schemas []string, values []dc.Value) ([]string, error) {
	schemas = append(schemas, "dc")
	for i := range values {
		if strings.HasPrefix(values[i].Field, "dc.") {
			continue
		}
		schema, _, _ := strings.Cut(values[i].Field, ".")
		if slices.Contains(schemas, schema) {
			continue
		}
		if err := registry.CheckFieldName(values[i].Field); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(schemas, func(s string) bool { return strings.EqualFold(s, schema) }) {
			return nil, fmt.Errorf("field %q: another schema differs from its own only in letter case", values[i].Field)
		}
		schemas = append(schemas, schema)
	}
	return schemas, nil
}

// appendMetadata appends the XML file that holds the values of one schema.
func appendMetadata(dst []byte, schema string, values []dc.Value) []byte {
	dst = append(dst, xmltext.Declaration+`<dublin_core schema="`...)
	dst = append(append(dst, schema...), "\">\n"...)
	for i := range values {
		v := &values[i]
		valueSchema, element, qualifier := dc.SplitField(v.Field)
		if valueSchema != schema || isBlank(v.Text) {
			continue
		}
		if qualifier == "" {
			qualifier = "none"
		}
		dst = xmltext.AppendEscaped(append(dst, `  <dcvalue element="`...), element)
		dst = xmltext.AppendEscaped(append(dst, `" qualifier="`...), qualifier)
		if v.Lang != "" {
			dst = xmltext.AppendEscaped(append(dst, `" language="`...), v.Lang)
		}
		dst = xmltext.AppendEscaped(append(dst, `">`...), v.Text)
		dst = append(dst, "</dcvalue>\n"...)
	}
	return append(dst, "</dublin_core>\n"...)
}

// isBlank reports whether DSpace would drop the value.
func isBlank(text string) bool {
	return text == "" || !isAlphanumeric(rune(text[0])) && xmltext.StoredText(text) == ""
}
