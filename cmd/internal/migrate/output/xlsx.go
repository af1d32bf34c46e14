package output

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"

	"marc2dspace/mapping/dc"
)

var cellContinued = dc.MustKind("cell-continued")

// valueSeparator stands between the values of a field, as in DSpace's own CSV.
const valueSeparator = "||"

// XLSX returns the format for review in a spreadsheet: a row for each item,
// with its key, a column for each of the fields, and its findings.
func XLSX(fields []dc.Field) Format {
	x := &xlsxFormat{header: []string{"key"}, columns: map[string]int{}, mostRows: excelize.TotalRows}
	for _, f := range fields {
		x.columns[f.Name], x.header = len(x.header), append(x.header, f.Name)
	}
	x.header = append(x.header, "findings")
	return x
}

type xlsxFormat struct {
	header   []string
	columns  map[string]int // by field
	mostRows int            // in a sheet, with its header
}

func (*xlsxFormat) Name() string { return "xlsx" }

// cellEnd parts the cells of an encoded row. No value holds a control character.
const cellEnd = "\x00"

// Encode continues a text that is too long for a cell to the right of the
// last column, under the name of its own.
func (x *xlsxFormat) Encode(dst []byte, e *Entry, lang dc.Language) ([]byte, error) {
	cells := make([]string, len(x.header))
	cells[0] = e.Item.Key
	for i := range e.Item.Values {
		v := &e.Item.Values[i]
		column, ok := x.columns[v.Field]
		if !ok {
			return dst, fmt.Errorf("%s: the workbook has no column for %s", e.Item.Key, v.Field)
		}
		cells[column] = appendValue(cells[column], v.Text)
	}
	last := len(cells) - 1
	for i, cell := range cells[:last] {
		if _, rest := cutCell(cell); rest != "" {
			e.noteOnce(cellContinued.At(x.header[i], ""))
		}
	}
	for _, f := range e.Item.Findings {
		cells[last] = appendValue(cells[last], f.Message(lang))
	}
	for i, heading := range x.header {
		var rest string
		for cells[i], rest = cutCell(cells[i]); rest != ""; {
			var piece string
			piece, rest = cutCell("[" + heading + "] " + rest)
			cells = append(cells, piece)
		}
	}
	for _, cell := range cells {
		dst = append(append(dst, strings.ReplaceAll(cell, cellEnd, " ")...), cellEnd...)
	}
	return dst, nil
}

func appendValue(cell, text string) string {
	if cell == "" {
		return text
	}
	return cell + valueSeparator + text
}

// cutCell returns as much of a text as a cell holds, which Excel counts in UTF-16.
func cutCell(text string) (cell, rest string) {
	if len(text) <= excelize.TotalCellChars {
		return text, ""
	}
	units := 0
	for i, r := range text {
		if units += utf16.RuneLen(r); units > excelize.TotalCellChars {
			return text[:i], text[i:]
		}
	}
	return text, ""
}

// noteOnce adds a finding to the item, unless an earlier Encode did.
func (e *Entry) noteOnce(f dc.Finding) {
	if !slices.Contains(e.Item.Findings, f) {
		e.Item.Findings = append(e.Item.Findings, f)
	}
}

func (x *xlsxFormat) NewWriter(dir string) (BatchWriter, error) {
	w := &xlsxWriter{xlsxFormat: x, dir: dir}
	return w, w.open()
}

// An xlsxWriter fills items.xlsx, and then items-2.xlsx if that is full.
type xlsxWriter struct {
	*xlsxFormat
	dir   string
	books int

	book      *excelize.File
	sheet     *excelize.StreamWriter
	rows      int
	textStyle int
	cells     []any
}

const sheetName = "items"

func (w *xlsxWriter) open() (err error) {
	// The rows wait in a file beside the output: the system's folder may be small, or in memory.
	w.book, w.books, w.rows = excelize.NewFile(excelize.Options{TmpDir: w.dir}), w.books+1, 0
	const textFormat = 49 // "@": Excel leaves as text even a cell that is edited
	var headerStyle int
	if w.textStyle, err = w.book.NewStyle(&excelize.Style{NumFmt: textFormat}); err != nil {
		return err
	}
	if headerStyle, err = w.book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}}); err != nil {
		return err
	}
	if err = w.book.SetSheetName(w.book.GetSheetName(0), sheetName); err != nil {
		return err
	}
	// The size is not known yet, and some readers stop where the sheet says that it ends.
	if err = w.book.SetSheetDimension(sheetName, ""); err != nil {
		return err
	}
	if w.sheet, err = w.book.NewStreamWriter(sheetName); err != nil {
		return err
	}
	frozen := &excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}
	if err = cmp.Or(w.sheet.SetPanes(frozen), w.sheet.SetColWidth(1, len(w.header), 32)); err != nil {
		return err
	}
	return w.writeRow(strings.Join(w.header, cellEnd), headerStyle)
}

func (w *xlsxWriter) Add(_ string, _ *Entry, encoded []byte) error {
	if w.rows == w.mostRows {
		if err := w.Close(); err != nil {
			return err
		}
		if err := w.open(); err != nil {
			return err
		}
	}
	return w.writeRow(string(encoded), w.textStyle)
}

func (w *xlsxWriter) writeRow(row string, style int) error {
	w.cells = w.cells[:0]
	for text := range strings.SplitSeq(row, cellEnd) {
		if text == "" {
			w.cells = append(w.cells, nil)
		} else {
			w.cells = append(w.cells, excelize.Cell{StyleID: style, Value: text})
		}
	}
	w.rows++
	return w.sheet.SetRow(fmt.Sprint("A", w.rows), w.cells)
}

func (w *xlsxWriter) Close() error {
	if w.sheet == nil {
		return nil
	}
	defer w.book.Close() // removes the waiting rows
	sheet := w.sheet
	w.sheet = nil
	corner, err := excelize.CoordinatesToCellName(len(w.header), w.rows)
	if err = cmp.Or(err, w.book.AutoFilter(sheetName, "A1:"+corner, nil), sheet.Flush()); err != nil {
		return err
	}
	name := "items.xlsx"
	if w.books > 1 {
		name = fmt.Sprintf("items-%d.xlsx", w.books)
	}
	return writeStream(filepath.Join(w.dir, name), func(file io.Writer) error {
		// Left to itself, excelize builds the whole archive in memory.
		w.book.SetZipWriter(func(io.Writer) excelize.ZipWriter {
			archive := zip.NewWriter(file)
			archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, 3) })
			return archive
		})
		return w.book.Write(io.Discard)
	})
}
