//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace/launcher/launchertest"
)

func TestAnOldExportReopensNothing(t *testing.T) {
	s, _ := standInScene(t)
	m := s.catalogue()
	old := *m
	s.night(exitDone)
	s.setAccess(m, "closed")
	newer := s.catalogue()
	newer.saved = 99
	s.night(exitDone)

	s.pending = []*modelThesis{&old}
	s.night(exitDone, "--full", "--allow-mass-withdrawal")
	s.wantFinding(m.key, "record-older")
	s.wantClosed(m)
	s.wantWithdrawn(newer, false)

	s.pending = []*modelThesis{&old}
	s.night(exitDone, "--allow-older")
	s.wantPublic(m, firstWords)
}

func TestAnOldExportReinstatesNothing(t *testing.T) {
	s, _ := standInScene(t)
	gone, corrected := s.catalogue(), s.catalogue()
	old := *corrected
	s.night(exitDone)
	s.save(corrected)
	s.night(exitDone, "--full", "--allow-mass-withdrawal")
	s.pending = []*modelThesis{gone, &old}
	s.night(exitDone)
	s.wantFinding(gone.key, "record-older")
	s.wantWithdrawn(gone, true)

	s.pending = []*modelThesis{gone, corrected}
	s.night(exitDone)
	s.wantWithdrawn(gone, false)
}

func TestAStrayFileHoldsUpNoClosure(t *testing.T) {
	s, _ := standInScene(t)
	m := s.catalogue()
	s.night(exitDone)
	s.write("drop/notas.txt", "Falta el lote de marzo.\n")
	s.setAccess(m, "closed")
	for range 2 {
		s.night(exitFailed)
		s.wantSaid("notas.txt")
		s.wantClosed(m)
	}
	s.remove("drop/notas.txt")
	s.night(exitDone)
}

func TestNothingOpensWhileANewerRecordWaits(t *testing.T) {
	for name, extend := range map[string]func(m modelThesis) modelThesis{
		"rejected":         func(m modelThesis) modelThesis { m.title = ""; return m },
		"renumbered":       func(m modelThesis) modelThesis { m.key += "-BIS"; return m },
		"taken for a copy": func(m modelThesis) modelThesis { return *m.copied() },
	} {
		t.Run(name, func(t *testing.T) {
			s, _ := standInScene(t)
			m, other := s.catalogue(), s.catalogue()
			m.access, other.access = "20300201", "20300201"
			s.night(exitDone)
			newer := extend(*m)
			s.setAccess(&newer, "20400101")
			s.night(exitRejected)

			// By hand, where the waiting record is not read again.
			s.write("none.json", "[]")
			s.run([]int{exitDone}, "delta", "none.json", "-o", "plan", "--config", "site.yaml", "--today", "2030-03-01")
			s.run([]int{exitDone}, "load", "plan", "--config", "site.yaml")
			s.wantClosed(m)
			s.wantPublic(other, firstWords)

			// With the record before it, in a whole export.
			s.today, s.pending = "2030-03-02", []*modelThesis{m}
			s.night(exitRejected)
			s.wantClosed(m)
		})
	}
}

func TestALostSettingClosesNothingUnasked(t *testing.T) {
	s, _ := standInScene(t)
	silent, other, stated := s.catalogue(), s.catalogue(), s.catalogue()
	silent.access, other.access, stated.access = "", "", ""
	s.configure("default_access: Acceso abierto")
	s.night(exitDone)

	s.configure("")
	s.setAccess(stated, "closed")
	s.night(exitFailed)
	s.wantSaid("refusing to close 2 of 3 open items", "--allow-mass-closure")
	s.wantPublic(silent, firstWords)
	s.wantClosed(stated)
	s.export("all.xml", s.theses)
	s.run([]int{exitFailed}, "delta", "all.xml", "-o", "plan", "--config", "site.yaml")
	s.run([]int{exitFailed}, "load", "plan", "--config", "site.yaml") // nothing was written

	s.night(exitDone, "--allow-mass-closure")
	s.wantClosed(silent)
	s.remove("pdf/" + silent.key + ".pdf")
	s.configure("default_access: Acceso abierto")
	s.night(exitDone)
	s.wantPublic(silent, firstWords)
	s.wantClosed(stated)

	// Nor does it when the ledger is lost with it.
	s.remove("ledger.db")
	s.configure("")
	s.night(exitFailed)
	s.wantSaid("its record says nothing of access")
	s.wantPublic(silent, firstWords)
}

func TestClosuresThatRecordsStateAreNeverTooMany(t *testing.T) {
	s, _ := standInScene(t)
	a, b := s.catalogue(), s.catalogue()
	s.night(exitDone)
	s.setAccess(a, "closed")
	s.setAccess(b, "20400101")
	s.night(exitDone)
	s.wantClosed(a)
	s.wantClosed(b)
}

func TestACopiedRecordIsHeld(t *testing.T) {
	s, _ := standInScene(t)
	original, twice := s.catalogue(), s.catalogue()
	original.access = "closed"
	s.pending = append(s.pending, twice.copied())
	s.night(exitRejected)
	s.wantSaid("read 3: 2 added", "1 rejected")
	s.wantTitle(twice, twice.title)

	copied := original.copied()
	s.pending = []*modelThesis{copied}
	s.night(exitRejected)
	s.wantFinding("key-copied", copied.title, "ñandú")
	s.wantTitle(original, original.title)
	s.wantClosed(original)

	// To delete the copy is not to delete the thesis.
	gone := *copied
	gone.deleted = true
	s.pending = []*modelThesis{&gone}
	s.night(exitRejected)
	s.wantWithdrawn(original, false)

	s.pending = []*modelThesis{copied}
	s.night(exitRejected, "--accept-same", copied.key)
	s.wantTitle(original, copied.title)
}

func TestOnlyBibliographicRecordsCount(t *testing.T) {
	s, _ := standInScene(t)
	m := s.catalogue()
	s.night(exitDone)
	s.write("drop/holdings.mrk", "=LDR  00000dx  a22000001n 4500\n=001  "+m.key+"\n=852  \\\\$aBC\n")
	s.night(exitDone)
	s.wantSaid("1 filtered")
	s.wantFinding("not-bibliographic")
	s.wantWithdrawn(m, false)
}

func TestASystemNumberIsNotTakenForAKey(t *testing.T) {
	s, _ := standInScene(t)
	record := func(number, key, title string) string {
		return fmt.Sprintf("%[1]s LDR   L 00000nam^a2200000^i^4500\n%[1]s 001   L %[2]s\n%[1]s 24510 L $$a%[3]s\n", number, key, title)
	}
	s.write("drop/1.seq", record("000000101", "000000202", "Agua")+record("000000202", "000000303", "Suelo"))
	s.night(exitDone)
	s.write("drop/2.seq", "000000202 DEL   L $$aY\n")
	s.night(exitDone)
	s.wantWithdrawn(&modelThesis{key: "000000202"}, false)
	s.wantWithdrawn(&modelThesis{key: "000000303"}, true)
}

func TestANewKeyPrefixHoldsNothingUp(t *testing.T) {
	s, _ := standInScene(t)
	s.prefix = "70"
	embargoed, closing, leaving := s.catalogue(), s.catalogue(), s.catalogue()
	embargoed.access = "20300201"
	s.night(exitDone)
	handle := s.item(embargoed).Handle

	s.configure("key_prefix: TES01")
	s.today, leaving.deleted = "2030-03-01", true
	s.setAccess(closing, "closed")
	s.save(leaving)
	s.night(exitDone)
	renumbered := func(m *modelThesis) *modelThesis { return &modelThesis{key: "TES01000000" + m.key} }
	s.item(renumbered(closing))
	s.wantClosed(renumbered(closing))
	s.wantWithdrawn(leaving, true)
	if item := s.item(renumbered(embargoed)); item.Handle != handle || item.Texts("dc.rights.accessrights")[0] != "Acceso abierto" {
		t.Errorf("the thesis whose embargo ended is %+v", item)
	}
}

func TestAChangedTableReachesEveryItem(t *testing.T) {
	s, _ := standInScene(t)
	bulk := s.catalogue()
	s.export("bulk.xml", s.pending)
	s.run([]int{exitDone}, "convert", "bulk.xml", "-o", "out", "--config", "site.yaml", "--format", "saf-zip")
	s.run([]int{exitDone}, "load", "out", "--config", "site.yaml")
	s.pending = nil
	nightly := s.catalogue()
	s.night(exitDone)
	s.remove("drop/001.xml")

	s.write("mine/profile.csv", "property,value\nextends,unam\n")
	s.write("mine/mapping.csv", "target,source,clean\ndc.coverage.spatial,text: mx,lookup places.csv\n")
	for _, place := range []string{"México", "Estados Unidos Mexicanos"} {
		s.write("mine/places.csv", "term,value\nmx,"+place+"\n")
		s.configure("profile: mine")
		s.night(exitDone)
		for _, m := range []*modelThesis{bulk, nightly} {
			if item := s.item(m); !slices.Equal(item.Texts("dc.coverage.spatial"), []string{place}) {
				t.Errorf("%s has %q, want %s", m.key, item.Texts("dc.coverage.spatial"), place)
			}
		}
	}
	s.night(exitDone)
	s.wantSaid("read 0:")
}

func TestAnEmptyRecordSparesOnlyItsOwnItem(t *testing.T) {
	s, _ := standInScene(t)
	stays, unloadable, gone := s.catalogue(), s.catalogue(), s.catalogue()
	s.pending = nil
	harvest := func(name string, records ...string) {
		text := `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>`
		for i, record := range records {
			text += fmt.Sprintf("<record><header><identifier>KOHA:%d</identifier></header><metadata>%s</metadata></record>", i, record)
		}
		s.write("drop/"+name, text+"</ListRecords></OAI-PMH>")
	}
	harvest("1.xml", stays.xml(), unloadable.xml(), gone.xml())
	s.night(exitDone)
	harvest("2.xml", stays.xml(), `<record xmlns="http://www.loc.gov/MARC21/slim"></record>`)
	s.night(exitRejected, "--full", "--allow-mass-withdrawal")
	s.wantWithdrawn(unloadable, false)
	s.wantWithdrawn(gone, true)
}

func TestAChecksumBesideAnExportIsPassedOver(t *testing.T) {
	s, _ := standInScene(t)
	m := s.catalogue()
	s.export("drop/tesis.xml", s.pending)
	s.pending = nil
	for _, name := range []string{"tesis.xml.md5", "tesis.SHA256", "MD5SUMS", "export.log"} {
		s.write("drop/"+name, "d41d8cd98f00b204e9800998ecf8427e  tesis.xml\n")
	}
	s.night(exitDone, "--full")
	s.wantSaid("tesis.xml.md5 is passed over")
	s.wantPublic(m, firstWords)
}

func TestStatusTellsAMonitorOfTheLastNight(t *testing.T) {
	s, repo := standInScene(t)
	want := func(code int, outcome, spanish string, flags ...string) {
		t.Helper()
		var status struct {
			Good    bool
			LastRun struct {
				Outcome string
				Age     *int `json:"age_seconds"`
			} `json:"last_run"`
		}
		printed := s.run([]int{code}, append([]string{"status", "--config", "site.yaml", "--check", "--json"}, flags...)...)
		if err := json.Unmarshal([]byte(printed), &status); err != nil || status.LastRun.Outcome != outcome || status.LastRun.Age == nil || status.Good != (code == exitDone) {
			t.Errorf("want %s: %v\n%s", outcome, err, printed)
		}
		if printed := s.run([]int{exitDone}, "status", "--config", "site.yaml", "--lang", "es"); !strings.Contains(printed, ": "+spanish) {
			t.Errorf("status does not say %q:\n%s", spanish, printed)
		}
	}
	s.catalogue()
	s.night(exitDone)
	want(exitDone, "good", "bien")
	want(exitFailed, "good", "bien", "--max-age", "1ns")

	s.catalogue()
	repo.Inject(launchertest.Fault{Kind: launchertest.KillAfterCommit, Command: "add", KillCaller: true})
	s.night(-1)
	want(exitFailed, "unfinished", "no terminó")

	s.catalogue().title = ""
	s.night(exitRejected)
	want(exitRejected, "attention", "terminó, con algo")

	s.configure("profile: nowhere")
	s.night(exitUsage)
	want(exitFailed, "failed", "falló")
}
