package ledger

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"marc2dspace/mapping/dc"
)

// A State is an item's standing in the repository.
type State string

// The states.
const (
	// Importing is an item that was handed to DSpace, with no word yet of
	// whether DSpace kept it.
	Importing State = "importing"
	Live      State = "live"
	Withdrawn State = "withdrawn"
)

// An Item is what the ledger knows of one key.
type Item struct {
	Key   string
	State State
	// Digest is that of the values last loaded. It is empty for an adopted
	// item until a record has been compared with it.
	Digest string
	Handle string
	UUID   string // empty until something has needed it

	// A deletion often carries nothing but one of these.
	OAIIdentifier, SystemNumber string
	URL                         string

	// Open is true while the item may hold public files.
	Open       bool
	EmbargoEnd string // as in dc.Facts
	FilesStamp string // identifies the full texts last offered to the item
	// Adopted marks an item that was in the repository before the ledger.
	Adopted bool
	// Rebuilt marks one of those that says which of its fields we wrote. Values has no others.
	Rebuilt bool
	Doubt   Doubt

	// Collection is the one that the table last named for it, as in dc.Facts.
	Collection string
	// RecordVersion is the 005 of the newest record loaded, as the number
	// yyyymmddhhmmssf, or 0. RecordDigest identifies the rest of that record.
	RecordVersion int64
	RecordDigest  string
	Waiting       Waiting

	// Modified is when DSpace said that it was changed, the last time that we
	// changed it. An item that DSpace says is older has come back from a backup.
	Modified time.Time
	// Kept says that it holds files which are closed.
	Kept bool
	// Unindexed says that DSpace's search index may not know of its last change.
	Unindexed bool
	// CuratorWithdrew says that it was found withdrawn by somebody else.
	CuratorWithdrew bool
	// Edits identifies the changes made to it by hand that have been accepted.
	Edits string

	// Each leaves out the rest.

	Title, Author, Year string     // see [Work]
	Files               []File     // those that we loaded, even if a curator has since removed them
	Values              []dc.Value // with field, text and language only
	Record              []byte     // the newest loaded, to be mapped again; may be empty

	id int64 // 0 until saved
}

// A Waiting is a newer record of an item that could not be loaded. The item does
// not open meanwhile, since that record may have put off the end of its embargo.
type Waiting struct {
	Key     string // the record's, which may not be the item's; empty if none waits
	Version int64  // as RecordVersion
}

// A File is a full text that was loaded into an item.
type File struct {
	Name string `json:"name"`
	Part int    `json:"part"` // 0 for the main text, else the annex's number
	Size int64  `json:"size"`
}

// Holds reports whether the item surely has this part of its full text, of this
// size and under whatever name.
func (it *Item) Holds(part int, size int64) bool {
	return slices.ContainsFunc(it.Files, func(f File) bool { return f.Part == part && f.Size == size }) &&
		!slices.ContainsFunc(it.Doubt.Files, func(f File) bool { return f.Part == part })
}

// A Doubt lists the changes that were handed to DSpace and not seen through.
// DSpace may hold the old state or the new, so whoever next changes the item
// must set these parts of it again.
type Doubt struct {
	Fields []string `json:"fields,omitempty"`
	Files  []File   `json:"files,omitempty"`
	State  bool     `json:"state,omitempty"`  // withdrawn or not
	Access bool     `json:"access,omitempty"` // its files were to stop being public
	// Lost says that DSpace no longer has the item, which is to be added again.
	Lost bool `json:"lost,omitempty"`
	// Behind says that DSpace has gone back to an earlier state of the item, and
	// is to be brought to the ledger's without waiting for the record.
	Behind bool `json:"behind,omitempty"`
	// Collection says that it was to be moved.
	Collection bool `json:"collection,omitempty"`
}

// IsZero reports whether nothing is in doubt.
func (d Doubt) IsZero() bool {
	return len(d.Fields) == 0 && len(d.Files) == 0 && !d.State && !d.Access && !d.Lost && !d.Behind && !d.Collection
}

// Work identifies a thesis by its first author, title and year, whatever their
// case, accents and punctuation. It is empty without a title. Ledgers store
// it: the method must not change.
func Work(author, title, year string) string {
	if title == "" {
		return ""
	}
	var buffer [512]byte
	text := appendLetters(buffer[:0], author)
	text = appendLetters(append(text, 0), title)
	text = appendLetters(append(text, 0), year)
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:12])
}

// appendLetters appends the letters and digits of s, in lower case and bare.
func appendLetters(dst []byte, s string) []byte {
	for i, r := range s {
		if r > unicode.MaxASCII {
			if parts := norm.NFD.PropertiesString(s[i:]).Decomposition(); parts != nil {
				r, _ = utf8.DecodeRune(parts)
			}
		}
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			dst = utf8.AppendRune(dst, unicode.ToLower(r))
		}
	}
	return dst
}
