package wordscan

import (
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// Every pair of bytes is tried at the start, across the end of a word, and at the end.
func TestAgreesWithALoopOverRunes(t *testing.T) {
	for pair := range 1 << 16 {
		for _, around := range [][2]int{{0, 6}, {7, 9}, {14, 0}, {9, 0}} {
			s := strings.Repeat("x", around[0]) + string([]byte{byte(pair >> 8), byte(pair)}) + strings.Repeat("x", around[1])
			latin, controls := utf8.ValidString(s), 0
			for _, r := range s {
				if latin = latin && r <= 0x1FF; r < ' ' {
					controls++
				}
			}
			if count, ok := Latin(s); ok != latin || ok && count != controls {
				t.Fatalf("Latin(%q) = %d, %t", s, count, ok)
			}
			if NeedsNoJSONEscape(s) != (controls == 0 && !strings.ContainsAny(s, `"\`)) {
				t.Fatalf("NeedsNoJSONEscape(%q) is wrong", s)
			}
		}
	}
}

func TestEightDigitsAgreesWithStrconv(t *testing.T) {
	for _, number := range []string{"00000000", "00450123", "99999999"} {
		for place := range 8 {
			for b := range 256 {
				s := number[:place] + string([]byte{byte(b)}) + number[place+1:]
				want, err := strconv.ParseUint(s, 10, 32)
				if n, ok := EightDigits(s); ok != (err == nil) || ok && n != int(want) {
					t.Fatalf("EightDigits(%q) = %d, %t", s, n, ok)
				}
			}
		}
	}
}
