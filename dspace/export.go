package dspace

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"marc2dspace/dspace/internal/handle"
	"marc2dspace/mapping/dc"
)

const byteOrderMark = "\uFEFF"

// An Exported is an item as a row of DSpace's CSV metadata export.
type Exported struct {
	Line        int // where the row starts
	UUID        string
	Handle      string   // from dc.identifier.uri; empty if that holds none
	Collections []string // their handles, the owner first
	Values      []dc.Value
}

// An ExportReader reads what dspace metadata-export writes, a row at a time.
type ExportReader struct {
	rows    *csv.Reader
	columns []dc.Value // each one's field and language
}

// NewExportReader reads the header of an export.
func NewExportReader(r io.Reader) (*ExportReader, error) {
	buffered := bufio.NewReader(r)
	if start, _ := buffered.Peek(len(byteOrderMark)); string(start) == byteOrderMark {
		_, _ = buffered.Discard(len(start)) // they are in the buffer
	}
	rows := csv.NewReader(buffered)
	rows.ReuseRecord = true
	// A spreadsheet in a Spanish locale saves with semicolons.
	if start, _ := buffered.Peek(len(`"id";`)); strings.HasPrefix(strings.ReplaceAll(string(start), `"`, ""), "id;") {
		rows.Comma = ';'
	}
	header, err := rows.Read()
	if errors.Is(err, io.EOF) {
		return nil, errors.New("not a DSpace metadata export: it is empty")
	} else if err != nil {
		return nil, fmt.Errorf("not a DSpace metadata export: %w", err)
	}
	if header[0] != "id" {
		return nil, fmt.Errorf("not a DSpace metadata export: its first column is %.40q, not id", header[0])
	}
	reader := &ExportReader{rows: rows}
	for _, heading := range header {
		field, lang, _ := strings.Cut(strings.TrimSpace(heading), "[")
		reader.columns = append(reader.columns, dc.Value{Field: field, Lang: strings.TrimSuffix(lang, "]")})
	}
	return reader, nil
}

// Read returns the next item, or io.EOF. After a *csv.ParseError, which names
// the line, reading can go on.
//
// The export does not escape its separator, so a value that holds "||" comes
// back as two.
func (r *ExportReader) Read() (*Exported, error) {
	row, err := r.rows.Read()
	if err != nil {
		return nil, err
	}
	item := &Exported{UUID: row[0]}
	item.Line, _ = r.rows.FieldPos(0)
	for i, value := range r.columns {
		for text := range strings.SplitSeq(row[i], "||") {
			switch {
			case text == "":
			case value.Field == "collection":
				item.Collections = append(item.Collections, text)
			case strings.Contains(value.Field, "."):
				value.Text = withoutAuthority(text)
				item.Values = append(item.Values, value)
			}
		}
	}
	item.Handle = handleAmong(item.Values, item.Collections)
	return item, nil
}

// withoutAuthority takes "::key::confidence" off a controlled value.
func withoutAuthority(text string) string {
	parts := strings.Split(text, "::")
	if n := len(parts); n >= 3 && parts[n-1] != "" && strings.Trim(parts[n-1], "-0123456789") == "" {
		return parts[0]
	}
	return text
}

// HandleOf returns the handle in an item's dc.identifier.uri, or "". DSpace
// adds its own address after any other, so the last one wins. Only an address
// that says it is a handle's counts; an ExportReader knows more of them.
func HandleOf(values []dc.Value) string { return handleAmong(values, nil) }

// handleAmong is HandleOf for an item whose collections show the site's handle
// prefix, by which its handle is known under any handle.canonical.prefix.
func handleAmong(values []dc.Value, collections []string) string {
	isLocal := func(h string) bool {
		return slices.ContainsFunc(collections, func(c string) bool { return handle.SamePrefix(c, h) })
	}
	var last string
	byPrefix := false // last was known by its prefix, and yields to no other site's handle
	for _, v := range values {
		if v.Field != "dc.identifier.uri" {
			continue
		}
		if h := handle.InURI(v.Text); h != "" {
			if !byPrefix || isLocal(h) {
				last, byPrefix = h, false
			}
		} else if h := handle.AtEnd(v.Text); h != "" && isLocal(h) && !slices.Contains(collections, h) {
			last, byPrefix = h, true
		}
	}
	return last
}
