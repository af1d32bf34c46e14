package workbench

import (
	"bytes"
	"fmt"
	"strconv"
	"testing"

	"marc2dspace/marc"
)

// catalogue returns n records in ISO 2709, made from the example's with keys,
// titles and names of their own.
func catalogue(b *testing.B, n int) []byte {
	var text bytes.Buffer
	for i := 0; i < n; i += exampleRecords {
		marks := bytes.ReplaceAll(example, []byte("TES0100099"), fmt.Appendf(nil, "TES01%05d", i/exampleRecords))
		for _, opening := range []string{"=245  10$a", `=100  1\$a`} {
			marks = bytes.ReplaceAll(marks, []byte(opening), fmt.Appendf(nil, "%sN%d ", opening, i))
		}
		text.Write(append(marks, '\n'))
	}
	var file bytes.Buffer
	writer, err := marc.NewWriter(&file, marc.ISO2709)
	must(b, err)
	reader := marc.NewReader(&text)
	for record, err := reader.Read(); err == nil; record, err = reader.Read() {
		must(b, writer.Write(record))
	}
	must(b, writer.Close())
	return file.Bytes()
}

// keystrokes times a request after each of many different edits, so that every
// one has its table sent, compiled and checked anew.
func keystrokes(b *testing.B, records int, ask func(*desk, question)) {
	d := newDesk(b, "", "")
	d.open("catalogue.mrc", catalogue(b, records))
	edit := d.editTitle("title")
	ask(d, question{Sample: d.sample}) // as when the page opens
	for i := 0; b.Loop(); i++ {
		ask(d, question{edit.with(`title; append " ` + strconv.Itoa(i) + `"`), d.sample})
	}
}

// BenchmarkEdit is the time from an edited cell to its record, traced. The aim is 100 ms.
func BenchmarkEdit(b *testing.B) {
	keystrokes(b, 10, func(d *desk, q question) { ask[recordView](d, "record", recordQuestion{question: q}) })
}

// BenchmarkEffect is the time from an edited cell to its effect on 10,000 records. The aim is a second.
func BenchmarkEffect(b *testing.B) {
	keystrokes(b, 10_000, func(d *desk, q question) {
		if e := ask[effect](d, "effect", effectQuestion{question: q}); len(q.Draft.Sheets) > 0 && e.Changed != 10_000 {
			b.Fatalf("%d records change", e.Changed)
		}
	})
}
