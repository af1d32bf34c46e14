package profile

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/problem"
)

const dateSyntax = "date"

// parseSyntax returns the test for a cell of the syntax column, or nil for an empty one.
func parseSyntax(text string) (func(string) bool, error) {
	if rest, ok := strings.CutPrefix(text, "starts with "); ok {
		openings := betweenBars(rest)
		return func(s string) bool {
			return slices.ContainsFunc(openings, func(opening string) bool { return strings.HasPrefix(s, opening) })
		}, nil
	}
	if pattern, ok := strings.CutPrefix(text, "matches "); ok {
		re, err := regexp.Compile(pattern)
		if err != nil {
			return nil, problem.New("pattern-malformed", pattern, err.Error())
		}
		return re.MatchString, nil
	}
	finders := map[string]func(string) string{"url": clean.URL, "isbn": clean.ISBN, "issn": clean.ISSN, "doi": clean.DOI}
	switch find := finders[text]; {
	case text == "":
		return nil, nil
	case text == dateSyntax:
		return isDate, nil
	case find != nil:
		return func(s string) bool { return find(s) != "" }, nil
	}
	return nil, notAChoice(text, []string{dateSyntax, "url", "isbn", "issn", "doi", "starts with TEXT", "matches PATTERN"})
}

// isDate reports whether s is YYYY, YYYY-MM or YYYY-MM-DD.
func isDate(s string) bool {
	if len(s) == 4 {
		return strings.Trim(s, "0123456789") == ""
	}
	if len(s) != 7 && len(s) != 10 {
		return false
	}
	_, err := time.Parse(time.DateOnly[:len(s)], s)
	return err == nil
}
