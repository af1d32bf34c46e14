package launchertest

import (
	"fmt"
	"slices"
	"strings"

	"marc2dspace/dspace/repository"
)

func (s *standIn) place(match func(place) bool) *place {
	if i := slices.IndexFunc(s.db.Places, match); i >= 0 {
		return &s.db.Places[i]
	}
	return nil
}

func (s *standIn) collection(handle string) (*place, error) {
	if p := s.place(func(p place) bool { return p.IsCollection && p.Handle == handle }); p != nil {
		return p, nil
	}
	return nil, fmt.Errorf("the collection %s is %w", handle, repository.ErrNotFound)
}

func (s *standIn) findCollection(at repository.Place, into *repository.Collection) error {
	handle := at.Handle
	for i, name := range at.Path {
		wanted := place{Parent: handle, Name: name, IsCollection: i == len(at.Path)-1, Readers: everyone()}
		found := s.place(func(p place) bool {
			return p.Parent == handle && strings.EqualFold(p.Name, name) && p.IsCollection == wanted.IsCollection
		})
		if found == nil && (!at.Make || s.place(func(p place) bool { return p.Handle == handle && !p.IsCollection }) == nil) {
			return fmt.Errorf("%s, under %s, is %w", name, handle, repository.ErrNotFound)
		} else if found == nil {
			wanted.Handle = s.issue()
			s.db.Places, found = append(s.db.Places, wanted), &wanted
		}
		handle = found.Handle
	}
	collection, err := s.collection(handle)
	if err != nil {
		return err
	}
	*into = repository.Collection{Handle: handle, Readers: collection.Readers}
	for p := collection; p.Parent != ""; {
		into.Communities = append(into.Communities, p.Parent)
		p = s.place(func(o place) bool { return o.Handle == p.Parent })
	}
	return save(s.dir, controlFile, s.control)
}
