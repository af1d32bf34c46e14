package delta

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// all stands for every held record that no decision names.
const all = "all"

// Decisions are the user's answers about likely renumberings. The zero value
// holds every one back.
type Decisions struct {
	byKey                   map[string]*decision
	restAreSame, restAreNew bool
}

type decision struct {
	isNew     bool
	formerKey string // may be empty if only one item matches
	used      bool
}

// ParseDecisions reads the values of --accept-same, each KEY, KEY=FORMER or
// "all", and of --accept-new, each KEY or "all".
func ParseDecisions(same, asNew []string) (Decisions, error) {
	d := Decisions{byKey: map[string]*decision{}, restAreSame: slices.Contains(same, all), restAreNew: slices.Contains(asNew, all)}
	if d.restAreSame && d.restAreNew {
		return d, errors.New("--accept-same and --accept-new cannot both be all")
	}
	for _, text := range same {
		key, former, _ := strings.Cut(text, "=")
		d.byKey[key] = &decision{formerKey: former}
	}
	for _, key := range asNew {
		if earlier := d.byKey[key]; earlier != nil && !earlier.isNew {
			return d, fmt.Errorf("%s is given to both --accept-same and --accept-new", key)
		}
		d.byKey[key] = &decision{isNew: true}
	}
	delete(d.byKey, all)
	return d, nil
}

func (d Decisions) isNew(key string) bool {
	answer := d.byKey[key]
	if answer == nil || !answer.isNew {
		return false
	}
	answer.used = true
	return true
}

// isSame reports whether the user takes a record to be the thesis that has its key.
func (d Decisions) isSame(key string) bool {
	answer := d.byKey[key]
	if answer == nil || answer.isNew || answer.formerKey != "" && answer.formerKey != key {
		return answer == nil && d.restAreSame
	}
	answer.used = true
	return true
}

// formerKey returns which of the free items the user takes a key to be, or "".
func (d Decisions) formerKey(key string, free []string) string {
	answer, former := d.byKey[key], ""
	switch {
	case answer == nil && !d.restAreSame:
		return ""
	case answer != nil && answer.formerKey != "":
		if slices.Contains(free, answer.formerKey) {
			former = answer.formerKey
		}
	case len(free) == 1:
		former = free[0]
	}
	if answer != nil && former != "" {
		answer.used = true
	}
	return former
}

func (d Decisions) unused() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.byKey)), func(key string) bool { return d.byKey[key].used })
}
