package loader

import "fmt"

// A Result counts items.
type Result struct {
	Added, Updated, Withdrawn, Reinstated int
	Moved                                 int // of the updated
	Noted                                 int // changed in the ledger alone
	// Already counts the items that were as the plan wanted them.
	Already int
	// Found counts the new keys that DSpace turned out to have. They are updated
	// if need be, and counted as that too.
	Found int
	// Files is not 0 if some were added, or came back into view.
	Files int
	// Unindexed counts the items that DSpace's search index could not be told of.
	Unindexed int
	// HalfSeen counts the items that were closed without the bridge though it has
	// served them before. Their other versions, if they have any, are still open.
	HalfSeen int
	// Respected lists what was left undone so as not to undo a closure or a curator's work.
	Respected []Failure
	// Stale lists the keys that another run changed after the plan was made.
	// They are left alone.
	Stale    []string
	Failures []Failure
	// StillPublic lists the items whose access was to close, and has not.
	StillPublic []Failure
}

// A Failure is an item or a batch that was left undone, without holding up the rest.
type Failure struct {
	Key, Handle string
	Err         error
}

func (f Failure) String() string {
	name := f.Key
	if f.Handle != "" {
		name += " (" + f.Handle + ")"
	}
	return fmt.Sprintf("%s: %v", name, f.Err)
}
