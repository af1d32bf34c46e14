package mapping

import (
	"regexp"
	"strconv"
	"strings"

	"marc2dspace/mapping/problem"
)

// The two tags that name something other than a field.
const (
	leaderTag       = "LDR"
	systemNumberTag = "SYS"
)

// sameField is the group of a selector that has no tag, such as $e: it reads
// the field that the value at hand came from.
const sameField = -1

// A selector picks data out of a record: 245 $a $b, 6XX $a, 008/35-37, 001.
type selector struct {
	tag      string // an X stands for any digit
	group    int    // where a reading lists the fields with this tag
	codes    string // empty for every subfield
	picks    codeSet
	outside  bool // it names the leader or the system number, and no field
	from, to int  // character positions; to is 0 for the whole field
}

var (
	tagSyntax       = regexp.MustCompile(`^(?:[0-9][0-9Xx]{2}|[0-9]{1,2}|[A-Z][A-Z0-9]{2}|ldr|sys)$`)
	gluedCodes      = regexp.MustCompile(`^([0-9]{3})[._-]?([a-z]+)$`)
	positionsSyntax = regexp.MustCompile(`^([0-9]{1,3})(?:-([0-9]{1,3}))?$`)
)

func (p *parser) seesSelector() bool {
	word := p.peekWord()
	return p.sees("$") || word != "" && (word[0] >= '0' && word[0] <= '9' || tagSyntax.MatchString(word) && !p.seesKeyword("not", "tag"))
}

// selectors parses selectors separated by commas.
func (p *parser) selectors() *marcSource {
	source := &marcSource{}
	for {
		source.selectors = append(source.selectors, p.selector())
		if !p.mark(",") {
			return source
		}
	}
}

func (p *parser) selector() selector {
	if p.sees("$") {
		p.useField()
		codes := p.codes()
		return selector{group: sameField, codes: codes, picks: picked(codes)}
	}
	word := p.word()
	if !tagSyntax.MatchString(word) || len(word) < 3 && p.sees("$") {
		fault := problem.New("tag-malformed", word)
		if glued := gluedCodes.FindStringSubmatch(word); glued != nil {
			fault.Suggestion = glued[1] + " $" + strings.Join(strings.Split(glued[2], ""), " $")
		}
		p.fail(fault)
		return selector{}
	}
	// A spreadsheet takes 001 for a number, and saves it as 1.
	sel := selector{tag: strings.Repeat("0", 3-len(word)) + strings.ToUpper(word)}
	if sel.tag == "000" {
		sel.tag = leaderTag
	}
	sel.group = p.table.tags.group(sel.tag)
	sel.outside = sel.tag == leaderTag || sel.tag == systemNumberTag
	fixed := sel.tag < "010" || sel.outside
	if p.mark("/") {
		if !fixed {
			p.fail(problem.New("positions-in-data-field", sel.tag))
		}
		sel.from, sel.to = p.positions()
	}
	if sel.codes = p.codes(); fixed && sel.codes != "" {
		p.fail(problem.New("subfield-in-control-field", sel.tag))
	}
	sel.picks = picked(sel.codes)
	p.draw(sel.groups())
	return sel
}

// picked returns the codes that a selector takes. With none written it takes
// the text, and leaves the numbered subfields, which hold links.
func picked(codes string) (picks codeSet) {
	if codes == "" {
		return allCodes &^ digitCodes
	}
	for _, code := range codes {
		picks |= codeBit(code)
	}
	return picks
}

// groups returns what a record must have for a selector with a tag to find anything.
func (sel *selector) groups() groupSet {
	if sel.outside {
		return everyRecord
	}
	return groupBit(sel.group)
}

func (p *parser) codes() string {
	var codes string
	for p.mark("$") {
		spaced := strings.HasPrefix(p.rest, " ")
		code := strings.ToLower(p.word())
		if spaced || len(code) != 1 || !isLetter(rune(code[0])) && !isDigit(rune(code[0])) {
			p.fail(problem.New("code-malformed", "$"+code))
		}
		codes += code
	}
	return codes
}

func (p *parser) positions() (from, to int) {
	word := p.word()
	if match := positionsSyntax.FindStringSubmatch(word); match != nil {
		from, _ = strconv.Atoi(match[1]) // digits
		last := from
		if match[2] != "" {
			last, _ = strconv.Atoi(match[2])
		}
		if last >= from {
			return from, last + 1
		}
	}
	p.fail(problem.New("positions-malformed", word))
	return 0, 0
}

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' }
func isDigit(r rune) bool  { return r >= '0' && r <= '9' }

// cut returns the selector's positions of a fixed field.
func (sel *selector) cut(text string) string {
	if sel.to == 0 {
		return text
	}
	start, position := len(text), 0
	for offset := range text {
		switch position {
		case sel.from:
			start = offset
		case sel.to:
			return text[start:offset]
		}
		position++
	}
	return text[start:]
}
