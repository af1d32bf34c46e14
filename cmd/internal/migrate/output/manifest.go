package output

import (
	"cmp"
	"fmt"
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
	// A manifest may lack the rest, as the first release's do.
	columnCollection
	columnRecordVersion
	columnRecordDigest
	columnUnstated
	columnWaiting
	columns
)

var manifestColumns = [columns]string{
	"key", "digest", "batch", "action", "oai_identifier", "system_number", "url", "title", "authors", "year",
	"open", "embargo_end", "files", "files_stamp", "run_date_fields", "record", "handle", "former_key", "fields",
	"collection", "record_version", "record_digest", "unstated", "waiting",
}

// A Row is a line of the manifest. With the item's folder, it is all that a
// ledger keeps of the item.
type Row struct {
	Key, Digest, Batch string
	Action             Action

	OAIIdentifier, SystemNumber string

	Facts      dc.Facts        // URL, Title, Authors, Year, Open, EmbargoEnd and Collection
	Files      []fulltext.File // in the item's folder; without their paths
	FilesStamp string
	// RunDateFields hold a value made from the day of the run.
	RunDateFields []string
	// Record is kept to be mapped again, when an embargo ends or the table changes.
	// An output that DSpace cannot import has only those under embargo.
	Record []byte
	// RecordVersion and RecordDigest are as the functions of those names give them.
	RecordVersion int64
	RecordDigest  string
	// Unstated says that the thesis is not open, but that its record does not say so.
	Unstated bool
	Waiting  string // as in Change

	Handle, FormerKey string // as in Change
	// Fields are those that an update replaces, or all that a noted item has.
	Fields []string
}

// BatchPath returns the batch's name within the output, with a slash.
func (r *Row) BatchPath() string { return string(r.Action) + "/" + r.Batch }

// encodeRow writes the cells in the order of the columns.
func (f *Folder) encodeRow(e *Entry) {
	enc := &e.encoded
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

	var version, recordDigest string
	enc.scratch = enc.scratch[:0]
	if e.Record != nil && (f.summary.Importable() || e.Change != nil || facts.EmbargoEnd != "") && len(e.Record.Fields) > 0 {
		enc.scratch, _ = marc.JSON.Append(enc.scratch, e.Record) // JSON can hold any record
		recordDigest = RecordDigest(e.Record)
	}
	if n := cmp.Or(change.RecordVersion, RecordVersion(e.Record)); n != 0 {
		version = strconv.FormatInt(n, 10)
	}
	row = appendCells(row, strings.TrimSuffix(string(enc.scratch), "\n"), change.Handle, change.FormerKey)
	row = appendList(row, change.fields(item))
	unstated := ""
	if !facts.Open && facts.Access == f.opts.UnstatedAccess && e.Record != nil {
		unstated = "true"
	}
	row = appendCells(row, facts.Collection, version, recordDigest, unstated, change.Waiting)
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

func (f *Folder) writeRow(e *Entry, batch string) error {
	enc := &e.encoded
	if e.Item.Facts.Collection != "" {
		f.summary.Version = collectionsVersion
	}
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
