package output

import "marc2dspace/mapping/dc"

// A Watcher is shown all that goes into a folder, in order and one call
// at a time. It must copy what it keeps.
type Watcher interface {
	// Record is called for each record, with its final findings.
	Record(*Entry)
	// Change is called for each change to an item, whether a record caused it or not.
	Change(*Entry)
	// Findings is called with those that came without their record, or have none.
	Findings(place Place, key string, findings []dc.Finding)
}

// Watch gives the folder its one Watcher.
func (f *Folder) Watch(w Watcher) { f.watcher = w }

// Lang returns the language of the folder's findings.
func (f *Folder) Lang() dc.Language { return f.opts.Lang }
