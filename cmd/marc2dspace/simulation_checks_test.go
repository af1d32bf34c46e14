//go:build unix

package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// versions returns a thesis's items, oldest first.
func (s *simulation) versions(m *simulated) []launchertest.Item {
	return slices.DeleteFunc(s.repository.Items(), func(it launchertest.Item) bool { return !slices.Contains(it.Texts(dc.KeyField), m.key) })
}

func (s *simulation) newest(m *simulated) *launchertest.Item {
	if versions := s.versions(m); len(versions) > 0 {
		return &versions[len(versions)-1]
	}
	return nil
}

func (s *simulation) fail(m *simulated, problem string) {
	s.Helper()
	record := *m
	record.earlier, record.loaded, record.pdf = nil, nil, ""
	for _, version := range s.versions(m) {
		s.Logf("%s, withdrawn: %v; %q", version.Handle, version.Withdrawn, catalogueValues(version.Values))
		for _, file := range version.Files {
			s.Log(file.Bundle, file.Name, file.Size, file.Readers)
		}
	}
	s.Fatalf("night %d: %s %s\nthe thesis: %+v", s.night, m.key, problem, record)
}

// checkSafety checks what must hold even after a run that failed.
func (s *simulation) checkSafety() {
	for _, m := range s.theses {
		versions := s.versions(m)
		m.settled = m.settled && !s.isOpen(m)
		recoverable := s.keptBesideTheLedger()
		for i, version := range versions {
			if m.handle = cmp.Or(m.handle, versions[0].Handle); i < len(versions)-1 && !version.Superseded || m.handle != versions[0].Handle {
				s.fail(m, "is doubled")
			}
			for _, file := range version.Files {
				isPublic := slices.ContainsFunc(file.Readers, func(p repository.Policy) bool { return p.Group == repository.Anonymous })
				if m.settled && !version.Withdrawn && (isPublic || !(repository.File{Bundle: file.Bundle}).Kept()) {
					s.fail(m, "is closed, and has a file within reach")
				}
				if m.pdfRestricted && isPublic && i == len(versions)-1 && file.Bundle == dspace.OriginalBundle {
					s.fail(m, "has lost a curator's restriction")
				}
				if strings.HasSuffix(file.Name, ".pdf") {
					recoverable[file.Content], m.loaded[file.Content] = true, true
				}
			}
		}
		for pdf := range m.loaded {
			if !recoverable[pdf] {
				s.fail(m, "has a PDF that is beyond recovery")
			}
		}
	}
}

func (s *simulation) keptBesideTheLedger() map[string]bool {
	kept := map[string]bool{}
	paths, _ := filepath.Glob(filepath.Join(s.dir, "ledger.db.kept/*/*/*")) // the pattern is well formed
	for _, path := range paths {
		kept[string(readOrFail(s.T, path))] = true
	}
	return kept
}

// compare checks that the repository is in step with the catalogue.
func (s *simulation) compare() {
	var records []*modelThesis
	for _, m := range s.theses {
		records = append(records, &m.modelThesis)
	}
	want := s.converted(records, "--config", "site.yaml", "--today", s.today())
	for _, m := range s.theses {
		if problem := s.differs(m, s.newest(m), want[m.key]); problem != "" {
			s.fail(m, problem)
		}
		m.settled, m.unmatched = !s.isOpen(m), m.unmatched && want[m.key] == nil
	}
}

// differs says how an item, which may be nil, differs from its thesis.
func (s *simulation) differs(m *simulated, item *launchertest.Item, want []string) string {
	if item == nil {
		return map[bool]string{true: "is missing"}[want != nil]
	}
	var pdfs []string
	for _, file := range item.Files {
		if file.Bundle == dspace.OriginalBundle {
			pdfs = append(pdfs, file.Content)
		}
	}
	switch {
	case m.annotated && len(item.Texts(curatedField)) != 1:
		return "has lost a curator's value"
	case (m.deleted || m.withdrawnByHand) && !item.Withdrawn:
		return "is not withdrawn"
	case m.pdfRemoved && len(pdfs) > 0:
		return "has the PDF that a curator removed"
	case want == nil: // deleted or rejected: its values stay as they were
		return ""
	case item.Withdrawn && !m.withdrawnByHand:
		return "is withdrawn"
	case !slices.Equal(catalogueValues(item.Values), want):
		return fmt.Sprintf("should have the values %q", want)
	case s.isOpen(m) && m.pdf != "" && !m.pdfRemoved && !item.Withdrawn && !slices.Equal(pdfs, []string{m.pdf}):
		return "lacks its latest PDF"
	}
	return ""
}
