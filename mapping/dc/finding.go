package dc

import (
	"slices"
	"strings"
)

// Severity says what a finding does to its record.
type Severity string

// Only an Error keeps a record from being written.
const (
	Info    Severity = "info"
	Warning Severity = "warning"
	Error   Severity = "error"
)

// Gravity orders severities: the graver, the greater. It is 0 for none.
func (s Severity) Gravity() int { return slices.Index([]Severity{Info, Warning, Error}, s) + 1 }

// Language is a language that findings are written in.
type Language string

// The languages of the messages.
const (
	Spanish Language = "es"
	English Language = "en"
)

// A Text is one sentence in both languages.
type Text struct{ ES, EN string }

// In returns the text in English if lang asks for it, and else in Spanish.
func (t Text) In(lang Language) string {
	if lang == English {
		return t.EN
	}
	return t.ES
}

// A Kind is what all findings with one code share. Its texts may hold
// {place} and {value}.
type Kind struct {
	Code     string
	Severity Severity
	Title    Text // a few words for lists and charts, without placeholders
	Message  Text // what happened
	Advice   Text // what to do about it
}

// At returns a finding of this kind.
func (k *Kind) At(place, value string) Finding {
	return Finding{Kind: k, Severity: k.Severity, Place: place, Value: value}
}

// A Finding is a repair, guess, fallback, dropped value or fault in a record.
type Finding struct {
	Kind     *Kind
	Severity Severity // the kind's, unless a strict run raised it
	Place    string   // a Dublin Core field, or a MARC field such as "245 $a"
	Value    string   // the text concerned
}

// Message says what happened.
func (f Finding) Message(lang Language) string {
	var buffer [256]byte
	return string(f.AppendMessage(buffer[:0], lang))
}

// AppendMessage appends the finding's message to dst.
func (f Finding) AppendMessage(dst []byte, lang Language) []byte {
	return f.fill(dst, f.Kind.Message.In(lang))
}

// Advice says what to do.
func (f Finding) Advice(lang Language) string {
	return string(f.fill(nil, f.Kind.Advice.In(lang)))
}

func (f Finding) fill(dst []byte, pattern string) []byte {
	for {
		before, after, found := strings.Cut(pattern, "{")
		dst = append(dst, before...)
		if !found {
			return dst
		}
		if rest, ok := strings.CutPrefix(after, "place}"); ok {
			dst, pattern = append(dst, f.Place...), rest
		} else if rest, ok := strings.CutPrefix(after, "value}"); ok {
			dst, pattern = append(dst, f.Value...), rest
		} else {
			dst, pattern = append(dst, '{'), after
		}
	}
}
