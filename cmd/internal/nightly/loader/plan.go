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
	"strings"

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
	manifest *output.Manifest
	groups   []*group

	// The source of the added items' values that is open, if any.
	zipPath string
	zip     *zip.ReadCloser
	lines   *os.File
	decoder *json.Decoder
}

// A group is rows that are carried out together, by where they are in the manifest.
type group struct {
	action     output.Action
	closing    bool   // updates of theses that are not open
	batch      string // of adds
	collection string // of adds
	spans      []output.Span
}

// openPlan reads the whole manifest once, so that a damaged one changes nothing.
// The ledger is nil if the plan is only to be looked at.
func openPlan(dir string, l *ledger.Ledger) (*plan, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	p := &plan{dir: dir}
	if p.Summary, err = output.ReadSummary(dir); err != nil {
		return nil, err
	}
	if basis := p.Ledger; basis != nil && l != nil {
		if p.revision = basis.Revision; p.revision > 0 && basis.ID != l.ID() {
			return nil, fmt.Errorf("%s was planned against another ledger, %s; give that one, or run delta again with %s", dir, basis.Path, l.Path())
		}
	}
	if p.manifest, err = output.OpenManifest(dir); err != nil {
		return nil, err
	}
	if err := p.index(); err != nil {
		p.close()
		return nil, err
	}
	return p, nil
}

func (p *plan) index() error {
	sum, adds := sha256.New(), 0
	fmt.Fprintln(sum, p.revision)
	// What takes things out of public view goes first.
	p.groups = []*group{{action: output.Withdraw}, {action: output.Update, closing: true}, {action: output.Update}, {action: output.Note}}
	batches := map[string]*group{}
	err := p.manifest.Each(func(row *output.Row, at output.Span) error {
		fmt.Fprintln(sum, row.Action, row.Key, row.Digest, row.FilesStamp, row.OAIIdentifier, row.SystemNumber)
		if row.Facts.Collection != "" {
			fmt.Fprintln(sum, row.Facts.Collection)
		}
		var g *group
		if row.Action != output.Add {
			closing := row.Action == output.Update && !row.Facts.Open
			g = p.groups[slices.IndexFunc(p.groups, func(g *group) bool { return g.action == row.Action && g.closing == closing })]
		} else if g, adds = batches[row.Batch], adds+1; g == nil {
			g = &group{action: output.Add, batch: strings.Clone(row.Batch), collection: strings.Clone(row.Facts.Collection)}
			p.groups, batches[g.batch] = append(p.groups, g), g
		}
		g.spans = append(g.spans, at)
		return nil
	})
	if err == nil && adds != p.Added {
		err = fmt.Errorf("%s is incomplete: its manifest lists %d items to add, and its summary %d", p.dir, adds, p.Added)
	}
	p.id = fmt.Sprintf("%x", sum.Sum(nil)[:8])
	return err
}

func (p *plan) close() {
	p.manifest.Close()
	if p.zip != nil {
		p.zip.Close()
	}
	if p.lines != nil {
		p.lines.Close()
	}
}

// size counts the rows that may need DSpace.
func (p *plan) size() (n int) {
	for _, g := range p.groups {
		if g.action != output.Note {
			n += len(g.spans)
		}
	}
	return n
}

// groupSize is how many updates, withdrawals or notes are read together.
const groupSize = 1000

// each visits the rows of the actions in the order in which they are carried out:
// adds a batch at a time, and others in groups.
func (p *plan) each(visit func([]*output.Row) error, actions ...output.Action) error {
	for _, g := range p.groups {
		if !slices.Contains(actions, g.action) {
			continue
		}
		size := groupSize
		if g.action == output.Add {
			size = len(g.spans)
		}
		for spans := range slices.Chunk(g.spans, size) {
			rows, err := p.manifest.Rows(spans)
			if err == nil {
				err = visit(rows)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// collections returns that of each batch of adds.
func (p *plan) collections() (names []string) {
	for _, g := range p.groups {
		if g.action == output.Add {
			names = append(names, g.collection)
		}
	}
	return names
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
		if p.zip != nil {
			p.zip.Close()
		}
		p.zip, p.zipPath = archive, path
	}
	return p.zip, nil
}

// folder returns the path of a row's item folder. One in a zip is unpacked into dir.
func (p *plan) folder(row *output.Row, dir string) (string, error) {
	name := dspace.FolderName(row.Key)
	if !p.zipped(row) {
		return filepath.Join(p.batchPath(row), name), nil
	}
	batch, err := p.batch(row)
	if err == nil {
		batch, err = fs.Sub(batch, name)
	}
	if err == nil {
		err = os.CopyFS(filepath.Join(dir, name), batch)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", p.batchPath(row), err)
	}
	return filepath.Join(dir, name), nil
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
