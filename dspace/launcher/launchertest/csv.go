package launchertest

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// maxImportRows is the stock limit from 7.6 on.
const maxImportRows = 1000

func heading(v dc.Value) string {
	if v.Lang == "" {
		return v.Field
	}
	return v.Field + "[" + v.Lang + "]"
}

func (s *standIn) exportCSV() error {
	handle := s.option("-i")
	_, err := s.collection(handle)
	whole := handle == "" || err == nil
	items := s.find(func(it *Item) bool {
		return it.Handle == handle || whole && !it.Withdrawn && (handle == "" || it.Collection == handle)
	})
	if len(items) == 0 && !whole {
		return exception("%s does not resolve to a DSpace Object in your repository!", handle)
	}
	if limit, err := strconv.Atoi(javaProperty("bulkedit.export.max.items", "500")); err == nil && s.Version > dspace.V6 {
		items = items[:min(limit, len(items))]
	}
	cells, seen := make([]map[string][]string, len(items)), map[string]bool{}
	for i, item := range items {
		cells[i] = map[string][]string{}
		for _, v := range item.Values {
			if s.exported(v.Field) {
				cells[i][heading(v)], seen[heading(v)] = append(cells[i][heading(v)], v.Text), true
			}
		}
	}
	headings := slices.Sorted(maps.Keys(seen))
	rows := [][]string{append([]string{"id", "collection"}, headings...)}
	for i, item := range items {
		row := []string{item.UUID, item.Collection}
		for _, h := range headings {
			row = append(row, strings.Join(cells[i][h], "||"))
		}
		rows = append(rows, row)
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return err
	}
	return os.WriteFile(s.option("-f"), text.Bytes(), 0o666)
}

func (s *standIn) exported(field string) bool {
	hidden := []string{"dc.date.accessioned", "dc.date.available", "dc.description.provenance"}
	return s.has("-a") || s.Version == dspace.V6 || !slices.Contains(hidden, field)
}

// importCSV takes only files of the columns id and action, or one move.
func (s *standIn) importCSV() error {
	text, err := os.ReadFile(s.option("-f"))
	if err != nil {
		return exception("Error reading file: %w", err)
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err == nil && len(rows) == 2 && slices.Equal(rows[0], []string{"id", "collection"}) {
		for _, item := range s.find(func(it *Item) bool { return it.UUID == rows[1][0] }) {
			item.Collection = rows[1][1]
		}
		return nil
	}
	if err != nil || len(rows) == 0 || !slices.Equal(rows[0], []string{"id", "action"}) {
		return exception("the stand-in takes only the columns id and action")
	}
	if len(rows)-1 > maxImportRows && s.Version > dspace.V6 {
		return exception("Import contains %d items, which exceeds the configured maximum", len(rows)-1)
	}
	changed := false
	for _, row := range rows[1:] {
		found := s.find(func(it *Item) bool { return it.UUID == row[0] })
		if len(found) == 0 {
			return exception("Unknown item ID %s", row[0])
		}
		note, known := map[string]string{"withdraw": "Item withdrawn by ", "reinstate": "Item reinstated by "}[row[1]]
		if !known {
			return exception("Unknown action: %s", row[1])
		}
		if item := found[0]; item.Withdrawn != (row[1] == "withdraw") {
			changed = true
			fmt.Printf("Changes for item: %s (%s)\n", item.UUID, item.Handle)
			if s.has("-s") {
				item.Withdrawn = !item.Withdrawn
				item.note(note + EPerson)
			}
		}
		s.reach(KillMidway)
	}
	if !changed && !s.has("-s") {
		fmt.Println("There were no changes detected")
	}
	return nil
}
