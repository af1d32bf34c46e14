package clean

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// Damage is the set of faults that Repair met in a text. Zero means none.
type Damage uint16

// The faults, in the order of damageCodes.
const (
	windowsCharacter Damage = 1 << iota
	encodedTwice
	characterReference
	symbolFont
	nonFilingMark
	straySpace
	controlCharacter
	lostCharacter
	spelledSymbol
)

var damageCodes = [...]string{
	"text-windows-character",
	"text-encoded-twice",
	"text-character-reference",
	"text-symbol-font",
	"text-non-filing-mark",
	"text-stray-space",
	"text-control-character",
	"text-lost-character",
	"text-spelled-symbol",
}

// Codes returns the finding code of each fault, as package dc knows them.
func (d Damage) Codes() []string {
	var codes []string
	for i, code := range damageCodes {
		if d&(1<<i) != 0 {
			codes = append(codes, code)
		}
	}
	return codes
}

// maxLayers bounds the rounds of repair. One repair can uncover another, as in
// "&amp;#146;", but real text is never more than three layers deep.
const maxLayers = 12

// Repair undoes the damage in a subfield that can be undone for certain, and
// reports that and the damage it had to leave ("Mu?oz", "[alfa]"). The result
// is in NFC, has single spaces and is legal in XML. Sound text comes back as it
// is, and repairing twice changes nothing more.
//
// Repair is not for control fields, where spaces hold positions.
func Repair(s string) (string, Damage) {
	if isSound(s) {
		return s, 0
	}
	var damage Damage
	seen := scan(s)
	for layer := 0; seen&repairable != 0 && layer < maxLayers; layer++ {
		repaired := repairLayer(s, seen, &damage)
		if repaired == s {
			break
		}
		s, seen = repaired, scan(repaired)
	}
	if seen&(doubtful|ampersand|unusual) != 0 {
		damage |= doubts(s)
	}
	return s, damage
}

// signs are what a quick look at the bytes of a text gives cause to check.
type signs uint8

const (
	spacing   signs = 1 << iota // for a byte, a space; for a text, a stray one
	unusual                     // a control, or anything beyond ASCII but À to ÿ
	ampersand                   // may open a character reference
	angle                       // may open a non-filing mark
	doubtful                    // may stand for a lost character
	multibyte

	repairable = spacing | unusual | ampersand | angle
)

var byteSigns = func() (table [256]signs) {
	for b := range table {
		switch {
		case b < ' ', b == 0x7F, b >= 0xC0 && b != accented:
			table[b] = unusual | multibyte
		case b >= utf8.RuneSelf:
			table[b] = multibyte
		}
	}
	table[' '], table['&'], table['<'] = spacing, ampersand, angle
	table['?'], table['|'], table['['] = doubtful, doubtful, doubtful
	table["Ã"[1]] |= doubtful
	return table
}()

func scan(s string) signs {
	if s == "" {
		return 0
	}
	var seen, twice signs
	previous := spacing // a space that opens the text is a stray one
	for i := range len(s) {
		current := byteSigns[s[i]]
		seen |= current
		twice |= current & previous
		previous = current
	}
	if seen&multibyte != 0 && !utf8.ValidString(s) {
		seen |= unusual
	}
	return seen&^spacing | (twice|previous)&spacing
}

// repairLayer makes each repair once. Text encoded twice is made of characters
// that the later repairs would change, so those wait until none is left.
func repairLayer(s string, seen signs, damage *Damage) string {
	before := s
	apply := func(repair func(string) string, fault Damage) {
		if repaired := repair(s); repaired != s {
			s = repaired
			*damage |= fault
		}
	}
	if seen&ampersand != 0 {
		apply(decodeReferences, characterReference)
	}
	if seen&unusual != 0 {
		s = strings.ToValidUTF8(s, "\uFFFD")
		apply(decodeTwice, encodedTwice)
	}
	if s != before {
		return s
	}
	if seen&angle != 0 {
		apply(dropAngleMarks, nonFilingMark)
	}
	if seen&unusual != 0 {
		apply(dropControlMarks, nonFilingMark)
		apply(decodeWindows, windowsCharacter)
		apply(decodeSymbolFont, symbolFont)
		apply(plainSpaces, straySpace)
		apply(dropControls, controlCharacter)
		s = norm.NFC.String(s)
	}
	apply(singleSpaces, straySpace)
	return s
}

// decodeWindows reads C1 controls as the Windows-1252 characters they were
// before being taken for Latin-1.
func decodeWindows(s string) string {
	return strings.Map(func(r rune) rune {
		if 0x80 <= r && r <= 0x9F && r != 0x98 { // a lone U+0098 is a non-filing mark, not ˜
			if meant := charmap.Windows1252.DecodeByte(byte(r)); meant != utf8.RuneError {
				return meant
			}
		}
		return r
	}, s)
}

func plainSpaces(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) && r != '\u3000' { // the ideographic space is sound
			return ' '
		}
		return r
	}, s)
}

func singleSpaces(s string) string {
	s = strings.Trim(s, " ")
	for strings.Contains(s, "  ") {
		s = strings.ReplaceAll(s, "  ", " ")
	}
	return s
}

// dropControls drops what is invisible or illegal in XML. Joiners and marks of
// direction stay in the scripts that are spelt with them.
func dropControls(s string) string {
	joined := strings.ContainsFunc(s, func(r rune) bool {
		return r >= 0x590 && (r > 0xFFFF || unicode.IsLetter(r) && !unicode.In(r, unicode.Latin, unicode.Greek))
	})
	return strings.Map(func(r rune) rune {
		switch r {
		case '\u00AD', '\u200B', '\u2060', '\uFEFF', '\uFFFE', '\uFFFF':
			return dropped
		}
		if unicode.IsControl(r) || !joined && r >= '\u200C' && unicode.In(r, unicode.Join_Control, unicode.Bidi_Control) {
			return dropped
		}
		return r
	}, s)
}
