// Package night keeps what sync must remember from one run to the next: how
// far its source has been read, and the records that it could not load.
//
// Each run has a folder beside the ledger. The checkpoint is one setting of the
// ledger, so it moves whole, and only when a run calls Commit.
package night

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

const (
	checkpointSetting = "sync checkpoint"
	checkpointVersion = 1
	runLayout         = "2006-01-02T150405.000Z"
	waitingFolder     = "waiting"
	unreadableFolder  = "unreadable"
)

// A checkpoint is where the last successful run got to.
type checkpoint struct {
	Version int    `json:"version"`
	Run     string `json:"run"` // that run's folder, which holds the waiting records

	Source string    `json:"source,omitempty"` // the server and its set
	Time   time.Time `json:"time,omitzero"`    // by the server's clock
	// Files holds the size and date of each file of the drop folder.
	Files map[string]string `json:"files,omitempty"`
	// Folder is the drop folder's path from the ledger's, so that the two can move together.
	Folder string `json:"folder,omitempty"`
	// Mapping identifies the program, table and settings that every item was left in line with.
	Mapping string `json:"mapping,omitempty"`
}

func readCheckpoint(l *ledger.Ledger) (c checkpoint, err error) {
	text, err := l.Setting(checkpointSetting)
	if err == nil && text != "" {
		err = json.Unmarshal([]byte(text), &c)
	}
	if err == nil && c.Version > checkpointVersion {
		err = ledger.ErrNewer
	}
	if err != nil {
		return c, fmt.Errorf("the checkpoint in %s: %w", l.Path(), err)
	}
	return c, nil
}

// A Night is one run of sync.
type Night struct {
	Dir string // this run's folder
	// Inputs are the files and folders to read, oldest first. There may be none.
	Inputs []string
	// Full says that the inputs are the whole catalogue.
	Full bool
	// NewSource lets the source be another than the last run's.
	NewSource bool

	ledger     *ledger.Ledger
	start      time.Time
	last, next checkpoint
	rejections []ledger.Event
}

// Begin makes the folder of a run that starts now, and notes that it has not ended.
func Begin(l *ledger.Ledger, now time.Time) (*Night, error) {
	last, err := readCheckpoint(l)
	if err != nil {
		return nil, err
	}
	n := &Night{ledger: l, start: now, last: last}
	n.next = checkpoint{Version: checkpointVersion, Run: now.UTC().Format(runLayout)}
	n.Dir = n.path(n.next.Run)
	if err := errors.Join(Note(l, Run{Started: now, Outcome: Unfinished}), os.MkdirAll(n.path(), 0o777)); err != nil {
		return nil, err
	}
	return n, os.Mkdir(n.Dir, 0o777)
}

// Remaps takes the digest of tonight's mapping, and reports whether items may
// have been loaded under another. Call it before Harvest.
func (n *Night) Remaps(digest string) bool {
	n.next.Mapping = digest
	return n.last.Mapping != digest
}

func (n *Night) path(parts ...string) string {
	return filepath.Join(n.ledger.Path()+".runs", filepath.Join(parts...))
}

// setInputs puts the waiting records before the new inputs, so that any newer
// version wins. The whole catalogue needs none of them.
func (n *Night) setInputs(inputs []string, full bool) {
	n.Inputs, n.Full = inputs, full && len(inputs) > 0
	waiting := n.path(n.last.Run, waitingFolder)
	if entries, _ := os.ReadDir(waiting); len(entries) > 0 && !n.Full { // there may be no such folder
		n.Inputs = append([]string{waiting}, inputs...)
	}
}

// SetAside keeps a rejected record, which the source will not offer again. One
// that has a key is read again by every run until it loads or a newer one takes
// its place. One that has none is kept for a person, and never pruned.
func (n *Night) SetAside(e *output.Entry) error {
	key := e.Item.Key
	path := filepath.Join(n.Dir, waitingFolder, dspace.FolderName(key)+".txt")
	if e.Record == nil || key == "" {
		key = fmt.Sprintf("%.8x", sha256.Sum256(e.Raw))
		path = n.path(unreadableFolder, key+".txt")
	}
	cause := ""
	if i := slices.IndexFunc(e.Item.Findings, func(f dc.Finding) bool { return f.Severity == dc.Error }); i >= 0 {
		cause = e.Item.Findings[i].Message(dc.English)
	}
	n.rejections = append(n.rejections, ledger.Event{Key: strings.Clone(key), Time: n.start, What: ledger.Rejected, Detail: cause})
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, e.Raw, 0o666)
}

// Commit moves the checkpoint past this run's inputs, and enters the rejections
// that are news in their keys' histories.
func (n *Night) Commit() error {
	text, err := json.Marshal(n.next)
	if err != nil {
		return err
	}
	err = n.ledger.Change(func(tx ledger.Tx) error {
		for _, e := range n.rejections {
			history, err := n.ledger.History(e.Key)
			if last := len(history) - 1; err == nil && (last < 0 || history[last].What != e.What || history[last].Detail != e.Detail) {
				err = tx.Log(e)
			}
			if err != nil {
				return err
			}
		}
		return n.ledger.Set(checkpointSetting, string(text))
	})
	if err == nil {
		n.last = n.next
	}
	return err
}

// Prune removes the folders of all runs but the latest few, and the last that succeeded.
func (n *Night) Prune(keep int) error {
	entries, err := os.ReadDir(n.path())
	runs := slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		_, err := time.Parse(runLayout, entry.Name())
		return err != nil
	})
	for _, run := range runs[:max(0, len(runs)-keep)] {
		if name := run.Name(); name != n.last.Run && name != n.next.Run {
			err = errors.Join(err, os.RemoveAll(n.path(name)))
		}
	}
	return err
}

// LastSuccess returns when the last successful run began, or the zero time.
func LastSuccess(l *ledger.Ledger) (time.Time, error) {
	last, err := readCheckpoint(l)
	if err != nil || last.Run == "" {
		return time.Time{}, err
	}
	return time.Parse(runLayout, last.Run)
}
