package launchertest

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

const backupFile = "backup.json"

// curate does in the stand-in what Curator.java does in a real DSpace, and what is
// done there with other tools.
func (s *standIn) curate(verb string, args []string) error {
	switch verb {
	case "look":
		return s.look(args[0])
	case "collection":
		var made repository.Collection
		err := s.findCollection(repository.Place{Handle: Community, Path: args[:1], Make: true}, &made)
		if collection, _ := s.collection(made.Handle); err == nil && args[1] != "" {
			collection.Readers = []repository.Policy{{Group: args[1]}}
		}
		return errors.Join(err, json.NewEncoder(os.Stdout).Encode([]string{made.Handle, Community}))
	case "filter-media":
		for i := range s.db.Items {
			s.filterMedia(&s.db.Items[i])
		}
	case "search":
		s.SearchDown = args[0] == "down"
	case "backup":
		return errors.Join(save(s.dir, backupFile, s.db), save(s.dir, "backup-"+controlFile, s.control))
	case "restore":
		var then control
		s.db = database{}
		err := errors.Join(load(s.dir, backupFile, &s.db), load(s.dir, "backup-"+controlFile, &then))
		s.Issued, s.Prefix = then.Issued, then.Prefix
		return err
	case "prefix":
		for i := range s.db.Items {
			_, suffix, _ := strings.Cut(s.db.Items[i].Handle, "/")
			s.db.Items[i].Handle, s.Prefix = args[0]+"/"+suffix, args[0]
		}
	default:
		return s.curateItem(verb, args)
	}
	return nil
}

func (s *standIn) look(key string) error {
	items := []Item{}
	for _, item := range s.find(func(it *Item) bool { return slices.Contains(it.Texts(dc.KeyField), key) }) {
		seen := *item
		seen.Files = slices.Clone(seen.Files)
		for i, file := range seen.Files {
			seen.Files[i].Public = !item.Withdrawn && slices.ContainsFunc(file.Readers, func(p repository.Policy) bool { return p.Group == repository.Anonymous && p.From == "" })
		}
		items = append(items, seen)
	}
	return json.NewEncoder(os.Stdout).Encode(items)
}

func (s *standIn) filterMedia(item *Item) {
	for _, file := range slices.Clone(item.Files) {
		if file.Bundle == dspace.OriginalBundle && item.file(file.Name+".txt") == nil && !item.Withdrawn && !item.Superseded {
			s.store(item, file.Name+".txt", "TEXT", file.Content).Readers = file.Readers
			item.index()
		}
	}
}

func (s *standIn) curateItem(verb string, args []string) error {
	item, err := s.item(args[0])
	if err != nil {
		return err
	}
	item.Modified = time.Now().UTC()
	owner, _ := s.collection(item.Collection) // an item has one
	file := item.file(args[1])
	switch {
	case verb == "withdraw" || verb == "reinstate":
		item.setWithdrawn(verb == "withdraw")
	case verb == "edit":
		return s.replace(item, args[1:2], []dc.Value{{Field: args[1], Text: args[2]}})
	case verb == "upload":
		s.store(item, args[1], dspace.OriginalBundle, args[2])
	case verb == "restrict" && file != nil:
		file.Readers = []repository.Policy{{Group: args[2], From: args[3], Type: "TYPE_CUSTOM"}}
	case verb == "remove" && file != nil:
		id := file.ID
		item.Files = slices.DeleteFunc(item.Files, func(f File) bool { return f.ID == id })
	case verb == "inherit":
		for i := range item.Files {
			item.Files[i].Readers = owner.Readers
		}
	case verb == "version":
		s.newVersion(item, owner)
	case verb == "delete":
		s.db.Items = slices.DeleteFunc(s.db.Items, func(it Item) bool { return it.Handle == args[0] })
	default:
		return exception("a curator cannot %s %q", verb, args)
	}
	return nil
}

// newVersion keeps only custom policies, as DSpace does. Before 7 they do not keep
// the collection's from being added.
func (s *standIn) newVersion(item *Item, owner *place) {
	item.History = cmp.Or(item.History, item.UUID)
	next := *item
	item.Superseded = true
	next.Values, next.Files = slices.Clone(item.Values), slices.Clone(item.Files)
	next.Handle, next.UUID = s.issue(), uuidOf(rand.Text())
	next.Values = slices.DeleteFunc(next.Values, func(v dc.Value) bool { return v.Field == "dc.identifier.uri" })
	next.Values = append(next.Values, dc.Value{Field: "dc.identifier.uri", Text: handlePrefix + next.Handle})
	for i := range next.Files {
		file := &next.Files[i]
		file.ID = rand.Text()
		file.Readers = slices.DeleteFunc(slices.Clone(file.Readers), func(p repository.Policy) bool { return p.Type != "TYPE_CUSTOM" })
		if len(file.Readers) == 0 || s.Version == dspace.V6 {
			file.Readers = append(file.Readers, owner.Readers...)
		}
	}
	s.db.Items = append(s.db.Items, next)
}
