package oai

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"marc2dspace/marc/oai/fetch"
)

const (
	// maxSetPages stops a list of sets that never ends.
	maxSetPages = 1000
	// maxSetsShown bounds the sets that an error names.
	maxSetsShown = 20
)

// A set is one entry of ListSets.
type set struct {
	Spec string `xml:"setSpec"`
	Name string `xml:"setName"`
}

// checkSet fails if the server lacks the set asked for. The protocol has no
// error for that: ListRecords would say noRecordsMatch, as on a quiet night.
func (h *harvest) checkSet(ctx context.Context) error {
	asked := h.request.Set
	offered, err := h.listSetsUntil(ctx, asked)
	status, answered := errors.AsType[*fetch.StatusError](err)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case answered && status.RetryAfter > 0: // the next request would be no more welcome
		return fmt.Errorf("ListSets: %w", err)
	case err != nil:
		h.warn("the server does not list its sets (%v), so the set %q is not checked", err, asked)
		return nil
	case slices.ContainsFunc(offered, func(s set) bool { return s.Spec == asked }):
		return nil
	case slices.ContainsFunc(offered, func(s set) bool { return strings.HasPrefix(s.Spec, asked+":") }):
		// By the protocol a:b implies a, but Koha knows only the sets that it
		// lists. Any other failure is left for the list itself to meet.
		if _, err := h.ask(ctx, h.request.arguments("")); !hasCode(err, "noRecordsMatch") {
			return nil
		}
	}
	return fmt.Errorf("the server has no set %q; %s", asked, adviseSet(asked, offered))
}

// listSetsUntil returns the server's sets, up to the page that has spec.
func (h *harvest) listSetsUntil(ctx context.Context, spec string) ([]set, error) {
	var sets []set
	seen := map[string]bool{}
	args := url.Values{"verb": {"ListSets"}}
	for range maxSetPages {
		page, err := h.ask(ctx, args)
		if hasCode(err, "noSetHierarchy") || len(sets) > 0 && hasCode(err, "noRecordsMatch") {
			return sets, nil // it has none, or it put a token on its last page
		} else if err != nil {
			return nil, err
		}
		before := len(sets)
		for _, s := range page.Sets {
			if s.Spec = strings.TrimSpace(s.Spec); !seen[s.Spec] {
				seen[s.Spec], sets = true, append(sets, s)
			}
		}
		token := strings.TrimSpace(page.SetsToken)
		if token == "" || seen[spec] {
			return sets, nil
		}
		if len(page.Sets) > 0 && len(sets) == before {
			return nil, errLoop
		}
		args.Set("resumptionToken", token)
	}
	return nil, fmt.Errorf("the list is longer than %d pages", maxSetPages)
}

// adviseSet names the set that was probably meant, or else those offered.
func adviseSet(asked string, offered []set) string {
	if len(offered) == 0 {
		return "it has no sets at all, so ask for none"
	}
	var specs []string
	for _, s := range offered {
		lastLevel := s.Spec[strings.LastIndex(s.Spec, ":")+1:]
		if strings.EqualFold(asked, s.Spec) || strings.EqualFold(asked, lastLevel) || strings.EqualFold(asked, strings.TrimSpace(s.Name)) {
			return fmt.Sprintf("did you mean %q?", s.Spec)
		}
		specs = append(specs, strconv.Quote(s.Spec))
	}
	if more := len(specs) - maxSetsShown; more > 0 {
		return fmt.Sprintf("it offers %s and %d more", strings.Join(specs[:maxSetsShown], ", "), more)
	}
	return "it offers " + strings.Join(specs, ", ")
}
