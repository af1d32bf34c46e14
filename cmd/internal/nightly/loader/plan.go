package loader

import (
	"bufio"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/klauspost/compress/zip"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// A plan is the output of convert or delta, as something to carry out.
type plan struct {
	dir string
	output.Summary
	// id is the same for two outputs that ask for the same of the same ledger.
	id string
	// revision is the ledger's when the plan was made, and 0 for convert's.
	revision int64

	// The source of the added items' values that is open, if any.
	zipPath string
	zip     *zip.ReadCloser
	lines   *os.File
	decoder *json.Decoder
}

// openPlan reads the whole manifest once, so that a damaged one changes nothing.
func openPlan(dir string, l *ledger.Ledger) (*plan, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	p := &plan{dir: dir}
	if p.Summary, err = output.ReadSummary(dir); err != nil {
		return nil, err
	}
	if basis := p.Ledger; basis != nil {
		if p.revision = basis.Revision; p.revision > 0 && basis.ID != l.ID() {
			return nil, fmt.Errorf("%s was planned against another ledger, %s; give that one, or run delta again with %s", dir, basis.Path, l.Path())
		}
	}
	sum, adds := sha256.New(), 0
	fmt.Fprintln(sum, p.revision)
	for row, err := range output.ReadManifest(dir) {
		if err != nil {
			return nil, err
		}
		fmt.Fprintln(sum, row.Action, row.Key, row.Digest, row.FilesStamp, row.OAIIdentifier, row.SystemNumber)
		if row.Action == output.Add {
			adds++
		}
	}
	if adds != p.Added {
		return nil, fmt.Errorf("%s is incomplete: its manifest lists %d items to add, and its summary %d", dir, adds, p.Added)
	}
	p.id = fmt.Sprintf("%x", sum.Sum(nil)[:8])
	return p, nil
}

func (p *plan) close() {
	if p.zip != nil {
		p.zip.Close()
	}
	if p.lines != nil {
		p.lines.Close()
	}
}

// groupSize is how many updates, withdrawals or notes are handled together.
const groupSize = 1000

// each visits the rows of an action: adds a batch at a time, and others in
// groups, since the calls of DSpace cost more than the items in them.
func (p *plan) each(action output.Action, visit func([]*output.Row) error) error {
	var rows []*output.Row
	for row, err := range output.ReadManifest(p.dir) {
		if err != nil {
			return err
		}
		if row.Action != action {
			continue
		}
		full := len(rows) == groupSize
		if action == output.Add {
			full = len(rows) > 0 && row.Batch != rows[0].Batch
		}
		if full {
			if err := visit(rows); err != nil {
				return err
			}
			rows = nil
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return nil
	}
	return visit(rows)
}

func (p *plan) zipped(row *output.Row) bool {
	return row.Action == output.Add && p.Format == output.SAFZip.Name()
}

// batchPath returns the folder or zip that holds a row's item.
func (p *plan) batchPath(row *output.Row) string {
	path := filepath.Join(p.dir, row.BatchPath())
	if p.zipped(row) {
		path += ".zip"
	}
	return path
}

// batch opens a row's batch. It is good until another is opened.
func (p *plan) batch(row *output.Row) (fs.FS, error) {
	path := p.batchPath(row)
	if !p.zipped(row) {
		return os.DirFS(path), nil
	}
	if path != p.zipPath {
		archive, err := zip.OpenReader(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		p.close()
		p.zip, p.zipPath = archive, path
	}
	return p.zip, nil
}

// copyItem copies a row's item folder into dir, and returns the copy's path.
func (p *plan) copyItem(row *output.Row, dir string) (string, error) {
	folder := dspace.FolderName(row.Key)
	batch, err := p.batch(row)
	if err == nil {
		batch, err = fs.Sub(batch, folder)
	}
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, folder), os.CopyFS(filepath.Join(dir, folder), batch)
}

// values returns the values that a row's item is to have for good, which are
// not those made from the day of the run.
func (p *plan) values(row *output.Row) (values []dc.Value, err error) {
	if row.Action == output.Add && !p.Importable() {
		values, err = p.nextLine(row.Key)
	} else {
		values, err = p.readFolder(row)
	}
	return slices.DeleteFunc(values, func(v dc.Value) bool { return slices.Contains(row.RunDateFields, v.Field) }), err
}

func (p *plan) readFolder(row *output.Row) ([]dc.Value, error) {
	batch, err := p.batch(row)
	if err != nil {
		return nil, err
	}
	item, err := dspace.ReadItem(batch, dspace.FolderName(row.Key))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.batchPath(row), err)
	}
	return item.Values, nil
}

// nextLine reads on in items.jsonl, which is in the order of the manifest.
func (p *plan) nextLine(key string) (values []dc.Value, err error) {
	if p.lines == nil {
		if p.lines, err = os.Open(filepath.Join(p.dir, output.ItemsName)); err != nil {
			return nil, err
		}
		p.decoder = json.NewDecoder(bufio.NewReader(p.lines))
	}
	for {
		var line struct {
			Key    string
			Values []struct{ Field, Value, Lang string }
		}
		if err := p.decoder.Decode(&line); errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%s lacks the item", p.lines.Name())
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", p.lines.Name(), err)
		}
		if line.Key == key {
			for _, v := range line.Values {
				values = append(values, dc.Value{Field: v.Field, Text: v.Value, Lang: v.Lang})
			}
			return values, nil
		}
	}
}
