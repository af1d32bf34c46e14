package launchertest

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

const actionLine = "action: org.dspace.app.itemupdate."

// updateItems prints an item's failure and goes on, keeping whatever it had
// already done to that item.
func (s *standIn) updateItems() error {
	source := s.option("-s")
	folders, err := itemFolders(source)
	if err != nil {
		return err
	}
	done := 0
	for _, folder := range folders {
		fmt.Printf("\nprocessing item %s\n", folder)
		if err := s.updateItem(source, folder); err != nil {
			fmt.Printf("Exception processing item %s: %v\n", folder, err)
			printTrace(err)
		} else {
			fmt.Printf("Item %s completed\n", folder)
			done++
		}
		s.reach(KillMidway)
	}
	fmt.Printf("\nDone processing.  Successful items: %d of %d items in source archive\n\n", done, len(folders))
	return nil
}

func (s *standIn) updateItem(source, folder string) error {
	read, err := dspace.ReadItem(os.DirFS(source), folder)
	if err != nil {
		return exception("%w", err)
	}
	fmt.Printf("Loaded metadata with %d fields\n", len(read.Values))
	item, err := s.findItem(&Item{Values: read.Values})
	if err != nil {
		return err
	}
	if s.has("-v") {
		fmt.Println("item instantiated:", item.Handle)
	}
	s.deleteValues(item)
	if err := s.addValues(item, read); err != nil {
		return err
	}
	if s.has("-D") {
		if err := s.deleteFiles(item, source); err != nil {
			return err
		}
	}
	if s.has("-A") {
		return s.addFiles(item, filepath.Join(source, folder), read.Files)
	}
	return nil
}

func (s *standIn) findItem(given *Item) (*Item, error) {
	if field := s.option("-i"); field != "" {
		key := cmp.Or(given.Texts(field)...)
		found := s.find(func(it *Item) bool { return !it.Withdrawn && !it.Superseded && slices.Contains(it.Texts(field), key) })
		if len(found) != 1 {
			return nil, exception("%d items matching item identifier: %s", len(found), key)
		}
		return found[0], nil
	}
	uri := cmp.Or(given.Texts("dc.identifier.uri")...)
	handle, ok := strings.CutPrefix(uri, handlePrefix)
	if !ok {
		return nil, exception("dc.identifier.uri for item %s does not begin with prefix: %s", uri, handlePrefix)
	}
	found := s.find(func(it *Item) bool { return it.Handle == handle })
	if len(found) == 0 {
		return nil, fmt.Errorf("java.lang.IllegalArgumentException: Item %s not instantiated", handle)
	}
	return found[0], nil
}

func (s *standIn) deleteValues(item *Item) {
	for i, field := range s.options("-d") {
		if i == 0 {
			fmt.Println(actionLine + "DeleteMetadataAction")
		}
		fmt.Println("Metadata to be deleted: ")
		matches := func(v dc.Value) bool { return field == v.Field }
		for _, v := range slices.Concat(item.Borrowed, item.Values) {
			if schema, element, qualifier := dc.SplitField(v.Field); matches(v) {
				fmt.Printf("  schema: %s; element: %s; qualifier: %s; language: %s; value: %s\n",
					schema, element, cmp.Or(qualifier, "null"), cmp.Or(v.Lang, "null"), v.Text)
			}
		}
		if !s.trial() {
			item.Values = slices.DeleteFunc(item.Values, matches)
		}
	}
}

func (s *standIn) addValues(item *Item, read *dspace.Item) error {
	fields := s.options("-a")
	for _, v := range read.Values {
		v.Lang = cmp.Or(v.Lang, javaProperty("default.language", "en_US"))
		if v.Lang == "*" && s.Version >= dspace.V9 {
			v.Lang = ""
		}
		switch {
		case !slices.Contains(fields, v.Field) || slices.Contains(item.Texts(v.Field), v.Text):
		case !s.trial():
			if err := s.addValue(item, v); err != nil {
				return err
			}
		case !s.registered(v.Field):
			fmt.Printf("ERROR: Metadata field: '%s' not found in registry; found on item %s\n", v.Field, read.Folder)
		}
	}
	return nil
}

func (s *standIn) deleteFiles(item *Item, source string) error {
	fmt.Println(actionLine + "DeleteBitstreamsByFilterAction")
	chosen := func(f File) bool {
		return f.Bundle == dspace.OriginalBundle || f.Bundle == "TEXT" || f.Bundle == "THUMBNAIL"
	}
	if s.option("-D") != "ORIGINAL_AND_DERIVATIVES" {
		text, err := os.ReadFile(filepath.Join(source, s.option("-F")))
		if err != nil {
			return exception("%w", err)
		}
		names, err := regexp.Compile("^(" + strings.NewReplacer("filename=", "", `\\`, `\`).Replace(string(text)) + ")$")
		if err != nil {
			return exception("%w", err)
		}
		chosen = func(f File) bool { return names.MatchString(f.Name) }
	}
	item.Files = slices.DeleteFunc(item.Files, func(f File) bool {
		if chosen(f) && s.trial() {
			fmt.Printf("Delete from bundle %s bitstream %s with id = %s\n", f.Bundle, f.Name, uuidOf(item.Handle+f.Name))
		}
		return chosen(f) && !s.trial()
	})
	return nil
}
