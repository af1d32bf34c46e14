package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// TestImportsRunOneWay keeps the two ends apart: the reader knows nothing of
// Dublin Core, and the writer nothing of MARC. Of the three uses, the nightly job
// and the review each build on the migration, and not on one another.
func TestImportsRunOneWay(t *testing.T) {
	const migrate, nightly, review = "cmd/internal/migrate", "cmd/internal/nightly", "cmd/internal/review"
	allowed := map[string][]string{
		"marc": {"marc"}, "mapping": {"mapping", "marc"}, "dspace": {"dspace", "mapping/dc"},
		migrate: {"marc", "mapping", "dspace", migrate},
		nightly: {"marc", "mapping", "dspace", migrate, nightly},
		review:  {"marc", "mapping", "dspace", migrate, review},
	}
	for top, folders := range allowed {
		err := fs.WalkDir(os.DirFS("../.."), top, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), "../../"+path, nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range file.Imports {
				imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "marc2dspace/")
				for _, folder := range folders {
					ours = ours && !strings.HasPrefix(imported+"/", folder+"/")
				}
				if ours {
					t.Errorf("%s imports %s", path, imported)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
