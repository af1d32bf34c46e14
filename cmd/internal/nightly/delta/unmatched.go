package delta

import (
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/dspace/ledger"
)

// ProvisionalKey names an adopted item that has no key of its own, or claims one
// that another item has too.
func ProvisionalKey(claimed, handle string) string { return claimed + "@" + handle }

// Unmatched indexes the adopted items that no record has matched yet. The zero
// value is empty.
type Unmatched struct {
	// The number in a URL is the same whichever of the library's servers it names.
	byNumber, byClaim map[string][]string
}

// Add notes an item, if it is adopted and unmatched.
func (u *Unmatched) Add(item *ledger.Item) {
	if standingOf(item) != unmatched {
		return
	}
	if u.byNumber == nil {
		u.byNumber, u.byClaim = map[string][]string{}, map[string][]string{}
	}
	if number := (fulltext.Thesis{URL: item.URL}).Number(); number != "" {
		u.byNumber[number] = append(u.byNumber[number], item.Key)
	}
	if claimed, ok := strings.CutSuffix(item.Key, ProvisionalKey("", item.Handle)); ok && claimed != "" {
		u.byClaim[claimed] = append(u.byClaim[claimed], item.Key)
	}
}

// Like returns the keys of those that claim a record's key or link to its thesis.
func (u *Unmatched) Like(key, url string) []string {
	keys := slices.Concat(u.byClaim[key], u.byNumber[fulltext.Thesis{URL: url}.Number()])
	slices.Sort(keys)
	return slices.Compact(keys)
}
