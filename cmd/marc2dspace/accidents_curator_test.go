//go:build unix

package main

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/dspace/repository"
)

// A story is what befalls one thesis, which was loaded open and with its PDF, and
// has been through filter-media. It calls night to let sync run.
type story func(s *scene, m *modelThesis, night func())

// TestCuratorsAndClosures tells the stories side by side, so that they share the
// starts of a real DSpace.
func TestCuratorsAndClosures(t *testing.T) {
	onEach(t, func(s *scene) {
		var playing []func() (struct{}, bool)
		for _, name := range slices.Sorted(maps.Keys(stories)) {
			m := s.catalogue()
			s.Logf("%s: %s", m.key, name)
			next, stop := iter.Pull(func(yield func(struct{}) bool) { stories[name](s, m, func() { yield(struct{}{}) }) })
			defer stop()
			playing = append(playing, next)
		}
		for len(playing) > 0 {
			s.nightEnding([]int{exitDone, exitRejected})
			s.curator.Do("filter-media", s.collection)
			playing = slices.DeleteFunc(playing, func(next func() (struct{}, bool)) bool {
				_, goesOn := next()
				return !goesOn
			})
		}
	})
}

func fileOf(s *scene, m *modelThesis, bundle string) launchertest.File {
	s.Helper()
	files := s.item(m).Files
	i := slices.IndexFunc(files, func(f launchertest.File) bool { return f.Bundle == bundle && strings.HasSuffix(f.Name, ".pdf") })
	if i < 0 {
		s.Errorf("%s has no PDF in %s: %+v", m.key, bundle, files)
		return launchertest.File{}
	}
	return files[i]
}

var stories = map[string]story{
	"every version closes, and updates reach the newest": func(s *scene, m *modelThesis, night func()) {
		first := m.title
		s.do("version", m)
		m.title = "Título corregido"
		s.setAccess(m, "closed")
		night()
		s.wantClosed(m)
		s.wantTitle(m, m.title)
		if old := s.curator.Look(m.key)[0]; old.Texts("dc.title")[0] != strings.ReplaceAll(first, "&amp;", "&") {
			s.Errorf("the first version's title is now %q", old.Texts("dc.title"))
		}
		s.setAccess(m, "open")
		night()
		s.wantPublic(m, firstWords)
	},
	"every version is withdrawn": func(s *scene, m *modelThesis, night func()) {
		s.do("version", m)
		m.deleted = true
		s.save(m)
		night()
		s.wantWithdrawn(m, true)
		m.deleted = false
		s.save(m)
		night()
		s.wantWithdrawn(m, false)
		s.wantPublic(m, firstWords)
	},
	"a version of a closed thesis is closed, and opens with it": func(s *scene, m *modelThesis, night func()) {
		s.setAccess(m, "closed")
		night()
		s.do("version", m)
		night()
		s.wantClosed(m)
		s.setAccess(m, "open")
		night()
		s.wantPublic(m, firstWords)
	},
	"a closed thesis that inherits its collection's policies closes again": func(s *scene, m *modelThesis, night func()) {
		s.setAccess(m, "closed")
		night()
		s.do("inherit", m)
		night()
		s.wantClosed(m)
	},
	"a corrected PDF gets the old one's restriction, and the old one is kept": func(s *scene, m *modelThesis, night func()) {
		s.do("restrict", m, m.key+".pdf", repository.Anonymous, "2099-03-01")
		s.deliver(m, correctedWords)
		night()
		s.wantPublic(m)
		file := fileOf(s, m, dspace.OriginalBundle)
		if file.Content != pdfText(correctedWords) || len(file.Readers) != 1 || file.Readers[0].From != "2099-03-01" {
			s.Errorf("the new file is %+v", file)
		}
		if old := fileOf(s, m, repository.ReplacedBundle); old.Content != pdfText(firstWords) {
			s.Errorf("the old file is %+v", old)
		}
		if found, _ := s.curator.Finds(s.item(m), firstWords); found {
			s.Error("search still finds the old text")
		}
	},
	"the text of a PDF restricted by hand closes too, and the restriction returns": func(s *scene, m *modelThesis, night func()) {
		s.do("restrict", m, m.key+".pdf", repository.Administrators)
		s.setAccess(m, "closed")
		night()
		s.wantClosed(m)
		s.setAccess(m, "open")
		night()
		if file := fileOf(s, m, dspace.OriginalBundle); file.Public || file.Content != pdfText(firstWords) {
			s.Errorf("it came back as %+v", file)
		}
	},
	"files return byte for byte, whoever loaded them, though the folder has lost them": func(s *scene, m *modelThesis, night func()) {
		if found, known := s.curator.Finds(s.item(m), firstWords); known && !found {
			s.Error("search does not find an open thesis by its text")
		}
		s.do("upload", m, "anexo.pdf", pdfText("anexo"))
		s.setAccess(m, "closed")
		night()
		s.wantClosed(m)
		s.remove("pdf/" + m.key + ".pdf")
		s.setAccess(m, "open")
		night()
		s.wantPublic(m, firstWords, "anexo")
	},
	"a curator's withdrawal stands": func(s *scene, m *modelThesis, night func()) {
		s.do("withdraw", m)
		m.title = "Título corregido"
		s.save(m)
		night()
		s.wantSaid(m.key + " (" + s.item(m).Handle + "): a curator withdrew it")
		s.wantTitle(m, m.title)
		m.deleted = true
		s.save(m)
		night()
		m.deleted = false
		s.save(m)
		night()
		s.wantWithdrawn(m, true)
	},
	"so does one that follows ours": func(s *scene, m *modelThesis, night func()) {
		m.deleted = true
		s.save(m)
		night()
		s.do("reinstate", m)
		s.do("withdraw", m)
		m.deleted = false
		s.save(m)
		night()
		s.wantWithdrawn(m, true)
	},
	"a PDF that a curator removed stays out": func(s *scene, m *modelThesis, night func()) {
		s.do("remove", m, m.key+".pdf")
		s.setAccess(m, "closed")
		night()
		s.setAccess(m, "open")
		night()
		s.wantPublic(m)
		s.deliver(m, correctedWords)
		night()
		s.wantSaid(m.key + ".pdf is not added: a curator removed it")
		s.wantPublic(m)
	},
}

// TestALateFileGetsThePoliciesOfOneThatCameWithItsItem is for DSpace 6, which
// would give it the item's.
func TestALateFileGetsThePoliciesOfOneThatCameWithItsItem(t *testing.T) {
	onEach(t, func(s *scene) {
		s.collection, _ = s.curator.NewCollection(s.prefix+"campus", repository.Administrators)
		s.configure("")
		prompt, late := s.catalogue(), s.catalogue()
		s.remove("pdf/" + late.key + ".pdf")
		s.night(exitDone)
		s.deliver(late, firstWords)
		s.night(exitDone)
		got, want := fileOf(s, late, dspace.OriginalBundle).Readers, fileOf(s, prompt, dspace.OriginalBundle).Readers
		if len(got) != 1 || len(want) != 1 || got[0].Group != repository.Administrators || want[0].Group != got[0].Group {
			s.Errorf("the late file has the readers %+v, and the other %+v", got, want)
		}
	})
}

// TestClosingWithoutTheBridge keeps the files beside the ledger.
func TestClosingWithoutTheBridge(t *testing.T) {
	onEach(t, func(s *scene) {
		direct := s.site
		s.dropClassPath()
		ours, vouched := s.catalogue(), s.catalogue()
		s.remove("pdf/" + vouched.key + ".pdf")
		s.night(exitDone)
		s.wantSaid("falling back on DSpace's own commands")
		s.do("upload", vouched, "tesis.pdf", pdfText(firstWords))
		s.curator.Do("filter-media", s.collection)
		s.do("restrict", vouched, "tesis.pdf", repository.Administrators)

		s.setAccess(ours, "closed")
		s.setAccess(vouched, "closed")
		s.remove("pdf/" + ours.key + ".pdf")
		s.night(exitDone, "--restricted", vouched.key)
		if files := s.item(ours).Files; len(files) > 0 {
			s.Errorf("the closed thesis has %+v", files)
		}
		if files := s.item(vouched).Files; len(files) != 1 || files[0].Name != "tesis.pdf" || files[0].Public {
			s.Errorf("the thesis that was vouched for has %+v", files)
		}

		s.site = direct
		s.configure("")
		s.setAccess(ours, "open")
		s.nightEnding([]int{exitDone, exitRejected})
		s.wantPublic(ours, firstWords)
	})
}
