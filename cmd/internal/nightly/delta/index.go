package delta

import (
	"hash/maphash"
	"strconv"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
	"marc2dspace/marc"
)

// An index is what the planner keeps in memory of every key. It holds hashes
// where it can: a whole catalogue must fit, and on most nights all that is
// asked of a record is whether it is the same as before.
type index struct {
	seed    maphash.Seed
	slots   map[string]*slot
	block   []slot // allocated, and not yet given to a key
	adopted Unmatched
	items   int // in the ledger
}

// A slot is one key: what the ledger has, and the newest record read so far.
type slot struct {
	marks

	version   int64  // the newest record's 005, or 0
	source    uint32 // its OAI identifier
	deferred  int32  // its number in the spool, from 1; 0 if it is not there
	seen      bool   // there is such a record
	deleted   bool   // it is a deletion
	unchanged bool   // it has been counted so

	loaded int64 // the 005 of the newest record that the ledger knows of
	face   face  // of the newest record, if the ledger has no item to compare another with

	standing  standing
	open      bool
	mentioned bool // a record that was passed over has its key
	spared    bool // a record under another key may be this item's
	taken     bool // a record under another key has taken the item over
}

// marks are the hashes by which a record is compared with its item.
type marks struct {
	look                               uint64 // see index.look; 0 if the item needs a closer one
	oaiIdentifier, systemNumber, stamp uint32
	record                             uint32 // all of it but its 005
}

// A standing is an item's state as far as withdrawals go.
type standing uint8

const (
	unknown   standing = iota // not in the ledger
	present                   // live, or perhaps live
	unmatched                 // adopted, and never yet met in the catalogue
	withdrawn
)

func standingOf(item *ledger.Item) standing {
	switch {
	case item.State == ledger.Withdrawn && !item.Doubt.State:
		return withdrawn
	case item.Adopted && item.Digest == "":
		return unmatched
	}
	return present
}

func (x *index) add(item *ledger.Item) {
	x.items++
	s := x.slot(item.Key)
	s.standing, s.open = standingOf(item), item.Open
	s.oaiIdentifier, s.systemNumber, s.stamp = x.hash(item.OAIIdentifier), x.hash(item.SystemNumber), x.hash(item.FilesStamp)
	s.record, s.loaded = x.hash(item.RecordDigest), item.RecordVersion
	if item.Waiting.Key == item.Key {
		s.loaded = max(s.loaded, item.Waiting.Version)
	} else if item.State == ledger.Live && item.Doubt.IsZero() {
		s.look = x.look(item.Digest, item.URL, item.EmbargoEnd, item.Collection, item.Open)
	}
	x.adopted.Add(item)
}

// live counts the catalogue's items that are not withdrawn.
func (x *index) live() (n int) {
	for _, s := range x.slots {
		if s.standing == present || s.standing == unmatched && (s.seen || s.taken) {
			n++
		}
	}
	return n
}

// slot returns a key's slot, and makes one if need be.
func (x *index) slot(key string) *slot {
	s := x.slots[key]
	if s == nil {
		if len(x.block) == 0 {
			x.block = make([]slot, 1024)
		}
		s, x.block = &x.block[0], x.block[1:]
		x.slots[strings.Clone(key)] = s
	}
	return s
}

// hash is 0 for the empty text alone. It is only ever compared with one other.
func (x *index) hash(text string) uint32 {
	if text == "" {
		return 0
	}
	return uint32(maphash.String(x.seed, text)) | 1
}

// look sums up what must be equal for an item to be left alone.
func (x *index) look(digest, url, embargoEnd, collection string, open bool) uint64 {
	return maphash.Comparable(x.seed, [...]string{digest, url, embargoEnd, collection, strconv.FormatBool(open)})
}

func (x *index) marksOf(e *output.Entry) marks {
	facts := &e.Item.Facts
	return marks{
		x.look(e.Digest(), facts.URL, facts.EmbargoEnd, facts.Collection, facts.Open),
		x.hash(e.Record.OAIIdentifier), x.hash(e.Record.SystemNumber), x.hash(e.Fulltext.Stamp()),
		x.hash(e.RecordDigest()),
	}
}

// outranks reports whether the record in the slot is newer than one that comes
// later in the input.
func (s *slot) outranks(record *marc.Record, version int64, source uint32) bool {
	// A catalogue that files a thesis anew deletes its old record. That
	// deletion does not speak for the new one, in whatever order they come.
	if record.Status != marc.Live && !s.deleted && source != 0 && s.source != 0 && source != s.source {
		return true
	}
	return version != 0 && version < s.version
}

// matches reports whether a record tells the ledger nothing new. An export
// may lack an identifier that a harvest had, and a folder a file that was
// loaded long ago: neither is a change.
func (m marks) matches(r marks) bool {
	sameOrNone := func(was, is uint32) bool { return is == 0 || is == was }
	return m.look == r.look && m.record == r.record && sameOrNone(m.oaiIdentifier, r.oaiIdentifier) &&
		sameOrNone(m.systemNumber, r.systemNumber) && sameOrNone(m.stamp, r.stamp)
}
