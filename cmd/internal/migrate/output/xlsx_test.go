package output

import (
	"archive/zip"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"marc2dspace/mapping/dc"
)

func workbookFormat() *xlsxFormat {
	return XLSX([]dc.Field{{Name: "dc.identifier.other"}, {Name: "dc.title"}, {Name: "dc.degree.level"}}).(*xlsxFormat)
}

func workbookRows(t *testing.T, path string) [][]string {
	t.Helper()
	book, err := excelize.OpenFile(path)
	must(t, err)
	defer book.Close()
	rows, err := book.GetRows(sheetName)
	must(t, err)
	return rows
}

func TestAWorkbookHoldsOnlyText(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	titles := []string{"=1+1", "007", "2019-03-01", "a <b> & _x0041_", "1E5"}
	var entries []*Entry
	for i, title := range titles {
		entries = append(entries, thesis(i))
		entries[i].Item.Values[1].Text = title
	}
	entries[0].Item.Values = append(entries[0].Item.Values, dc.Value{Field: "dc.degree.level", Text: "Doctorado"})
	publish(t, Options{Dir: dir, Format: workbookFormat()}, entries...)

	path := filepath.Join(dir, "items.xlsx")
	rows := workbookRows(t, path)
	if want := []string{"key", "dc.identifier.other", "dc.title", "dc.degree.level", "findings"}; !slices.Equal(rows[0], want) {
		t.Errorf("header %q", rows[0])
	}
	for i, title := range titles {
		if rows[i+1][2] != title {
			t.Errorf("got %q, want %q", rows[i+1][2], title)
		}
	}
	if rows[1][3] != "Maestría||Doctorado" {
		t.Errorf("two values became %q", rows[1][3])
	}
	archive, err := zip.OpenReader(path)
	must(t, err)
	defer archive.Close()
	data, err := fs.ReadFile(archive, "xl/worksheets/sheet1.xml")
	must(t, err)
	sheet := string(data)
	if strings.Count(sheet, "<c ") != strings.Count(sheet, `t="inlineStr"`) || strings.Contains(sheet, "<f>") {
		t.Errorf("a cell is not text: %s", sheet)
	}
	if strings.Contains(sheet, "<dimension") {
		t.Error("the sheet states a size, which cannot be its real one")
	}
	if !strings.Contains(sheet, `state="frozen"`) || !strings.Contains(sheet, `<autoFilter ref="$A$1:$E$6"`) {
		t.Errorf("the header is not frozen and filtered: %s", sheet)
	}
}

func TestAWorkbookLosesNothingToExcelsLimits(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	format := workbookFormat()
	format.mostRows = 3
	long := thesis(3)
	title := strings.Repeat("ñ𝑥", 25_000)
	long.Item.Values[1].Text = title
	publish(t, Options{Dir: dir, Format: format, Lang: dc.English}, thesis(1), thesis(2), long)

	if rows := workbookRows(t, filepath.Join(dir, "items.xlsx")); len(rows) != 3 {
		t.Errorf("the first workbook has %d rows", len(rows))
	}
	row := workbookRows(t, filepath.Join(dir, "items-2.xlsx"))[1]
	if whole := row[2] + strings.ReplaceAll(strings.Join(row[5:], ""), "[dc.title] ", ""); whole != title {
		t.Errorf("%d of %d bytes are left", len(whole), len(title))
	}
	if !strings.HasPrefix(row[4], "dc.title does not fit") {
		t.Errorf("findings: %q", row[4])
	}
}
