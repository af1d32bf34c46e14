package clean

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold returns the form in which texts are compared: lower case, without
// accents (ñ is n) or closing punctuation, and with single spaces between
// words. Inner punctuation is kept.
func Fold(s string) string {
	var buffer [192]byte
	folded := AppendFold(buffer[:0], s)
	if n := len(folded); n <= len(s) && s[:n] == string(folded) {
		return s[:n]
	}
	return string(folded)
}

// AppendFold appends Fold(s) to dst.
func AppendFold(dst []byte, s string) []byte {
	start := len(dst)
	dst, s = appendFoldedLatin1(dst, s)
	afterSpace := len(dst) == start || dst[len(dst)-1] == ' '
	for _, r := range s {
		if int(r) < len(foldedLatin) {
			r = foldedLatin[r]
		} else {
			r = foldRune(r)
		}
		if r == dropped || r == ' ' && afterSpace {
			continue
		}
		afterSpace = r == ' '
		dst = utf8.AppendRune(dst, r)
	}
	return dst[:start+len(withoutClosing(dst[start:]))]
}

// appendFoldedLatin1 folds s for as long as each character gives one ASCII
// byte, as nearly all Spanish does, and returns the rest.
func appendFoldedLatin1(dst []byte, s string) (_ []byte, rest string) {
	n, last := len(dst), byte(' ')
	dst = slices.Grow(dst, len(s))[:n+len(s)]
	for i := 0; i < len(s); i++ {
		var r rune
		switch {
		case s[i] < utf8.RuneSelf:
			r = foldedLatin[s[i]]
		case s[i] == accented && i+1 < len(s) && !utf8.RuneStart(s[i+1]) && foldedLatin[s[i+1]|0x40] < utf8.RuneSelf:
			i++
			r = foldedLatin[s[i]|0x40]
		default:
			return dst[:n], s[i:]
		}
		dst[n] = byte(r)
		if (byte(r)^' ')|(last^' ') != 0 { // unless both are spaces; one test is cheaper than two
			n++
		}
		last = byte(r)
	}
	return dst[:n], ""
}

// accented opens À to ÿ in UTF-8.
const accented = 0xC3

// dropped stands for no character, as it does for strings.Map.
const dropped = -1

// foldedLatin holds foldRune's answers up to the end of Latin Extended-A.
var foldedLatin = func() (table [0x180]rune) {
	for r := range table {
		table[r] = foldRune(rune(r))
	}
	return table
}()

func foldRune(r rune) rune {
	if r < 0x2200 { // the alphabets that take accents, and the Å and Ω signs
		var buffer [utf8.UTFMax]byte
		if parts := norm.NFD.Properties(utf8.AppendRune(buffer[:0], r)).Decomposition(); parts != nil {
			r, _ = utf8.DecodeRune(parts)
		}
	}
	switch r = unicode.ToLower(r); {
	case r == 'ø': // Unicode does not decompose a stroke
		return 'o'
	case r == 'ł':
		return 'l'
	case r == 'đ':
		return 'd'
	case isAccent(r):
		return dropped
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

func isAccent(r rune) bool { return 0x300 <= r && r <= 0x36F }
