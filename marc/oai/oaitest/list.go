package oaitest

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A window is the part of a list that one request asks for. Its token holds
// all of it, with slashes and colons as Koha's does, and never expires.
type window struct {
	prefix, from, until, set string
	next                     int // the rank of the first record
}

func (w window) token() string {
	return fmt.Sprintf("%s/%s/%s/%s/%d", w.prefix, w.from, w.until, w.set, w.next)
}

// readWindow returns the window asked for, or an error code.
func readWindow(args url.Values) (window, string) {
	if !args.Has("resumptionToken") {
		return window{prefix: args.Get("metadataPrefix"), from: args.Get("from"), until: args.Get("until"), set: args.Get("set")}, ""
	}
	if len(args) != 2 {
		return window{}, "badArgument"
	}
	parts := strings.Split(args.Get("resumptionToken"), "/")
	next, err := strconv.Atoi(parts[len(parts)-1])
	if err != nil || len(parts) != 5 {
		return window{}, "badResumptionToken"
	}
	return window{parts[0], parts[1], parts[2], parts[3], next}, ""
}

func (s *Server) accepts(w window) bool {
	for _, date := range []string{w.from, w.until} {
		_, notDay := time.Parse(days, date)
		_, notSecond := time.Parse(seconds, date)
		if date != "" && notDay != nil && (notSecond != nil || s.options.Days) {
			return false
		}
	}
	return w.prefix != "" && (w.from == "" || w.until == "" || len(w.from) == len(w.until) && w.from <= w.until)
}

// rank is a record's place in a list. Paging by it, and not by position,
// skips nothing when the catalogue changes between two pages.
func (s *Server) rank(r record) int {
	if s.options.Koha && !r.deleted {
		return r.number + 1<<30
	}
	return r.number
}

func (s *Server) listRecords(args url.Values) string {
	w, code := readWindow(args)
	switch {
	case code != "":
		return refusal(code)
	case w.set != "" && len(s.sets) == 0 && !s.options.Koha:
		return refusal("noSetHierarchy")
	case !s.accepts(w):
		return refusal("badArgument")
	case w.prefix != s.prefix():
		return refusal("cannotDisseminateFormat")
	}
	var rest []record
	size := 0
	for _, r := range s.records {
		if date := r.datestamp.Format(seconds); date >= w.from && date[:len(w.until)] <= w.until && s.inSet(r, w.set) {
			if size++; s.rank(r) >= w.next {
				rest = append(rest, r)
			}
		}
	}
	if len(rest) == 0 {
		return refusal("noRecordsMatch")
	}
	slices.SortFunc(rest, func(a, b record) int { return cmp.Compare(s.rank(a), s.rank(b)) })

	var page strings.Builder
	for _, r := range rest[:min(len(rest), s.options.PageSize)] {
		page.WriteString(s.element(r))
	}
	token := ""
	if len(rest) > s.options.PageSize {
		w.next = s.rank(rest[s.options.PageSize])
		token = w.token()
	}
	if s.options.Koha && token != "" {
		fmt.Fprintf(&page, "<resumptionToken>%s</resumptionToken>", token)
	} else if !s.options.Koha && size > s.options.PageSize {
		fmt.Fprintf(&page, `<resumptionToken completeListSize="%d">%s</resumptionToken>`, size, token)
	}
	return "<ListRecords>\n" + page.String() + "</ListRecords>"
}

func (s *Server) element(r record) string {
	layout := seconds
	if s.options.Days {
		layout = days
	}
	header := fmt.Sprintf("<identifier>%s</identifier><datestamp>%s</datestamp>", s.Identifier(r.number), r.datestamp.Format(layout))
	if r.deleted {
		return `<record><header status="deleted">` + header + "</header></record>\n"
	}
	return "<record><header>" + header + "</header><metadata>" + r.marcXML + "</metadata></record>\n"
}
