package site

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/nightly/custody"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// A Held is what DSpace holds of a thesis. Its Err wraps repository.ErrNotFound
// if that is nothing.
type Held struct {
	repository.Item
	// Refound says that it was found by its key, the ledger's handle being of no use.
	Refound bool
	// Doubles are further items of the same thesis, if they were sought.
	Doubles []repository.Item
}

var (
	errOtherItem = errors.New("in this DSpace that handle is another item's; is it the repository that the ledger describes?")
	errAmbiguous = errors.New("several items in DSpace have this key")
)

// A Query is a thesis to look for.
type Query struct {
	*ledger.Item        // its Handle may be empty
	NewKey       string // a key that DSpace may have for it already; may be empty
	Doubles      bool   // seek them too
}

// Locate reads each thesis by its handle or, where that fails, finds it by key.
// The items have at least the values of fields.
func (s *Site) Locate(ctx context.Context, queries []Query, fields []string) ([]Held, error) {
	if len(queries) == 0 {
		return nil, nil
	}
	repo, err := s.Repository(ctx)
	if err != nil {
		return nil, err
	}
	fields = slices.Concat(fields, []string{dc.TitleField, "dc.creator", "dc.contributor.author"})
	var handles, keys []string
	for _, q := range queries {
		if q.Handle != "" {
			handles = append(handles, q.Handle)
		}
	}
	read, err := repo.Read(ctx, handles, fields)
	if err != nil {
		return nil, err
	}
	held := make([]Held, len(queries))
	for i, q := range queries {
		if held[i].Err = repository.ErrNotFound; q.Handle != "" {
			held[i].Item, read = read[0], read[1:]
		}
		if held[i].Err == nil && !q.Is(&held[i].Item) {
			held[i].Item = repository.Item{Err: repository.ErrNotFound} // handles are given again after a restore
			if repo.Traits().Blind {
				held[i].Err = errOtherItem
			}
		}
		if errors.Is(held[i].Err, repository.ErrNotFound) || q.Doubles && !repo.Traits().Blind {
			keys = append(keys, q.keys()...)
		}
	}
	return held, s.seek(ctx, keys, queries, held, fields)
}

func (q Query) keys() []string {
	if q.NewKey == "" || q.NewKey == q.Key {
		return []string{q.Key}
	}
	return []string{q.Key, q.NewKey}
}

// Is reports whether an item bears the thesis's mark: its UUID, its key, or an
// address that it had when it was adopted.
func (q Query) Is(held *repository.Item) bool {
	if q.UUID != "" && slices.ContainsFunc(held.Versions(), func(v repository.Item) bool { return v.UUID == q.UUID }) {
		return true
	}
	return slices.ContainsFunc(held.Values, func(v dc.Value) bool {
		isOurs := func(ours dc.Value) bool { return ours.Text == v.Text }
		// The address of a handle proves nothing where the UUID says otherwise.
		mayTell := strings.HasPrefix(v.Field, "dc.identifier") && (q.UUID == "" || held.UUID == "")
		return slices.Contains(q.keys(), v.Text) || mayTell && slices.ContainsFunc(q.Values, isOurs)
	})
}

// seek reads the items that hold the keys, and gives each to its thesis.
func (s *Site) seek(ctx context.Context, keys []string, queries []Query, held []Held, fields []string) error {
	entries, err := s.entriesOf(ctx, keys)
	if err != nil {
		return err
	}
	byKey := map[string]int{}
	for i, q := range queries {
		for _, key := range q.keys() {
			byKey[key] = i
		}
	}
	var handles []string
	var owners []int
	for _, e := range entries {
		i := byKey[e.Key]
		if e.Handle == "" {
			held[i].Err = errAmbiguous
		} else if !slices.ContainsFunc(held[i].Versions(), func(v repository.Item) bool { return v.Handle == e.Handle }) {
			handles, owners = append(handles, e.Handle), append(owners, i)
		}
	}
	candidates, err := s.repo.Read(ctx, handles, fields)
	for n := 0; err == nil && n < len(candidates); n++ {
		err = s.consider(ctx, queries[owners[n]], &held[owners[n]], candidates[n])
	}
	return err
}

// An otherWorkError is an item of the theses' own that has a thesis's key, and
// plainly is not that thesis. To change it would lose one, and to add would
// leave two items with one key.
type otherWorkError struct{ handle, title string }

func (e otherWorkError) Error() string {
	return fmt.Sprintf("DSpace has another work with this key, %s %q; correct the key in one of the two", e.handle, e.title)
}

func (s *Site) consider(ctx context.Context, q Query, held *Held, candidate repository.Item) error {
	same := func(it repository.Item) bool { return it.UUID == candidate.UUID && it.UUID != "" }
	_, rival := errors.AsType[otherWorkError](held.Err)
	sought := rival || errors.Is(held.Err, repository.ErrNotFound)
	if errors.Is(candidate.Err, repository.ErrNotFound) || same(held.Item) || slices.ContainsFunc(held.Doubles, same) {
		return nil
	} else if candidate.Err != nil {
		if sought {
			held.Err = candidate.Err
		}
		return nil
	}
	covered, err := s.Covers(ctx, candidate.Collection)
	title, author, _ := custody.Facts(&candidate)
	switch alike := q.resembles(&candidate); {
	case err != nil || !alike && !covered:
	case !alike && title != "" && author != "" && q.Title != "" && q.Author != "":
		if sought {
			held.Err = otherWorkError{candidate.Handle, title}
		}
	case sought:
		held.Item, held.Refound = candidate, true
	case held.Withdrawn && !candidate.Withdrawn && (held.Refound || q.State == ledger.Live && !q.Doubt.State):
		// Of two, a curator has kept this one.
		held.Item, held.Refound, held.Doubles = candidate, true, append(held.Doubles, held.Item)
	default:
		held.Doubles = append(held.Doubles, candidate)
	}
	return err
}

// resembles reports whether an item has the thesis's title, author or link.
func (q Query) resembles(held *repository.Item) bool {
	title, author, _ := custody.Facts(held)
	alike := func(a, b string) bool { return a != "" && ledger.Work("", a, "") == ledger.Work("", b, "") }
	return alike(q.Title, title) || alike(q.Author, author) ||
		q.URL != "" && slices.ContainsFunc(held.Values, func(v dc.Value) bool { return v.Text == q.URL })
}

// Save writes an item to the ledger. Any other that has its handle loses it, and
// will be sought by key: DSpace gives handles again once a backup is restored.
func Save(l *ledger.Ledger, tx ledger.Tx, item *ledger.Item, formerKey string) error {
	owners, err := l.Keys(ledger.ByHandle, item.Handle)
	if err == nil && len(owners) > 0 && owners[0] != item.Key && owners[0] != formerKey {
		var other *ledger.Item
		if other, err = l.Find(owners[0]); err == nil {
			other.Handle = ""
			err = tx.Save(other)
		}
	}
	if err != nil {
		return err
	}
	return tx.Save(item)
}
