// Package custody decides where an item's files belong and who may read them,
// and reads in an item what was done to it and by whom.
//
// No file is ever destroyed. One that must not be read goes to a bundle that only
// administrators can open, with a note of where it was and who could read it. All
// that it takes to undo a closure is thus in DSpace, and survives the ledger.
package custody

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/repository"
)

// A former is what a kept file was, and is its note after notePrefix. DSpace
// stores it: its form must not change.
type former struct {
	Bundle  string              `json:"bundle"`
	Readers []repository.Policy `json:"readers"`
	Primary bool                `json:"primary,omitempty"`
	Note    string              `json:"note,omitempty"`
	// Record is the version of the record that closed it, as in ledger.Item.
	Record int64 `json:"record,omitempty"`
}

const notePrefix = "Kept by marc2dspace. Formerly: "

func formerOf(file repository.File) (f former, noted bool) {
	text, noted := strings.CutPrefix(file.Note, notePrefix)
	return f, noted && json.Unmarshal([]byte(text), &f) == nil
}

func (f former) note() string {
	text, _ := json.Marshal(f) // only texts and numbers
	return notePrefix + string(text)
}

// A Shelf is the files of all the versions of an item, as they are to be.
type Shelf struct {
	held, files []repository.File
	newest      int // how many of them are the newest version's, which come first
}

// NewShelf starts from what DSpace holds.
func NewShelf(item *repository.Item) *Shelf {
	s := &Shelf{newest: len(item.Files)}
	for _, version := range item.Versions() {
		s.held = append(s.held, version.Files...)
	}
	s.files = slices.Clone(s.held)
	return s
}

// Changes returns the files that are not as DSpace holds them.
func (s *Shelf) Changes() []repository.File {
	var changed []repository.File
	for i, file := range s.files {
		if !reflect.DeepEqual(file, s.held[i]) {
			changed = append(changed, file)
		}
	}
	return changed
}

// keep puts a file out of reach. One that is kept already keeps its note.
func keep(file *repository.File, bundle string, record int64) {
	if _, noted := formerOf(*file); !noted || !file.Kept() {
		file.Note = former{file.Bundle, file.Readers, file.Primary, file.Note, record}.note()
	}
	file.Bundle, file.Readers, file.Primary = bundle, repository.Private(), false
}

// Close keeps every file of the work, whoever loaded it, but those spared. Record
// is the version of the record that closes them.
func (s *Shelf) Close(record int64, spared func(repository.File) bool) {
	for i := range s.files {
		if file := &s.files[i]; file.OfTheWork() && !file.Kept() && (spared == nil || !spared(*file)) {
			keep(file, repository.ClosedBundle, record)
		}
	}
	s.Secure()
}

// Secure takes the kept files back from any readers that they have gained. DSpace
// gives them the collection's when an item is moved with "inherit policies", and
// before 7 in each new version.
func (s *Shelf) Secure() {
	for i := range s.files {
		file := &s.files[i]
		if file.Kept() && slices.ContainsFunc(file.Readers, func(p repository.Policy) bool { return p.Group != repository.Administrators }) {
			keep(file, file.Bundle, 0)
		}
	}
}

// Open returns each closed file to its bundle and its readers. Of one without a
// note those are unknown: it gets readers if ours says so, and else stays.
func (s *Shelf) Open(readers []repository.Policy, ours func(repository.File) bool) (opened, staying []repository.File) {
	for i := range s.files {
		file := &s.files[i]
		switch was, noted := formerOf(*file); {
		case file.Bundle != repository.ClosedBundle:
			continue
		case noted:
			file.Bundle, file.Readers, file.Primary, file.Note = was.Bundle, was.Readers, was.Primary, was.Note
		case ours(*file):
			file.Bundle, file.Readers = dspace.OriginalBundle, readers
		default:
			staying = append(staying, *file)
			continue
		}
		opened = append(opened, *file)
	}
	return opened, staying
}

// Originals returns the newest version's own files.
func (s *Shelf) Originals() []repository.File {
	return slices.DeleteFunc(slices.Clone(s.files[:s.newest]), func(f repository.File) bool { return f.Bundle != dspace.OriginalBundle })
}

// Replace keeps one of the Originals, and the text and thumbnails made from it,
// which DSpace names a.pdf.txt and a.pdf.jpg after a.pdf.
func (s *Shelf) Replace(old repository.File) {
	for i := range s.files[:s.newest] {
		file := &s.files[i]
		derived := file.Bundle != dspace.OriginalBundle && file.OfTheWork() && !file.Kept() && strings.HasPrefix(file.Name, old.Name+".")
		if file.ID == old.ID || derived {
			keep(file, repository.ReplacedBundle, 0)
		}
	}
}

// Narrow limits what anyone may read, now or when the thesis opens, to a
// collection's readers.
func (s *Shelf) Narrow(readers []repository.Policy) {
	for i := range s.files {
		file := &s.files[i]
		if was, noted := formerOf(*file); noted && file.Kept() {
			was.Readers = Narrowed(was.Readers, readers)
			file.Note = was.note()
		} else if file.OfTheWork() {
			file.Readers = Narrowed(file.Readers, readers)
		}
	}
}

// Narrowed returns readers, with limit in place of everyone unless limit admits
// everyone too. Nobody can read who could not before.
func Narrowed(readers, limit []repository.Policy) []repository.Policy {
	if !Public(readers) || Public(limit) {
		return readers
	}
	return append(slices.DeleteFunc(slices.Clone(readers), admitsEveryone), limit...)
}

// Public reports whether everyone may read, at any time.
func Public(readers []repository.Policy) bool { return slices.ContainsFunc(readers, admitsEveryone) }

func admitsEveryone(p repository.Policy) bool {
	return p.Group == repository.Anonymous && p.From == "" && p.Until == ""
}

// HasClosed reports whether any version of an item holds a closed file, and the
// version of the newest record that closed one.
func HasClosed(item *repository.Item) (closed bool, record int64) {
	for _, file := range NewShelf(item).held {
		if file.Bundle == repository.ClosedBundle {
			was, _ := formerOf(file)
			closed, record = true, max(record, was.Record)
		}
	}
	return closed, record
}

// Names lists files for a person.
func Names(files []repository.File) string {
	var names []string
	for _, file := range files {
		if !slices.Contains(names, file.Name) {
			names = append(names, file.Name)
		}
	}
	return strings.Join(names, ", ")
}
