package pipeline

import "hash/maphash"

// A keySet remembers keys by a 64-bit hash, so that a whole catalogue's take
// 8 MiB. Among 600,000 keys, two share a hash in one run of 100 million;
// the later record is then rejected, not lost, and the next run has a new seed.
type keySet struct {
	seed maphash.Seed
	// slots is an open-addressed table, where 0 is a free slot: a map would take
	// twice the memory, and wait for it twice.
	slots []uint64
	keys  int
}

func newKeySet() *keySet { return &keySet{seed: maphash.MakeSeed(), slots: make([]uint64, 1<<10)} }

// add reports whether the key is new.
func (s *keySet) add(key string) bool {
	hash := max(maphash.String(s.seed, key), 1)
	slot := s.slot(hash)
	if *slot == hash {
		return false
	}
	*slot = hash
	if s.keys++; s.keys > len(s.slots)*3/4 {
		old := s.slots
		s.slots = make([]uint64, 2*len(old))
		for _, hash := range old {
			if hash != 0 {
				*s.slot(hash) = hash
			}
		}
	}
	return true
}

// slot returns where a hash is, or where it would go.
func (s *keySet) slot(hash uint64) *uint64 {
	for at, mask := hash, uint64(len(s.slots)-1); ; at++ {
		if slot := &s.slots[at&mask]; *slot == 0 || *slot == hash {
			return slot
		}
	}
}
