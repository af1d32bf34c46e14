package mapping

import "strings"

// A glossary keeps what the table's clean-ups and tests have made of the texts
// that a Mapper has met, since a catalogue has the same roles, degrees and
// schools again and again. A value carries its entry from row to row, so that
// a text is looked up once however many rows ask about it.
type glossary struct {
	entries map[string]*entry
	memos   []memo // one for each clean-up or test that uses it
}

type entry struct {
	text    string
	answers []answer
}

// An answer is what one clean-up or test made of a text.
type answer struct {
	memo   int32
	ok     bool
	result *entry
}

// A memo is how one clean-up or test fares with the glossary.
type memo struct {
	// The last text and its answer: most often the very one that is wanted next.
	text, result string
	known        *entry // the result's
	ok           bool

	useless       bool  // its texts do not recur, as titles do not
	asked, misses int32 // in this trial
}

const (
	maxEntries   = 1 << 15
	maxEntryText = 160 // bytes
	// After each trialMisses, a memo that has not had as many answers for free gives up.
	trialMisses = 4096
)

// An asker is a clean-up or a test whose answer depends on nothing but the text.
type asker interface {
	ask(m *Mapper, text string) (result string, ok bool)
}

// recall returns the asker's memo with its answer to a text, which is worked
// out only if the text is new to the asker. known is a guess at the text's
// entry, and may be nil.
func (m *Mapper) recall(a asker, number int, text string, known *entry) *memo {
	memo := &m.memos[number]
	switch {
	case memo.text == text && text != "":
	case memo.useless || len(text) > maxEntryText:
		memo.text, memo.known = "", nil
		memo.result, memo.ok = a.ask(m, text)
	default:
		if known == nil || known.text != text {
			known = m.entry(text)
		}
		answer := m.answer(a, number, known)
		memo.text, memo.result, memo.known, memo.ok = known.text, answer.result.text, answer.result, answer.ok
	}
	memo.asked = min(memo.asked+1, 2*trialMisses)
	return memo
}

func (m *Mapper) answer(a asker, number int, e *entry) answer {
	for _, known := range e.answers {
		if int(known.memo) == number {
			return known
		}
	}
	memo := &m.memos[number]
	if memo.misses++; memo.misses == trialMisses {
		memo.useless, memo.asked, memo.misses = memo.asked < 2*trialMisses, 0, 0
	}
	result, ok := a.ask(m, e.text)
	e.answers = append(e.answers, answer{int32(number), ok, m.entry(result)})
	return e.answers[len(e.answers)-1]
}

// entry copies a new text, since a subfield's would keep its whole record in
// memory. A full glossary starts afresh.
func (g *glossary) entry(text string) *entry {
	e := g.entries[text]
	if e == nil {
		if g.entries == nil || len(g.entries) == maxEntries {
			g.entries = map[string]*entry{}
		}
		e = &entry{text: strings.Clone(text)}
		g.entries[e.text] = e
	}
	return e
}

// remembered is a textFunc that is slow enough to be worth a memo.
type remembered struct {
	f    textFunc
	memo int
}

func (r *remembered) ask(_ *Mapper, text string) (string, bool) { return r.f(text), true }

func (r *remembered) rewrite(m *Mapper, v *value) string {
	memo := m.recall(r, r.memo, v.text, v.known)
	v.known = memo.known
	return memo.result
}
