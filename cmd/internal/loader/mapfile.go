package loader

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"marc2dspace/cmd/internal/output"
	"marc2dspace/dspace"
)

// mapfileName is that of the mapfile of a row's batch, within the plan's folder.
func mapfileName(row *output.Row) string { return row.BatchPath() + ".map" }

func (l *Loader) mapfilePath(row *output.Row) string {
	return filepath.Join(l.plan.dir, mapfileName(row))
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
		if item != nil {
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
