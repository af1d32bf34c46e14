package clean

import (
	"strings"
	"unicode"
)

var (
	particles    = listed("names", "particles")
	shortNames   = listed("names", "abbreviated")
	nameSuffixes = listed("names", "suffixes")
	roles        = listed("names", "roles")
	roleEndings  = listed("names", "after a role")
	dateWords    = listed("names", "before a date")
)

// Name returns a personal name without closing punctuation, and without the
// dates or the role that some records put in the same subfield. An initial
// keeps its stop. A placeholder with no letters gives "".
func Name(s string) string {
	s = trimName(strings.TrimLeft(s, " ,.;:"))
	for before := ""; s != before; {
		before = s
		s = trimName(cutDates(cutRole(s)))
	}
	if !hasLetter(s) {
		return ""
	}
	return spaceCommas(s)
}

// NameRole returns the role that [Name] cuts off, or "".
func NameRole(s string) string {
	s = trimName(cutDates(trimName(s)))
	return strings.Trim(s[len(cutRole(s)):], " .()[]")
}

// trimName is Trim for a name, where a last single letter is always an initial
// and most abbreviations are names: Min, Son, Al.
func trimName(s string) string {
	name := withoutClosing(s)
	if strings.HasPrefix(s[len(name):], ".") {
		if last := trailingLetters(name); isOneLetter(last) || shortNames.has(last) || isContraction(last) {
			return s[:len(name)+1]
		}
	}
	if strings.HasSuffix(name, "et al") {
		return Trim(s)
	}
	return name
}

// cutRole cuts "asesor", "(co-tutora)" or "director de tesis" off the end. With
// a capital the word could be a given name, unless the name has one already.
func cutRole(s string) string {
	rest := strings.TrimRight(s, ".)]")
	word := trailingLetters(rest)
	for n := 0; n < 3 && roleEndings.has(word); n++ {
		rest = strings.TrimRight(rest[:len(rest)-len(word)], " ")
		word = trailingLetters(rest)
	}
	rest = rest[:len(rest)-len(word)]
	if !roles.has(word) && !isUnlistedRole(rest, word) {
		return s
	}
	rest = strings.TrimSuffix(strings.TrimSuffix(rest, "co-"), "Co-")
	name := strings.TrimRight(rest, " ([")
	switch {
	case name == rest && lastRune(name) != ',' && lastRune(name) != '.', name == "":
		return s
	case isCapitalised(word) && !strings.Contains(TrimMarks(name), ","):
		return s
	case len(word) <= len("comp") && isCapitalised(word) && lastRune(name) != ',' && !isOpen(rest):
		return s // "Lee, John Ed"
	}
	return name
}

// isUnlistedRole takes a long word in lower case, alone after the comma that
// closes an inverted name, for a rare or a misspelt role.
func isUnlistedRole(name, word string) bool {
	return len(word) >= len("revisor") && !isCapitalised(word) && strings.HasSuffix(name, ", ") &&
		strings.Count(name, ",") > 1 && isCapitalised(name)
}

// cutDates cuts "1961-", "(1932-2020)" or "n. 1950" off the end.
func cutDates(s string) string {
	first := 0
	for first < len(s) && !isDigit(rune(s[first])) {
		first++
	}
	if len(leadingDigits(s[first:])) < 2 || isLetter(lastRune(s[:first])) {
		return s
	}
	for token, rest := cutToken(s[first:]); token != ""; token, rest = cutToken(rest) {
		if hasLetter(token) && !dateWords.has(token) {
			return s
		}
	}
	name := strings.TrimRight(s[:first], " ([-")
	if before, word := cutLastWord(name); !isCapitalised(word) && dateWords.has(strings.TrimLeft(word, "([-")) {
		return before
	}
	return name
}

// spaceCommas mends "Ruiz ,Ana" and "Ruiz,Ana".
func spaceCommas(s string) string {
	if !strings.Contains(s, " ,") && strings.Count(s, ",") == strings.Count(s, ", ") {
		return s
	}
	var parts []string
	for part := range strings.SplitSeq(s, ",") {
		if part = strings.Trim(part, " "); part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ", ")
}

// splitName takes an inverted name apart, leaving out a fuller form or a role
// in parentheses. Given is empty if the name is not inverted.
func splitName(name string) (surname, given, suffix string) {
	surname, given, _ = strings.Cut(name, ",")
	if open := strings.IndexByte(given, '('); open >= 0 {
		given = given[:open]
	}
	given = TrimMarks(given)
	if before, last := cutLastWord(given); before != "" && nameSuffixes.has(last) {
		given, suffix = TrimMarks(before), last
	}
	if surname = strings.Trim(surname, " "); surname == "" || !hasLetter(given) || strings.Contains(given, ";") {
		return name, "", ""
	}
	return surname, given, suffix
}

// Initials shortens the given names of an inverted name as APA does: "Amaya
// Ramírez, M. Á.", "Paz, M. del C.", "Sartre, J.-P.". A name that is not
// inverted stays as it is.
func Initials(name string) string {
	surname, given, suffix := splitName(name)
	if given == "" {
		return name
	}
	var out strings.Builder
	out.Grow(len(name) + len(" X."))
	out.WriteString(surname)
	out.WriteByte(',')
	gap, first := byte(' '), true
	for token, rest := cutToken(given); token != ""; token, rest = cutToken(rest) {
		if token == "-" && !first {
			gap = '-'
		}
		if !hasLetter(token) {
			continue
		}
		out.WriteByte(gap)
		if isParticle(token, rest, first) {
			out.WriteString(strings.ToLower(token))
		} else {
			out.WriteRune(unicode.ToUpper(firstRune(token)))
			out.WriteByte('.')
		}
		if r := firstRune(rest); r == '\'' || r == '’' || r == '´' { // "Yaxk’in" is one name
			_, rest = cutToken(rest)
			rest = rest[len(leadingLetters(rest)):]
		}
		gap, first = ' ', false
	}
	if suffix != "" {
		out.WriteString(", " + suffix)
	}
	return out.String()
}

// isParticle tells the "de" of "María De Jesús" from the names Van and Y.
func isParticle(word, rest string, first bool) bool {
	if !particles.has(word) || strings.HasPrefix(rest, ".") {
		return false
	}
	return !isCapitalised(word) || !first && !isOneLetter(word)
}

// DirectOrder puts the given names of an inverted name first: "Rocío Olmedo
// Paz". A name that is not inverted stays as it is.
func DirectOrder(name string) string {
	surname, given, suffix := splitName(name)
	switch {
	case given == "":
		return name
	case suffix != "":
		surname += " " + suffix
	}
	given = strings.ReplaceAll(given, ",", "")
	if last := lastRune(given); last == '\'' || last == '’' { // "Alembert, Jean d'"
		return given + surname
	}
	return given + " " + surname
}
