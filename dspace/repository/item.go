package repository

import (
	"slices"
	"time"

	"marc2dspace/mapping/dc"
)

// An Item is a version of an item, as DSpace holds it.
type Item struct {
	Handle     string // empty for a version that is still being submitted
	UUID       string
	Collection string // the handle of its owner
	Withdrawn  bool
	Modified   time.Time  // by DSpace's clock
	Values     []dc.Value // its own, without those that it borrows from related items
	Readers    []Policy
	Files      []File // of every bundle

	// The rest is set only in the newest version.

	Others []Item // the other versions
	// Unindexed says that the item was added or changed, but that the search
	// index could not be told.
	Unindexed bool
	Err       error `json:"-"`
}

// Versions returns the item and its other versions.
func (it *Item) Versions() []Item { return append([]Item{*it}, it.Others...) }

// Texts returns the values of one field, in order.
func (it *Item) Texts(field string) []string { return (&dc.Item{Values: it.Values}).Texts(field) }

// A File is a bitstream.
type File struct {
	ID           string
	Name, Bundle string
	Size         int64
	Primary      bool
	Readers      []Policy
	Note         string // kept in the file's own provenance
}

// LoadedNote is the Note of each file that a repository which is not Blind adds.
const LoadedNote = "Loaded by marc2dspace."

// The bundles in which files are kept out of the reach of readers, of
// filter-media and of the search index.
const (
	ClosedBundle   = "CLOSED"   // until the thesis opens again
	ReplacedBundle = "REPLACED" // a corrected file took their place
)

// Kept reports whether the file is in one of those bundles.
func (f File) Kept() bool { return f.Bundle == ClosedBundle || f.Bundle == ReplacedBundle }

// OfTheWork reports whether the file may hold any of the thesis itself, as a
// licence does not.
func (f File) OfTheWork() bool {
	return !slices.Contains([]string{"LICENSE", "CC-LICENSE", "CC_LICENSE", "METADATA"}, f.Bundle)
}

// A Policy lets a group or a person read. Those of a withdrawn item are the ones
// that it gets back when it is reinstated.
type Policy struct {
	Group  string `json:",omitempty"` // its name
	Person string `json:",omitempty"` // an e-mail address
	// The first and last days, as YYYY-MM-DD.
	From  string `json:",omitempty"`
	Until string `json:",omitempty"`

	Type        string `json:",omitempty"`
	Name        string `json:",omitempty"`
	Description string `json:",omitempty"`
}

// The groups that every DSpace has.
const (
	Anonymous      = "Anonymous"
	Administrators = "Administrator"
)

// Private returns the readers of a kept file. From DSpace 7 on, a custom policy
// keeps a new version of the item from getting the collection's readers too.
func Private() []Policy { return []Policy{{Group: Administrators, Type: "TYPE_CUSTOM"}} }
