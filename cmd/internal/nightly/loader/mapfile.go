package loader

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
)

// mapfileName is that of the mapfile of a row's batch, within the plan's folder.
func mapfileName(row *output.Row) string { return row.BatchPath() + ".map" }

func (l *Loader) mapfilePath(row *output.Row) string {
	return filepath.Join(l.plan.dir, mapfileName(row))
}

// readMapfile returns the handles of a batch's items by key, if all are listed.
func (l *Loader) readMapfile(batch []*output.Row) (map[string]string, error) {
	text, err := os.ReadFile(l.mapfilePath(batch[0]))
	if err != nil {
		return nil, err
	}
	mapped, err := dspace.ReadMapfile(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	// A file that was cut within its last handle names some other item.
	if n := len(mapped); n > 1 && !bytes.HasSuffix(text, []byte("\n")) && len(mapped[n-1].Handle) < len(mapped[n-2].Handle) {
		mapped = mapped[:n-1]
	}
	keys := map[string]string{}
	for _, row := range batch {
		keys[dspace.FolderName(row.Key)] = row.Key
	}
	handles := map[string]string{}
	for _, m := range mapped {
		key := keys[m.Folder]
		if key == "" {
			return nil, fmt.Errorf("it lists %s, which is not in this batch", m.Folder)
		}
		owners, err := l.Ledger.Keys(ledger.ByHandle, m.Handle)
		if err != nil {
			return nil, err
		}
		if len(owners) > 0 && owners[0] != key {
			return nil, fmt.Errorf("it gives %s the handle %s, which in the ledger is that of %s", key, m.Handle, owners[0])
		}
		handles[key] = m.Handle
	}
	if len(handles) < len(batch) {
		return nil, fmt.Errorf("it lists %d of the batch's %d items, so the import failed and DSpace kept none of them; "+
			"run load, which checks, or delete the file and import the batch again", len(handles), len(batch))
	}
	return handles, nil
}

// writeMapfile leaves beside a batch the handles that the ledger has for it.
// Unlike DSpace's own mapfile, it lists only what was seen to be imported.
func (l *Loader) writeMapfile(batch []*output.Row) error {
	var text []byte
	for _, row := range batch {
		item, err := l.Ledger.Find(row.Key)
		if err != nil {
			return err
		}
		if item != nil && item.Handle != "" {
			text = fmt.Appendf(text, "%s %s\n", dspace.FolderName(row.Key), item.Handle)
		}
	}
	if len(text) == 0 {
		return nil
	}
	path := l.mapfilePath(batch[0])
	err := output.Claim(l.plan.dir, mapfileName(batch[0]))
	// A mapfile with other handles may be that of an import into another
	// repository, or of one that was rolled back. It is not ours to destroy.
	if old, _ := os.ReadFile(path); err == nil && !hasLines(text, old) {
		err = os.Rename(path, path+"."+l.Now().Format("20060102T150405"))
	}
	if err == nil {
		err = os.WriteFile(path, text, 0o666)
	}
	if err != nil {
		l.say("the handles are in the ledger, but not in a mapfile: %v", err)
	}
	return nil
}

func hasLines(text, lines []byte) bool {
	for line := range bytes.Lines(lines) {
		if !bytes.Contains(text, line) {
			return false
		}
	}
	return true
}
