package output

import (
	"cmp"
	_ "embed" // for the template
	"io"
	"path/filepath"
	"text/template"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
)

//go:embed guide.md.tmpl
var guideText string

// A guide is what IMPORT.md says of one output.
type guide struct {
	Summary
	Command          launcher.Manual
	Dir              string
	DSpace           dspace.Version
	Importable       bool // the format is one that DSpace reads
	Zipped           bool
	Lacking          int // fields that a stock DSpace has not
	Adds             []string
	Updates          []*changeBatch
	Withdrawals      []withdrawalBatch
	OwnDateAvailable bool
}

// Path returns the absolute path of a file of the output.
func (g guide) Path(parts ...string) string { return filepath.Join(g.Dir, filepath.Join(parts...)) }

// LedgerPath returns the ledger to name in the commands.
func (g guide) LedgerPath() string {
	if g.Ledger == nil {
		return "ledger.db"
	}
	return g.Ledger.Path
}

func (f *Folder) guide(withdrawals []withdrawalBatch) guide {
	g := guide{
		Summary: f.summary, Dir: cmp.Or(f.opts.ShownDir, f.opts.Dir), DSpace: f.opts.DSpace,
		Importable: f.summary.Importable(), Zipped: f.summary.Format == SAFZip.Name(),
		Command: launcher.Manual{Version: f.opts.DSpace},
		Updates: f.changes.batches, Withdrawals: withdrawals,
		Lacking:          len(f.opts.DSpace.Lacks(f.opts.Fields)),
		OwnDateAvailable: f.ownDateAvailable && f.opts.DSpace.AddsDateAvailable(),
	}
	for n := range f.summary.Batches {
		g.Adds = append(g.Adds, batchName(n+1))
	}
	return g
}

func (g guide) write(w io.Writer) error {
	page, err := template.New(GuideName).Funcs(template.FuncMap{"word": launcher.ShellWord}).Parse(guideText)
	if err != nil {
		return err
	}
	return page.Execute(w, g)
}
