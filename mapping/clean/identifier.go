package clean

import (
	"net/url"
	"strings"
	"unicode"
)

// ISBN returns the first ISBN in s, hyphenated as catalogued and without its
// qualifier. The check digit is not verified: books are printed with wrong
// ones, and are found by them.
func ISBN(s string) string {
	return findNumber(s, func(digits string) bool {
		return len(digits) == 10 || len(digits) == 13 && isNumber(digits) && (digits[:3] == "978" || digits[:3] == "979")
	})
}

// ISSN returns the first ISSN in s, as catalogued.
func ISSN(s string) string {
	return findNumber(s, func(digits string) bool { return len(digits) == 8 })
}

// ORCID returns the ORCID iD in s as 0000-0002-1825-0097, if its check digit
// is right. An ISNI has the same form, so one that s calls so gives "".
func ORCID(s string) string {
	if strings.Contains(strings.ToLower(s), "isni") {
		return ""
	}
	id := digitsOf(findNumber(s, func(digits string) bool {
		if len(digits) != 16 || strings.Trim(digits[:15], "0") == "" {
			return false
		}
		sum := 0 // ISO 7064 MOD 11-2
		for _, digit := range digits[:15] {
			sum = (sum + int(digit-'0')) * 2
		}
		return digits[15] == "0123456789X"[(12-sum%11)%11]
	}))
	if id == "" {
		return ""
	}
	return id[:4] + "-" + id[4:8] + "-" + id[8:12] + "-" + id[12:]
}

// findNumber returns the first run of digit groups in s whose digits fit. Groups
// are set apart by hyphens or spaces, and the last may end in the check digit X.
func findNumber(s string, fits func(digits string) bool) string {
	const longest = len("0000-0000-0000-0000")
	for start := range len(s) {
		if !isDigit(rune(s[start])) || start > 0 && continuesNumber(s[:start]) {
			continue
		}
		found := ""
		for end := start + 1; end <= len(s) && end-start <= longest; end++ {
			last := s[end-1]
			if last == '-' || last == ' ' {
				continue
			}
			isCheck := last|0x20 == 'x' && !isLetter(firstRune(s[end:]))
			if !isCheck && !isDigit(rune(last)) {
				break
			}
			if !isDigit(firstRune(strings.TrimPrefix(s[end:], "-"))) && fits(digitsOf(s[start:end])) {
				found = s[start:end]
			}
			if isCheck {
				break
			}
		}
		if found != "" {
			return found
		}
	}
	return ""
}

func continuesNumber(before string) bool { return isDigit(lastRune(strings.TrimSuffix(before, "-"))) }

func digitsOf(s string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == ' ' {
			return dropped
		}
		return unicode.ToUpper(r)
	}, s)
}

// DOI returns the DOI in s, bare: "10.1000/182" for "https://doi.org/10.1000/182".
func DOI(s string) string {
	for word := range strings.FieldsSeq(s) {
		if strings.Contains(word, "://") {
			word, _, _ = strings.Cut(word, "?")
			if unescaped, err := url.PathUnescape(word); err == nil {
				word = unescaped
			}
		}
		start := strings.Index(word, "10.")
		if start < 0 || isDigit(lastRune(word[:start])) || strings.HasSuffix(word[:start], "://") {
			continue
		}
		doi := trimEnclosure(word[start:])
		prefix, suffix, _ := strings.Cut(doi, "/")
		if len(prefix) >= len("10.1000") && strings.Trim(prefix, ".0123456789") == "" && suffix != "" {
			return doi
		}
	}
	return ""
}

// trimEnclosure takes the punctuation of the sentence around it off the end of
// an identifier, which may have brackets of its own.
func trimEnclosure(s string) string {
	for {
		s = strings.TrimRight(s, ` .,;:"`)
		last := lastRune(s)
		i := strings.IndexRune(")]>", last)
		if i < 0 || strings.Count(s, string(last)) <= strings.Count(s, "([<"[i:i+1]) {
			return s
		}
		s = s[:len(s)-1]
	}
}

// URL returns s without the spaces and punctuation around it, if it is an
// http, https or ftp address with a host. A space inside it becomes %20.
func URL(s string) string {
	if isPlainURL(s) {
		return s
	}
	s = trimEnclosure(strings.TrimLeft(strings.TrimSpace(s), `<"([`))
	scheme, rest, _ := strings.Cut(s, "://")
	if !strings.EqualFold(scheme, "http") && !strings.EqualFold(scheme, "https") && !strings.EqualFold(scheme, "ftp") {
		return ""
	}
	host := rest
	if end := strings.IndexAny(rest, "/?#"); end >= 0 {
		host = rest[:end]
	}
	unusable := func(r rune) bool { return !isLetterOrDigit(r) && !strings.ContainsRune(".-_:@[]", r) }
	if !strings.ContainsFunc(host, isLetterOrDigit) || strings.ContainsFunc(host, unusable) || host[0] == ':' ||
		strings.HasSuffix(host, ":") || strings.ContainsFunc(rest, unicode.IsControl) {
		return ""
	}
	return strings.ReplaceAll(s, " ", "%20")
}

// isPlainURL spots the address that needs no tidying, as nearly every one is.
func isPlainURL(s string) bool {
	rest, ok := strings.CutPrefix(s, "https://")
	if !ok {
		rest, ok = strings.CutPrefix(s, "http://")
	}
	if !ok || rest == "" || !isASCIILetter(rune(rest[0])) || rest[len(rest)-1] == '.' {
		return false
	}
	for i := range len(rest) {
		if b := rest[i]; !isASCIILetter(rune(b)) && b-'-' > '9'-'-' && b != '_' { // - . / and the digits
			return false
		}
	}
	return true
}
