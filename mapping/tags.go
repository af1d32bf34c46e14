package mapping

import "slices"

// A tagIndex gives a number to each tag or tag pattern that a table names, so
// that a row finds its fields, which are that tag's group, without searching.
type tagIndex struct {
	patterns []string
	ignored  []codeSet   // by group: what the (ignore) rows name
	numeric  [1000][]int // the groups that a numeric tag belongs to
}

func (x *tagIndex) group(pattern string) int {
	if group := slices.Index(x.patterns, pattern); group >= 0 {
		return group
	}
	group := len(x.patterns)
	x.patterns, x.ignored = append(x.patterns, pattern), append(x.ignored, 0)
	for n := range x.numeric {
		if tagMatches(pattern, [3]byte{'0' + byte(n/100), '0' + byte(n/10%10), '0' + byte(n%10)}) {
			x.numeric[n] = append(x.numeric[n], group)
		}
	}
	return group
}

func tagMatches(pattern string, tag [3]byte) bool {
	for i := range len(tag) {
		if pattern[i] != tag[i] && (pattern[i] != 'X' || !isDigit(rune(pattern[0]))) {
			return false
		}
	}
	return true
}

// tagNumber returns a tag of three digits as a number.
func tagNumber(tag string) (n int, ok bool) {
	if len(tag) != 3 || tag[0]-'0' > 9 || tag[1]-'0' > 9 || tag[2]-'0' > 9 {
		return 0, false
	}
	return int(tag[0]-'0')*100 + int(tag[1]-'0')*10 + int(tag[2]-'0'), true
}

// A groupSet tells at a glance that a record has none of some groups. Groups
// may share a bit, so it cannot tell that the record has one.
type groupSet uint64

// everyRecord is the bit for what no record lacks, such as the leader.
const everyRecord groupSet = 1 << 63

func groupBit(group int) groupSet { return 1 << (uint(group) % 63) }

// A codeSet holds subfield codes: a bit for each digit and each small letter,
// and the two below.
type codeSet uint64

const (
	otherCode codeSet = 1 << 62
	noCode    codeSet = 1 << 63 // the field has no subfields

	digitCodes codeSet = 1<<10 - 1
	allCodes           = ^codeSet(0)
)

var codeBits = func() (bits [128]codeSet) {
	for code := range bits {
		bits[code] = otherCode
	}
	for i, code := range "0123456789abcdefghijklmnopqrstuvwxyz" {
		bits[code] = 1 << i
	}
	return bits
}()

func codeBit(code rune) codeSet { return codeBits[min(uint32(code), uint32(len(codeBits)-1))] }

func (s codeSet) has(code rune) bool { return s&codeBit(code) != 0 }
