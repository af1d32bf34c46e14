package custody

import (
	"fmt"
	"slices"
	"strings"

	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// What we write in an item's provenance, beside DSpace's own notes. DSpace stores
// these: they must not change.
const (
	// WithdrawalNote follows DSpace's note of a withdrawal that is ours.
	WithdrawalNote = "Withdrawn by marc2dspace, because the catalogue no longer shows its record."
	updateHeading  = "Updated by marc2dspace to "
	uploadHeading  = "Files loaded by marc2dspace:"
)

const provenance = "dc.description.provenance"

// UpdateNote names the fields that an update replaces, and the digest of all the
// values that it leaves.
func UpdateNote(digest string, fields []string) string {
	return updateHeading + digest + ": " + strings.Join(fields, ", ")
}

// Updates returns the digest of the last update that we noted, if any, and the
// fields of them all.
func Updates(item *repository.Item) (digest string, fields []string) {
	for _, note := range item.Texts(provenance) {
		line, _, _ := strings.Cut(note, "\n")
		if rest, ours := strings.CutPrefix(line, updateHeading); ours {
			digest, rest, _ = strings.Cut(rest, ": ")
			fields = append(fields, strings.Split(rest, ", ")...)
		}
	}
	return digest, fields
}

// UploadNote lists files that are added to an item, as DSpace lists those that
// it came with.
func UploadNote(files []ledger.File) string {
	note := uploadHeading
	for _, file := range files {
		note += fmt.Sprintf("\n%s: %d bytes", file.Name, file.Size)
	}
	return note
}

// Had reports whether the item's provenance lists a file of this name.
func Had(item *repository.Item, name string) bool {
	return slices.ContainsFunc(item.Texts(provenance), func(note string) bool { return strings.Contains(note, "\n"+name+": ") })
}

// WasGiven reports whether we added a file of this name to the item after it was made.
func WasGiven(item *repository.Item, name string) bool {
	return slices.ContainsFunc(item.Texts(provenance), func(note string) bool {
		_, list, _ := strings.Cut(note, uploadHeading)
		return strings.Contains(list, "\n"+name+": ")
	})
}

// Withdrawer tells whether the last withdrawal of a version is marked as ours,
// and whether any is. None is of those made through DSpace's commands.
func Withdrawer(version *repository.Item) (lastIsOurs, anyIsOurs bool) {
	for _, note := range version.Texts(provenance) {
		if note == WithdrawalNote {
			lastIsOurs, anyIsOurs = true, true
		} else if strings.HasPrefix(note, "Item withdrawn by ") {
			lastIsOurs = false
		}
	}
	return lastIsOurs, anyIsOurs
}
