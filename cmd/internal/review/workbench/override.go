package workbench

import (
	"context"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

var tableColumns = []string{"target", "source", "when", "clean", "take", "lang", "finding", "note", "nota"}

func cellsOf(r mapping.Row) []string {
	return []string{r.Target, r.Source, r.When, r.Clean, r.Take, r.Lang, r.Finding, r.Note, r.Nota}
}

var (
	inheritedSource = regexp.MustCompile(`(?i)\(inherited\)`)
	otherwise       = regexp.MustCompile(`(?i)\botherwise\b`)
	sourceTag       = regexp.MustCompile(`^[0-9][0-9Xx]{2}\b`)
)

type overrideQuestion struct {
	Draft draft  `json:"draft"`
	Table string `json:"table"` // an inherited table's path
	Row   int    `json:"row"`
}

// An overridden is the sheets that make an inherited row the profile's own.
type overridden struct {
	Sheets map[string][][]string `json:"sheets"`
	Row    int                   `json:"row"` // the copy's number
}

// override copies an inherited row into the profile's table, where it can be
// edited, in such a way that no item changes. A table's rows for a target
// replace all the inherited ones, so the row's siblings come with it.
func (w *Workbench) override(_ context.Context, q overrideQuestion) (*overridden, error) {
	t, err := w.try(q.Draft)
	if err != nil {
		return nil, err
	}
	rows := t.profile.Rows()
	at := slices.IndexFunc(rows, func(r mapping.Row) bool { return r.Table == q.Table && r.Number == q.Row })
	c := &copier{tables: t.tables(), table: t.ownGrid(profile.MappingFile, tableColumns), copied: map[copied]bool{}}
	depth := slices.IndexFunc(c.tables, func(table []mapping.Row) bool { return at >= 0 && slices.Contains(table, rows[at]) })
	if depth < 1 {
		return nil, &refusal{status: http.StatusConflict, Code: "row-not-used"}
	}
	c.wanted = rows[at]
	c.copy(depth, c.wanted.Target)
	result := &overridden{Sheets: map[string][][]string{c.table.Name: c.table.Rows}, Row: c.wantedAt}
	if fields := t.omitting(c.written); fields != nil {
		result.Sheets[fields.Name] = fields.Rows
	}
	// A table that extends nothing stops borrowing from the default profile once it has a fact of its own.
	next := draft{Settings: q.Draft.Settings, Sheets: map[string]editedSheet{}}
	maps.Copy(next.Sheets, q.Draft.Sheets)
	for name, rows := range result.Sheets {
		next.Sheets[name] = editedSheet{Rows: rows}
	}
	if _, err := w.tryOn(t.disk, next); err != nil {
		return nil, &refusal{status: http.StatusConflict, Code: "row-not-copied"}
	}
	return result, nil
}

// tables returns the rules of each layer as the trial has them, the profile's own first.
func (t *trial) tables() [][]mapping.Row {
	var tables [][]mapping.Row
	for i, l := range t.disk.layers {
		name, data := l.file(profile.MappingFile)
		if edited, ok := t.sheets[name]; ok && i == 0 {
			data = edited
		}
		rows, _ := mapping.ReadRows(l.Path(profile.MappingFile), data) // the trial has read them; a layer may have none
		tables = append(tables, slices.DeleteFunc(rows, func(r mapping.Row) bool { return !r.IsRule() }))
	}
	return tables
}

// ownGrid returns one of the profile's own sheets as the trial has it, or a new one.
func (t *trial) ownGrid(name string, columns []string) *grid {
	name, data := t.disk.own().file(name)
	if edited, ok := t.sheets[name]; ok {
		data = edited
	} else if data == nil {
		data = []byte(strings.Join(columns, ","))
	}
	g, _ := readGrid(t.disk.own().Folder, name, data) // the trial has read it
	return g
}

// omitting returns fields.csv with rows that keep some fields from being
// written just because the table now has rows for them, or nil if none need it.
func (t *trial) omitting(targets []string) *grid {
	var fields *grid
	for _, name := range targets {
		if !mapping.IsField(name) || slices.ContainsFunc(t.profile.Written(), func(f dc.Field) bool { return f.Name == name }) {
			continue
		}
		if fields == nil {
			fields = t.ownGrid(fieldsFile, []string{"field", "obligation"})
		}
		fields.add([]string{"field", "obligation"}, []string{name, "omit"})
	}
	return fields
}

// add appends a row, and any heading that its cells need.
func (g *grid) add(headings, cells []string) {
	row := make([]string, len(g.Columns)+len(headings))
	for i, heading := range headings {
		if cells[i] != "" && !slices.Contains(g.Columns, heading) {
			g.Columns, g.Rows[g.Header-1] = append(g.Columns, heading), append(g.Rows[g.Header-1], heading)
		}
		if at := slices.Index(g.Columns, heading); at >= 0 {
			row[at] = cells[i]
		}
	}
	g.Rows = append(g.Rows, row[:len(g.Columns)])
}

// A copier appends inherited rows to the profile's own table.
type copier struct {
	tables   [][]mapping.Row // the profile's own first
	table    *grid
	copied   map[copied]bool
	written  []string // the targets that were copied under their own names
	wanted   mapping.Row
	wantedAt int
}

type copied struct {
	depth  int
	target string
}

// nearest returns the first layer from this one on that has rows for a target, or -1.
func (c *copier) nearest(from int, target string) int {
	for depth := from; depth < len(c.tables); depth++ {
		if slices.ContainsFunc(c.tables[depth], func(r mapping.Row) bool { return r.Target == target }) {
			return depth
		}
	}
	return -1
}

// name returns what a layer's target is called in the own table. One that a
// nearer layer has replaced becomes a working value.
func (c *copier) name(depth int, target string) string {
	if c.nearest(0, target) == depth {
		return target
	}
	return "aux." + strings.ReplaceAll(target, ".", "-") + "-" + strconv.Itoa(depth)
}

// link makes the source (inherited) name the copy of what it stood for.
func (c *copier) link(depth int, target, cell string) string {
	if below := c.nearest(depth+1, target); c.copied[copied{below, target}] {
		return inheritedSource.ReplaceAllLiteralString(cell, c.name(below, target))
	}
	return cell
}

func (c *copier) copy(depth int, target string) {
	c.mark(depth, target)
	for _, row := range c.tables[0] {
		for i, cell := range c.table.Rows[row.Number-1] {
			c.table.Rows[row.Number-1][i] = c.link(0, row.Target, cell)
		}
	}
	for depth := 1; depth < len(c.tables); depth++ {
		for _, row := range c.tables[depth] {
			if !c.copied[copied{depth, row.Target}] {
				continue
			}
			cells := cellsOf(row)
			for i := range cells {
				cells[i] = c.link(depth, row.Target, cells[i])
			}
			if cells[0] = c.name(depth, row.Target); cells[0] == row.Target && !slices.Contains(c.written, row.Target) {
				c.written = append(c.written, row.Target)
			}
			if c.table.add(tableColumns, cells); row == c.wanted {
				c.wantedAt = len(c.table.Rows)
			}
		}
	}
}

// mark chooses a target's rows for copying, in every inherited layer since each
// may draw on the next, and those that share a tag with it through "otherwise".
func (c *copier) mark(depth int, target string) {
	if depth < 1 || c.copied[copied{depth, target}] {
		return
	}
	c.copied[copied{depth, target}] = true
	c.mark(c.nearest(1, target), target)
	for _, row := range c.tables[depth] {
		if row.Target != target {
			continue
		}
		if inheritedSource.MatchString(row.Source + row.When + row.Clean + row.Lang) {
			c.mark(c.nearest(depth+1, target), target)
		}
		tag := sourceTag.FindString(row.Source)
		onTag := slices.DeleteFunc(slices.Clone(c.tables[depth]), func(r mapping.Row) bool {
			return tag == "" || !strings.HasPrefix(r.Source, tag) || strings.EqualFold(r.Target, "(ignore)")
		})
		if slices.ContainsFunc(onTag, func(r mapping.Row) bool { return otherwise.MatchString(r.When) }) {
			for _, sibling := range onTag {
				c.mark(depth, sibling.Target)
			}
		}
	}
}
