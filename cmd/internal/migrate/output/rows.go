package output

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/mapping/dc"
)

// maxRow is far above the longest row, which is one that carries a record.
const maxRow = 64 << 20

// A Manifest reads the rows of an output folder's manifest.
type Manifest struct {
	file   *os.File
	places [columns]int // -1 for a column that it lacks
	width  int
	first  Span // where the rows begin
}

// A Span is where a row stands in its manifest.
type Span struct {
	offset int64
	length int32
}

// OpenManifest reads the heading of the manifest in dir.
func OpenManifest(dir string) (*Manifest, error) {
	file, err := os.Open(filepath.Join(dir, manifestName))
	if err != nil {
		return nil, err
	}
	line, _ := bufio.NewReader(file).ReadString('\n') // what is missing of it is named below
	heading := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
	m := &Manifest{file: file, width: len(heading), first: Span{offset: int64(len(line))}}
	for i, name := range manifestColumns {
		if m.places[i] = slices.Index(heading, name); m.places[i] < 0 && i < columnCollection {
			file.Close()
			return nil, fmt.Errorf("%s: the column %q is missing", file.Name(), name)
		}
	}
	return m, nil
}

// Close closes the file.
func (m *Manifest) Close() error { return m.file.Close() }

// Each visits every row, in order.
func (m *Manifest) Each(visit func(*Row, Span) error) error {
	lines := bufio.NewScanner(io.NewSectionReader(m.file, m.first.offset, math.MaxInt64-m.first.offset))
	lines.Buffer(make([]byte, 128<<10), maxRow)
	at := m.first
	lines.Split(func(data []byte, atEOF bool) (advance int, line []byte, err error) {
		if advance, line, err = bufio.ScanLines(data, atEOF); advance > 0 {
			at = Span{at.offset + int64(at.length), int32(advance)}
		}
		return advance, line, err
	})
	for n := 2; lines.Scan(); n++ {
		row, err := m.parse(lines.Text())
		if err != nil {
			return fmt.Errorf("%s, line %d: %w", m.file.Name(), n, err)
		}
		if err := visit(row, at); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", m.file.Name(), err)
	}
	return nil
}

// Rows reads again some rows that Each has visited.
func (m *Manifest) Rows(spans []Span) ([]*Row, error) {
	rows := make([]*Row, len(spans))
	for i, at := range spans {
		line := make([]byte, at.length)
		_, err := m.file.ReadAt(line, at.offset)
		if err == nil {
			rows[i], err = m.parse(strings.TrimRight(string(line), "\r\n"))
		}
		if err != nil {
			return nil, fmt.Errorf("%s has changed while it was in use: %w", m.file.Name(), err)
		}
	}
	return rows, nil
}

func (m *Manifest) parse(line string) (*Row, error) {
	cells := strings.Split(line, "\t")
	if len(cells) != m.width {
		return nil, fmt.Errorf("%d cells where the heading has %d", len(cells), m.width)
	}
	cells = append([]string{""}, cells...) // for a column that is lacking
	text := func(column int) string { return unescape(cells[m.places[column]+1]) }
	list := func(column int) []string { return splitList(cells[m.places[column]+1]) }
	row := &Row{
		Key: text(columnKey), Digest: text(columnDigest), Batch: text(columnBatch), Action: Action(text(columnAction)),
		OAIIdentifier: text(columnOAIIdentifier), SystemNumber: text(columnSystemNumber),
		Facts: dc.Facts{
			URL: text(columnURL), Title: text(columnTitle), Authors: list(columnAuthors), Year: text(columnYear),
			Open: text(columnOpen) == "true", EmbargoEnd: text(columnEmbargoEnd), Collection: text(columnCollection),
		},
		FilesStamp: text(columnFilesStamp), RunDateFields: list(columnRunDateFields),
		Handle: text(columnHandle), FormerKey: text(columnFormerKey), Fields: list(columnFields),
		RecordDigest: text(columnRecordDigest), Unstated: text(columnUnstated) == "true", Waiting: text(columnWaiting),
	}
	if version := text(columnRecordVersion); version != "" {
		var err error
		if row.RecordVersion, err = strconv.ParseInt(version, 10, 64); err != nil {
			return nil, fmt.Errorf("%q is not a record's version", version)
		}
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
