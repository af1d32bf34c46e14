package fulltext

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/mapping/dc"
)

// place is where the findings about files point.
const place = "856 $u"

var (
	kindMissing    = dc.MustKind("file-missing")
	kindWithheld   = dc.MustKind("file-withheld")
	kindNotPDF     = dc.MustKind("file-not-pdf")
	kindCutShort   = dc.MustKind("pdf-cut-short")
	kindUnreadable = dc.MustKind("file-unreadable")
	kindDoubtful   = dc.MustKind("file-doubtful")
	kindGuessed    = dc.MustKind("file-name-guessed")
	kindRival      = dc.MustKind("file-rival")
	kindShared     = dc.MustKind("file-shared")
)

// A File is a PDF to attach.
type File struct {
	Path  string // absolute
	Name  string // without its folder
	Annex int    // 0 for the main text
	Size  int64
}

// A Match is what a folder holds for one thesis.
type Match struct {
	Files    []File // the main text, then the annexes; none unless the thesis is open
	Findings []dc.Finding

	key    string
	claims []candidate
}

// Find returns a thesis's sound PDFs, and a finding for each that is missing
// or left out. A file named after the key comes before one named after the
// 856 number. Only the two ends of each file are read.
func (f *Folder) Find(t Thesis) Match {
	own, doubtful := f.candidates(t)
	m := Match{key: t.Key, claims: own}
	if !t.Open {
		for _, c := range own {
			m.note(kindWithheld, c.path)
		}
		return m
	}
	for _, c := range own {
		m.attach(c, f.locate(c.path))
	}
	if len(own) == 0 || own[0].annex != 0 {
		m.note(kindMissing, t.FileName(0))
		for _, c := range doubtful {
			m.note(kindDoubtful, c.path)
		}
	}
	return m
}

func (m *Match) note(kind *dc.Kind, value string) {
	m.Findings = append(m.Findings, kind.At(place, value))
}

// attach adds a candidate if it is a sound PDF and the first for its part.
func (m *Match) attach(c candidate, path string) {
	size, err := Check(path)
	switch last := len(m.Files) - 1; {
	case errors.Is(err, ErrNotPDF):
		m.note(kindNotPDF, c.path)
	case errors.Is(err, errCutShort):
		m.note(kindCutShort, c.path)
	case err != nil:
		m.note(kindUnreadable, c.path)
	case last >= 0 && m.Files[last].Annex == c.annex:
		m.note(kindRival, c.path)
	default:
		m.Files = append(m.Files, File{Path: path, Name: filepath.Base(path), Annex: c.annex, Size: size})
		if c.guessed {
			m.note(kindGuessed, c.path)
		}
	}
}

// candidates returns the files that bear a thesis's name, by part and then by
// preference, and those whose name could as well be another thesis's.
func (f *Folder) candidates(t Thesis) (own, doubtful []candidate) {
	number := t.Number()
	other := otherSpelling(number)
	for _, c := range f.named(keyStem(t.Key)) {
		switch {
		case c.byKey || !isNumber(t.Key):
			own = append(own, c)
		case t.URL != "" && number == "": // this catalogue's links are not numbered
			own = append(own, c)
		case t.Key != number && t.Key != other: // else it is met again below
			doubtful = append(doubtful, c)
		}
	}
	for _, c := range f.named(number) {
		if !c.byKey {
			own = append(own, c)
		}
	}
	// 770148.pdf may be 0770148 after a spreadsheet dropped its zero, or a
	// thesis of its own. It is taken only if the key has that number too.
	for _, c := range f.named(other) {
		switch {
		case c.byKey:
		case endsInNumber(t.Key, number):
			c.guessed = t.Key != other
			own = append(own, c)
		default:
			doubtful = append(doubtful, c)
		}
	}
	slices.SortStableFunc(own, func(a, b candidate) int { return cmp.Compare(a.annex, b.annex) })
	return own, doubtful
}

// endsInNumber reports whether a key such as TES01000770148 or 770148 ends in
// a number, leading zeros aside.
func endsInNumber(key, number string) bool {
	before, found := strings.CutSuffix(key, strings.TrimLeft(number, "0"))
	return found && before == strings.TrimRight(before, "123456789")
}

// Stamp identifies the match's files by part and size, or is "" if it has
// none. Names and dates are no part of it, so that renaming the files or
// copying the folder changes nothing. Ledgers store stamps: the method must
// not change.
func (m Match) Stamp() string {
	if len(m.Files) == 0 {
		return ""
	}
	var text []byte
	for _, file := range m.Files {
		text = fmt.Appendf(text, "%d %d\n", file.Annex, file.Size)
	}
	sum := sha256.Sum256(text)
	return fmt.Sprintf("%x", sum[:8])
}

// Changed reports whether Find would now give a thesis another Stamp than the
// one it had. While names and sizes are as they were, it opens no file.
func (f *Folder) Changed(t Thesis, stamp string) bool {
	if !t.Open {
		return stamp != ""
	}
	var listed Match
	own, _ := f.candidates(t)
	for _, c := range own {
		if info, err := os.Stat(f.locate(c.path)); err == nil {
			listed.Files = append(listed.Files, File{Annex: c.annex, Size: info.Size()})
		}
	}
	return listed.Stamp() != stamp && f.Find(t).Stamp() != stamp
}
