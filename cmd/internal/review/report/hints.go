package report

import (
	"slices"
	"strings"
	"unicode"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping"
	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/profile"
	"marc2dspace/marc"
)

const (
	recordsSampled   = 60  // that lack a field, for each field
	maxSampled       = 600 // records in all
	subfieldsSampled = 120 // of a record
	itemsLearnt      = 2000
)

// A sample keeps the first records that lack each mandatory field, and learns
// from the first items how each field's values begin. Once the run has told
// which subfields no row used, that is enough to guess where a value is hiding.
type sample struct {
	fields  []profile.Field
	lacking map[string][]sampledRecord // by field
	records int
	learnt  int
	openers map[opener]bool
}

// A sampledRecord is a record's subfields, by place: "592 $a".
type sampledRecord map[string]string

// An opener is a word with which a value of a field has begun.
type opener struct{ field, word string }

func newSample(fields []profile.Field) sample {
	return sample{fields: fields, lacking: map[string][]sampledRecord{}, openers: map[opener]bool{}}
}

func (s *sample) add(e *output.Entry) {
	if s.learnt < itemsLearnt {
		s.learnt++
		for _, v := range first(e.Item.Values, subfieldsSampled) {
			if key := (opener{v.Field, openingWord(v.Text)}); key.word != "" && !s.openers[key] {
				s.openers[opener{strings.Clone(key.field), strings.Clone(key.word)}] = true
			}
		}
	}
	var record sampledRecord
	for i := range e.Item.Findings {
		f := &e.Item.Findings[i]
		if f.Kind != fieldMissing && f.Kind != titleMissing || len(s.lacking[f.Place]) == recordsSampled {
			continue
		}
		if record == nil {
			if s.records == maxSampled {
				return
			}
			s.records++
			record = sampleOf(e.Record)
		}
		s.lacking[f.Place] = append(s.lacking[f.Place], record)
	}
}

func sampleOf(record *marc.Record) sampledRecord {
	sampled := sampledRecord{}
	for _, f := range record.Fields {
		for _, sub := range f.Subfields {
			if place := f.Tag + " $" + string(sub.Code); sampled[place] == "" && len(sampled) < subfieldsSampled {
				sampled[place] = keep(strings.TrimSpace(sub.Value), longText)
			}
		}
	}
	return sampled
}

// openingWord returns a text's first word, folded, if it is long enough to
// tell anything: articles, codes and numbers open all sorts of texts.
func openingWord(text string) string {
	const shortest, longest = 4, 30
	text = text[:min(len(text), longest)]
	if end := strings.IndexFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }); end >= 0 {
		text = text[:end]
	}
	if text = clean.Fold(text); len(text) < shortest {
		return ""
	}
	return text
}

// A hint is an unused subfield that seems to hold a missing mandatory value.
type hint struct {
	Field, Place string
	Example      string
	CleanUp      string // for the row to add
	Fits, Of     int    // sampled records in which it does, and all that lack the field
}

// hints returns the likeliest unused subfield for each field that has one.
func (s *sample) hints(unused []mapping.Unused) []hint {
	var hints []hint
	for i := range s.fields {
		records := s.lacking[s.fields[i].Name]
		var best hint
		for _, u := range unused {
			h, present := hint{Field: s.fields[i].Name, Place: u.Place, Of: len(records)}, 0
			for _, record := range records {
				text := record[u.Place]
				if text == "" {
					continue
				}
				present++
				if cleanUp, fits := s.fit(&s.fields[i], text); fits {
					if h.Fits++; h.Fits == 1 {
						h.Example, h.CleanUp = text, cleanUp
					}
				}
			}
			// Most of what it holds must fit, and it must help one record in five.
			if h.Fits > best.Fits && h.Fits*2 >= present && h.Fits*5 >= h.Of {
				best = h
			}
		}
		if best.Fits > 0 {
			hints = append(hints, best)
		}
	}
	return hints
}

// fit reports whether a text could be a value of a field, and after which clean-up.
func (s *sample) fit(f *profile.Field, text string) (cleanUp string, fits bool) {
	switch {
	case f.Syntax == "url":
		return "url", clean.URL(text) != ""
	case f.Syntax == "date": // a call number or a note may hold a year too, among much else
		return "year", len(text) <= len("[c1999?].") && clean.Year(text) != ""
	case f.Vocabulary != nil:
		folded := clean.Fold(text)
		return "trim", slices.ContainsFunc(f.Vocabulary, func(term string) bool { return clean.Fold(term) == folded })
	}
	return "trim", s.openers[opener{f.Name, openingWord(text)}]
}
