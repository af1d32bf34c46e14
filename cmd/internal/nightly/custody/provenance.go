package custody

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// What we write in an item's provenance, beside DSpace's own notes. DSpace stores
// these: they must not change.
const (
	// WithdrawalNote follows DSpace's note of a withdrawal that is ours.
	WithdrawalNote = "Withdrawn by marc2dspace, because the catalogue no longer shows its record."
	loadHeading    = "Loaded by marc2dspace on "
	updateHeading  = "Updated by marc2dspace on "
	closedHeading  = "\nNot open, by the record whose 005 is "
	sourceHeading  = "\nOAI identifier: "
	uploadHeading  = "Files loaded by marc2dspace:"
)

const provenance = "dc.description.provenance"

const noteTime = "2006-01-02T15:04:05.000Z"

// LoadNote names the fields that we give a new item, and its OAI identifier, which
// is all that a deletion may carry. With them a ledger can be made anew.
func LoadNote(now time.Time, item *ledger.Item) string {
	var fields []string
	for _, v := range item.Values {
		fields = append(fields, v.Field)
	}
	note := loadHeading + now.UTC().Format(noteTime) + ": " + strings.Join(slices.Compact(fields), ", ") + closedLine(item.Open, item.RecordVersion)
	if item.OAIIdentifier != "" {
		note += sourceHeading + item.OAIIdentifier
	}
	return note
}

// UpdateNote names the fields that an update replaces.
func UpdateNote(now time.Time, fields []string, open bool, recordVersion int64) string {
	return updateHeading + now.UTC().Format(noteTime) + ": " + strings.Join(fields, ", ") + closedLine(open, recordVersion)
}

func closedLine(open bool, recordVersion int64) string {
	if open || recordVersion == 0 {
		return ""
	}
	return closedHeading + strconv.FormatInt(recordVersion, 10)
}

// NotedClosed returns the 005 of the record that we last loaded, if it was not
// open, and else 0. It tells of a thesis that had no file to close.
func NotedClosed(item *repository.Item) (recordVersion int64) {
	for _, note := range item.Texts(provenance) {
		if strings.HasPrefix(note, loadHeading) || strings.HasPrefix(note, updateHeading) {
			_, rest, _ := strings.Cut(note, closedHeading)
			line, _, _ := strings.Cut(rest, "\n")
			recordVersion, _ = strconv.ParseInt(line, 10, 64) // 0 if there is none
		}
	}
	return recordVersion
}

// written returns the fields of our notes under a heading that are later than a time.
func written(item *repository.Item, heading string, after time.Time) (fields []string) {
	for _, note := range item.Texts(provenance) {
		line, _, _ := strings.Cut(note, "\n")
		rest, ours := strings.CutPrefix(line, heading)
		stamp, list, _ := strings.Cut(rest, ": ")
		if when, err := time.Parse(noteTime, stamp); ours && err == nil && when.After(after) {
			fields = append(fields, strings.Split(list, ", ")...)
		}
	}
	return fields
}

func sourceOf(item *repository.Item) string {
	for _, note := range item.Texts(provenance) {
		if _, identifier, noted := strings.Cut(note, sourceHeading); noted && strings.HasPrefix(note, loadHeading) {
			return identifier
		}
	}
	return ""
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

func wasReinstated(item *repository.Item) bool {
	return slices.ContainsFunc(item.Texts(provenance), func(note string) bool { return strings.HasPrefix(note, "Item reinstated by ") })
}
