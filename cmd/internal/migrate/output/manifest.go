package output

import (
	"bufio"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
)

// An Action is what a row of the manifest asks for. Its batches are in the
// folder of that name.
type Action string

// The actions.
const (
	Add      Action = "add"
	Update   Action = "update"
	Withdraw Action = "withdraw"
	// Note changes the ledger and not DSpace, as when a record turns up with
	// a new OAI identifier. It has no batch.
	Note Action = "note"
)

// The columns of the manifest. A reader finds them by name.
const (
	columnKey = iota
	columnDigest
	columnBatch
	columnAction
	columnOAIIdentifier
	columnSystemNumber
	columnURL
	columnTitle
	columnAuthors
	columnYear
	columnOpen
	columnEmbargoEnd
	columnFiles
	columnFilesStamp
	columnRunDateFields
	columnRecord
	columnHandle
	columnFormerKey
	columnFields
	columns
)

var manifestColumns = [columns]string{
	"key", "digest", "batch", "action", "oai_identifier", "system_number", "url", "title", "authors", "year",
	"open", "embargo_end", "files", "files_stamp", "run_date_fields", "record", "handle", "former_key", "fields",
}

// A Row is a line of the manifest. With the item's folder, it is all that a
// ledger keeps of the item.
type Row struct {
	Key, Digest, Batch string
	Action             Action

	OAIIdentifier, SystemNumber string

	Facts      dc.Facts        // URL, Title, Authors, Year, Open and EmbargoEnd
	Files      []fulltext.File // in the item's folder; without their paths
	FilesStamp string
	// RunDateFields hold a value made from the day of the run.
	RunDateFields []string
	// Record is kept while an embargo runs, to be mapped again when it ends.
	Record []byte

	Handle, FormerKey string // as in Change
	// Fields are those that an update replaces, or all that a noted item has.
	Fields []string
}

// BatchPath returns the batch's name within the output, with a slash.
func (r *Row) BatchPath() string { return string(r.Action) + "/" + r.Batch }

// encodeRow writes the cells in the order of the columns.
func (enc *encoding) encodeRow(e *Entry) {
	item, facts := e.Item, &e.Item.Facts
	change := Change{Action: Add, Digest: enc.digest}
	if e.Change != nil {
		change = *e.Change
	}
	row := appendCells(enc.manifest[:0], item.Key, change.Digest)
	enc.batchAt = len(row)
	row = appendCells(row, "", string(change.Action))
	if e.Record != nil {
		row = appendCells(row, e.Record.OAIIdentifier, e.Record.SystemNumber)
	} else {
		row = appendCells(row, "", "")
	}
	row = appendCells(row, facts.URL, facts.Title)
	row = appendList(row, facts.Authors)
	row = appendCells(row, facts.Year, strconv.FormatBool(facts.Open), facts.EmbargoEnd)

	var files []string
	for _, file := range e.publicFiles() {
		files = append(files, fmt.Sprintf("%s %d %d", dspace.FileName(file.Path), file.Annex, file.Size))
	}
	if files != nil && change.FilesStamp == "" {
		change.FilesStamp = e.Fulltext.Stamp()
	}
	row = appendCells(appendList(row, files), change.FilesStamp)

	dated := make([]string, 0, 4)
	enc.ownDateAvailable = false
	for i := range item.Values {
		if v := &item.Values[i]; v.RunDate {
			dated = append(dated, v.Field)
		} else if v.Field == "dc.date.available" {
			enc.ownDateAvailable = true
		}
	}
	row = appendList(row, dated)

	var record []byte
	if facts.EmbargoEnd != "" && e.Record != nil {
		record, _ = marc.JSON.Append(nil, e.Record) // JSON can hold any record
	}
	row = appendCells(row, string(record), change.Handle, change.FormerKey)
	row = appendList(row, change.fields(item))
	row[len(row)-1] = '\n'
	enc.manifest = row
}

func (c *Change) fields(item *dc.Item) []string {
	var fields []string
	for _, d := range c.Differences {
		fields = append(fields, d.Field)
	}
	if c.Action == Note {
		for _, v := range item.Values {
			if !v.RunDate {
				fields = append(fields, v.Field)
			}
		}
	}
	return slices.Compact(fields)
}

func (f *Folder) writeRow(enc *encoding, batch string) error {
	_, _ = f.manifest.Write(enc.manifest[:enc.batchAt]) // the last write reports any error
	f.manifest.put(batch)
	_, err := f.manifest.Write(enc.manifest[enc.batchAt:])
	return err
}

// appendCells appends each text and a tab.
func appendCells(dst []byte, texts ...string) []byte {
	for _, text := range texts {
		if text != "" {
			dst = appendEscaped(dst, text)
		}
		dst = append(dst, '\t')
	}
	return dst
}

// appendList appends one cell whose texts are parted by bars.
func appendList(dst []byte, texts []string) []byte {
	for i, text := range texts {
		if i > 0 {
			dst = append(dst, '|')
		}
		dst = appendEscaped(dst, text)
	}
	return append(dst, '\t')
}

var specialInManifest = controlsAnd(`\|`)

// appendEscaped writes \xHH for a control character, a backslash or a bar,
// and for a first character that a spreadsheet would act on.
func appendEscaped(dst []byte, text string) []byte {
	if text != "" && (text[0] == '"' || looksLikeFormula(text)) {
		dst, text = appendHex(dst, text[0]), text[1:]
	}
	if !hasAny(specialInManifest, text) {
		return append(dst, text...)
	}
	for _, b := range []byte(text) {
		if specialInManifest.has(b) {
			dst = appendHex(dst, b)
		} else {
			dst = append(dst, b)
		}
	}
	return dst
}

func appendHex(dst []byte, b byte) []byte {
	const hex = "0123456789abcdef"
	return append(dst, '\\', 'x', hex[b>>4], hex[b&15])
}

func unescape(cell string) string {
	var text strings.Builder
	for {
		before, after, found := strings.Cut(cell, `\x`)
		b, err := strconv.ParseUint(after[:min(2, len(after))], 16, 8)
		if !found || err != nil || len(after) < 2 {
			return text.String() + cell
		}
		text.WriteString(before)
		text.WriteByte(byte(b))
		cell = after[2:]
	}
}

func splitList(cell string) []string {
	if cell == "" {
		return nil
	}
	texts := strings.Split(cell, "|")
	for i := range texts {
		texts[i] = unescape(texts[i])
	}
	return texts
}

// maxRow is far above the longest row, which is one that carries a record.
const maxRow = 64 << 20

// ReadManifest yields the rows of an output folder's manifest. An error is
// the last thing that it yields.
func ReadManifest(dir string) iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		path := filepath.Join(dir, manifestName)
		file, err := os.Open(path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		lines := bufio.NewScanner(file)
		lines.Buffer(nil, maxRow)
		lines.Scan()
		heading := strings.Split(lines.Text(), "\t")
		var places [columns]int
		for i, name := range manifestColumns {
			if places[i] = slices.Index(heading, name); places[i] < 0 {
				yield(nil, fmt.Errorf("%s: the column %q is missing", path, name))
				return
			}
		}
		for n := 2; lines.Scan(); n++ {
			row, err := parseRow(strings.Split(lines.Text(), "\t"), len(heading), &places)
			if err != nil {
				err = fmt.Errorf("%s, line %d: %w", path, n, err)
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
		if err := lines.Err(); err != nil {
			yield(nil, fmt.Errorf("%s: %w", path, err))
		}
	}
}

func parseRow(cells []string, width int, places *[columns]int) (*Row, error) {
	if len(cells) != width {
		return nil, fmt.Errorf("%d cells where the heading has %d", len(cells), width)
	}
	text := func(column int) string { return unescape(cells[places[column]]) }
	list := func(column int) []string { return splitList(cells[places[column]]) }
	row := &Row{
		Key: text(columnKey), Digest: text(columnDigest), Batch: text(columnBatch), Action: Action(text(columnAction)),
		OAIIdentifier: text(columnOAIIdentifier), SystemNumber: text(columnSystemNumber),
		Facts: dc.Facts{
			URL: text(columnURL), Title: text(columnTitle), Authors: list(columnAuthors), Year: text(columnYear),
			Open: text(columnOpen) == "true", EmbargoEnd: text(columnEmbargoEnd),
		},
		FilesStamp: text(columnFilesStamp), RunDateFields: list(columnRunDateFields),
		Handle: text(columnHandle), FormerKey: text(columnFormerKey), Fields: list(columnFields),
	}
	if record := text(columnRecord); record != "" {
		row.Record = []byte(record)
	}
	for _, cell := range list(columnFiles) {
		var file fulltext.File
		if _, err := fmt.Sscanf(cell, "%s %d %d", &file.Name, &file.Annex, &file.Size); err != nil || !isBareName(file.Name) {
			return nil, fmt.Errorf("%q is not a file's name, part and size", cell)
		}
		row.Files = append(row.Files, file)
	}
	batched := slices.Contains([]Action{Add, Update, Withdraw}, row.Action) && isBareName(row.Batch)
	if row.Key == "" || !batched && row.Action != Note {
		return nil, fmt.Errorf("%q, %q and %q are not a key, an action and a batch", row.Key, row.Action, row.Batch)
	}
	return row, nil
}

// isBareName reports whether a name stays inside the folder it is joined to.
func isBareName(name string) bool {
	return filepath.IsLocal(name) && name != "." && !strings.ContainsAny(name, `/\`)
}
