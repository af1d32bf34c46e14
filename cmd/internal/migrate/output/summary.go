package output

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// The versions of the folder's layout, summary and manifest. A folder has a later
// one only if an older program would misread it.
const (
	firstVersion       = 1
	collectionsVersion = 2 // some item names its collection
	// Version is the latest that can be read.
	Version = collectionsVersion
)

// A Summary is the content of summary.json. Read is always the sum of the six
// counts that follow it.
type Summary struct {
	Version       int    `json:"output_version"`
	Format        string `json:"format"`
	Profile       string `json:"profile,omitempty"`
	DSpaceVersion int    `json:"dspace_version"`

	Read      int `json:"read"`
	Added     int `json:"added"`
	Updated   int `json:"updated"`
	Unchanged int `json:"unchanged"`
	Deleted   int `json:"deleted"`
	Filtered  int `json:"filtered"`
	Rejected  int `json:"rejected"`
	// Withdrawn counts items, not records: a full comparison withdraws items
	// that no record mentions.
	Withdrawn int `json:"withdrawn"`

	// The rest of a delta's counts are also of items.
	Reinstated int `json:"reinstated,omitempty"`
	Closed     int `json:"closed,omitempty"`
	Noted      int `json:"noted,omitempty"` // changed in the ledger alone
	// Ledger is nil in the output of convert.
	Ledger *Basis `json:"ledger,omitempty"`

	// Harvest is nil unless the format is for a harvester.
	Harvest *Harvest `json:"harvest,omitempty"`

	Batches  int            `json:"batches"`  // of added items
	Files    int            `json:"files"`    // full texts in the packages
	Findings map[string]int `json:"findings"` // by code
}

func (s *Summary) counter(outcome Outcome) *int {
	return [...]*int{
		Added: &s.Added, Updated: &s.Updated, Unchanged: &s.Unchanged,
		Deleted: &s.Deleted, Filtered: &s.Filtered, Rejected: &s.Rejected,
	}[outcome]
}

func (s *Summary) write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}

// ReadSummary reads the summary of a finished output folder. It refuses a
// folder that a newer program wrote.
func ReadSummary(dir string) (Summary, error) {
	var s Summary
	path := filepath.Join(dir, summaryName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, fmt.Errorf("%s is not the finished output of convert or delta: it has no %s", dir, summaryName)
	} else if err != nil {
		return s, err
	}
	if err := json.Unmarshal(data, &s); err != nil {
		return s, fmt.Errorf("%s: %w", path, err)
	}
	if s.Version > Version {
		return s, newerError(dir, s.Version)
	}
	return s, nil
}

func newerError(dir string, version int) error {
	return fmt.Errorf("%s was written by a newer marc2dspace (output version %d; this one knows %d): upgrade the program",
		dir, version, Version)
}

// Importable reports whether the output is in a format that DSpace imports.
func (s Summary) Importable() bool { return s.Format == SAF.Name() || s.Format == SAFZip.Name() }
