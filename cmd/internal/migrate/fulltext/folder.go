// Package fulltext finds each thesis's PDFs in the folder given as --files.
//
// Open lists the folder once. Find then answers for any thesis, from any
// goroutine and always alike; Claim, called in the order of the input, keeps
// the account from which Unused tells what no thesis took.
package fulltext

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"sync"
)

// A Folder is the list of the files under one folder, as they were when it
// was opened. It is safe for concurrent use.
type Folder struct {
	dir     string
	paths   texts
	entries []entry // in the order of their hashes

	mu   sync.Mutex // guards keys and each entry's claimant
	keys texts
}

// An entry is one file. It holds no pointer, so that half a million of them
// cost 6 MB and nothing to the garbage collector.
type entry struct {
	hash     uint32 // of the folded stem
	path     uint32 // in Folder.paths
	claimant uint32 // in Folder.keys; 0 until the file is claimed
}

// texts packs many short strings into one block. No string is at 0.
type texts []byte

func (t *texts) add(s string) uint32 {
	*t = append(*t, 0)
	at := len(*t)
	*t = append(*t, s...)
	return uint32(at)
}

func (t texts) bytes(at uint32) []byte {
	text, _, _ := bytes.Cut(t[at:], []byte{0})
	return text
}

// Open lists dir and its subfolders. It leaves out names that start with a
// dot, and follows links to files but not to folders.
func Open(dir string) (*Folder, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return nil, fmt.Errorf("folder of full texts: %w", err)
	}
	f := &Folder{dir: abs}
	if err := f.list(""); err != nil {
		return nil, fmt.Errorf("folder of full texts: %w", err)
	}
	slices.SortFunc(f.entries, func(a, b entry) int { return cmp.Compare(a.hash, b.hash) })
	return f, nil
}

func (f *Folder) list(sub string) error {
	dir, err := os.Open(f.locate(sub))
	if err != nil {
		return err
	}
	defer dir.Close()
	for {
		children, err := dir.ReadDir(1024) // a flat folder is too long to hold twice
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for _, child := range children {
			switch name := child.Name(); {
			case name[0] == '.' || slices.Contains(systemFolders, name):
			case child.IsDir():
				if err := f.list(sub + name + "/"); err != nil {
					return err
				}
			default:
				stem, _, _ := SplitName(name)
				f.entries = append(f.entries, entry{hash: hash(fold(stem)), path: f.paths.add(sub + name)})
			}
		}
	}
}

// systemFolders stand at the top of a disk, and only its administrator may read them.
var systemFolders = []string{"lost+found", "System Volume Information", "$RECYCLE.BIN"}

func hash(folded string) uint32 { return crc32.ChecksumIEEE([]byte(folded)) }

func (f *Folder) locate(name string) string {
	return filepath.Join(f.dir, filepath.FromSlash(name))
}

// A candidate is a file whose name suggests a thesis.
type candidate struct {
	entry   int
	path    string // within the folder, with slashes
	annex   int
	byKey   bool // it lies under the by-key subfolder
	guessed bool // its name lacks or adds a leading zero
}

// named returns the PDFs with this stem, in the order of their paths.
func (f *Folder) named(stem string) []candidate {
	if stem == "" {
		return nil
	}
	folded := fold(stem)
	want := hash(folded)
	i := sort.Search(len(f.entries), func(i int) bool { return f.entries[i].hash >= want })
	var found []candidate
	for ; i < len(f.entries) && f.entries[i].hash == want; i++ {
		name := string(f.paths.bytes(f.entries[i].path))
		if own, annex, ok := SplitName(path.Base(name)); ok && fold(own) == folded {
			under := strings.Contains("/"+strings.ToLower(name), "/"+byKey+"/")
			found = append(found, candidate{entry: i, path: name, annex: annex, byKey: under})
		}
	}
	slices.SortFunc(found, func(a, b candidate) int { return strings.Compare(a.path, b.path) })
	return found
}

// Claim records that a match's files, attached or not, belong to its thesis.
// If another thesis claimed one before, the match gets a finding and keeps the
// file, since both records say that it is theirs. Call Claim in the order of
// the input, so that the finding always falls on the same record.
func (f *Folder) Claim(m *Match) {
	if len(m.claims) == 0 {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	key := f.keys.add(m.key)
	for _, c := range m.claims {
		e := &f.entries[c.entry]
		if e.claimant == 0 {
			e.claimant = key
		} else if other := string(f.keys.bytes(e.claimant)); other != m.key {
			m.Findings = append(m.Findings, kindShared.At(place, c.path+" ("+other+")"))
		}
	}
}

// Unused yields the files that no thesis has claimed, PDFs or not, in order,
// as paths within the folder, with slashes.
func (f *Folder) Unused() iter.Seq[string] {
	return func(yield func(string) bool) {
		var unused []uint32
		f.mu.Lock()
		for _, e := range f.entries {
			if e.claimant == 0 {
				unused = append(unused, e.path)
			}
		}
		f.mu.Unlock()
		slices.SortFunc(unused, func(a, b uint32) int { return bytes.Compare(f.paths.bytes(a), f.paths.bytes(b)) })
		for _, at := range unused {
			if !yield(string(f.paths.bytes(at))) {
				return
			}
		}
	}
}
