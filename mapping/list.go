package mapping

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/sheet"
)

// termHeadings are the headings that mark a list's header and its first column.
var termHeadings = []string{"term", "termino", "name", "nombre"}

// A list is a look-up list: terms, and beside each the values that it stands for.
type list struct {
	*sheet.Sheet
	name       string
	termColumn int
	terms      map[string]int      // the row of each folded term
	phrases    map[string][]phrase // the terms by their first word, in the order of their rows
	written    []term              // in the order of their rows

	hasOpenings bool // some term is marked with ^
}

type term struct {
	folded  string
	atStart bool
	row     int
}

// A phrase is a term as search looks for it.
type phrase struct {
	words   []byte // each followed by a space
	atStart bool
	row     int
}

// list parses the name of a list, and reads the list if it is the first to ask.
func (p *parser) list() *list {
	name, quoted := p.quoted()
	if !quoted {
		p.skipSpaces()
		end := strings.Index(strings.ToLower(p.rest), ".csv")
		if end < 0 || end+4 > len(p.rest) {
			name = p.bare(";}")
		} else {
			name, p.rest = p.rest[:end+4], p.rest[end+4:]
		}
	}
	if name == "" {
		p.expected("list-expected")
		return &list{Sheet: &sheet.Sheet{}}
	}
	l, err := p.openList(name)
	if err != nil {
		p.fail(err)
		return &list{Sheet: &sheet.Sheet{}}
	}
	return l
}

func (p *parser) openList(name string) (*list, error) {
	open := p.options.OpenList
	if p.rule == nil {
		open = p.options.OpenFilterList
	} else if l := p.lists[name]; l != nil {
		return l, nil
	}
	path, data, err := open(name)
	if err != nil {
		return nil, err
	}
	s, err := sheet.ReadList(path, data, termHeadings...)
	if err != nil {
		return nil, err
	}
	p.lists[name] = newList(name, s)
	return p.lists[name], nil
}

func newList(name string, s *sheet.Sheet) *list {
	l := &list{Sheet: s, name: name, terms: map[string]int{}, phrases: map[string][]phrase{}}
	l.termColumn = max(0, slices.IndexFunc(s.Columns, func(c string) bool { return slices.Contains(termHeadings, c) }))
	for i, row := range s.Rows {
		if len(s.Columns) < 2 && len(row.Cells) > 1 {
			// A list of names typed by hand has commas that separate no columns.
			l.add(strings.Join(row.Cells, ", "), i)
			if len(s.Columns) == 1 {
				continue
			}
		}
		l.add(row.At(l.termColumn), i)
	}
	return l
}

func (l *list) add(text string, row int) {
	text, atStart := strings.CutPrefix(text, "^")
	l.hasOpenings = l.hasOpenings || atStart
	folded := clean.Fold(text)
	if folded != "" {
		l.written = append(l.written, term{folded, atStart, row})
	}
	if _, earlier := l.terms[folded]; !earlier && folded != "" {
		l.terms[folded] = row
	}
	if words := appendWords(nil, []byte(folded)); len(words) > 0 {
		first := string(words[:bytes.IndexByte(words, ' ')])
		l.phrases[first] = append(l.phrases[first], phrase{words, atStart, row})
	}
}

// find returns the row whose term is the text, or -1.
func (l *list) find(m *Mapper, text string) int {
	if row, ok := l.terms[string(m.fold(text))]; ok {
		return row
	}
	return -1
}

// opening returns the first row whose term is marked with ^ and opens the text, or -1.
func (l *list) opening(m *Mapper, text string) int {
	m.words = appendWords(m.words[:0], m.fold(text))
	first, _, _ := bytes.Cut(m.words, []byte(" "))
	for _, p := range l.phrases[string(first)] {
		if p.atStart && bytes.HasPrefix(m.words, p.words) {
			return p.row
		}
	}
	return -1
}

// search returns the first row whose term stands among the words of the
// text, or opens it; or -1.
func (l *list) search(m *Mapper, text string, atStart bool) int {
	if atStart && !l.mayOpen(m, text) {
		return -1
	}
	m.words = appendWords(m.words[:0], m.fold(text))
	best := -1
	for rest := m.words; len(rest) > 0; {
		end := bytes.IndexByte(rest, ' ')
		for _, p := range l.phrases[string(rest[:end])] {
			if (best < 0 || p.row < best) && (!p.atStart || len(rest) == len(m.words)) && bytes.HasPrefix(rest, p.words) {
				best = p.row
			}
		}
		if atStart {
			break
		}
		rest = rest[end+1:]
	}
	return best
}

// mayOpen looks only at the first word of a text, which may be long, to tell
// whether a term can open it.
func (l *list) mayOpen(m *Mapper, text string) bool {
	first, _, _ := strings.Cut(text, " ")
	m.words = appendWords(m.words[:0], m.fold(first))
	end := bytes.IndexByte(m.words, ' ')
	return end < 0 || l.phrases[string(m.words[:end])] != nil
}

// appendWords appends the runs of letters and digits in text, each followed by a space.
func appendWords(dst, text []byte) []byte {
	inWord := false
	for len(text) > 0 {
		r, size := rune(text[0]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(text)
		}
		switch {
		case isLetter(r) || isDigit(r):
			dst, inWord = append(dst, text[0]), true
		case r >= utf8.RuneSelf && unicode.IsLetter(r):
			dst, inWord = append(dst, text[:size]...), true
		case inWord:
			dst, inWord = append(dst, ' '), false
		}
		text = text[size:]
	}
	if inWord {
		dst = append(dst, ' ')
	}
	return dst
}

// column returns what each row of the list gives under a heading. With no
// heading that is the second column or, where its cell is empty, the term.
func (l *list) column(heading string) ([]string, error) {
	position := l.Column(clean.Fold(heading))
	if heading == "" {
		if position = max(l.Column("value"), l.Column("valor")); position < 0 {
			position = l.termColumn + 1
		}
	} else if position < 0 {
		return nil, problem.New("list-column-missing", l.name, heading).Suggest(heading, l.Columns)
	}
	texts := make([]string, len(l.Rows))
	for i, row := range l.Rows {
		if texts[i] = row.At(position); texts[i] == "" && heading == "" {
			texts[i] = strings.TrimPrefix(row.At(l.termColumn), "^")
		}
		texts[i], _ = clean.Repair(texts[i])
	}
	return texts, nil
}

// A lookupStep puts in place of a text what a list gives for it.
type lookupStep struct {
	list     *list
	gives    []string
	search   bool // look among the words, not at the whole text
	keep     bool // leave a text that the list lacks as it is
	reported bool // a miss is counted
	memo     int
}

func (p *parser) lookup(search bool) rewriter {
	s := &lookupStep{list: p.list(), search: search, memo: p.newMemo()}
	var heading string
	if !p.seesKeyword("or") {
		heading = p.word()
	}
	s.keep = p.keyword("or keep")
	s.reported = p.placeholders == 0 && p.rule != nil && !p.rule.quiet
	var err error
	if s.gives, err = s.list.column(heading); err != nil {
		p.fail(err)
	}
	return s
}

func (s *lookupStep) rewrite(m *Mapper, v *value) string {
	if memo := m.recall(s, s.memo, v.text, v.known); memo.ok {
		v.known = memo.known
		return memo.result
	}
	if s.reported {
		m.misses = append(m.misses, miss{m.rule, s, v.text})
	}
	if s.keep {
		return v.text
	}
	return ""
}

func (s *lookupStep) ask(m *Mapper, text string) (given string, ok bool) {
	var row int
	if s.search {
		row = s.list.search(m, text, false)
	} else if row = s.list.find(m, text); row < 0 && s.list.hasOpenings {
		row = s.list.opening(m, text)
	}
	if row < 0 {
		return "", false
	}
	return s.gives[row], true
}

// A miss is a text that a list lacked.
type miss struct {
	rule *rule
	step *lookupStep
	text string
}
