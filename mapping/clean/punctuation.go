package clean

import "strings"

var (
	abbreviations       = listed("abbreviations", "any case")
	properAbbreviations = listed("abbreviations", "capitalised")
	botanists           = listed("abbreviations", "after a species")
	letteredNouns       = listed("abbreviations", "nouns that take a letter")
)

// Trim takes the closing ISBD marks and the final stop off s. The stop of an
// initial, an abbreviation or an ellipsis stays.
func Trim(s string) string {
	for {
		s = TrimMarks(s)
		body, stopped := strings.CutSuffix(s, ".")
		if !stopped || ownsStop(body) {
			return s
		}
		s = body
	}
}

// TrimMarks takes the closing ISBD marks (, ; : / = and a dash that stands
// alone) off s, and leaves a sentence its stop and a link its last slash.
func TrimMarks(s string) string {
	s = strings.TrimLeft(s, " ")
	text := s
	for size := closingMark(text); size > 0; size = closingMark(text) {
		text = text[:len(text)-size]
	}
	if len(text) == len(s) {
		return s
	}
	if marks := strings.TrimLeft(s[len(text):], "/="); len(text)+len(marks) < len(s) && endsInLink(text) {
		return s[:len(s)-len(marks)]
	}
	return text
}

// closingMark returns the size of the mark or space that ends s, or zero.
func closingMark(s string) int {
	switch {
	case strings.HasSuffix(s, " --"), strings.HasSuffix(s, ".--"):
		return 2
	case s != "" && isMark(s[len(s)-1]), strings.HasSuffix(s, ". -"):
		return 1
	}
	return 0
}

// isMark reports whether b is an ISBD mark other than the stop, or a space.
func isMark(b byte) bool {
	return b == ' ' || b == ',' || b == ';' || b == ':' || b == '/' || b == '='
}

// withoutClosing drops every closing mark, stop and space.
func withoutClosing[T string | []byte](s T) T {
	for len(s) > 0 && (isMark(s[len(s)-1]) || s[len(s)-1] == '.') {
		s = s[:len(s)-1]
	}
	return s
}

func endsInLink(s string) bool {
	_, word := cutLastWord(s)
	return strings.Contains(word, "://")
}

// ownsStop reports whether a stop after s would belong to its last word.
func ownsStop(s string) bool {
	word := trailingLetters(s)
	before := s[:len(s)-len(word)]
	switch previous := lastRune(before); {
	case word == "":
		return strings.HasSuffix(s, "..") || strings.HasSuffix(s, ". . ")
	case isDigit(previous): // "2a.", "3er.", "112p.", but not "3D."
		return !isCapitalised(word) && (len(word) <= 2 || abbreviations.has(word))
	case isOneLetter(word):
		return isInitial(before, word)
	case previous == '.' && len(word) <= 3 && isOneLetter(trailingLetters(before[:len(before)-1])):
		return true // "M.Sc.", "Q.Roo."
	}
	return isAbbreviation(before, word)
}

// isAbbreviation judges a word of several letters by the lists and by the word
// before it.
func isAbbreviation(before, word string) bool {
	if len(word) > longestAbbreviation {
		return false
	}
	_, previous := cutLastWord(before)
	afterComma := strings.HasSuffix(previous, ",")
	switch {
	case isAcronym(word) && !afterComma && previous != "" && !isAcronym(previous):
		return false // "fibras de PP."
	case abbreviations.has(word), word == "al" && previous == "et", word == "Sc" && strings.HasSuffix(previous, "."):
		return true
	case properAbbreviations.has(word), shortNames.has(word):
		return isCapitalised(word) || afterComma
	case botanists.has(word): // "Opuntia ficus-indica (L.) Mill.", but not "Stuart Mill."
		return previous != "" && !isCapitalised(previous) && !particles.has(previous)
	}
	return isContraction(word)
}

// isContraction reports whether a word has lost its vowels: "Mtz.", "Schltdl.".
func isContraction(word string) bool {
	return len(word) > 2 && isCapitalised(word) && !isVowel(firstRune(word)) && strings.Trim(word[1:], "bcdfghjklmnpqrstvwxz") == ""
}

const longestAbbreviation = len("Schltdl")

// isInitial tells an initial ("D.F.", "Juan M.", "Zea mays L.", "236 p.") from
// a letter that names or numbers a thing ("vitamina D", "Carlos V", "85 K").
func isInitial(before, letter string) bool {
	if before == "" || strings.HasSuffix(before, ".") || strings.HasSuffix(before, ".-") {
		return true
	}
	if last := lastRune(before); last != ' ' {
		return last == ',' || last == '(' || last == '['
	}
	earlier, previous := cutLastWord(before)
	switch {
	case strings.HasSuffix(previous, "."):
		return true
	case letteredNouns.has(trailingLetters(previous)):
		return false
	case letter == "L" || !isCapitalised(letter):
		return true
	case strings.HasSuffix(previous, ","): // "Paz, R.", but not "A, B, C."
		return len(previous) > 2
	case !isCapitalised(previous): // only as in "S. en C."
		return particles.has(previous) && strings.HasSuffix(earlier, ". ")
	case letter == "I" || letter == "V" || letter == "X": // an initial only in an inverted name
		return strings.Count(earlier, ",") == 1 && strings.Count(earlier, " ") <= 4
	}
	return true
}

// Stop ends s with exactly one stop, unless it ends in a question mark, an
// exclamation mark or an ellipsis. An empty text stays empty.
func Stop(s string) string {
	s = TrimMarks(s)
	if strings.HasSuffix(s, "...") {
		return s
	}
	body := strings.TrimRight(s, ". ")
	switch {
	case body == "" || endsSentence(strings.TrimRight(body, `"”»`)):
		return body
	case len(s) > len(body) && s[len(body)] == '.':
		return s[:len(body)+1]
	}
	return body + "."
}

func endsSentence(s string) bool { return strings.ContainsRune(".?!…", lastRune(s)) }

// Unbracket takes off the square brackets around a value that the cataloguer
// supplied, and a bracket whose partner is in another subfield. Brackets
// around a part of s stay, since they may be chemistry.
func Unbracket(s string) string {
	if !strings.ContainsAny(s, "[]") {
		return s
	}
	s = strings.Trim(s, " ")
	if s[0] == '[' {
		switch end := closing(s); {
		case end < 0:
			s = s[1:]
		case !strings.ContainsFunc(s[end:], isLetterOrDigit):
			s = s[1:end] + s[end+1:]
		}
	}
	if strings.Count(s, "]") > strings.Count(s, "[") {
		end := strings.LastIndexByte(s, ']')
		s = s[:end] + s[end+1:]
	}
	return strings.Trim(s, " ")
}

// closing returns the index of the bracket or parenthesis that closes the one
// that opens s, or -1.
func closing(s string) int {
	closer, depth := byte(')'), 0
	if s[0] == '[' {
		closer = ']'
	}
	for i := range len(s) {
		switch s[i] {
		case s[0]:
			depth++
		case closer:
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// inParentheses returns what the parenthesis that opens s encloses, and what
// follows. One that is never closed runs to the end.
func inParentheses(s string) (inner, rest string) {
	if end := closing(s); end >= 0 {
		return s[1:end], s[end+1:]
	}
	return s[1:], ""
}

// isOpen reports whether s ends inside a parenthesis or a bracket.
func isOpen(s string) bool {
	return strings.Count(s, "(")+strings.Count(s, "[") > strings.Count(s, ")")+strings.Count(s, "]")
}
