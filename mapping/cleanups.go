package mapping

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/problem"
)

// cleanUps holds, for each clean-up's name, the parser of its arguments.
// docs/mapping.md lists them; a test keeps the two in step.
var cleanUps map[string]func(p *parser) step

// The table is filled here because clean-ups take templates, which hold clean-ups.
func init() {
	cleanUps = map[string]func(p *parser) step{
		"trim":       slow(clean.Trim),
		"trim-marks": plain(clean.TrimMarks),
		"stop":       plain(clean.Stop),
		"unbracket":  plain(clean.Unbracket),
		"lower":      plain(strings.ToLower),
		"upper":      plain(strings.ToUpper),
		"capitalize": plain(capitalize),
		"fold":       plain(clean.Fold),
		"digest":     plain(digest),
		"pad":        parsePad,

		"title":           each(valueFunc(title)),
		"parallel-titles": func(*parser) step { return splitter(parallelTitles) },
		"body":            each(valueFunc(body)),
		"heading":         parseHeading,
		"between":         parseBetween,

		"name":          plain(clean.Name),
		"person":        parsePerson,
		"identifiers":   parseIdentifiers,
		"identifier-in": parseIdentifierIn,
		"initials":      plain(clean.Initials),
		"direct-order":  plain(clean.DirectOrder),
		"role":          plain(role),
		"name-role":     plain(clean.NameRole),
		"without-role":  plain(withoutRole),

		"year":       plain(clean.Year),
		"decade":     plain(clean.Decade),
		"date":       plain(clean.Date),
		"last-day":   plain(clean.LastDay),
		"day-before": plain(dayBefore),
		"entry-date": plain(clean.EntryDate),

		"pages":    slow(clean.Pages),
		"leaves":   plain(clean.Leaves),
		"duration": plain(clean.Duration),
		"pixels":   plain(clean.Pixels),

		"thesis-note": parseThesisNote,
		"institution": slow(func(s string) string { institution, _ := clean.SplitInstitution(s); return institution }),
		"school":      slow(func(s string) string { _, school := clean.SplitInstitution(s); return school }),
		"discipline":  slow(clean.Discipline),
		"language":    plain(clean.LanguageOf),

		"isbn":  plain(clean.ISBN),
		"issn":  plain(clean.ISSN),
		"doi":   plain(clean.DOI),
		"orcid": plain(clean.ORCID),
		"url":   plain(clean.URL),

		"lookup": func(p *parser) step { return &rewriteStep{rewriter: p.lookup(false)} },
		"search": func(p *parser) step { return &rewriteStep{rewriter: p.lookup(true)} },
		"except": parseExcept,

		"append":  affix(concatenate),
		"prepend": affix(func(text, added string) string { return added + text }),
		"format":  affix(func(_, made string) string { return made }),
		"default": func(p *parser) step { return &defaultStep{template: p.quotedTemplate()} },

		"replace":    parseReplace,
		"extract":    parseExtract,
		"substitute": parseSubstitute,

		"split":       parseSplit,
		"split-every": parseSplitEvery,
		"join":        parseJoin,
		"first":       choice(func(v []value) []value { return v[:1] }),
		"last":        choice(func(v []value) []value { return v[len(v)-1:] }),
		"sort":        choice(sortValues),
	}
}

// StepNames returns the names of the clean-ups, in alphabetical order.
func StepNames() []string { return slices.Sorted(maps.Keys(cleanUps)) }

func each(r rewriter) func(*parser) step {
	return func(*parser) step { return &rewriteStep{rewriter: r} }
}

func plain(f textFunc) func(*parser) step { return each(f) }

func slow(f textFunc) func(*parser) step {
	return func(p *parser) step { return &rewriteStep{rewriter: &remembered{f, p.newMemo()}} }
}

func choice(choose func([]value) []value) func(*parser) step {
	return func(*parser) step { return &choiceStep{choose: choose} }
}

func splitter(split func(*Mapper, *value) []string) step { return &splitStep{split: split} }

// affix makes the steps that combine a value with a template, which sees that
// value and its MARC field.
func affix(combine func(text, made string) string) func(*parser) step {
	return func(p *parser) step {
		return &rewriteStep{rewriter: affixed{p.valueTemplate(), combine}}
	}
}

type affixed struct {
	template *template
	combine  func(text, made string) string
}

func (a affixed) rewrite(m *Mapper, v *value) string {
	return strings.TrimSpace(a.combine(v.text, a.template.render(m, v, v)))
}

// text parses an argument in quotation marks.
func (p *parser) text() string {
	text, ok := p.quoted()
	if !ok {
		p.expected("text-expected")
	}
	return text
}

// count parses an argument that is a small whole number.
func (p *parser) count() int {
	n, err := strconv.Atoi(p.peekWord())
	if err != nil || n < 1 || n > 99 {
		p.expected("number-expected")
		return 1
	}
	p.word()
	return n
}

func capitalize(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	return string(unicode.ToUpper(first)) + s[size:]
}

func digest(s string) string {
	sum := sha256.Sum256([]byte(s))
	return hex.EncodeToString(sum[:8])
}

// withoutRole drops the parenthesis that ends "Vera Cano, Luis (asesor)".
func withoutRole(s string) string {
	if open := strings.LastIndex(s, " ("); open > 0 && strings.HasSuffix(s, ")") {
		return s[:open]
	}
	return s
}

// role returns what withoutRole drops, less the parentheses.
func role(s string) string {
	if name := withoutRole(s); name != s {
		return s[len(name)+len(" (") : len(s)-len(")")]
	}
	return ""
}

func dayBefore(s string) string {
	day, err := time.Parse(time.DateOnly, s)
	if err != nil {
		return ""
	}
	return day.AddDate(0, 0, -1).Format(time.DateOnly)
}

func sortValues(values []value) []value {
	slices.SortStableFunc(values, func(a, b value) int { return strings.Compare(clean.Fold(a.text), clean.Fold(b.text)) })
	return values
}

func parsePad(p *parser) step {
	width := p.count()
	return plain(func(s string) string { return strings.Repeat("0", max(0, width-len(s))) + s })(p)
}

func parseThesisNote(p *parser) step {
	parts := map[string]func(clean.ThesisNote) string{
		"kind":        func(n clean.ThesisNote) string { return n.Kind },
		"level":       func(n clean.ThesisNote) string { return n.Level },
		"degree":      func(n clean.ThesisNote) string { return n.Degree },
		"institution": func(n clean.ThesisNote) string { return n.Institution },
		"school":      func(n clean.ThesisNote) string { return n.School },
		"year":        func(n clean.ThesisNote) string { return n.Year },
	}
	name := strings.ToLower(p.word())
	part, ok := parts[name]
	if !ok {
		names := slices.Sorted(maps.Keys(parts))
		p.fail(problem.New("not-a-choice", name, strings.Join(names, ", ")).Suggest(name, names))
	}
	return slow(func(s string) string { return part(clean.ParseThesisNote(s)) })(p)
}

func parseExcept(p *parser) step {
	l := p.list()
	return each(valueFunc(func(m *Mapper, v *value) string {
		if l.find(m, v.text) >= 0 {
			return ""
		}
		return v.text
	}))(p)
}

func parseReplace(p *parser) step {
	old := p.text()
	p.keyword("with")
	r := replacement{old, p.text()}
	if old == "" {
		p.expected("operand-expected")
	}
	return each(r)(p)
}

type replacement struct{ old, new string }

func (r replacement) rewrite(_ *Mapper, v *value) string {
	return strings.TrimSpace(strings.ReplaceAll(v.text, r.old, r.new))
}

// parseExtract keeps what a pattern matches, or its first group if it has one.
func parseExtract(p *parser) step {
	re := p.pattern(";")
	return plain(func(s string) string {
		if match := re.FindStringSubmatch(s); match != nil {
			return strings.TrimSpace(match[min(1, len(match)-1)])
		}
		return ""
	})(p)
}

func parseSubstitute(p *parser) step {
	re := p.pattern(`;"`)
	p.keyword("with")
	replacement := p.text()
	return plain(func(s string) string { return strings.TrimSpace(re.ReplaceAllString(s, replacement)) })(p)
}

func parseSplit(p *parser) step {
	separator := p.text()
	if separator == "" {
		p.expected("operand-expected")
	}
	split := func(_ *Mapper, v *value) []string { return strings.Split(v.text, separator) }
	return &splitStep{split: split, separator: separator}
}

// parseSplitEvery parts codes that were run together, as in "spaeng".
func parseSplitEvery(p *parser) step {
	width := p.count()
	return splitter(func(_ *Mapper, v *value) []string {
		var pieces []string
		for word := range strings.FieldsFuncSeq(v.text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			letters := []rune(word)
			if len(letters)%width != 0 { // a word, not codes
				pieces = append(pieces, word)
				continue
			}
			for piece := range slices.Chunk(letters, width) {
				pieces = append(pieces, string(piece))
			}
		}
		return pieces
	})
}

func parseJoin(p *parser) step {
	s := &joinStep{separator: p.text()}
	var ok bool
	if s.beforeLast, ok = p.quoted(); !ok {
		s.beforeLast = s.separator
	}
	return s
}
