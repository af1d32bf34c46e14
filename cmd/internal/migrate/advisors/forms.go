package advisors

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// spelledOut has the abbreviations of names that are not an initial, and the
// particles, which come and go.
var spelledOut = map[string]string{
	"ma": "maria", "fco": "francisco", "gpe": "guadalupe", "hdez": "hernandez", "glez": "gonzalez", "mtz": "martinez",
	"de": "", "del": "", "la": "", "las": "", "los": "",
}

// soundOf returns a form of a folded name that is the same for "Vázquez de León,
// Ma. Esther" and "Vasquez Leon, María Ester": "basques leon,maria ester".
func soundOf(folded string) string {
	surnames, given, inverted := strings.Cut(folded, ",")
	sound := appendSounds(make([]byte, 0, 64), surnames)
	if inverted {
		sound = appendSounds(append(sound, ','), given)
	}
	return string(sound)
}

func appendSounds(dst []byte, text string) []byte {
	start := len(dst)
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if long, listed := spelledOut[word]; listed {
			word = long
		}
		if word == "" {
			continue
		}
		if len(dst) > start {
			dst = append(dst, ' ')
		}
		// The first letter goes by itself, since an initial must still match it.
		first := initial(word)
		dst = appendSound(appendSound(dst, first), word[len(first):])
	}
	return dst
}

// appendSound makes one of the letters that Spanish spelling confuses, and of a double letter.
func appendSound(dst []byte, letters string) []byte {
	var last rune
	for i, r := range letters {
		soft := i+1 < len(letters) && (letters[i+1] == 'e' || letters[i+1] == 'i')
		switch {
		case r == 'z', r == 'c' && soft:
			r = 's'
		case r == 'g' && soft:
			r = 'j'
		case r == 'v':
			r = 'b'
		case r == 'y':
			r = 'i'
		case r == 'h' && i > 0 && letters[i-1] == 't':
			continue
		}
		if r != last {
			dst, last = utf8.AppendRune(dst, r), r
		}
	}
	return dst
}

func initial(word string) string {
	_, size := utf8.DecodeRuneInString(word)
	return word[:size]
}

// shorterForms gives the ways in which a catalogue abridges a name: the second
// surname as an initial or left out, and likewise the given names. A form may
// come twice, or be the whole name, and is good only until the next.
func shorterForms(sound string) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		surnames, given, _ := strings.Cut(sound, ",")
		if surnames == "" || given == "" {
			return
		}
		surnameForms, givenForms := abridgements(surnames), abridgements(given)
		if first, rest, several := strings.Cut(given, " "); several { // many people go by their second name
			givenForms = append(givenForms, rest, initial(first)+" "+rest)
		}
		form := make([]byte, 0, len(sound))
		give := func(surnames, given string) bool {
			return yield(append(append(append(form, surnames...), ','), given...))
		}
		for _, s := range surnameForms {
			for _, g := range givenForms {
				if !give(s, g) {
					return
				}
			}
		}
		// Initials alone say too little, unless the surnames are whole.
		_ = give(surnames, initials(given)) && give(surnames, initial(given))
	}
}

// abridgements keep the first word whole.
func abridgements(words string) []string {
	first, rest, several := strings.Cut(words, " ")
	if !several {
		return []string{words}
	}
	return []string{words, first + " " + initials(rest), first}
}

func initials(words string) string {
	if !strings.Contains(words, " ") {
		return initial(words)
	}
	letters := strings.Fields(words)
	for i, word := range letters {
		letters[i] = initial(word)
	}
	return strings.Join(letters, " ")
}
