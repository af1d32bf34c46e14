package fulltext

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// byKey is the subfolder whose files are named after keys alone. Elsewhere a
// name of six or seven digits is an 856 number: Koha's record numbers look the
// same and belong to other theses.
const byKey = "by-key"

// maxStem leaves room for an annex's ending within a file name's 255 bytes.
const maxStem = 200

// A Thesis is what its files depend on. A ledger can keep it, and ask again
// without the record.
type Thesis struct {
	Key  string
	URL  string // 856 $u
	Open bool   // the full text may be public
}

// Number returns the number in the thesis's URL, or "". TESIUNAM's links end
// in 0770148/Index.html or 0770148/0770148.pdf. Shorter numbers and words are
// not taken, since many theses may each link to a 1.pdf or a tesis.pdf.
func (t Thesis) Number() string {
	link, _, _ := strings.Cut(strings.TrimSpace(t.URL), "#")
	link, _, _ = strings.Cut(link, "?")
	parent, last := path.Split(link)
	if stem, _, ok := SplitName(last); ok && isNumber(stem) {
		return stem
	}
	if isNumber(last) {
		return last
	}
	if folder := path.Base(parent); isNumber(folder) {
		return folder
	}
	return ""
}

// FileName returns a path, with slashes, under which a Folder finds the
// thesis's main text (annex 0) or one of its annexes. It is a safe file name
// on every system, whatever the key holds.
func (t Thesis) FileName(annex int) string {
	if number := t.Number(); number != "" {
		return joinName(number, annex)
	}
	if isNumber(t.Key) {
		return byKey + "/" + joinName(t.Key, annex)
	}
	return joinName(keyStem(t.Key), annex)
}

// SplitName takes a PDF's file name apart: 0770148_A2.pdf is annex 2 of
// 0770148, and a main text is annex 0. It reports false for other files.
func SplitName(name string) (stem string, annex int, ok bool) {
	if !strings.EqualFold(path.Ext(name), ".pdf") {
		return "", 0, false
	}
	stem, annex = splitAnnex(name[:len(name)-len(".pdf")])
	return stem, annex, true
}

func splitAnnex(name string) (stem string, annex int) {
	at := strings.LastIndexByte(name, '_')
	if at < 1 || at+2 >= len(name) || name[at+1]|0x20 != 'a' {
		return name, 0
	}
	n, err := strconv.ParseUint(name[at+2:], 10, 10)
	if err != nil || n == 0 {
		return name, 0
	}
	return name[:at], int(n)
}

func joinName(stem string, annex int) string {
	if annex == 0 {
		return stem + ".pdf"
	}
	return stem + "_A" + strconv.Itoa(annex) + ".pdf"
}

// isNumber reports whether s has the shape of an 856 number.
func isNumber(s string) bool {
	return (len(s) == 6 || len(s) == 7) && strings.Trim(s, "0123456789") == ""
}

// otherSpelling returns an 856 number with its leading zero dropped or added,
// or "" if it has seven digits without one.
func otherSpelling(number string) string {
	switch {
	case len(number) == 6:
		return "0" + number
	case len(number) == 7 && number[0] == '0':
		return number[1:]
	}
	return ""
}

var windowsDevice = regexp.MustCompile(`^(?i:con|prn|aux|nul|com\d|lpt\d)(\.|$)`)

// keyStem spells a key as a file name, with %XX for each byte that some system
// refuses or that would make the name read as an annex or an option.
func keyStem(key string) string {
	_, annex := splitAnnex(key)
	var stem strings.Builder
	for i, c := range []byte(key) {
		plain := 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' ||
			i > 0 && (c == '.' || c == '-') || c == '_' && annex == 0
		if plain && (i > 0 || !windowsDevice.MatchString(key)) {
			stem.WriteByte(c)
		} else {
			fmt.Fprintf(&stem, "%%%02X", c)
		}
	}
	if stem.Len() > maxStem {
		return fmt.Sprintf("%x", sha256.Sum256([]byte(key)))
	}
	return stem.String()
}

// fold returns what the spellings of one stem share: letter case, macOS's
// decomposed accents and %XX make no difference.
func fold(stem string) string {
	if plain, err := url.PathUnescape(stem); err == nil {
		stem = plain
	}
	return strings.ToLower(norm.NFC.String(stem))
}
