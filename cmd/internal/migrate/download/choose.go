package download

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
)

// choose picks the thesis's own among the PDFs that its pages link to: the
// main text, then the annexes. Pages also link to guides, licences and other
// theses, so where the names do not tell, it takes one only if it has no rival.
func (v *visit) choose(pdfs []link) []link {
	var own, likely []link
	for _, l := range pdfs {
		switch {
		case v.isNamed(l):
			own = append(own, l)
		case v.isAnothers(l):
		case l.shown || v.inOwnFolder(l) || v.thesis.Number() == "":
			likely = append(likely, l)
		}
	}
	likely = distinct(likely)
	mainTexts := slices.DeleteFunc(slices.Clone(likely), func(l link) bool { return l.annex != 0 })
	if !slices.ContainsFunc(own, v.isMainText) && len(mainTexts) == 1 {
		main := mainTexts[0]
		v.note("took %s as the main text, being the only likely PDF", main)
		for _, l := range likely {
			if l.stem == main.stem {
				own = append(own, l)
			}
		}
	}
	slices.SortStableFunc(own, func(a, b link) int { return cmp.Compare(a.annex, b.annex) })
	own = slices.CompactFunc(own, func(a, b link) bool { return a.annex == b.annex })
	if len(own) > maxFiles {
		v.outcome.Faults = append(v.outcome.Faults, fmt.Errorf("its pages link to more than %d files", maxFiles))
		own = own[:maxFiles]
	}
	for _, l := range likely {
		if !slices.ContainsFunc(own, l.same) {
			v.note("passed over %s, whose name does not say what part of the thesis it is", l)
		}
	}
	return own
}

// distinct drops repeated links, and all beyond the number that a thesis may have.
func distinct(links []link) []link {
	var kept []link
	for _, l := range links {
		if len(kept) < maxFiles && !slices.ContainsFunc(kept, l.same) {
			kept = append(kept, l)
		}
	}
	return kept
}

func (v *visit) note(format string, l link) {
	v.outcome.Notes = append(v.outcome.Notes, fmt.Sprintf(format, l.url.Redacted()))
}

// isNamed reports whether a PDF bears the thesis's 856 number or, unless that
// could be another thesis's number, its key.
func (v *visit) isNamed(l link) bool {
	number := v.thesis.Number()
	return number != "" && strings.TrimLeft(l.stem, "0") == strings.TrimLeft(number, "0") ||
		strings.EqualFold(l.stem, v.thesis.Key) && !v.isAnothers(l)
}

func (v *visit) isMainText(l link) bool { return l.annex == 0 && v.isNamed(l) }

// isAnothers reports whether an address holds the 856 number of another thesis.
func (v *visit) isAnothers(l link) bool {
	own, its := v.thesis.Number(), fulltext.Thesis{URL: l.url.Path}.Number()
	return own != "" && its != "" && strings.TrimLeft(own, "0") != strings.TrimLeft(its, "0")
}

// inOwnFolder reports whether a link stays under a folder named after the
// thesis's number.
func (v *visit) inOwnFolder(l link) bool {
	number := v.thesis.Number()
	return number != "" && strings.Contains(path.Dir(l.url.Path)+"/", "/"+number+"/")
}
