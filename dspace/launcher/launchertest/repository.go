// Package launchertest gives tests a stand-in for DSpace's command line. The
// test binary itself plays bin/dspace, over a repository kept in a folder. It
// has the real one's habits, the bad ones included: mapfiles that list items
// that were rolled back, failures that exit with 0, and half-applied updates.
// It plays the bridge too, and a Curator works in it as people do in DSpace. The
// acceptance tests run on both it and the real one, which keeps it honest.
//
// A test calls Intercept first in TestMain, and then New. A testscript test also
// lists Main as the command dspace, and sets DirVariable.
package launchertest

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// The stand-in's one administrator, and the community and collection that it starts with.
const (
	EPerson    = "admin@example.org"
	Community  = "123456789/1"
	Collection = "123456789/2"
)

// An Item is an item of the stand-in.
type Item struct {
	UUID, Handle string
	Withdrawn    bool
	Values       []dc.Value
	Files        []File

	Collection string
	Modified   time.Time
	// History is the UUID of the item's first version, if it has several.
	History    string
	Superseded bool // by a newer version
	// Borrowed are the values of related items, which DSpace shows among an entity's own.
	Borrowed []dc.Value
	// Indexed is the text that search finds the item by.
	Indexed string
}

// A File is a bitstream of an Item.
type File struct {
	Name, Bundle string
	Size         int64

	ID, Note string
	Content  string
	Primary  bool
	Readers  []repository.Policy
	// Public says that anyone can read it. Only Curator.Look sets it.
	Public bool
}

// Texts returns the values of one field, in order.
func (it *Item) Texts(field string) []string { return (&dc.Item{Values: it.Values}).Texts(field) }

// A Repository is a stand-in DSpace. Its methods fail the test on an error, and
// must not be called while a command runs.
type Repository struct {
	Bin     string // its bin/dspace
	Version dspace.Version

	t   testing.TB
	dir string
}

// New makes an empty repository with the stock fields of a version.
func New(t testing.TB, v dspace.Version) *Repository {
	t.Helper()
	r := &Repository{Version: v, t: t, dir: t.TempDir()}
	r.Bin = filepath.Join(r.dir, programName)
	self, err := os.Executable()
	r.check(err)
	if runtime.GOOS == "windows" {
		r.Bin += ".exe"
		r.check(os.Link(self, r.Bin))
	} else {
		r.check(os.Symlink(self, r.Bin))
	}
	r.check(save(r.dir, databaseFile, database{}))
	r.check(save(r.dir, controlFile, control{Version: v}))
	return r
}

// Launcher returns a launcher of this repository.
func (r *Repository) Launcher() *launcher.Launcher {
	return &launcher.Launcher{Bin: r.Bin, Version: r.Version, EPerson: EPerson, TempDir: r.t.TempDir()}
}

// Items returns every item, the withdrawn too, in the order of their handles.
func (r *Repository) Items() []Item {
	r.t.Helper()
	var db database
	r.check(load(r.dir, databaseFile, &db))
	return db.Items
}

// SetItems replaces the items, as people working in DSpace might. A new one
// needs no UUID or handle.
func (r *Repository) SetItems(items []Item) {
	r.t.Helper()
	var db database
	r.check(load(r.dir, databaseFile, &db))
	db.Items = slices.Clone(items)
	r.control(func(c *control) {
		for i := range db.Items {
			if db.Items[i].Handle == "" {
				c.install(&db.Items[i])
			}
		}
	})
	r.check(save(r.dir, databaseFile, db))
}

// Inject sets the fault to come, in place of any that has not struck yet. The
// zero Fault is none.
func (r *Repository) Inject(f Fault) { r.control(func(c *control) { c.Fault = f }) }

// Struck reports whether no fault is still to come.
func (r *Repository) Struck() (struck bool) {
	r.control(func(c *control) { struck = c.Fault.Kind == "" })
	return struck
}

// Refuse makes DSpace throw on any value that contains text, as a controlled
// field does, which no trial foresees. An empty text ends that.
func (r *Repository) Refuse(text string) { r.control(func(c *control) { c.Refused = text }) }

// DropClassPath makes DSpace fail to find the bridge, as it does behind some wrappers.
func (r *Repository) DropClassPath() { r.control(func(c *control) { c.NoBridge = true }) }

// Calls returns the name of each command run so far; dsrun is the bridge, or the registry.
func (r *Repository) Calls() (calls []string) {
	r.control(func(c *control) { calls = c.Calls })
	return calls
}

func (r *Repository) control(edit func(*control)) {
	r.t.Helper()
	var c control
	r.check(load(r.dir, controlFile, &c))
	edit(&c)
	r.check(save(r.dir, controlFile, c))
}

func (r *Repository) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal("stand-in DSpace: ", err)
	}
}

const (
	databaseFile = "database.json"
	controlFile  = "control.json"
)

// A database is what a transaction commits or rolls back.
type database struct {
	Registered []string
	Items      []Item
	Places     []place
}

// A place is a community or a collection.
type place struct {
	Handle, Parent, Name string
	IsCollection         bool
	Readers              []repository.Policy
}

// A control is what outlives a rollback.
type control struct {
	Version              dspace.Version
	Issued               int // identifiers given out; a sequence does not go back
	Fault                Fault
	Refused              string
	Prefix               string // of handles, if not the usual
	NoBridge, SearchDown bool
	Calls                []string
}

// load reads a file of the state, which if absent is empty.
func load[T database | control](dir, name string, state *T) error {
	text, err := os.ReadFile(filepath.Join(dir, name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	return json.Unmarshal(text, state)
}

// save replaces a file of the state at one stroke.
func save[T database | control](dir, name string, state T) error {
	text, err := json.Marshal(state)
	if err != nil {
		return err
	}
	path := filepath.Join(dir, name)
	return errors.Join(os.MkdirAll(dir, 0o777), os.WriteFile(path+".new", text, 0o666), os.Rename(path+".new", path))
}
