package repository_test

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/bridge"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

func TestMain(m *testing.M) {
	launchertest.Intercept()
	os.Exit(m.Run())
}

// ways are all the ways to reach DSpace.
var ways = []struct {
	name string
	open func(*testing.T, launchertest.Site) (repository.Repository, error)
}{
	{"bridge", func(t *testing.T, site launchertest.Site) (repository.Repository, error) {
		return bridge.Open(t.Context(), bridge.Options{Bin: site.Bin, EPerson: site.EPerson, TempDir: t.TempDir()})
	}},
	{"commands", func(t *testing.T, site launchertest.Site) (repository.Repository, error) {
		return site.Repository(t.TempDir()), nil
	}},
}

// TestContract takes two theses through all that a repository can be asked, and has
// a curator see what that did.
func TestContract(t *testing.T) {
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) {
		for _, way := range ways {
			t.Run(way.name, func(t *testing.T) {
				repo, err := way.open(t, site)
				must(t, err)
				defer repo.Close()
				c := &contract{T: t, Repository: repo, site: site, curator: site.Curator(t), key: "T" + rand.Text()}
				for _, step := range []func(){c.add, c.find, c.update, c.closeAndOpen, c.replace, c.move, c.withdraw} {
					step()
				}
				if !repo.Traits().Blind {
					c.collections()
					c.versions()
				}
			})
		}
	})
}

type contract struct {
	*testing.T
	repository.Repository
	site        launchertest.Site
	curator     *launchertest.Curator
	key, handle string
}

const (
	degree   = "contrato.grado.nombre"
	firstPDF = "%PDF-1.4\n% first\n%%EOF\n"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *contract) write(name, text string) string {
	path := filepath.Join(c.TempDir(), "año 'uno'", name)
	must(c.T, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)))
	return path
}

func (c *contract) addition(key string, values []dc.Value, files ...string) repository.Addition {
	batch := filepath.Join(c.TempDir(), "año 'uno'")
	writer, err := dspace.NewDirWriter(batch)
	must(c.T, err)
	defer writer.Close()
	var folder dspace.Folder
	values = append([]dc.Value{{Field: dc.KeyField, Text: key}, {Field: "dc.title", Text: "Agua & suelo || “ñandú” 𝛼", Lang: "es"}}, values...)
	must(c.T, errors.Join(folder.Render(&dc.Item{Key: key, Values: values}, files...), writer.Add(&folder)))
	return repository.Addition{Folder: filepath.Join(batch, folder.Name), Collection: c.site.Collection}
}

// seen returns the newest version of the thesis, as the curator sees it.
func (c *contract) seen() launchertest.Item {
	c.Helper()
	items := c.curator.Look(c.key)
	if len(items) == 0 {
		c.Fatal("the curator finds no such item")
	}
	return items[len(items)-1]
}

func (c *contract) read() repository.Item {
	c.Helper()
	items, err := c.Read(c.Context(), []string{c.handle}, []string{"dc.title", degree})
	must(c.T, err)
	must(c.T, items[0].Err)
	return items[0]
}

func (c *contract) change(change repository.Change) {
	c.Helper()
	change.Handle = c.handle
	items, err := c.Change(c.Context(), []repository.Change{change})
	must(c.T, err)
	must(c.T, items[0].Err)
}

func (c *contract) wantTexts(item launchertest.Item, field string, want ...string) {
	c.Helper()
	if got := item.Texts(field); !slices.Equal(got, want) {
		c.Errorf("%s holds %q, want %q", field, got, want)
	}
}

// wantPublic fails unless anyone can read just the files with these contents.
func (c *contract) wantPublic(item launchertest.Item, want ...string) {
	c.Helper()
	var got []string
	for _, file := range item.Files {
		if file.Public {
			got = append(got, file.Content)
		}
	}
	if !slices.Equal(got, want) {
		c.Errorf("anyone can read %q, want %q", got, want)
	}
}

func (c *contract) add() {
	registry, err := os.Create(filepath.Join(c.TempDir(), "registry.xml"))
	must(c.T, err)
	must(c.T, errors.Join(dspace.WriteRegistry(registry, c.site.Version, []dc.Field{{Name: degree}}), registry.Close()))
	must(c.T, c.Register(c.Context(), registry.Name()))

	values := []dc.Value{{Field: degree, Text: "Zeta"}, {Field: degree, Text: "Alfa"}, {Field: "dc.date.available", Text: "No disponible"}}
	bad := c.addition(c.key+"-BAD", []dc.Value{{Field: "dc.sin.registrar", Text: "x"}})
	edited := c.addition(c.key+"-EDITED", nil, c.write("a.pdf", firstPDF))
	must(c.T, os.WriteFile(filepath.Join(edited.Folder, "contents"), []byte("a.pdf\tbundle:ORIGINAL\tpermissions:-r 'Administrator'\n"), 0o666))
	items, err := c.Add(c.Context(), []repository.Addition{bad, c.addition(c.key, values, c.write("tesis.pdf", firstPDF)), edited})
	must(c.T, err)
	must(c.T, errors.Join(items[1].Err, items[2].Err))
	if items[0].Err == nil || len(c.curator.Look(c.key+"-BAD")) > 0 {
		c.Error("an item with a field that is not registered was added")
	}
	c.wantPublic(c.curator.Look(c.key + "-EDITED")[0])

	item := c.seen()
	if c.handle = items[1].Handle; item.Handle != c.handle || item.Collection != c.site.Collection {
		c.Fatalf("the item is %s in %s, and not %s in %s", item.Handle, item.Collection, c.handle, c.site.Collection)
	}
	c.wantTexts(item, "dc.title", "Agua & suelo || “ñandú” 𝛼")
	c.wantTexts(item, degree, "Zeta", "Alfa")
	c.wantTexts(item, "dc.date.available", "No disponible")
	c.wantPublic(item, firstPDF)
}

func (c *contract) handlesOf(keys ...string) (handles []string) {
	must(c.T, c.Find(c.Context(), keys, func(e repository.Entry) error {
		if keys != nil || e.Key == c.key {
			handles = append(handles, e.Handle)
		}
		return nil
	}))
	return handles
}

func (c *contract) find() {
	if got := c.handlesOf(c.key, c.key+"-BAD", c.key[:10]); !slices.Equal(got, []string{c.handle}) {
		c.Errorf("found %q, want %s", got, c.handle)
	}
	items, err := c.Read(c.Context(), []string{"123456789/987654321", c.handle}, []string{degree})
	must(c.T, err)
	if !errors.Is(items[0].Err, repository.ErrNotFound) || !slices.Equal(items[1].Texts(degree), []string{"Zeta", "Alfa"}) {
		c.Errorf("read %+v", items)
	}
}

func (c *contract) update() {
	c.change(repository.Change{Fields: []string{"dc.subject", degree}, Values: []dc.Value{
		{Field: "dc.subject", Text: "Riego", Lang: "es"}, {Field: "dc.subject", Text: "Línea 1\nLínea 2"}, {Field: "dc.title", Text: "Not asked for"},
	}})
	item := c.seen()
	c.wantTexts(item, "dc.subject", "Riego", "Línea 1\nLínea 2")
	c.wantTexts(item, degree)
	c.wantTexts(item, "dc.title", "Agua & suelo || “ñandú” 𝛼")
	if i := slices.IndexFunc(item.Values, func(v dc.Value) bool { return v.Text == "Línea 1\nLínea 2" }); i >= 0 && item.Values[i].Lang != "" {
		c.Errorf("a value without a language got %q", item.Values[i].Lang)
	}
}

func (c *contract) fileIn(bundle string) repository.File {
	c.Helper()
	files := c.read().Files
	i := slices.IndexFunc(files, func(f repository.File) bool { return f.Bundle == bundle })
	if i < 0 {
		c.Fatalf("nothing is in %s: %+v", bundle, files)
	}
	return files[i]
}

func (c *contract) closeAndOpen() {
	file := c.fileIn(dspace.OriginalBundle)
	readers := file.Readers
	file.Bundle, file.Readers, file.Note = repository.ClosedBundle, repository.Private(), "Why"
	c.change(repository.Change{Files: []repository.File{file}})
	c.wantPublic(c.seen())

	if file = c.fileIn(repository.ClosedBundle); file.Note != "Why" && !c.Traits().Blind {
		c.Errorf("the closed file has the note %q", file.Note)
	}
	file.Bundle, file.Readers, file.Note = dspace.OriginalBundle, readers, ""
	c.change(repository.Change{Files: []repository.File{file}})
	c.wantPublic(c.seen(), firstPDF)
}

func (c *contract) replace() {
	const second = "%PDF-1.4\n% second one\n%%EOF\n"
	old := c.fileIn(dspace.OriginalBundle)
	upload := repository.Upload{Path: c.write("tesis.pdf", second), Readers: old.Readers}
	old.Bundle, old.Readers = repository.ReplacedBundle, repository.Private()
	c.change(repository.Change{Files: []repository.File{old}, Uploads: []repository.Upload{upload}})
	c.wantPublic(c.seen(), second)
	if kept := c.fileIn(repository.ReplacedBundle); kept.Size != int64(len(firstPDF)) {
		c.Errorf("the replaced file is %+v", kept)
	}
}

func (c *contract) move() {
	other, _ := c.curator.NewCollection(c.key, repository.Administrators)
	before := c.seen()
	c.change(repository.Change{Collection: other})
	after := c.seen()
	samePolicies := slices.EqualFunc(before.Files, after.Files, func(a, b launchertest.File) bool { return slices.Equal(a.Readers, b.Readers) })
	if after.Collection != other || after.UUID != before.UUID || !samePolicies {
		c.Errorf("moved to %s, it is %+v; it was %+v", other, after, before)
	}
}

func (c *contract) withdraw() {
	c.change(repository.Change{Withdraw: []string{c.handle}})
	c.wantPublic(c.seen())
	if !c.seen().Withdrawn || !c.read().Withdrawn || !c.Traits().Blind && len(c.handlesOf()) != 1 {
		c.Error("it is not withdrawn, or can no longer be found")
	}
	c.change(repository.Change{Reinstate: []string{c.handle}})
	if item := c.seen(); item.Withdrawn || !slices.ContainsFunc(item.Files, func(f launchertest.File) bool { return f.Public }) {
		c.Errorf("reinstated, it is %+v", item)
	}
}

func (c *contract) collections() {
	own, err := c.Collection(c.Context(), repository.Place{Handle: c.site.Collection})
	must(c.T, err)
	at := repository.Place{Handle: own.Communities[0], Path: []string{"Química " + c.key, "Maestría"}}
	if _, err := c.Collection(c.Context(), at); !errors.Is(err, repository.ErrNotFound) {
		c.Fatalf("before it is made: %v", err)
	}
	at.Make = true
	made, err := c.Collection(c.Context(), at)
	must(c.T, err)
	at.Path[1] = "MAESTRÍA"
	again, err := c.Collection(c.Context(), at)
	must(c.T, err)
	if again.Handle != made.Handle || len(made.Communities) != len(own.Communities)+1 || len(made.Readers) != 1 || made.Readers[0].Group != repository.Anonymous {
		c.Errorf("made %+v, and then found %+v", made, again)
	}
}

func (c *contract) versions() {
	c.curator.Do("restrict", c.handle, "tesis.pdf", repository.Anonymous, "2099-03-01")
	if readers := c.fileIn(dspace.OriginalBundle).Readers; len(readers) != 1 || readers[0].From != "2099-03-01" {
		c.Errorf("the embargo is read as %+v", readers)
	}
	c.curator.Do("version", c.handle)
	c.change(repository.Change{Fields: []string{"dc.title"}, Values: []dc.Value{{Field: "dc.title", Text: "Segunda"}}})
	seen, item := c.curator.Look(c.key), c.read()
	if len(seen) != 2 || item.Handle != seen[1].Handle || len(item.Others) != 1 || item.Others[0].Handle != seen[0].Handle {
		c.Fatalf("read %+v of %+v", item, seen)
	}
	c.wantTexts(seen[0], "dc.title", "Agua & suelo || “ñandú” 𝛼")
	c.wantTexts(seen[1], "dc.title", "Segunda")

	both := []string{seen[0].Handle, seen[1].Handle}
	c.change(repository.Change{Withdraw: both})
	c.change(repository.Change{Reinstate: both})
	if seen = c.curator.Look(c.key); !seen[0].Superseded || seen[1].Superseded || seen[0].Withdrawn || seen[1].Withdrawn {
		c.Errorf("reinstated, the versions are %+v", seen)
	}
}
