package workbench

import (
	"context"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/clean"
)

const listPage = 50

type listQuestion struct {
	question
	Search  string `json:"search"`
	Finding string `json:"finding"` // a code
	Outcome string `json:"outcome"`
	Without string `json:"without"` // a field that the records lack
	Page    int    `json:"page"`
}

func (q *listQuestion) admits(b *brief) bool {
	has := func(f fieldPrint) bool { return f.name.Value() == q.Without }
	return (q.Finding == "" || slices.Contains(b.codes, q.Finding)) &&
		(q.Outcome == "" || q.Outcome == outcomeNames[b.outcome]) &&
		(q.Without == "" || b.outcome == output.Added && !slices.ContainsFunc(b.fields, has))
}

// A page is one page of a longer list.
type page[T any] struct {
	Total   int `json:"total"`
	Page    int `json:"page"` // from 0
	Size    int `json:"size"`
	Entries []T `json:"entries"`
}

// pageOf shows the records of one page, which is the last if number is past it.
func pageOf[T any](records []int, number, size int, show func(index int) T) page[T] {
	p := page[T]{Total: len(records), Page: max(0, min(number, (len(records)-1)/size)), Size: size, Entries: []T{}}
	for _, index := range records[p.Page*size : min(len(records), (p.Page+1)*size)] {
		p.Entries = append(p.Entries, show(index))
	}
	return p
}

// list gives the records that have every word searched for, in any field.
func (w *Workbench) list(ctx context.Context, q listQuestion) (page[entry], error) {
	t, s, err := w.consider(q.question)
	if err != nil {
		return page[entry]{}, err
	}
	v, err := w.survey(ctx, t, s)
	if err != nil {
		return page[entry]{}, err
	}
	words := strings.Fields(q.Search)
	for i, word := range words {
		words[i] = clean.Fold(word)
	}
	var found []int
	for i := range v.briefs {
		b := &v.briefs[i]
		lacks := func(word string) bool {
			return !strings.Contains(s.texts()[i], word) && !strings.EqualFold(b.key, word)
		}
		if q.admits(b) && !slices.ContainsFunc(words, lacks) {
			found = append(found, i)
		}
	}
	return pageOf(found, q.Page, listPage, v.entry), nil
}
