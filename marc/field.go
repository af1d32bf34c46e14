package marc

import "strings"

// IsControl reports whether f has a Value rather than indicators and
// subfields. A local field with letters for a tag may be of either kind.
func (f *Field) IsControl() bool {
	return len(f.Subfields) == 0 && (f.Value != "" || isControlTag(f.Tag))
}

// first returns the value of the first subfield with this code, or of a
// control field.
func (f *Field) first(code rune) string {
	for _, s := range f.Subfields {
		if s.Code == code {
			return s.Value
		}
	}
	return f.Value
}

// isTag allows for the local tags of real systems, such as Aleph's FMT and Z30.
func isTag(s string) bool {
	return len(s) == 3 && isAlphanumeric(s[0]) && isAlphanumeric(s[1]) && isAlphanumeric(s[2])
}

// isLeaderTag includes the 000 under which Koha shows the leader.
func isLeaderTag(tag string) bool { return tag == "LDR" || tag == "000" }

func isFixedTag(tag string) bool   { return tag == "006" || tag == "007" || tag == "008" }
func isControlTag(tag string) bool { return strings.HasPrefix(tag, "00") }
func isDigit(c byte) bool          { return c-'0' < 10 }
func isAlphanumeric(c byte) bool   { return isDigit(c) || (c|0x20)-'a' < 26 }

func isDataTag(tag string) bool {
	return len(tag) == 3 && isDigit(tag[0]) && isDigit(tag[1]) && isDigit(tag[2]) && (tag[0] != '0' || tag[1] != '0')
}

func isNumber(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// number reads a length or an offset; it is -1 if s is anything but digits.
func number(s string) int {
	n := 0
	for i := range len(s) {
		if !isDigit(s[i]) {
			return -1
		}
		n = n*10 + int(s[i]-'0')
	}
	return n
}

// blanks turns the signs that stand for a blank in a leader or a fixed field
// into spaces. A hyphen has a meaning of its own there ("unknown"), so it
// counts only where nothing else is used for blanks.
func blanks(s string) string {
	signs, spaces := false, false
	for i := range len(s) {
		switch s[i] {
		case '^', '#', '\\':
			signs = true
		case noBreakSpace[0]:
			signs = signs || strings.HasPrefix(s[i:], noBreakSpace)
		case ' ':
			spaces = true
		}
	}
	switch {
	case signs:
		return blankSigns.Replace(s)
	case spaces:
		return s
	}
	return strings.ReplaceAll(s, "-", " ")
}

var blankSigns = strings.NewReplacer("^", " ", "#", " ", `\`, " ", noBreakSpace, " ")

// noBreakSpace is what a blank becomes when it is copied from a web page.
const noBreakSpace = "\u00A0"
