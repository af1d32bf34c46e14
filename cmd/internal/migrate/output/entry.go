package output

import (
	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// An Outcome is what became of a record. Every record has exactly one.
type Outcome uint8

// The outcomes, in the order of the summary.
const (
	Added Outcome = iota
	Updated
	Unchanged
	Deleted // marked as deleted or suppressed in the input
	Filtered
	Rejected
)

// A Place locates a record in the input.
type Place struct {
	File   string
	Number int   // counted from 1 in each file
	Offset int64 // of the record's first byte
}

// An Entry is one record on its way to the output. The caller sets the
// exported fields. An Entry keeps its buffers, so reuse it; it is free again
// as soon as Add returns.
type Entry struct {
	Place   Place
	Outcome Outcome
	// Item is the mapped record. For a record that could not be read it holds
	// only findings. It may be nil unless the outcome is Added or Updated.
	Item *dc.Item
	// Record supplies the source identifiers. It is nil for an unreadable record.
	Record *marc.Record
	// Raw is the record as it stood in the input, saved if it is rejected.
	Raw []byte
	// Fulltext holds the item's PDFs. They are left out unless the item is open.
	// Encode moves its findings to the item.
	Fulltext fulltext.Match
	// Change is set by delta, for an item that the ledger has.
	Change *Change

	encoded encoding
}

// An encoding is the part of an entry's output that does not depend on the
// entries before it.
type encoding struct {
	// What was encoded. Add encodes again if either has changed since.
	outcome  Outcome
	findings int
	fresh    bool

	err          error
	digest       string
	recordDigest string         // of an Unchanged entry
	payload      []byte         // the item in a format that is a stream of bytes
	saf          *dspace.Folder // the item in SAF
	manifest     []byte         // the row, without its batch
	batchAt      int            // where the batch goes in the row
	rows         []byte         // for findings.csv
	scratch      []byte
	lacks        []string // the codes of what keeps a harvester from taking the item

	ownDateAvailable bool
}

// Digest returns the item's digest, which Encode works out for an entry that
// is Added or Unchanged.
func (e *Entry) Digest() string { return e.encoded.digest }

// RecordDigest returns that of the record, which Encode works out for an entry
// that is Unchanged.
func (e *Entry) RecordDigest() string { return e.encoded.recordDigest }

func (e *Entry) findings() []dc.Finding {
	if e.Item == nil {
		return nil
	}
	return e.Item.Findings
}

// publicFiles is the one gate between a full text and a package.
func (e *Entry) publicFiles() []fulltext.File {
	if !e.Item.Facts.Open {
		return nil
	}
	return e.Fulltext.Files
}

// render makes the SAF folder of an item with the entry's files.
func (e *Entry) render(item *dc.Item) error {
	var paths []string
	for _, file := range e.publicFiles() {
		paths = append(paths, file.Path)
	}
	if e.encoded.saf == nil {
		e.encoded.saf = new(dspace.Folder)
	}
	return e.encoded.saf.Render(item, paths...)
}
