package workbench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/mapping/profile"
	"marc2dspace/mapping/sheet"
)

const fieldsFile = "fields.csv"

// keyHeadings mark the header of the sheets that are not look-up lists.
var keyHeadings = map[string]string{profile.MappingFile: "target", fieldsFile: "field", "findings.csv": "code"}

var sheetName = regexp.MustCompile(`(?i)^[\pL\pN_][\pL\pM\pN_ .()-]{0,99}\.csv$`)

// isEditable reports whether a draft may hold a file of this name. It may not
// hold those that would point the program at other folders or settings.
func isEditable(name string) bool {
	return sheetName.MatchString(name) && filepath.IsLocal(name) &&
		!strings.EqualFold(name, profile.AboutFile) && !strings.EqualFold(name, "settings.csv")
}

// A grid is a sheet as a spreadsheet shows it, with its title and blank rows,
// so that row n of the file is Rows[n-1] both before and after saving.
type grid struct {
	Name    string     `json:"name"`
	Path    string     `json:"path"`              // as origins and faults cite it
	From    string     `json:"from,omitempty"`    // the profile that it is inherited from
	Digest  string     `json:"digest"`            // of the profile's own file
	Header  int        `json:"header"`            // the header's row number; 0 if there is none
	Columns []string   `json:"columns,omitempty"` // the headings, as faults cite them
	Rows    [][]string `json:"rows"`

	separator rune
}

func readGrid(folder profile.Folder, name string, data []byte) (*grid, error) {
	path, keys := folder.Path(name), []string{"term", "termino", "name", "nombre"}
	if key, ok := keyHeadings[strings.ToLower(name)]; ok {
		path, keys = folder.Path(strings.ToLower(name)), []string{key}
	}
	s, err := sheet.ReadList(path, data, keys...)
	if err != nil {
		return nil, err
	}
	g := &grid{Name: name, Path: s.Name, Header: s.HeaderRow, Columns: s.Columns, Rows: [][]string{}, separator: s.Separator}
	for _, row := range slices.Concat(s.Head, s.Rows) {
		for len(g.Rows) < row.Number-1 {
			g.Rows = append(g.Rows, []string{})
		}
		g.Rows = append(g.Rows, row.Cells)
	}
	return g, nil
}

// writeRows makes a CSV file with the separator and line ends of the one that
// it replaces. It has a byte-order mark, without which Excel garbles accents.
func writeRows(rows [][]string, name string, former []byte) []byte {
	file := bytes.NewBufferString("\ufeff")
	w := csv.NewWriter(file)
	if g, err := readGrid(profile.Folder{}, name, former); err == nil && len(former) > 0 {
		w.Comma, w.UseCRLF = g.separator, bytes.Contains(former, []byte("\r\n"))
	}
	width := 0
	for _, row := range rows {
		width = max(width, len(row))
	}
	for _, row := range rows {
		_ = w.Write(append(slices.Clip(row), make([]string, width-len(row))...)) // to memory, with a separator that was read
	}
	w.Flush()
	return file.Bytes()
}

// An overlay is a folder with some of its files replaced or added.
type overlay struct {
	fs.FS
	files map[string][]byte
}

func (o overlay) Open(name string) (fs.File, error) {
	for edited, data := range o.files {
		if strings.EqualFold(edited, name) {
			return unsavedFile{bytes.NewReader(data)}, nil
		}
	}
	return o.FS.Open(name)
}

type unsavedFile struct{ *bytes.Reader }

func (unsavedFile) Stat() (fs.FileInfo, error) { return nil, errors.ErrUnsupported }
func (unsavedFile) Close() error               { return nil }
