// Package wordscan looks at text eight bytes at a time, for the
// questions that are asked of every byte of an export.
package wordscan

const (
	ones = 0x0101010101010101
	tops = 0x80 * ones // the top bit of each byte, where every answer is put
)

// word returns the first eight bytes of s, the first one lowest.
func word(s string) uint64 {
	_ = s[7] // with one check of bounds, this compiles to one load
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// controls marks the bytes whose three top bits are 0.
func controls(w uint64) uint64 { return ^(w | w<<1 | w<<2) & tops }

// Latin reports whether s is valid UTF-8 with no character past U+01FF, which
// makes it NFC as well. If so, it also counts the bytes under 0x20.
func Latin(s string) (controlCount int, ok bool) {
	whole := len(s) &^ 7
	count, faults, carried := latinWords(s[:whole], 0)
	last := []byte("        ")
	copy(last, s[whole:])
	more, lastFaults, _ := latinWords(string(last), carried)
	return count + more, faults|lastFaults == 0
}

// latinWords does the work of Latin on whole words. A lead byte at the end of
// one is carried into the next.
func latinWords(s string, carried uint64) (controlCount int, faults, carry uint64) {
	for i := 0; i < len(s)-7; i += 8 {
		w := word(s[i : i+8])
		controlCount += int(controls(w) >> 7 * ones >> 56) // the product adds up the bytes
		if w&tops|carried == 0 {
			continue
		}
		leads, trails := w&(w<<1)&tops, w&^(w<<1)&tops
		// A lead is 11000xxx but not 1100000x, and a trail follows a lead.
		faults |= leads&(w<<2|w<<3|w<<4|^(w<<5|w<<6)) | (trails ^ (leads<<8 | carried))
		carried = leads >> 56
	}
	return controlCount, faults, carried
}

// NeedsNoJSONEscape reports whether s, which has at least eight bytes, is free
// of quotes, backslashes and bytes under 0x20.
func NeedsNoJSONEscape(s string) bool {
	special := func(w uint64) uint64 {
		quotes, backslashes := w^'"'*ones, w^'\\'*ones // 0 where they are
		return controls(w) | ((quotes-ones)&^quotes|(backslashes-ones)&^backslashes)&tops
	}
	found := special(word(s[len(s)-8:]))
	for ; len(s) > 8; s = s[8:] {
		found |= special(word(s))
	}
	return found == 0
}

// EightDigits returns the number in the first eight bytes of s, if all are digits.
func EightDigits(s string) (n int, ok bool) {
	w := word(s) ^ '0'*ones
	ok = (w|(w+(0x80-10)*ones))&tops == 0
	// Each step joins neighbours: digits into pairs, pairs into fours, and those.
	w = (w*10 + w>>8) & 0x00FF00FF00FF00FF
	w = (w*100 + w>>16) & 0x0000FFFF0000FFFF
	return int(uint32(w*10000 + w>>32)), ok
}
