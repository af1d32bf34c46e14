package pipeline_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
	"marc2dspace/marc/marctest"
)

func TestOneCatalogueGivesTheSameItemsInEveryFormatAndEncoding(t *testing.T) {
	_ = flag.Set("rapid.seed", "2709")
	_ = flag.Set("rapid.nofailfile", "true")
	p, err := settings.Defaults().LoadProfile()
	if err != nil {
		t.Fatal(err)
	}
	job, ofReading := pipeline.Job{Profile: p}, readerCodes(t, "notice.go")
	rapid.Check(t, func(t *rapid.T) {
		records := marctest.Catalogue(t)
		var first []string
		for _, export := range marctest.Exports(records) {
			source, _ := input.FromBytes("export", []byte(export.File()), "")
			var items []string
			for in, err := source.Next(); err == nil; in, err = source.Next() {
				r := job.OneByOne()(in)
				if (r.Outcome == output.Added) != (records[len(items)].Status == marc.Live) {
					t.Fatalf("%s: record %d has the outcome %v", export.Name, in.Number, r.Outcome)
				}
				r.Item.Findings = slices.DeleteFunc(r.Item.Findings, func(f dc.Finding) bool { return slices.Contains(ofReading, f.Kind.Code) })
				items = append(items, fmt.Sprint(r.Outcome, string(output.AppendJSON(nil, r.Item, output.JSONOptions{}))))
			}
			if first == nil {
				first = items
			}
			if len(items) != len(records) || !slices.Equal(items, first) {
				t.Fatalf("%s gives\n%s\nand not\n%s", export.Name, items, first)
			}
		}
	})
}

// A code without a row would stop a run at the first record that has it.
func TestEveryCodeOfTheReaderIsAFinding(t *testing.T) {
	for file, rejects := range map[string]bool{"notice.go": false, "errors.go": true} {
		for _, code := range readerCodes(t, file) {
			if kind := dc.FindKind(code); kind == nil || (kind.Severity == dc.Error) != rejects {
				t.Errorf("%s has no row in reading.csv, or the wrong severity", code)
			}
		}
	}
}

// readerCodes returns the string constants in a file of package marc.
func readerCodes(t *testing.T, name string) []string {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), "../../../../marc/"+name, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	var codes []string
	for node := range ast.Preorder(file) {
		if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == 1 {
			if literal, ok := spec.Values[0].(*ast.BasicLit); ok && strings.HasPrefix(literal.Value, `"`) {
				code, _ := strconv.Unquote(literal.Value)
				codes = append(codes, code)
			}
		}
	}
	if len(codes) == 0 {
		t.Fatalf("%s has no codes", name)
	}
	return codes
}
