package launcher_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/mapping/dc"
)

func TestImportTellsWhatAFaultLeft(t *testing.T) {
	for _, kind := range launchertest.Kinds() {
		t.Run(string(kind), func(t *testing.T) {
			repo, site := standIn(t)
			batch, mapfile := writeBatch(t, theses(3)...)
			repo.Inject(launchertest.Fault{Kind: kind, Command: "import"})
			items, err := site.Import(t.Context(), batch, site.Collection, mapfile)
			if kind == launchertest.KillAfterCommit {
				if len(allSound(t)(items, err)) != 3 {
					t.Errorf("got %d items", len(items))
				}
			} else if !errors.Is(err, launcher.ErrRolledBack) || len(repo.Items()) > 0 {
				t.Errorf("got %v with %d items in the repository", err, len(repo.Items()))
			}
		})
	}
}

func TestUnverifiedImportIsNotCalledRolledBack(t *testing.T) {
	repo, site := standIn(t)
	batch, mapfile := writeBatch(t, theses(2)...)
	repo.Inject(launchertest.Fault{Kind: launchertest.NoDatabase, Command: "itemupdate"})
	if _, err := site.Import(t.Context(), batch, site.Collection, mapfile); err == nil || errors.Is(err, launcher.ErrRolledBack) {
		t.Fatalf("got %v", err)
	}
	if items := allSound(t)(site.Imported(t.Context(), mapfile)); len(items) != 2 {
		t.Errorf("later, found %d items", len(items))
	}
}

func TestImportedDistrustsTheMapfile(t *testing.T) {
	_, site := standIn(t)
	item := importAll(t, site, thesis())[0]
	mapfile := writeFile(t, filepath.Join(t.TempDir(), "map"), "OTHER "+item.Handle+"\nCUT 123456789/1")
	items, err := site.Imported(t.Context(), mapfile)
	if err != nil || len(items) != 1 || !errors.Is(items[0].Err, launcher.ErrOtherItem) {
		t.Errorf("got %+v, %v", items, err)
	}
}

// Whichever call a fault strikes, an operation either reports a failure or has
// done its work, and repeating it does the work.
func TestNoFaultPassesForSuccess(t *testing.T) {
	pdf := writeFile(t, filepath.Join(t.TempDir(), "new.pdf"), "%PDF-1.4")
	for name, c := range map[string]struct {
		run  func(launchertest.Site, launcher.Target) ([]launcher.Item, error)
		done func(launchertest.Item) bool
	}{
		"update": {func(s launchertest.Site, target launcher.Target) ([]launcher.Item, error) {
			return s.Update(t.Context(), []string{"dc.title"}, []launcher.Change{{Target: target}})
		}, func(it launchertest.Item) bool { return it.Texts("dc.title") == nil }},
		"withdraw": {func(s launchertest.Site, target launcher.Target) ([]launcher.Item, error) {
			return s.Withdraw(t.Context(), []launcher.Target{target})
		}, func(it launchertest.Item) bool { return it.Withdrawn }},
		"add": {func(s launchertest.Site, target launcher.Target) ([]launcher.Item, error) {
			return s.AddFiles(t.Context(), []launcher.Addition{{Target: target, Paths: []string{pdf}}})
		}, func(it launchertest.Item) bool { return len(it.Files) == 2 }},
		"remove": {func(s launchertest.Site, target launcher.Target) ([]launcher.Item, error) {
			return s.RemoveFiles(t.Context(), []launcher.Removal{{Target: target, Names: []string{"old.pdf"}}})
		}, func(it launchertest.Item) bool { return len(it.Files) == 0 }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			repo, site := standIn(t)
			repo.SetItems([]launchertest.Item{{Values: thesis().Values, Files: []launchertest.File{{Name: "old.pdf", Bundle: "ORIGINAL"}}}})
			start := repo.Items()
			target := launcher.Target{Handle: start[0].Handle}
			for _, kind := range launchertest.Kinds() {
				for skip, struck := 0, true; struck; skip++ {
					repo.SetItems(start)
					repo.Inject(launchertest.Fault{Kind: kind, Skip: skip})
					items, err := c.run(site, target)
					if struck = repo.Struck(); err != nil || items[0].Err != nil {
						allSound(t)(c.run(site, target))
					}
					if !c.done(repo.Items()[0]) {
						t.Errorf("%s at call %d left %+v", kind, skip, repo.Items()[0])
					}
				}
			}
		})
	}
}

func TestOneRefusedValueFailsOneItem(t *testing.T) {
	repo, site := standIn(t)
	targets := targetsOf(importAll(t, site, theses(2)...))
	repo.Refuse("malo")
	items, err := site.Update(t.Context(), []string{"dc.title"}, []launcher.Change{
		{Target: targets[0], Values: []dc.Value{{Field: "dc.title", Text: "malo"}}},
		{Target: targets[1], Values: []dc.Value{{Field: "dc.title", Text: "bueno"}}},
	})
	check(t, errors.Join(err, items[1].Err))
	if items[0].Err == nil || !strings.Contains(items[0].Err.Error(), "authority") {
		t.Errorf("got %v", items[0].Err)
	}
}

func TestDSpacesOwnFieldsAreNeverUpdated(t *testing.T) {
	repo, site := standIn(t)
	for _, field := range []string{"dc.identifier.uri", "*.*.*"} {
		if _, err := site.Update(t.Context(), []string{field}, []launcher.Change{{Target: launcher.Target{Handle: "1/2"}}}); err == nil {
			t.Errorf("%s was accepted", field)
		}
	}
	if calls := repo.Calls(); len(calls) > 0 {
		t.Errorf("ran %q", calls)
	}
}

func TestManyUUIDsTakeTwoExports(t *testing.T) {
	repo, site := standIn(t)
	repo.SetItems(make([]launchertest.Item, 1001))
	var targets []launcher.Target
	for _, item := range repo.Items() {
		targets = append(targets, launcher.Target{Handle: item.Handle})
	}
	items := allSound(t)(site.Withdraw(t.Context(), targets))
	for i, item := range repo.Items() {
		if !item.Withdrawn || item.UUID != items[i].UUID {
			t.Fatalf("%+v was reported as %+v", item, items[i].Target)
		}
	}
	if exports := slices.DeleteFunc(repo.Calls(), func(c string) bool { return c != "metadata-export" }); len(exports) != 2 {
		t.Errorf("made %d exports", len(exports))
	}
	if left, _ := os.ReadDir(site.TempDir); len(left) > 0 {
		t.Errorf("left %v behind", left)
	}
}

func TestAbsentLauncher(t *testing.T) {
	_, site := standIn(t)
	site.Bin = filepath.Join(t.TempDir(), "nowhere")
	if err := site.LoadRegistry(t.Context(), "registry.xml"); err == nil || !strings.Contains(err.Error(), "nowhere") {
		t.Errorf("got %v", err)
	}
}

func TestRemovalSparesAnotherItemsFileOfThatName(t *testing.T) {
	repo, site := standIn(t)
	files := []launchertest.File{{Name: "año (1).pdf", Bundle: "ORIGINAL"}, {Name: "b.pdf", Bundle: "ORIGINAL"}}
	repo.SetItems([]launchertest.Item{{Files: files}, {Files: files}})
	var removals []launcher.Removal
	for i, item := range repo.Items() {
		removals = append(removals, launcher.Removal{Target: launcher.Target{Handle: item.Handle}, Names: []string{files[i].Name}})
	}
	items := allSound(t)(site.RemoveFiles(t.Context(), removals))
	wantFiles(t, items[0], "ORIGINAL/b.pdf")
	wantFiles(t, items[1], "ORIGINAL/año (1).pdf")
}

func TestAnEntitysBorrowedValuesDoNotFailAnUpdate(t *testing.T) {
	repo, site := standIn(t)
	const field = "dc.contributor.author"
	item := importAll(t, site, thesis(dc.Value{Field: "dspace.entity.type", Text: "Publication"}))[0]
	items := repo.Items()
	items[0].Borrowed = []dc.Value{{Field: field, Text: "De una persona relacionada"}}
	repo.SetItems(items)
	allSound(t)(site.Update(t.Context(), []string{field}, []launcher.Change{{Target: item.Target, Values: []dc.Value{{Field: field, Text: "Propio"}}}}))
	if got := repo.Items()[0].Texts(field); len(got) != 1 || got[0] != "Propio" {
		t.Errorf("the item's own values are %q", got)
	}
}
