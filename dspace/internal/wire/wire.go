// Package wire has what package bridge and its Java class say to each other: a
// Request or a Reply on each line, in JSON. Both ends ship together, so the
// protocol has no versions.
package wire

import (
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// Class is the one that dsrun is given.
const Class = "marc2dspace.Bridge"

// Mark starts each reply. Any other line is something that DSpace printed.
const Mark = "@marc2dspace "

// An Op is what a request asks for.
type Op string

// The operations.
const (
	Hello      Op = "hello" // comes first
	Register   Op = "register"
	Collection Op = "collection"
	Keys       Op = "keys"
	Read       Op = "read"
	Add        Op = "add"
	Change     Op = "change"
	Index      Op = "index"
)

// A Request has the fields that its operation needs. Each is one transaction.
type Request struct {
	ID int
	Op Op

	EPerson  string            `json:",omitempty"` // Hello
	Path     string            `json:",omitempty"` // Register
	Place    *repository.Place `json:",omitempty"` // Collection
	Field    string            `json:",omitempty"` // Keys
	Handle   string            `json:",omitempty"` // Read
	Handles  []string          `json:",omitempty"` // Index
	Addition *Addition         `json:",omitempty"`
	Change   *Alteration       `json:",omitempty"`
	// Private gives the readers of the bundles that have their own, for Change.
	Private map[string][]repository.Policy `json:",omitempty"`
}

// An Addition is an item's values and files, or else a Batch that holds its
// folder alone, for DSpace's importer to read.
type Addition struct {
	Collection, Note string
	Batch            string `json:",omitempty"`
	Values           []dc.Value
	Uploads          []Upload
	Fields           []string // to set again once DSpace has added to them
}

// An Alteration is a change whose uploads are named.
type Alteration struct {
	repository.Change
	Uploads []Upload
}

// An Upload is a file, and its name and note in DSpace.
type Upload struct {
	repository.Upload
	Name, Note string
}

// A Reply answers the request with its ID. The first, which answers none, has
// only Workers.
type Reply struct {
	ID      int
	Workers int // how many requests are served at once

	Error   string
	Missing bool // the error is that there is no such item or collection
	More    bool // further replies to this request follow

	Site, Database, Version string // Hello
	Indexes                 bool
	Collection              repository.Collection
	Entries                 []repository.Entry
	Item                    repository.Item
}
