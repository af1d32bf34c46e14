package output

// A byteSet has a 1 for each byte that a kind of file cannot hold as it is.
type byteSet [256]uint8

// controlsAnd returns the set of the C0 controls and some other bytes.
func controlsAnd(others string) *byteSet {
	var set byteSet
	for b := range ' ' {
		set[b] = 1
	}
	for _, b := range []byte(others) {
		set[b] = 1
	}
	return &set
}

func (s *byteSet) has(b byte) bool { return s[b] != 0 }

// hasAny is all that most texts cost, so it takes four bytes to a branch.
func hasAny[T string | []byte](set *byteSet, text T) bool {
	var found uint8
	for ; len(text) > 4; text = text[4:] {
		found |= set[text[0]] | set[text[1]] | set[text[2]] | set[text[3]]
	}
	for i := range len(text) {
		found |= set[text[i]]
	}
	return found != 0
}
