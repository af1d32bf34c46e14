package loader

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// A claim is what an exported item says about its record.
type claim struct {
	key         string
	url, number string // of the full text
	doubt       error
}

var (
	tesiunamKey = regexp.MustCompile(`\bTES01\d{9}\b`)
	// alephLink matches the address of a record in TESIUNAM's Aleph.
	alephLink = regexp.MustCompile(`(?i)^https?://\S*(?:TES01\S*doc_number=(\d{1,9})\b|doc_number=(\d{1,9})\b\S*TES01)`)
)

func claimOf(e *dspace.Exported) claim {
	var c claim
	var certain, others, numbers []string
	for _, v := range e.Values {
		// A link in any other field is to some other work.
		if v.Field != dc.KeyField && !strings.Contains(v.Field, ".identifier") && !strings.Contains(v.Field, ".source") {
			continue
		}
		isLink := strings.HasPrefix(v.Text, "http")
		number := fulltext.Thesis{URL: v.Text}.Number()
		if m := alephLink.FindStringSubmatch(v.Text); m != nil {
			certain = append(certain, fmt.Sprintf("TES01%09s", m[1]+m[2]))
		} else if key := tesiunamKey.FindString(v.Text); key != "" {
			certain = append(certain, key)
		} else if isLink && number != "" && !strings.HasSuffix(v.Text, e.Handle) {
			c.url, c.number = v.Text, number
			if !slices.Contains(numbers, number) {
				numbers = append(numbers, number)
			}
		} else if v.Field == dc.KeyField && !isLink {
			others = append(others, v.Text)
		}
	}
	if len(certain) == 0 {
		certain = others
	}
	slices.Sort(certain)
	switch certain = slices.Compact(certain); {
	case len(certain) == 1:
		c.key = certain[0]
	case len(numbers) > 1:
		c.url, c.number, c.doubt = "", "", fmt.Errorf("it links to several theses: %s", strings.Join(numbers, ", "))
	case len(certain) > 1 && (c.url == "" || tesiunamKey.MatchString(certain[0])):
		c.url, c.number, c.doubt = "", "", fmt.Errorf("it has several keys: %s", strings.Join(certain, ", "))
	case c.url == "":
		c.doubt = errors.New("it has neither a key nor a link to a thesis")
	}
	return c
}
