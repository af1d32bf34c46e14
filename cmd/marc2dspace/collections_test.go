//go:build unix

package main

import (
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/repository"
)

// fileBySchool gives the scene a copy of the built-in profile, with its example
// row switched on, under a subcommunity that no other scene has.
func (s *scene) fileBySchool() {
	s.run([]int{exitDone}, "init", "mine")
	table := string(readOrFail(s.T, s.dir, "mine/mapping.csv"))
	s.write("mine/mapping.csv", strings.Replace(table, "#fact.collection,text: ", "fact.collection,text: "+s.prefix+" / ", 1))
	s.configure("profile: mine")
}

func TestThesesGoToTheirCollectionsAndMove(t *testing.T) {
	onEach(t, func(s *scene) {
		s.fileBySchool()
		chemist, mover, lawyer, homeless := s.catalogue(), s.catalogue(), s.catalogue(), s.catalogue()
		chemist.school, mover.school, lawyer.school = "Facultad de Química", "Facultad de Química", "Facultad de Derecho"
		s.export("all.xml", s.theses)
		s.pending = nil
		s.run([]int{exitDone}, "convert", "all.xml", "-o", "out", "--config", "site.yaml", "--format", "saf-zip")
		s.said = s.run([]int{exitUsage}, "load", "out", "--config", "site.yaml")
		s.wantSaid("needs --community")

		s.said = s.run([]int{exitDone}, "load", "out", "--config", "site.yaml", "--community", s.community, "--dry-run")
		s.wantSaid("add 2 to "+s.prefix+" / Facultad de Química / Maestría, which would be made", "add 1 to "+s.collection, "4 items added")
		if len(s.curator.Look(chemist.key)) > 0 {
			s.Fatal("a dry run added a thesis")
		}
		s.run([]int{exitDone}, "load", "out", "--config", "site.yaml", "--community", s.community)
		chemistry, law := s.item(chemist).Collection, s.item(lawyer).Collection
		if s.item(mover).Collection != chemistry || law == chemistry || chemistry == s.collection || s.item(homeless).Collection != s.collection {
			s.Fatalf("the theses are in %s, %s, %s and %s", chemistry, s.item(mover).Collection, law, s.item(homeless).Collection)
		}

		s.do("restrict", mover, mover.key+".pdf", repository.Administrators)
		before := s.item(mover)
		mover.school = lawyer.school
		s.save(mover)
		s.night(exitDone, "--community", s.community)
		s.wantSaid("1 of them moved")
		if after := s.item(mover); after.Collection != law || after.UUID != before.UUID || !slices.Equal(after.Files[0].Readers, before.Files[0].Readers) {
			s.Errorf("it was %+v, and is %+v", before, after)
		}
	})
}

func TestAMoveNeverWidensAndMayNarrow(t *testing.T) {
	onEach(t, func(s *scene) {
		campus, _ := s.curator.NewCollection(s.prefix+"campus", repository.Administrators)
		s.write("mine/profile.csv", "property,value\nextends,unam\n")
		s.write("mine/mapping.csv", "target,source,when\nfact.collection,text: "+campus+",500 $a is Campus\n")
		s.configure("profile: mine")
		entering, leaving, closed := s.catalogue(), s.catalogue(), s.catalogue()
		leaving.note = "Campus"
		s.night(exitDone)
		entering.note, leaving.note, closed.note = "Campus", "", "Campus"
		s.save(entering)
		s.save(leaving)
		s.setAccess(closed, "closed")
		s.night(exitDone)
		s.setAccess(closed, "open")
		s.night(exitDone)
		for m, collection := range map[*modelThesis]string{entering: campus, leaving: s.collection, closed: campus} {
			if s.wantPublic(m); s.item(m).Collection != collection || fileOf(s, m, dspace.OriginalBundle).Content != pdfText(firstWords) {
				s.Errorf("%s is %+v, and should be in %s", m.key, s.item(m), collection)
			}
		}
	})
}

func TestTheGuideImportsIntoNamedCollections(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	onEach(t, func(s *scene) {
		s.fileBySchool()
		a, b, homeless := s.catalogue(), s.catalogue(), s.catalogue()
		a.school, b.school = "Facultad de Química", "Escuela $(touch hacked) `touch hacked` 'Única'"
		s.export("all.xml", s.theses)
		s.run([]int{exitDone}, "convert", "all.xml", "-o", "out", "--config", "site.yaml")
		script := "cd " + s.dir + "\n"
		for _, block := range shellBlock.FindAllSubmatch(readOrFail(s.T, s.dir, "out/IMPORT.md"), -1) {
			script += string(notForDSpace.ReplaceAll(block[1], nil))
		}
		site := s.site
		site.Collection = s.collection
		if printed, err := site.Shell(s.T, script, "COMMUNITY="+s.community); err != nil {
			s.Fatalf("%v\n%s\n%s", err, script, printed)
		}
		places := []string{s.item(a).Collection, s.item(b).Collection, s.item(homeless).Collection}
		if hacked, _ := filepath.Glob(filepath.Join(s.dir, "hacked")); hacked != nil || places[0] == places[1] || slices.Index(places, s.collection) != 2 {
			s.Errorf("the theses are in %q; a school's name ran: %v", places, hacked != nil)
		}
		s.run([]int{exitDone}, "confirm", "out", "--config", "site.yaml")
		s.pending = s.theses
		s.night(exitDone, "--community", s.community)
		s.wantSaid("3 unchanged")
	})
}

func TestADryRunSaysWhatWouldBeDone(t *testing.T) {
	s, repo := standInScene(t)
	edited, closing, leaving := s.catalogue(), s.catalogue(), s.catalogue()
	s.night(exitDone)
	edited.title, closing.access, leaving.deleted = "Título corregido", "closed", true
	s.catalogue()
	s.export("all.xml", s.theses)
	s.run([]int{exitDone}, "delta", "all.xml", "-o", "plan", "--config", "site.yaml")
	ledger, items := readOrFail(t, s.dir, "ledger.db"), repo.Items()

	s.said = s.run([]int{exitDone}, "load", "plan", "--config", "site.yaml", "--dry-run")
	s.wantSaid("): replace dc.identifier.bibliographiccitation, dc.title\n", "): close "+closing.key+".pdf; replace dc.rights.accessrights\n", "): withdraw\n",
		"Nothing was changed", "1 items added\n        2 items updated\n        1 items withdrawn")
	if !slices.Equal(ledger, readOrFail(t, s.dir, "ledger.db")) || !reflect.DeepEqual(items, repo.Items()) {
		t.Error("a dry run changed the ledger or DSpace")
	}
}
