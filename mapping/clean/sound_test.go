package clean

import (
	"strings"
	"testing"
)

// Every pair of bytes is tried alone, and at each place in the machine's stride.
func TestSoundTextIsThatWithNoSignOfDamage(t *testing.T) {
	for pair := range 1 << 16 {
		for _, around := range [][2]int{{0, 0}, {0, 3}, {1, 2}, {2, 0}, {3, 1}} {
			s := strings.Repeat("x", around[0]) + string([]byte{byte(pair >> 8), byte(pair)}) + strings.Repeat("x", around[1])
			if want := scan(s)&^multibyte == 0; isSound(s) != want {
				t.Fatalf("isSound(%q) is not %v", s, want)
			}
		}
	}
}

func TestAPlainURLIsOneThatNeedsNoTidying(t *testing.T) {
	for pair := range 1 << 14 {
		middle := string([]byte{byte(pair >> 7), byte(pair & 127)})
		for _, s := range []string{"http://" + middle, "https://a" + middle, "http://a.org/" + middle} {
			// The space sends it the long way.
			if isPlainURL(s) && URL(" "+s) != s {
				t.Fatalf("%q is taken as plain, but is tidied to %q", s, URL(" "+s))
			}
		}
	}
}
