package output

import (
	"cmp"
	_ "embed" // for the template
	"io"
	"path/filepath"
	"slices"
	"strings"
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
	Adds             []*addBatch
	Collections      []NamedCollection
	Updates          []*changeBatch
	Withdrawals      []withdrawalBatch
	OwnDateAvailable bool
	movesByName      bool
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
		Adds:    f.adds.all, movesByName: f.changes.movesByName, Updates: f.changes.batches, Withdrawals: withdrawals,
		Lacking:          len(f.opts.DSpace.Lacks(f.opts.Fields)),
		OwnDateAvailable: f.ownDateAvailable && f.opts.DSpace.AddsDateAvailable(),
	}
	var collections []string
	for _, batch := range g.Adds {
		collections = append(collections, batch.Collection)
	}
	g.Collections = NameCollections(collections)
	return g
}

// Into sends a command of import to its batch's collection.
func (g guide) Into(batch *addBatch, command string) string {
	const usual = ` -c "$COLLECTION" `
	if i := slices.IndexFunc(g.Collections, func(c NamedCollection) bool { return c.Name == batch.Collection }); i >= 0 {
		return strings.Replace(command, usual, ` -c "${`+g.Collections[i].Variable+`:?}" `, 1)
	} else if IsHandle(batch.Collection) {
		return strings.Replace(command, usual, " -c "+batch.Collection+" ", 1)
	}
	return command
}

// NeedsCommunity reports whether load must be given one.
func (g guide) NeedsCommunity() bool { return len(g.Collections) > 0 || g.movesByName }

func (g guide) write(w io.Writer) error {
	page, err := template.New(GuideName).Funcs(template.FuncMap{"word": launcher.ShellWord, "code": codeSpan}).Parse(guideText)
	if err != nil {
		return err
	}
	return page.Execute(w, g)
}

// codeSpan writes catalogue text so that Markdown finds nothing of its own in it.
func codeSpan(text string) string { return "`" + strings.ReplaceAll(oneLine(text), "`", "'") + "`" }
