//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

func (s *scene) copyFile(from, to string) { s.write(to, string(readOrFail(s.T, s.dir, from))) }

func TestALostLedgerCostsOnlyTime(t *testing.T) {
	onEach(t, func(s *scene) {
		same, edited, closing, closed, leaving, returning, stripped, curated :=
			s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue()
		s.export("first.xml", s.theses)
		s.night(exitDone)
		s.setAccess(closed, "closed")
		returning.deleted = true
		s.save(returning)
		s.night(exitDone)
		s.do("remove", stripped, stripped.key+".pdf")
		s.do("withdraw", curated)

		s.Log("The first export is converted and loaded again, with a new ledger.")
		s.run([]int{exitDone}, "convert", "first.xml", "-o", "again", "--config", "site.yaml", "--where", "not 001 is "+returning.key)
		s.said = s.run([]int{exitDone}, "load", "again", "--config", "site.yaml", "--ledger", "other.db")
		s.wantSaid("7 found in DSpace already", "closed by a newer record")
		s.wantClosed(closed)

		s.Log("sync loses its ledger, and its old exports.")
		s.remove("ledger.db")
		s.remove("drop")
		edited.title, leaving.deleted, returning.deleted = "Título corregido", true, false
		s.deliver(edited, correctedWords)
		s.setAccess(closing, "closed")
		for _, m := range []*modelThesis{same, edited, leaving, returning, stripped, curated} {
			s.save(m)
		}
		s.night(exitDone)
		s.wantPublic(same, firstWords)
		s.wantTitle(edited, edited.title)
		s.wantPublic(edited, correctedWords)
		s.wantClosed(closing)
		s.wantClosed(closed)
		s.wantWithdrawn(leaving, true)
		s.wantWithdrawn(returning, false)
		s.wantPublic(stripped)
		s.wantWithdrawn(curated, true)
	})
}

func TestAnOlderLedgerIsBroughtUpToDate(t *testing.T) {
	onEach(t, func(s *scene) {
		retitled, reopened := s.catalogue(), s.catalogue()
		reopened.access = "closed"
		first := retitled.title
		s.night(exitDone)
		s.copyFile("ledger.db", "backup.db")
		added := s.catalogue()
		retitled.title = "Título pasajero"
		s.save(retitled)
		s.setAccess(reopened, "open")
		s.night(exitDone)

		// The catalogue goes back to just what the backup remembers.
		s.copyFile("backup.db", "ledger.db")
		retitled.title = first
		s.save(retitled)
		s.setAccess(reopened, "closed")
		s.nightEnding([]int{exitDone, exitRejected})
		s.wantPublic(added, firstWords)
		s.wantTitle(retitled, first)
		s.wantClosed(reopened)
		s.verify(exitDone)
	})
}

func TestARestoredDSpaceIsBroughtUpToDate(t *testing.T) {
	onEach(t, func(s *scene) {
		edited, closed, withdrawn, corrected := s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue()
		s.night(exitDone)
		s.curator.Do("backup")
		lost := s.catalogue()
		edited.title, edited.note, withdrawn.deleted = "Título corregido", "", true
		s.save(edited)
		s.save(withdrawn)
		s.setAccess(closed, "closed")
		s.deliver(corrected, correctedWords)
		s.night(exitDone)
		s.curator.Do("restore")

		listed := s.verify(exitRejected)
		s.wantListed(listed, "exposed", closed)
		s.wantListed(listed, "missing", lost)
		s.wantListed(listed, "behind", edited, closed, withdrawn, corrected)
		s.wantListed(listed, "edited")

		newcomer := s.catalogue() // which gets the handle that the lost one had
		s.night(exitRejected)
		s.wantClosed(closed)
		s.wantTitle(edited, edited.title)
		s.wantWithdrawn(withdrawn, true)
		s.wantPublic(corrected, correctedWords)
		if item := s.item(edited); item.Texts("dc.description") != nil {
			s.Errorf("the note is back: %q", item.Texts("dc.description"))
		}

		s.verify(exitDone, "--repair")
		s.night(exitDone)
		s.wantPublic(lost, firstWords)
		s.wantTitle(newcomer, newcomer.title)
		s.verify(exitDone)
	})
}

func TestVerifyFindsAndMends(t *testing.T) {
	onEach(t, func(s *scene) {
		sound, exposed, missing, edited, doubled := s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue()
		exposed.access = "closed"
		s.night(exitDone)
		s.verify(exitDone)

		unknown := s.catalogue()
		s.pending = nil
		s.export("by-hand.xml", []*modelThesis{doubled, unknown})
		s.run([]int{exitDone}, "convert", "by-hand.xml", "-o", "by-hand", "--config", "site.yaml")
		batch := filepath.Join(s.dir, "by-hand/add/batch-0001")
		if _, err := s.site.Import(s.Context(), batch, s.collection, batch+".map"); err != nil {
			s.Fatal(err)
		}
		s.do("upload", exposed, "tesis.pdf", pdfText(firstWords))
		s.do("delete", missing)
		s.do("edit", edited, "dc.title", "Del curador")
		before := readOrFail(s.T, s.dir, "ledger.db")

		listed := s.verify(exitRejected)
		for kind, m := range map[string]*modelThesis{"exposed": exposed, "missing": missing, "edited": edited, "doubled": doubled, "unknown": unknown} {
			s.wantListed(listed, kind, m)
		}
		s.said = s.run([]int{exitRejected}, "verify", "--config", "site.yaml", "--lang", "es")
		if first, _, _ := strings.Cut(s.said, "\n"); !strings.Contains(first, "1 con archivos cerrados") {
			s.Errorf("verify begins with %q", first)
		}
		if s.wantPublic(exposed, firstWords); !slices.Equal(before, readOrFail(s.T, s.dir, "ledger.db")) {
			s.Error("verify changed the ledger")
		}

		s.verify(exitRejected, "--repair") // a double is for a person to remove
		s.wantClosed(exposed)
		s.wantTitle(edited, "Del curador")
		twins := s.curator.Look(doubled.key)
		if len(twins) != 2 {
			s.Fatalf("repair left %d of the two items", len(twins))
		}
		s.setAccess(doubled, "closed")
		s.nightEnding([]int{exitDone, exitRejected})
		s.wantClosed(doubled)
		s.wantPublic(missing, firstWords)
		s.curator.Do("withdraw", twins[1].Handle)
		s.verify(exitDone)

		s.Log("From nothing, it still closes what says that it is closed.")
		s.remove("ledger.db")
		s.do("upload", exposed, "otra.pdf", pdfText(firstWords))
		if listed := s.verify(exitDone, "--repair"); len(listed["unknown"]) != len(s.theses) {
			s.Errorf("the new ledger has %q", listed["unknown"])
		}
		s.wantClosed(exposed)
		s.wantPublic(sound, firstWords)
	})
}

func TestItemsAreFoundAgainUnderANewHandlePrefix(t *testing.T) {
	s, _ := standInScene(t)
	closing, leaving, idle := s.catalogue(), s.catalogue(), s.catalogue()
	s.night(exitDone)
	s.curator.Do("prefix", "20.500.1")
	leaving.deleted = true
	s.save(leaving)
	s.setAccess(closing, "closed")
	s.night(exitDone)
	s.wantClosed(closing)
	s.wantWithdrawn(leaving, true)
	s.wantListed(s.verify(exitDone, "--repair"), "displaced", idle)
	s.verify(exitDone)
}

func TestEveryItemIsVerifiedWithinAMonth(t *testing.T) {
	s, repo := standInScene(t)
	for range 60 {
		s.catalogue().access = "closed"
	}
	s.night(exitDone)
	items := repo.Items()
	for i := range items {
		items[i].Files = []launchertest.File{{ID: items[i].UUID, Name: "tesis.pdf", Bundle: "ORIGINAL", Readers: []repository.Policy{{Group: repository.Anonymous}}}}
	}
	repo.SetItems(items)
	// Some nights are missed, and the next makes up for them.
	for _, day := range []string{"02", "03", "12", "20", "28"} {
		s.today = "2030-01-" + day
		s.night(exitRejected)
		if day == "02" {
			s.wantSaid("3 with closed files that can be read or searched")
		}
	}
	s.verify(exitDone)
}

func TestAnInterruptedImportIsNotRepeated(t *testing.T) {
	for _, kind := range append(launchertest.Kinds(), launchertest.Orphan) {
		t.Run(string(kind), func(t *testing.T) {
			s, repo := standInScene(t)
			for range 5 {
				s.catalogue()
			}
			repo.Inject(launchertest.Fault{Kind: kind, Command: "add", Skip: 2})
			s.nightEnding([]int{exitFailed, -1})
			s.remove("ledger.db.work") // as if the disk had been full
			s.night(exitDone)
			for _, m := range s.theses {
				s.wantPublic(m, firstWords)
			}
		})
	}
}

func TestOneBadItemCostsOnlyItself(t *testing.T) {
	s, repo := standInScene(t)
	good, bad := s.catalogue(), s.catalogue()
	bad.note = "Rechazable"
	repo.Refuse("Rechazable")
	s.night(exitFailed)
	s.wantSaid("1 items added", bad.key+": DSpace says")
	repo.Refuse("")
	s.night(exitDone)

	// Nor does a value that DSpace refuses keep its own thesis open.
	good.note = "Rechazable"
	repo.Refuse("Rechazable")
	s.setAccess(good, "closed")
	s.night(exitFailed)
	s.wantClosed(good)
	s.wantPublic(bad, firstWords)
}

func TestAnotherWorkWithTheKeyIsNotOverwritten(t *testing.T) {
	s, repo := standInScene(t)
	elsewhere, among := s.catalogue(), s.catalogue()
	book := func(m *modelThesis, collection string) launchertest.Item {
		return launchertest.Item{Collection: collection, Values: []dc.Value{
			{Field: dc.KeyField, Text: m.key}, {Field: "dc.title", Text: "Un libro"}, {Field: "dc.contributor.author", Text: "Leal, Ada"},
		}}
	}
	repo.SetItems([]launchertest.Item{book(elsewhere, launchertest.Collection), book(among, s.collection)})
	s.export("all.xml", s.theses)
	s.run([]int{exitDone}, "convert", "all.xml", "-o", "out", "--config", "site.yaml")
	s.said = s.run([]int{exitFailed}, "load", "out", "--config", "site.yaml")
	s.wantSaid("1 items added", among.key+": DSpace has another work with this key")
	if items := repo.Items(); len(items) != 3 || items[0].Texts("dc.title")[0] != "Un libro" || items[1].Texts("dc.title")[0] != "Un libro" {
		s.Errorf("DSpace holds %+v", items)
	}
}

func TestDoublesFollowTheirThesis(t *testing.T) {
	onEach(t, func(s *scene) {
		deleted, kept := s.catalogue(), s.catalogue()
		s.night(exitDone)
		ours := s.item(kept).Handle
		s.export("by-hand.xml", s.theses)
		s.run([]int{exitDone}, "convert", "by-hand.xml", "-o", "by-hand", "--config", "site.yaml")
		batch := filepath.Join(s.dir, "by-hand/add/batch-0001")
		if _, err := s.site.Import(s.Context(), batch, s.collection, batch+".map"); err != nil {
			s.Fatal(err)
		}
		s.curator.Do("withdraw", ours)
		deleted.deleted, kept.title = true, kept.title+", corregido"
		s.save(deleted)
		s.nightEnding([]int{exitDone, exitRejected})
		s.wantWithdrawn(deleted, true)

		s.save(kept)
		s.night(exitDone)
		for _, twin := range s.curator.Look(kept.key) {
			if corrected := strings.HasSuffix(twin.Texts("dc.title")[0], "corregido"); corrected == twin.Withdrawn {
				s.Errorf("%s has withdrawn = %v and the title %q", twin.Handle, twin.Withdrawn, twin.Texts("dc.title"))
			}
		}
		s.verify(exitDone)
	})
}

func TestALostLedgerAndAnOldExportPublishNothing(t *testing.T) {
	s, _ := standInScene(t)
	fileless, removed := s.catalogue(), s.catalogue()
	s.remove("pdf/" + fileless.key + ".pdf")
	old := *fileless
	s.night(exitDone)
	s.do("remove", removed, removed.key+".pdf")
	s.setAccess(fileless, "closed")
	s.setAccess(removed, "closed")
	s.night(exitDone)

	s.remove("ledger.db")
	s.remove("drop/001.xml")
	s.remove("drop/002.xml")
	s.deliver(fileless, firstWords)
	s.pending = []*modelThesis{&old, removed}
	s.night(exitDone)
	s.wantClosed(fileless)
	s.setAccess(removed, "open")
	s.night(exitDone)
	s.wantPublic(removed)
}

func TestARestoreIsSeenThoughTheItemWasEditedSince(t *testing.T) {
	s, _ := standInScene(t)
	m := s.catalogue()
	s.night(exitDone)
	s.curator.Do("backup")
	m.deleted = true
	s.save(m)
	s.night(exitDone)
	s.curator.Do("restore")
	s.do("edit", m, "dc.subject", "Agua")
	s.night(exitRejected)
	s.wantWithdrawn(m, true)
}

func TestClosingHalfSeenIsNoGoodNight(t *testing.T) {
	s, _ := standInScene(t)
	m := s.catalogue()
	s.night(exitDone)
	s.dropClassPath()
	s.setAccess(m, "closed")
	s.night(exitRejected)
	s.wantSaid("1 theses were closed without the bridge")
	s.night(exitDone)
}

func TestWhatSearchMissedIsIndexedByTheNextRun(t *testing.T) {
	s, _ := standInScene(t)
	closing := s.catalogue()
	s.night(exitDone)
	s.curator.Do("filter-media", s.collection)
	added := s.catalogue()
	s.setAccess(closing, "closed")
	s.curator.Do("search", "down")
	s.night(exitRejected)
	s.wantSaid("2 not in the search index")
	s.curator.Do("search", "up")
	s.night(exitDone)
	s.wantClosed(closing)
	if found, _ := s.curator.Finds(s.item(added), "ñandú"); !found {
		s.Error("search does not find the new thesis")
	}
}

func TestALedgerKeepsToItsSourceAndRepository(t *testing.T) {
	s, _ := standInScene(t)
	s.catalogue()
	s.night(exitDone)
	settings := string(readOrFail(t, s.dir, "site.yaml"))

	s.write("other/.keep", "")
	s.write("site.yaml", strings.Replace(settings, "folder: drop", "folder: other", 1))
	s.night(exitUsage)
	s.wantSaid("follows another source, drop, and not other")
	s.night(exitDone, "--new-source")

	other := launchertest.New(t, s.site.Version)
	s.night(exitUsage, "--dspace", other.Bin)
	s.wantSaid("describes another repository")
	s.verify(exitDone, "--repair", "--new-repository", "--dspace", other.Bin)
	s.night(exitDone, "--dspace", other.Bin, "--collection", launchertest.Collection)
	if n := len(other.Items()); n != 1 {
		t.Errorf("the new repository has %d items", n)
	}
}

// TestWhatTheFirstReleaseWroteStillLoads uses an output and a ledger that d0279c0
// wrote. It was killed after DSpace had committed the second of three batches.
func TestWhatTheFirstReleaseWroteStillLoads(t *testing.T) {
	t.Parallel()
	repo := launchertest.New(t, 7)
	w := workplace{t, t.TempDir()}
	if err := os.CopyFS(w.dir, os.DirFS("testdata/d0279c0")); err != nil {
		t.Fatal(err)
	}
	l := repo.Launcher()
	err := l.LoadRegistry(t.Context(), filepath.Join(w.dir, "out/registry.xml"))
	for _, batch := range []string{"out/add/batch-0001", "out/add/batch-0002"} {
		if err == nil {
			_, err = l.Import(t.Context(), filepath.Join(w.dir, batch), launchertest.Collection, filepath.Join(t.TempDir(), "map"))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	original := readOrFail(t, w.dir, "ledger.db")
	flags := []string{"--ledger", "ledger.db", "--dspace", repo.Bin, "--eperson", launchertest.EPerson, "--collection", launchertest.Collection}
	s := &scene{workplace: w}
	s.said = w.run([]int{exitDone}, "status", "--ledger", "ledger.db")
	s.wantSaid("2 live items", "2 with a change that was begun")
	if !slices.Equal(original, readOrFail(t, w.dir, "ledger.db")) {
		t.Error("status changed the ledger")
	}

	s.said = w.run([]int{exitDone}, append([]string{"load", "out"}, flags...)...)
	s.wantSaid("upgraded", "an interrupted import had added 2 of its 2 items", "3 items added")
	w.run([]int{exitDone}, append([]string{"verify"}, flags...)...)
	if n := len(repo.Items()); n != 5 {
		t.Errorf("DSpace has %d items, want 5", n)
	}
	copied, err := ledger.Inspect(filepath.Join(w.dir, "ledger.db.v1"))
	if err != nil {
		t.Fatal(err)
	}
	defer copied.Close()
	if totals, err := copied.Totals(); err != nil || totals.Live != 2 || totals.Importing != 2 {
		t.Errorf("the copy of the old ledger has %+v, %v", totals, err)
	}

	// The embargoed record that the old ledger kept is still good.
	w.write("none.json", "[]")
	w.run([]int{exitDone}, "delta", "none.json", "-o", "later", "--ledger", "ledger.db", "--today", "2030-07-01")
	w.run([]int{exitDone}, append([]string{"load", "later"}, flags...)...)
	if access := repo.Items()[1].Texts("dc.rights.accessrights"); !slices.Equal(access, []string{"Acceso abierto"}) {
		t.Errorf("after its embargo the thesis is %q", access)
	}
}
