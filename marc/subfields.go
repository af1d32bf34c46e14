package marc

import (
	"strings"
	"unicode/utf8"
)

// delimiter opens a subfield in ISO 2709, into which the text formats are put
// before they are cut up.
const delimiter = string(subfieldDelimiter)

// field adds a field in the form that ISO 2709 gives it: a value, or two
// indicators and subfields. The tag alone does not tell which: local tags may
// be either, and some catalogues put subfields in 00X.
func (b *builder) field(tag, content string) {
	if b.plain && isRegular(tag, content) && len(b.fields)+len(b.subfields)+len(content) < maxParts {
		b.regularField(tag, content)
		return
	}
	first := strings.IndexByte(content, subfieldDelimiter)
	if !isTag(tag) || !isDataTag(tag) && (first < 0 || isControlTag(tag) && first != 2 && first != 3) {
		b.controlField(tag, content)
		return
	}
	if first < 0 {
		first = len(content)
	}
	if !b.openWithIndicators(tag, content[:first]) {
		return
	}
	for rest := content[first:]; rest != ""; {
		size := strings.IndexByte(rest[1:], subfieldDelimiter) + 1
		if size == 0 {
			size = len(rest)
		}
		b.codedSubfield(rest[1:size])
		rest = rest[size:]
	}
}

// isRegular reports whether a field is a data field that opens as it should.
func isRegular(tag, content string) bool {
	return isDataTag(tag) && len(content) > 2 && content[2] == subfieldDelimiter &&
		(content[0] == ' ' || isDigit(content[0])) && (content[1] == ' ' || isDigit(content[1]))
}

// regularField is the short way for nearly every field: plain text, and room for all its parts.
func (b *builder) regularField(tag, content string) {
	f := b.newField(tag)
	f.Ind1, f.Ind2 = content[0], content[1]
	for rest, more := content[3:], true; more; {
		coded := rest
		end := strings.IndexByte(rest, subfieldDelimiter)
		if more = end >= 0; more {
			coded, rest = rest[:end], rest[end+1:]
		}
		if coded != "" && isAlphanumeric(coded[0]) {
			b.subfields = append(b.subfields, Subfield{rune(coded[0]), coded[1:]})
		} else {
			b.codedSubfield(coded)
		}
	}
}

// openWithIndicators starts a data field given all that stands before its
// first subfield, which should be two indicators.
func (b *builder) openWithIndicators(tag, head string) bool {
	if len(head) == 2 && head[0] < utf8.RuneSelf {
		return b.dataField(tag, head[:1], head[1:])
	}
	if len(head) <= 3 {
		runes := []rune(head + "  ")
		b.notice(IndicatorsRepaired, tag, head)
		return b.dataField(tag, string(runes[0]), string(runes[1]))
	}
	if strings.Trim(head[:2], `0123456789 #\_^-`) != "" {
		head = "  " + head // text where the indicators belong
	}
	if !b.dataField(tag, head[:1], head[1:2]) {
		return false
	}
	b.uncoded(head[2:])
	return true
}

// subfield adds a subfield to the last data field.
func (b *builder) subfield(code, value string) {
	c, size := utf8.DecodeRuneInString(code)
	if size != 1 || len(code) != 1 || !isAlphanumeric(code[0]) {
		code = b.text(code, 0)
		c, _ = utf8.DecodeRuneInString(code)
		if code == "" || c <= ' ' {
			b.uncoded(value)
			return
		}
		b.notice(SubfieldCodeOdd, b.place(c), code)
	}
	if !b.plain {
		value = b.text(value, c)
	}
	if !b.full() {
		b.subfields = append(b.subfields, Subfield{c, value})
	}
}

// codedSubfield adds a subfield whose first character is its code.
func (b *builder) codedSubfield(s string) {
	if s != "" {
		_, size := utf8.DecodeRuneInString(s)
		b.subfield(s[:size], s[size:])
	}
}

// uncoded keeps text that stands in a data field outside any subfield: as $a
// if it opens the field, and else under the code of the subfield before it.
func (b *builder) uncoded(value string) {
	if strings.TrimSpace(value) == "" {
		return
	}
	b.notice(SubfieldCodeMissing, b.place(0), value)
	code := "a"
	if n := len(b.subfields); n > b.starts[len(b.starts)-1] {
		code = string(b.subfields[n-1].Code)
	}
	b.subfield(code, value)
}
