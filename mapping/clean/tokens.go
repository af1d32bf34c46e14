package clean

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// cutToken cuts the first token off s: a run of letters, a run of digits, or
// any other character that is not a space. It is empty at the end of s.
func cutToken(s string) (token, rest string) {
	for s != "" && s[0] == ' ' {
		s = s[1:]
	}
	n := len(leadingDigits(s))
	if n == 0 {
		n = len(leadingLetters(s))
	}
	if n == 0 {
		_, n = utf8.DecodeRuneInString(s)
	}
	return s[:n], s[n:]
}

func firstToken(s string) string {
	token, _ := cutToken(s)
	return token
}

// cutLastWord cuts s before what follows its last space.
func cutLastWord(s string) (before, word string) {
	s = strings.TrimRight(s, " ")
	i := strings.LastIndexByte(s, ' ') + 1
	return s[:i], s[i:]
}

func leadingDigits(s string) string {
	n := 0
	for n < len(s) && isDigit(rune(s[n])) {
		n++
	}
	return s[:n]
}

func leadingLetters(s string) string {
	for i, r := range s {
		if !isLetter(r) {
			return s[:i]
		}
	}
	return s
}

func trailingLetters(s string) string {
	start := len(s)
	for start > 0 && isASCIILetter(rune(s[start-1])) {
		start--
	}
	if start > 0 && s[start-1] >= utf8.RuneSelf {
		start = len(strings.TrimRightFunc(s[:start], isLetter))
	}
	return s[start:]
}

// firstRune and lastRune return 0 for an empty string.
func firstRune(s string) rune {
	for _, r := range s {
		return r
	}
	return 0
}

func lastRune(s string) rune {
	if s == "" {
		return 0
	}
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

func isLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return isASCIILetter(r)
	}
	return isOtherLetter(r)
}

func isASCIILetter(r rune) bool { return uint32(r|0x20)-'a' < 26 }
func isOtherLetter(r rune) bool { return unicode.IsLetter(r) || isAccent(r) }

func isDigit(r rune) bool         { return '0' <= r && r <= '9' }
func isLetterOrDigit(r rune) bool { return isLetter(r) || unicode.IsDigit(r) }
func isNumber(s string) bool      { return s != "" && leadingDigits(s) == s }
func isCapitalised(s string) bool { return unicode.IsUpper(firstRune(s)) }
func hasLetter(s string) bool     { return strings.ContainsFunc(s, isLetter) }
func isOneLetter(s string) bool   { return utf8.RuneCountInString(s) == 1 && hasLetter(s) }

// number returns the value of a run of digits, or -1 if it is not one or is
// too long to be a count or a part of a date.
func number(digits string) int {
	if !isNumber(digits) || len(digits) > 6 {
		return -1
	}
	n := 0
	for i := range len(digits) {
		n = n*10 + int(digits[i]-'0')
	}
	return n
}
