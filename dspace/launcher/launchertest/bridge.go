package launchertest

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/wire"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

func everyone() []repository.Policy { return []repository.Policy{{Group: repository.Anonymous}} }

// serve plays the bridge's Java class. Each request is a transaction.
func (s *standIn) serve() error {
	if s.NoBridge || !strings.Contains(os.Getenv("CLASSPATH"), "marc2dspace-") {
		fmt.Fprintln(os.Stderr, "Error in launcher.xml: Invalid class name:", wire.Class)
		os.Exit(1)
	}
	s.Calls = append(s.Calls, "dsrun")
	if err := save(s.dir, controlFile, s.control); err != nil {
		return err
	}
	send := func(reply wire.Reply) {
		text, _ := json.Marshal(reply) // only texts, numbers and times
		fmt.Printf("\n%s%s\n", wire.Mark, text)
	}
	send(wire.Reply{Workers: 1})
	for requests := json.NewDecoder(os.Stdin); requests.More(); {
		var request wire.Request
		if err := requests.Decode(&request); err != nil {
			return err
		}
		if err := s.reload(); err != nil {
			return err
		}
		if err := s.begin(string(request.Op)); err != nil {
			return err
		}
		reply := wire.Reply{ID: request.ID}
		item, err := s.perform(request, &reply)
		if err == nil && request.Op != wire.Read && request.Op != wire.Keys {
			err = s.commit()
		}
		if item != nil {
			reply.Item.Handle = item.Handle
		}
		if err != nil || s.fault.Kind == LoseCommit {
			err = errors.Join(err, s.reload())
		}
		if item != nil && err == nil {
			reply.Item, err = s.describe(reply.Item.Handle)
		}
		if err != nil {
			reply = wire.Reply{ID: request.ID, Error: err.Error(), Missing: errors.Is(err, repository.ErrNotFound) && item == nil}
		}
		send(reply)
	}
	return nil
}

// perform returns the item to describe, if there is one.
func (s *standIn) perform(request wire.Request, reply *wire.Reply) (*Item, error) {
	switch request.Op {
	case wire.Hello:
		if request.EPerson != EPerson {
			return nil, fmt.Errorf("DSpace has no account with the address %s", request.EPerson)
		}
		reply.Site, reply.Database, reply.Version, reply.Indexes = "stand-in", s.dir, s.Version.String()+".0", true
	case wire.Register:
		return nil, s.registerFile(request.Path)
	case wire.Collection:
		return nil, s.findCollection(*request.Place, &reply.Collection)
	case wire.Keys:
		for _, item := range s.db.Items {
			for _, key := range item.Texts(request.Field) {
				reply.Entries = append(reply.Entries, repository.Entry{Key: key, Handle: item.Handle, Collection: item.Collection})
			}
		}
	case wire.Index:
		return nil, s.index(request.Handles)
	case wire.Read:
		return s.item(request.Handle)
	case wire.Add:
		return s.add(request.Addition)
	case wire.Change:
		return s.alter(request.Change)
	}
	return nil, nil
}

func (s *standIn) item(handle string) (*Item, error) {
	if found := s.find(func(it *Item) bool { return it.Handle == handle }); len(found) > 0 {
		return found[0], nil
	}
	return nil, fmt.Errorf("the item %s is %w", handle, repository.ErrNotFound)
}

// versions returns those of an item, the newest first.
func (s *standIn) versions(item *Item) []*Item {
	versions := s.find(func(it *Item) bool { return it == item || item.History != "" && it.History == item.History })
	slices.Reverse(versions)
	return versions
}

func (s *standIn) describe(handle string) (repository.Item, error) {
	item, err := s.item(handle)
	if err != nil {
		return repository.Item{}, err
	}
	var all []repository.Item
	for _, v := range s.versions(item) {
		described := repository.Item{
			Handle: v.Handle, UUID: v.UUID, Collection: v.Collection, Withdrawn: v.Withdrawn, Modified: v.Modified, Values: v.Values, Readers: everyone(),
		}
		for _, f := range v.Files {
			described.Files = append(described.Files, repository.File{
				ID: f.ID, Name: f.Name, Bundle: f.Bundle, Size: f.Size, Primary: f.Primary, Readers: f.Readers, Note: f.Note,
			})
		}
		all = append(all, described)
	}
	all[0].Others = all[1:]
	return all[0], nil
}

func (s *standIn) index(handles []string) error {
	if s.SearchDown {
		return errors.New("Connection refused") //nolint:staticcheck // Java's words
	}
	for _, handle := range handles {
		item, err := s.item(handle)
		if err != nil {
			return err
		}
		for _, version := range s.versions(item) {
			version.index()
		}
	}
	return nil
}

func (it *Item) index() {
	it.Indexed = strings.Join(it.Texts(dc.TitleField), " ")
	for _, file := range it.Files {
		if file.Bundle == "TEXT" {
			it.Indexed += " " + file.Content
		}
	}
}

func (s *standIn) add(a *wire.Addition) (item *Item, err error) {
	if _, err := s.collection(a.Collection); err != nil {
		return nil, err
	}
	if a.Batch != "" {
		item, err = s.addItem(a.Batch, filepath.Base(a.Batch), a.Collection)
	} else {
		item, err = s.newItem(a.Collection, a.Values, func(item *Item) error { return s.upload(item, a.Uploads, false) })
	}
	if err != nil {
		return nil, err
	}
	if a.Note != "" {
		item.note(a.Note)
	}
	return item, s.replace(item, a.Fields, a.Values)
}

func (s *standIn) upload(item *Item, uploads []wire.Upload, forTheirReaders bool) error {
	for _, upload := range uploads {
		content, err := os.ReadFile(upload.Path)
		if err != nil {
			return err
		}
		file := s.store(item, upload.Name, dspace.OriginalBundle, string(content))
		if file.Note, file.Primary = upload.Note, upload.Primary; forTheirReaders {
			file.Readers = upload.Readers
		}
	}
	return nil
}

func (s *standIn) replace(item *Item, fields []string, values []dc.Value) error {
	item.Values = slices.DeleteFunc(item.Values, func(v dc.Value) bool { return slices.Contains(fields, v.Field) })
	for _, v := range values {
		if slices.Contains(fields, v.Field) {
			if err := s.addValue(item, v); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *standIn) alter(c *wire.Alteration) (*Item, error) {
	item, err := s.item(c.Handle)
	if err != nil {
		return nil, err
	}
	versions := s.versions(item)
	newest := versions[0]
	if c.Collection != "" {
		_, err = s.collection(c.Collection)
		newest.Collection, newest.Modified = c.Collection, time.Now().UTC()
	}
	for _, v := range versions {
		for i, f := range v.Files {
			if n := slices.IndexFunc(c.Files, func(want repository.File) bool { return want.ID == f.ID }); n >= 0 {
				want, file := c.Files[n], &v.Files[i]
				file.Bundle, file.Readers, file.Note, file.Primary, v.Modified = want.Bundle, want.Readers, want.Note, want.Primary, time.Now().UTC()
			}
		}
		if slices.Contains(c.Reinstate, v.Handle) {
			v.setWithdrawn(false)
		} else if slices.Contains(c.Withdraw, v.Handle) && v.setWithdrawn(true) && c.Note != "" {
			v.note(c.Note)
		}
	}
	if c.Note != "" && len(c.Withdraw) == 0 {
		newest.note(c.Note)
	}
	return newest, cmp.Or(err, s.replace(newest, c.Fields, c.Values), s.upload(newest, c.Uploads, true))
}

// setWithdrawn reports whether that is a change.
func (it *Item) setWithdrawn(withdrawn bool) bool {
	if it.Withdrawn == withdrawn {
		return false
	}
	it.Withdrawn = withdrawn
	it.note(map[bool]string{true: "Item withdrawn by ", false: "Item reinstated by "}[withdrawn] + EPerson)
	return true
}
