package oaitest

import (
	"fmt"
	"html"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// PutSet adds or replaces a set that holds the records with these numbers.
func (s *Server) PutSet(spec string, numbers ...int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sets[spec] = slices.Clone(numbers)
}

// inSet reports whether a record is in a set, "" being the whole catalogue.
// A set holds those below it in the hierarchy, except in Koha.
func (s *Server) inSet(r record, asked string) bool {
	for spec, numbers := range s.sets {
		if (spec == asked || !s.options.Koha && strings.HasPrefix(spec, asked+":")) && slices.Contains(numbers, r.number) {
			return true
		}
	}
	return asked == ""
}

func (s *Server) listSets(args url.Values) string {
	if len(s.sets) == 0 && !s.options.Koha {
		return refusal("noSetHierarchy")
	}
	specs, from := slices.Sorted(maps.Keys(s.sets)), 0
	if args.Has("resumptionToken") {
		var err error
		if from, err = strconv.Atoi(args.Get("resumptionToken")); err != nil || from < 0 || from > len(specs) {
			return refusal("badResumptionToken")
		}
	}
	to := min(from+s.options.PageSize, len(specs))
	var page strings.Builder
	for _, spec := range specs[from:to] {
		fmt.Fprintf(&page, "<set><setSpec>%s</setSpec><setName>Conjunto %[1]s</setName></set>\n", html.EscapeString(spec))
	}
	// Koha puts a token on every page that has a set, so its last page is empty.
	if to < len(specs) || s.options.Koha && from < to {
		fmt.Fprintf(&page, "<resumptionToken>%d</resumptionToken>", to)
	}
	return "<ListSets>\n" + page.String() + "</ListSets>"
}
