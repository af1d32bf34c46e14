package launchertest

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

func (s *standIn) importItems() error {
	if s.has("--test") && s.Version != dspace.V6 || s.has("--validate") && s.Version == dspace.V6 {
		return exception("Unrecognized option")
	}
	if _, err := s.collection(s.option("-c")); err != nil {
		return exception("Cannot resolve %s to collection", s.option("-c"))
	}
	source, mapPath := s.option("-s"), s.option("-m")
	folders, err := itemFolders(source)
	if err != nil {
		return err
	}
	if s.trial() {
		return s.tryImport(source, folders)
	}
	mapfile, err := os.OpenFile(mapPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return exception("The mapfile cannot be made: %w", err)
	}
	defer mapfile.Close()
	for _, folder := range folders {
		item, err := s.addItem(source, folder, s.option("-c"))
		if err != nil {
			return err
		}
		line := folder + " " + item.Handle + "\n"
		if s.fault.Kind == KillMidway {
			line = line[:len(line)-2]
		}
		if _, err := mapfile.WriteString(line); err != nil {
			return err
		}
		s.reach(KillMidway)
	}
	return nil
}

func (s *standIn) tryImport(source string, folders []string) error {
	for _, folder := range folders {
		read, err := dspace.ReadItem(os.DirFS(source), folder)
		if err != nil {
			return exception("%w", err)
		}
		for _, v := range read.Values {
			if !s.registered(v.Field) {
				fmt.Printf("ERROR: Metadata field: '%s' was not found in the registry.\n", v.Field)
			}
		}
	}
	return nil
}

func itemFolders(source string) ([]string, error) {
	entries, err := os.ReadDir(source)
	if err != nil {
		return nil, exception("Error, cannot open source directory %s", source)
	}
	var folders []string
	for _, entry := range entries {
		if info, err := os.Stat(filepath.Join(source, entry.Name())); err == nil && info.IsDir() {
			folders = append(folders, entry.Name())
		}
	}
	return folders, nil
}

func (s *standIn) addItem(source, folder, collection string) (*Item, error) {
	read, err := dspace.ReadItem(os.DirFS(source), folder)
	if err != nil {
		return nil, fmt.Errorf("org.xml.sax.SAXParseException: %w", err)
	}
	fmt.Println("\tLoading dublin core from", filepath.Join(source, folder, "dublin_core.xml"))
	item, err := s.newItem(collection, read.Values, func(item *Item) error { return s.addFiles(item, filepath.Join(source, folder), read.Files) })
	if err != nil {
		return nil, err
	}
	contents, _ := os.ReadFile(filepath.Join(source, folder, "contents")) // it may have none
	for _, m := range permissionsLine.FindAllStringSubmatch(string(contents), -1) {
		item.file(m[1]).Readers = []repository.Policy{{Group: m[2]}}
	}
	return item, nil
}

var permissionsLine = regexp.MustCompile(`(?m)^([^\t\n]+)\t.*permissions:-r '([^']+)'`)

func (s *standIn) newItem(collection string, values []dc.Value, addFiles func(*Item) error) (*Item, error) {
	item := Item{Collection: collection}
	for _, v := range values {
		if err := s.addValue(&item, v); err != nil {
			return nil, err
		}
	}
	if err := addFiles(&item); err != nil {
		return nil, err
	}
	s.install(&item)
	s.db.Items = append(s.db.Items, item)
	return &s.db.Items[len(s.db.Items)-1], save(s.dir, controlFile, s.control)
}

func (c *control) issue() string {
	c.Issued++
	const taken = 2 // by the community and the collection
	return fmt.Sprint(cmp.Or(c.Prefix, "123456789"), "/", taken+c.Issued)
}

// install gives an item its identifiers, and the values that DSpace adds.
func (c *control) install(item *Item) {
	item.Handle, item.UUID, item.Collection = c.issue(), uuidOf(rand.Text()), cmp.Or(item.Collection, Collection)
	now := time.Now().UTC().Format(time.RFC3339)
	item.Values = append(slices.Clone(item.Values),
		dc.Value{Field: "dc.date.accessioned", Text: now},
		dc.Value{Field: "dc.identifier.uri", Text: handlePrefix + item.Handle})
	if c.Version.AddsDateAvailable() {
		item.Values = append(item.Values, dc.Value{Field: "dc.date.available", Text: now})
	}
	note := "Made available in DSpace on " + now
	for _, file := range item.Files {
		note += fmt.Sprintf("\n%s: %d bytes", file.Name, file.Size)
	}
	item.note(note)
}

func (it *Item) note(text string) {
	it.Values = append(it.Values, dc.Value{Field: "dc.description.provenance", Text: text, Lang: "en"})
	it.Modified = time.Now().UTC()
}

// file returns the item's file of that name that is not kept, or nil.
func (it *Item) file(name string) *File {
	i := slices.IndexFunc(it.Files, func(f File) bool { return f.Name == name && !(repository.File{Bundle: f.Bundle}).Kept() })
	if i < 0 {
		return nil
	}
	return &it.Files[i]
}

func (s *standIn) addFiles(item *Item, dir string, files []dspace.File) error {
	for _, file := range files {
		content, err := os.ReadFile(filepath.Join(dir, file.Name))
		if err != nil {
			return fmt.Errorf("java.io.FileNotFoundException: %w", err)
		}
		if slices.ContainsFunc(item.Files, func(f File) bool { return f.Name == file.Name && f.Bundle == file.Bundle }) {
			return exception("Duplicate bundle + filename cannot be added: %s + %s", file.Bundle, file.Name)
		}
		s.store(item, file.Name, file.Bundle, string(content))
	}
	return nil
}

// store gives an item a file, for its collection's readers.
func (s *standIn) store(item *Item, name, bundle, content string) *File {
	owner, _ := s.collection(item.Collection) // an item has one
	item.Modified = time.Now().UTC()
	item.Files = append(item.Files, File{Name: name, Bundle: bundle, Size: int64(len(content)), ID: rand.Text(), Content: content, Readers: owner.Readers})
	return &item.Files[len(item.Files)-1]
}

// exportItem writes an item's files, and nothing else of it.
func (s *standIn) exportItem() error {
	item, err := s.item(s.option("-i"))
	dir := filepath.Join(s.option("-d"), s.option("-n"))
	if err == nil {
		err = os.Mkdir(dir, 0o777)
	}
	for i := 0; err == nil && i < len(item.Files); i++ {
		err = os.WriteFile(filepath.Join(dir, item.Files[i].Name), []byte(item.Files[i].Content), 0o666)
	}
	return err
}

func uuidOf(seed string) string {
	b := sha256.Sum256([]byte(seed))
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:16])
}

// javaProperty returns a property that the caller set for this run.
func javaProperty(name, stock string) string {
	for word := range strings.FieldsSeq(os.Getenv("JDK_JAVA_OPTIONS") + " " + os.Getenv("JAVA_TOOL_OPTIONS") + " " + os.Getenv("JAVA_OPTS")) {
		if value, ok := strings.CutPrefix(word, "-D"+name+"="); ok {
			stock = value
		}
	}
	return stock
}
