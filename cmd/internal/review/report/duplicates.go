package report

import (
	"math/bits"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
)

var (
	duplicateWork = dc.MustKind("duplicate-work")
	duplicateURL  = dc.MustKind("duplicate-url")
)

const (
	setsShown    = 10 // for each of the two findings
	membersShown = 3
	// maxSharing is the most items that can share a link and be taken for one
	// work. More, and the link is a home page or a placeholder.
	maxSharing = 10
)

// duplicates are the items that seem to repeat an earlier one.
type duplicates struct {
	Items int // not counting the ones that they repeat
	Sound int // those of them that have no other fault
	Shown []*duplicateSet
	// Hidden is the number of items that belong to no set shown.
	Hidden int
	// GenericLinks is the number of items whose link is shared too widely to tell.
	GenericLinks int
}

// A duplicateSet is an item and those that seem to repeat it.
type duplicateSet struct {
	SameWork, SameURL bool
	Members           []mention
	More              int
}

// kinship tells, for each item of a roll by its number, the first item with
// its author, title and year, and the first with its link. Either may be the
// item itself.
type kinship struct {
	byWork, byURL []int32
	sharing       []uint8 // how many have this item as their byURL, up to maxSharing+1
}

// A setKey names a set by the item that the others repeat, and by their finding.
type setKey struct {
	original int32
	kind     *dc.Kind
}

// findDuplicates adds a finding to the folder for each item that seems to
// repeat an earlier one. It needs some 40 bytes of memory for each item.
func findDuplicates(r *roll, folder *output.Folder) (duplicates, error) {
	k, err := readKinship(r)
	if err != nil {
		return duplicates{}, err
	}
	s := duplicateSearch{kinship: k, folder: folder, shown: map[setKey]*duplicateSet{}}
	if repeated := s.choose(); repeated > 0 {
		s.keys.Grow(repeated * (r.keyBytes/int(r.items) + 1))
		err = r.each(s.visit)
	}
	for _, set := range s.order {
		if len(set.Members) > 1 {
			s.Shown = append(s.Shown, set)
		}
	}
	return s.duplicates, err
}

func readKinship(r *roll) (kinship, error) {
	works, urls := make([]uint64, r.items), make([]uint64, r.items)
	err := r.each(func(item int32, l *line) error {
		works[item], urls[item] = l.work, l.url
		return nil
	})
	slots := make([]int32, 1<<bits.Len(uint(r.items)*3/2))
	k := kinship{firstWithHash(works, slots), firstWithHash(urls, slots), make([]uint8, r.items)}
	for _, original := range k.byURL {
		k.sharing[original] = min(k.sharing[original], maxSharing) + 1
	}
	return k, err
}

// firstWithHash returns, for each hash, where it first occurs; a hash of 0 is
// like no other. The slots, a power of two and more than the hashes, serve as
// an open-addressed table, in a quarter of the memory of a map.
func firstWithHash(hashes []uint64, slots []int32) []int32 {
	clear(slots) // a slot holds an index plus one
	firsts, mask := make([]int32, len(hashes)), uint64(len(slots)-1)
	for i, hash := range hashes {
		if firsts[i] = int32(i); hash == 0 {
			continue
		}
		at := hash & mask
		for slots[at] != 0 && hashes[slots[at]-1] != hash {
			at = (at + 1) & mask
		}
		if slots[at] == 0 {
			slots[at] = int32(i) + 1
		}
		firsts[i] = slots[at] - 1
	}
	return firsts
}

// set returns the set in which an item repeats another, if it does.
func (k kinship) set(item int32) (key setKey, repeats bool) {
	if k.byWork[item] != item {
		return setKey{k.byWork[item], duplicateWork}, true
	}
	return setKey{k.byURL[item], duplicateURL}, k.byURL[item] != item && !k.hasGenericLink(item)
}

func (k kinship) hasGenericLink(item int32) bool { return k.sharing[k.byURL[item]] > maxSharing }

// A duplicateSearch puts keys and titles to a kinship, in one reading of the roll.
type duplicateSearch struct {
	duplicates
	kinship
	folder *output.Folder

	repeated []bool
	shown    map[setKey]*duplicateSet
	order    []*duplicateSet
	// The key of an item that is repeated is keys[keyAt[item]:keyAt[item+1]].
	keys    strings.Builder
	keyAt   []int32
	finding [1]dc.Finding
}

// choose marks the items that are repeated and the sets to show, and returns the
// number of those items.
func (s *duplicateSearch) choose() (repeated int) {
	s.repeated, s.keyAt = make([]bool, len(s.byWork)), make([]int32, len(s.byWork)+1)
	chosen := map[*dc.Kind]int{}
	for item := range int32(len(s.byWork)) {
		if s.hasGenericLink(item) {
			s.GenericLinks++
		}
		key, repeats := s.set(item)
		if !repeats {
			continue
		}
		if !s.repeated[key.original] {
			s.repeated[key.original] = true
			repeated++
		}
		if chosen[key.kind] < setsShown && s.shown[key] == nil {
			chosen[key.kind]++
			s.shown[key] = &duplicateSet{SameWork: key.kind == duplicateWork, SameURL: true}
			s.order = append(s.order, s.shown[key])
		}
	}
	return repeated
}

func (s *duplicateSearch) visit(item int32, l *line) error {
	if s.repeated[item] {
		s.keys.Write(l.key)
		for _, kind := range [...]*dc.Kind{duplicateWork, duplicateURL} {
			if set := s.shown[setKey{item, kind}]; set != nil {
				set.add(l)
			}
		}
	}
	s.keyAt[item+1] = int32(s.keys.Len())
	key, repeats := s.set(item)
	if !repeats {
		return nil
	}
	original := s.keys.String()[s.keyAt[key.original]:s.keyAt[key.original+1]]
	if original == string(l.key) { // a delta may meet two versions of a record
		return nil
	}
	if s.Items++; l.grade == sound {
		s.Sound++
	}
	if set := s.shown[key]; set != nil {
		set.SameURL = set.SameURL && s.byURL[item] == s.byURL[key.original]
		set.add(l)
	} else {
		s.Hidden++
	}
	s.finding[0] = key.kind.At("", original)
	return s.folder.AddFindingsAt(l.place, string(l.key), s.finding[:]...)
}

func (set *duplicateSet) add(l *line) {
	if len(set.Members) == membersShown {
		set.More++
		return
	}
	set.Members = append(set.Members, mention{Key: string(l.key), Title: string(l.title), File: l.place.File, Number: l.place.Number}.kept())
}
