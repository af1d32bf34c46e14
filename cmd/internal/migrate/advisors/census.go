// Package advisors counts the advisors of a run, and points out the spellings
// that may be one person's, for a librarian to confirm.
package advisors

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"marc2dspace/mapping/clean"
)

// A Census counts spellings. The zero value is ready to use.
type Census struct {
	index     map[string]int32
	spellings []spelling
}

type spelling struct {
	name  string
	count int
	// Worked out as each is met, since at the end of a run only one core has work.
	folded, sound string
}

// An Advisor is one spelling of a name.
type Advisor struct {
	Name  string
	Count int // of items
	// Likely are the spellings that are shorter or rarer forms of this one,
	// the commonest first. They are a guess.
	Likely []string
}

// mostLikely bounds the variants offered for one name.
const mostLikely = 12

// Add counts the advisors of one item.
func (c *Census) Add(names []string) {
	for _, name := range names {
		at, known := c.index[name]
		if !known {
			if c.index == nil {
				c.index = map[string]int32{}
			}
			name = strings.Clone(name) // else it keeps its whole record in memory
			folded := clean.Fold(name)
			at = int32(len(c.spellings))
			c.index[name], c.spellings = at, append(c.spellings, spelling{name: name, folded: folded, sound: soundOf(folded)})
		}
		c.spellings[at].count++
	}
}

// Len returns the number of spellings.
func (c *Census) Len() int { return len(c.spellings) }

// All ends the census, and gives its spellings in alphabetical order. Names are
// never compared in pairs: each looks up the few shorter forms that it could have.
func (c *Census) All() iter.Seq[Advisor] {
	all := c.spellings
	c.index = nil
	slices.SortFunc(all, func(a, b spelling) int {
		return cmp.Or(strings.Compare(a.folded, b.folded), strings.Compare(a.name, b.name))
	})
	alike := make(map[string][]*spelling, len(all))
	for i := range all {
		s := &all[i]
		alike[s.sound] = append(alike[s.sound], s)
	}
	for _, group := range alike {
		slices.SortFunc(group, commonestFirst)
	}
	return func(yield func(Advisor) bool) {
		for i := range all {
			if !yield(Advisor{all[i].name, all[i].count, likelyVariants(&all[i], alike)}) {
				return
			}
		}
	}
}

// commonestFirst breaks a tie in favour of the spelling that has its accents.
func commonestFirst(a, b *spelling) int {
	return cmp.Or(b.count-a.count, len(b.name)-len(a.name), strings.Compare(a.name, b.name))
}

// likelyVariants has something to offer only for the commonest of the
// spellings that sound alike, so that a person is proposed once.
func likelyVariants(s *spelling, alike map[string][]*spelling) []string {
	group := alike[s.sound]
	if group[0] != s || s.sound == "" {
		return nil
	}
	found := slices.Clone(group[1:])
	for form := range shorterForms(s.sound) {
		if others := alike[string(form)]; others != nil && others[0] != s {
			found = append(found, others[:min(mostLikely, len(others))]...)
		}
	}
	slices.SortFunc(found, commonestFirst)
	found = slices.Compact(found)
	var names []string
	for _, variant := range found[:min(mostLikely, len(found))] {
		names = append(names, variant.name)
	}
	return names
}
