// Package repository says what a running DSpace can be asked to do, whichever
// way it is reached. Its test holds each way to the same contract.
package repository

import (
	"context"
	"errors"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// A Repository is a connection to one DSpace. Use it from one goroutine.
//
// Read, Add and Change take many requests and return an Item for each, in order,
// with what DSpace holds afterwards. An Item's Err is a failure of that request
// alone. An error of the call itself leaves every outcome unknown: a Change can
// then simply be worked out again, and Find tells what became of an Addition.
type Repository interface {
	Traits() Traits
	// Register adds the schemas and fields of a registry file to those that
	// DSpace has.
	Register(ctx context.Context, registry string) error
	// Collection finds a collection. Its error wraps ErrNotFound if there is none.
	Collection(ctx context.Context, at Place) (Collection, error)
	// Find visits the items that hold any of the keys, or any key at all if keys
	// is nil. An item comes once for each key and version. A call may cost a look
	// at the whole repository, so ask for all that is wanted at once.
	Find(ctx context.Context, keys []string, visit func(Entry) error) error
	// Read returns the newest version of each handle's item, with the values of
	// the key, of the fields that DSpace writes, and at least those of fields.
	Read(ctx context.Context, handles, fields []string) ([]Item, error)
	// Add makes new items, without asking whether they are there already.
	Add(ctx context.Context, additions []Addition) ([]Item, error)
	// Change updates, moves, withdraws and reinstates items, and changes their
	// files. It destroys no file but one that DSpace can make again.
	Change(ctx context.Context, changes []Change) ([]Item, error)
	Close() error
}

// What an error, or an Item's Err, may wrap.
var (
	ErrNotFound = errors.New("not in the repository")
	// ErrNeedsBridge is of a request that a Blind repository cannot serve.
	ErrNeedsBridge = errors.New("DSpace's own commands cannot do that; it takes the bridge")
)

// Traits describe a repository, and the way to it.
type Traits struct {
	// Site is the UUID of the installation, which a restored backup keeps. It is
	// empty if it cannot be known.
	Site string
	// Database tells the installation from its copies. It may be empty too.
	Database string
	Version  dspace.Version
	// Indexes says that DSpace is set to keep its search index up to date.
	Indexes bool
	// Stride is how many requests are best made in one call.
	Stride int
	// Blind says that versions, policies, sizes, notes and collections cannot be
	// seen, nor withdrawn items found by key, nor all keys listed.
	Blind bool
}

// A Place names a collection: by its Handle, or by the Path of names that leads
// to it from the community with that Handle. Case and accents do not count.
type Place struct {
	Handle string
	Path   []string // subcommunities, then the collection
	Make   bool     // whatever is missing of the path
}

// A Collection is where items are kept.
type Collection struct {
	Handle      string
	Communities []string // the handles of all that it is under
	Readers     []Policy // what it gives to a new file
}

// An Entry is a key that an item holds.
type Entry struct {
	Key, Handle string
	Collection  string // the handle of the item's owner
}

// An Addition is a new item. If it has a dc.date.available, DSpace's own is removed.
type Addition struct {
	Folder     string // the path of a SAF item folder
	Collection string // a handle
	Note       string // for its provenance; a Blind repository drops it
}

// A Change is what to do to one item. One that asks for nothing has the item
// indexed again.
type Change struct {
	Handle string
	UUID   string // may be empty; it saves a Blind repository from asking

	// Each of Fields is to hold just its Values in the newest version.
	Fields []string
	Values []dc.Value
	// Collection is the handle of the newest version's new owner. A move changes
	// no policy.
	Collection string
	// Files are some that Read gave, of any version, each with the Bundle,
	// Readers, Primary and Note that it is to have.
	Files   []File
	Uploads []Upload

	// Withdraw and Reinstate list the handles of versions.
	Withdraw, Reinstate []string
	// Note is added to the provenance of each version that is withdrawn, or else
	// of the newest. A Blind repository drops it.
	Note string
}

// An Upload is a file to add to the newest version's original bundle.
type Upload struct {
	Path    string // it gets the name that dspace.FileName gives
	Readers []Policy
	Primary bool
}
