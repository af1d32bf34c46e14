package clean

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

var greekLetters = listed("grammar", "greek letters")

// doubts finds the damage that only a person with the thesis can undo.
func doubts(s string) Damage {
	var damage Damage
	asking := false // a ¿ awaits its ?
	for word := range strings.SplitSeq(s, " ") {
		link := strings.Contains(word, "://") || strings.HasPrefix(word, "www.") || strings.Contains(word, "=")
		for i, r := range word {
			if r == utf8.RuneError || r >= 0xE000 && unicode.Is(unicode.Co, r) {
				damage |= lostCharacter
			} else if !link && !isASCIILetter(r) {
				damage |= doubtAt(word[:i], r, word[i+utf8.RuneLen(r):], asking)
			}
			asking = r == '¿' || asking && r != '?'
		}
	}
	return damage
}

// doubtAt judges the character r by the rest of its word.
func doubtAt(before string, r rune, after string, asking bool) Damage {
	lost := false
	switch r {
	case '?':
		lost = replacesLetter(lastRune(before), strings.TrimPrefix(after, "?"), asking)
	case '|': // it only ever replaces an ñ, so "P(A|B)" and "Zn|Cu" are sound
		lost = isVowel(lastRune(before)) && isVowel(firstRune(after)) && len(trailingLetters(before))+len(leadingLetters(after)) > 2 &&
			(unicode.IsLower(firstRune(after)) || unicode.IsUpper(lastRune(before)))
	case 'Ã': // the half that is left of a letter encoded twice: "MarÃa"
		lost = unicode.IsLower(lastRune(before))
	case 'â': // likewise of a closing quote
		lost = strings.HasPrefix(after, "€")
	case '&': // a reference to no character, since the others are decoded by now
		lost = strings.HasPrefix(after, "#") && isNumber(firstToken(after[1:])) && strings.Contains(after, ";")
	case '[':
		if name := leadingLetters(after); greekLetters.has(name) && strings.ContainsRune("],-", firstRune(after[len(name):])) {
			return spelledSymbol
		}
	}
	if lost {
		return lostCharacter
	}
	return 0
}

// replacesLetter reports whether a question mark stands where a letter was:
// "Mu?oz", "MU?OZ", "?ngel", "?-lactamasa", but not "Why?A study" or "[199-?]".
func replacesLetter(before rune, after string, asking bool) bool {
	next := firstRune(after)
	switch {
	case isLetter(before):
		return unicode.IsLower(next) || !asking && unicode.IsUpper(before) && unicode.IsUpper(next)
	case before == 0 || before == '(':
		return isLetter(firstRune(strings.TrimPrefix(after, "-"))) && !asking
	}
	return false
}

func isVowel(r rune) bool { return strings.ContainsRune("aeiouy", foldRune(r)) }
