package site

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/repository"
)

// A found is the answer about a collection, which a run asks only once.
type found struct {
	repository.Collection
	err error
}

// A CollectionError is a collection that cannot be had, though DSpace answers.
type CollectionError struct{ error }

func (e CollectionError) Unwrap() error { return e.error }

// Names reports whether an item with this fact.collection has somewhere to go.
func (s *Site) Names(collection string) bool {
	return output.IsHandle(collection) || len(output.CollectionPath(collection)) > 0 || s.Collection != ""
}

// Find returns the collection that a fact.collection stands for. It makes one
// that is named and missing, unless the site is read only.
func (s *Site) Find(ctx context.Context, collection string) (repository.Collection, error) {
	at := repository.Place{Handle: s.Community, Path: output.CollectionPath(collection), Make: !s.ReadOnly}
	switch {
	case output.IsHandle(collection):
		at.Handle = collection
	case len(at.Path) == 0 && s.Collection == "":
		return repository.Collection{}, CollectionError{errors.New("it names no collection, and --collection is not given")}
	case len(at.Path) == 0:
		at.Handle, collection = s.Collection, s.Collection
	case s.Community == "":
		return repository.Collection{}, CollectionError{fmt.Errorf("its collection is %q, which needs --community", collection)}
	}
	answer, known := s.collections[collection]
	if !known {
		repo, err := s.Repository(ctx)
		if err != nil {
			return repository.Collection{}, err
		}
		if answer.Collection, answer.err = repo.Collection(ctx, at); ctx.Err() != nil {
			return repository.Collection{}, context.Cause(ctx)
		} else if answer.err != nil {
			answer.err = CollectionError{fmt.Errorf("the collection %q: %w", collection, answer.err)}
		}
		if s.collections == nil {
			s.collections = map[string]found{}
		}
		s.collections[collection] = answer
	}
	return answer.Collection, answer.err
}

// Covers reports whether a collection is one that the catalogue's theses go to.
// Elsewhere in the repository, a number that equals a key is likelier to be chance.
func (s *Site) Covers(ctx context.Context, handle string) (bool, error) {
	if handle == "" || handle == s.Collection {
		return true, nil
	}
	if s.Ledger != nil && s.named == nil {
		named, err := s.Ledger.Collections()
		if err != nil {
			return false, err
		}
		s.named = append([]string{}, named...)
	}
	if slices.Contains(s.named, handle) || s.Community == "" {
		return slices.Contains(s.named, handle), nil
	}
	collection, err := s.Find(ctx, handle)
	return slices.Contains(collection.Communities, s.Community), err
}
