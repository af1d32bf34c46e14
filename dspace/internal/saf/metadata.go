package saf

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"marc2dspace/dspace/internal/registry"
	"marc2dspace/dspace/internal/xmltext"
	"marc2dspace/mapping/dc"
)

// maxLanguage is the length of DSpace's database column.
const maxLanguage = 24

var (
	badXML           = dc.MustKind("saf-xml")
	hasDoctype       = dc.MustKind("saf-doctype")
	ignoredElement   = dc.MustKind("saf-element-ignored")
	schemaMismatch   = dc.MustKind("saf-schema-mismatch")
	badFieldName     = dc.MustKind("saf-field-name")
	badLanguage      = dc.MustKind("saf-language")
	ignoredAttribute = dc.MustKind("saf-attribute-ignored")
	emptyValue       = dc.MustKind("saf-value-empty")
	cutValue         = dc.MustKind("saf-value-cut")
	controlCharacter = dc.MustKind("saf-control-character")
)

// cdataMark stands in for the start of a CDATA section, which encoding/xml
// does not tell from text although DSpace does.
const cdataMark = "<?cdata?><![CDATA["

// A metadataReader reads dublin_core.xml or one of its siblings.
type metadataReader struct {
	*itemReader
	file    string
	decoder *xml.Decoder
}

func (r *itemReader) readMetadata(file string) {
	text, ok := r.readFile(file)
	if !ok {
		return
	}
	if bytes.HasPrefix(text, []byte{0xFF, 0xFE}) || bytes.HasPrefix(text, []byte{0xFE, 0xFF}) {
		text, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(text) // it replaces what is invalid
	}
	text = bytes.TrimPrefix(text, []byte(byteOrderMark))
	text = bytes.ReplaceAll(text, []byte("<![CDATA["), []byte(cdataMark))
	m := metadataReader{r, file, xmltext.NewDecoder(bytes.NewReader(text))}
	if err := m.readDocument(); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(syntax.Msg) // the place gives the line
		}
		m.note(badXML, err.Error())
	}
}

// note notes a finding at the line being read.
func (m *metadataReader) note(kind *dc.Kind, value string) {
	line, _ := m.decoder.InputPos()
	m.found(kind, m.file, line, value)
}

func (m *metadataReader) readDocument() error {
	rootSeen := false
	for first := true; ; first = false {
		token, err := m.decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && rootSeen:
			return nil
		case errors.Is(err, io.EOF):
			return errors.New("no root element")
		case err != nil:
			return err
		}
		switch token := token.(type) {
		case xml.ProcInst:
			if token.Target == "xml" && !first {
				return errors.New("something stands before the XML declaration")
			}
		case xml.Directive:
			if m.version != registry.V6 {
				m.note(hasDoctype, "")
			}
		case xml.CharData:
			if len(bytes.TrimSpace(token)) > 0 {
				return errors.New("text outside the root element")
			}
		case xml.StartElement:
			if rootSeen {
				return errors.New("a second root element")
			}
			rootSeen = true
			if err := m.readRoot(token); err != nil {
				return err
			}
		}
	}
}

func (m *metadataReader) readRoot(root xml.StartElement) error {
	if root.Name != (xml.Name{Local: "dublin_core"}) {
		return fmt.Errorf("the root must be <dublin_core> with no namespace, not <%s>",
			strings.TrimSpace(root.Name.Local+" "+root.Name.Space))
	}
	schema := cmp.Or(attribute(root, "schema"), "dc")
	if m.file != dublinCoreFile && m.file != metadataPrefix+schema+".xml" {
		m.note(schemaMismatch, schema)
	}
	for {
		token, err := m.decoder.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.EndElement:
			return nil
		case xml.StartElement:
			if token.Name == (xml.Name{Local: "dcvalue"}) {
				err = m.readValue(schema, token)
			} else {
				m.note(ignoredElement, token.Name.Local)
				err = m.decoder.Skip()
			}
			if err != nil {
				return err
			}
		}
	}
}

func (m *metadataReader) readValue(schema string, start xml.StartElement) error {
	for i, a := range start.Attr {
		if slices.ContainsFunc(start.Attr[:i], func(b xml.Attr) bool { return a.Name == b.Name }) {
			return fmt.Errorf("the attribute %s is repeated", a.Name.Local) // which encoding/xml lets pass
		}
	}
	qualifier := attribute(start, "qualifier")
	if qualifier == "none" {
		qualifier = ""
	}
	field := registry.JoinField(schema, attribute(start, "element"), qualifier)
	text, cut, err := m.readText()
	if err != nil {
		return err
	}
	value := dc.Value{Field: field, Text: xmltext.StoredText(text), Lang: strings.TrimSpace(attribute(start, "language"))}
	if cut {
		m.note(cutValue, field)
	} else if value.Text == "" {
		m.note(emptyValue, field)
	}
	if value.Text == "" {
		return nil
	}
	if legal := m.version.Has(field) || registry.CheckFieldName(field) == nil; !legal || strings.Contains(attribute(start, "element"), ".") {
		m.note(badFieldName, field)
		return nil
	}
	if value.Lang == "*" || len(value.Lang) > maxLanguage {
		m.note(badLanguage, value.Lang)
	}
	if strings.Map(xmltext.StoredRune, text) != text {
		m.note(controlCharacter, field)
	}
	for _, a := range start.Attr {
		if name := a.Name.Local; name != "element" && name != "qualifier" && name != "language" && a.Value != "" {
			m.note(ignoredAttribute, name)
		}
	}
	m.item.Values = append(m.item.Values, value)
	return nil
}

// readText reads to the end of a dcvalue. DSpace keeps only a text that is
// the first child; cut says that more was lost.
func (m *metadataReader) readText() (text string, cut bool, err error) {
	for first, depth := true, 1; depth > 0; first = false {
		token, err := m.decoder.Token()
		if err != nil {
			return "", false, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		case xml.CharData:
			if first {
				text = string(token)
			} else if len(bytes.TrimSpace(token)) > 0 {
				cut = true
			}
		}
	}
	return text, cut, nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name == (xml.Name{Local: name}) {
			return a.Value
		}
	}
	return ""
}
