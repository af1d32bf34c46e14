//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/dspace/repository"
)

// accident has something happen, on most days after a good night. It returns what
// follows the next run, or nil if nothing happened.
func (s *simulation) accident() (mend func()) {
	if !s.done {
		return nil
	}
	n := s.random.IntN(len(s.theses))
	m, item := s.theses[n], s.newest(s.theses[n])
	accidents := []func() func(){s.backUp, s.backUp, s.loseLedger, s.restoreLedger, s.restoreDSpace}
	if item != nil && !item.Withdrawn {
		curate := func() func() { return s.curate(m, item) }
		accidents = append(accidents, curate, curate, curate, curate,
			func() func() { return s.resendOld(n) }, func() func() { return s.copyRecord(m) }, func() func() { return s.losePDF(m) })
	}
	if pick := s.random.IntN(len(accidents) + 2); pick < len(accidents) {
		return accidents[pick]()
	}
	return nil
}

func nothing() {}

func (s *simulation) backUp() func() {
	s.Log("backups are made")
	s.write("backup.db", string(readOrFail(s.T, s.dir, "ledger.db")))
	s.curator.Do("backup")
	s.backups.ledger, s.backups.dspace = true, true
	return nil
}

// Without the bridge, a withdrawn item cannot be found by its key, nor a restored
// one be told from one that was edited.

func (s *simulation) loseLedger() func() {
	if s.blind {
		return nil
	}
	s.Log("the ledger is lost")
	if err := os.Remove(filepath.Join(s.dir, "ledger.db")); err != nil {
		s.Fatal(err)
	}
	return s.forget()
}

func (s *simulation) restoreLedger() func() {
	if s.blind || !s.backups.ledger {
		return nil
	}
	s.Log("an older ledger is restored")
	s.write("ledger.db", string(readOrFail(s.T, s.dir, "backup.db")))
	return s.forget()
}

func (s *simulation) forget() func() {
	// What the ledger never learns of, it cannot mend after a restore.
	s.unsure, s.backups.dspace = true, false
	for _, m := range s.theses {
		m.unmatched = true
	}
	return nothing
}

func (s *simulation) restoreDSpace() func() {
	if s.blind || !s.backups.dspace {
		return nil
	}
	s.Log("DSpace's database is restored")
	s.curator.Do("restore")
	s.backups.ledger = false
	for _, m := range s.theses {
		m.handle, m.settled, m.loaded = "", false, map[string]bool{}
		if m.pdf != "" {
			s.write("pdf/"+m.key+".pdf", m.pdf)
		}
	}
	return func() {
		s.Log(s.run([]int{exitDone, exitRejected}, "verify", "--config", "site.yaml", "--repair"))
		s.done = false
	}
}

func (s *simulation) curate(m *simulated, item *launchertest.Item) func() {
	name := m.key + ".pdf"
	hasPDF := slices.ContainsFunc(item.Files, func(f launchertest.File) bool { return f.Name == name && f.Bundle == dspace.OriginalBundle })
	do := func(verb string, args ...string) {
		s.Log("a curator does", verb, "to", m.key)
		s.curator.Do(verb, append([]string{item.Handle}, args...)...)
		s.backups.dspace = false // a restore would undo it, which is not ours to mend
	}
	switch pick := s.random.IntN(8); {
	case pick == 0:
		m.withdrawnByHand = true
		do("withdraw")
	case pick == 1 && hasPDF:
		m.pdfRemoved, m.loaded = true, map[string]bool{}
		do("remove", name)
	case pick == 2 && hasPDF && !s.blind:
		m.pdfRestricted = true
		do("restrict", name, repository.Administrators)
	case pick == 3 && !s.blind && !m.pdfRestricted:
		do("inherit")
	case pick < 6 && !s.blind && !m.pdfRestricted:
		do("version")
	case pick == 6:
		s.curator.Do("filter-media", launchertest.Collection)
	default:
		m.annotated = true
		do("edit", curatedField, "Del curador")
	}
	m.settled = false
	return nothing
}

// resendOld has the server give an earlier record for a night.
func (s *simulation) resendOld(n int) func() {
	m := s.theses[n]
	if len(m.earlier) == 0 || m.deleted || m.title == "" {
		return nil
	}
	s.Log("an old record of", m.key, "is sent again")
	old := m.earlier[s.random.IntN(len(m.earlier))]
	old.deleted = false
	s.server.Put(n, old.xml())
	return func() {
		if !m.deleted {
			s.server.Put(n, m.xml())
		}
	}
}

// copyRecord has another thesis bear a thesis's key for a night.
func (s *simulation) copyRecord(m *simulated) func() {
	const number = 1000
	s.Log("the record of", m.key, "is copied")
	s.server.Put(number, m.copied().xml())
	s.unsure = true
	return func() {
		s.server.Forget(number)
		waiting, _ := filepath.Glob(filepath.Join(s.dir, "ledger.db.runs/*/waiting/*")) // the pattern is well formed
		for _, path := range waiting {
			if strings.Contains(string(readOrFail(s.T, path)), m.copied().author) {
				os.Remove(path)
			}
		}
	}
}

func (s *simulation) losePDF(m *simulated) func() {
	if m.loaded[m.pdf] {
		s.Log("the folder loses the PDF of", m.key)
		os.Remove(filepath.Join(s.dir, "pdf", m.key+".pdf"))
	}
	return nil
}
