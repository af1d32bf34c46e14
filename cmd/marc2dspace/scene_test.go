//go:build unix

package main

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/launcher/launchertest"
)

// A scene is a site that follows a drop folder, into a collection of its own.
type scene struct {
	workplace
	site                  launchertest.Site
	curator               *launchertest.Curator
	collection, community string
	prefix                string // of its keys, which no other scene has

	theses  []*modelThesis
	pending []*modelThesis // the records of the next export
	nights  int
	today   string
	said    string // by the last night
}

func newScene(t *testing.T, site launchertest.Site) *scene {
	s := &scene{workplace: workplace{t, t.TempDir()}, site: site, curator: site.Curator(t), prefix: "T" + rand.Text()[:8] + "-", today: "2030-01-01"}
	s.collection, s.community = s.curator.NewCollection(s.prefix, "")
	s.write("pdf/.keep", "")
	s.write("drop/.keep", "")
	s.configure("")
	return s
}

// onEach plays a scene on each stand-in, and on any real DSpace.
func onEach(t *testing.T, play func(*scene)) {
	t.Parallel()
	launchertest.Each(t, func(t *testing.T, site launchertest.Site) { play(newScene(t, site)) })
}

// standInScene is for what does not depend on DSpace, or only a stand-in can be made to do.
func standInScene(t *testing.T) (*scene, *launchertest.Repository) {
	t.Parallel()
	repo := launchertest.New(t, dspace.V7)
	return newScene(t, launchertest.Site{Launcher: repo.Launcher(), Collection: launchertest.Collection}), repo
}

// configure writes the settings, with more lines.
func (s *scene) configure(more string) {
	s.write("site.yaml", fmt.Sprintf("dspace_version: %v\nfiles: pdf\nsync: {ledger: ledger.db, folder: drop, dspace: %q, eperson: %s, collection: %s}\n%s",
		s.site.Version, s.site.Bin, s.site.EPerson, s.collection, more))
}

// dropClassPath puts DSpace behind a wrapper that the bridge cannot get through.
func (s *scene) dropClassPath() {
	s.write("wrapper", "#!/bin/sh\nunset CLASSPATH\nexec "+launcher.ShellWord(s.site.Bin)+` "$@"`+"\n")
	wrapped := *s.site.Launcher
	wrapped.Bin = filepath.Join(s.dir, "wrapper")
	s.site.Launcher = &wrapped
	s.configure("")
}

// catalogue enters a new open thesis, with a PDF.
func (s *scene) catalogue() *modelThesis {
	m := newThesis(fmt.Sprint(s.prefix, len(s.theses)))
	s.theses, s.pending = append(s.theses, m), append(s.pending, m)
	s.deliver(m, firstWords)
	return m
}

// The words of a thesis's PDF, and of its corrected one.
const (
	firstWords     = "xochicalco"
	correctedWords = "yaxchilan corregida"
)

func (s *scene) deliver(m *modelThesis, words string) { s.write("pdf/"+m.key+".pdf", pdfText(words)) }

func (s *scene) remove(name string) {
	s.Helper()
	if err := os.RemoveAll(filepath.Join(s.dir, name)); err != nil {
		s.Fatal(err)
	}
}

// save has the cataloguer save a record, after an edit.
func (s *scene) save(m *modelThesis) {
	m.saved += 10
	s.pending = append(s.pending, m)
}

func (s *scene) setAccess(m *modelThesis, access string) {
	m.access = access
	s.save(m)
}

// night drops the records that are pending, and runs sync.
func (s *scene) night(code int, flags ...string) {
	s.Helper()
	s.nightEnding([]int{code}, flags...)
}

func (s *scene) nightEnding(codes []int, flags ...string) {
	s.Helper()
	if s.nights++; len(s.pending) > 0 {
		s.export(fmt.Sprintf("drop/%03d.xml", s.nights), s.pending)
	}
	s.pending = nil
	s.said = s.run(codes, append([]string{"sync", "--config", "site.yaml", "--today", s.today}, flags...)...)
	s.Log(s.said)
}

func (s *scene) wantSaid(phrases ...string) {
	s.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(s.said, phrase) {
			s.Errorf("the run did not say %q:\n%s", phrase, s.said)
		}
	}
}

// wantFinding looks in the last night's findings for a code and more phrases.
func (s *scene) wantFinding(phrases ...string) {
	s.Helper()
	paths, _ := filepath.Glob(filepath.Join(s.dir, "ledger.db.runs/*/delta/findings.csv")) // the pattern is well formed
	for line := range strings.Lines(string(readOrFail(s.T, paths[len(paths)-1]))) {
		if !slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(line, phrase) }) {
			return
		}
	}
	s.Errorf("no finding has %q", phrases)
}

// verify returns the keys that it lists, by kind.
func (s *scene) verify(code int, flags ...string) map[string][]string {
	s.Helper()
	cmd := s.command(append([]string{"verify", "--config", "site.yaml", "--json"}, flags...)...)
	printed, _ := cmd.Output()
	var report map[string]json.RawMessage
	if err := json.Unmarshal(printed, &report); err != nil || cmd.ProcessState.ExitCode() != code {
		s.Fatalf("verify %q: %v, %v, want the exit code %d\n%s", flags, err, cmd.ProcessState, code, printed)
	}
	keys := map[string][]string{}
	for kind, list := range report {
		var differences []struct{ Key string }
		_ = json.Unmarshal(list, &differences) // not each is a list
		for _, d := range differences {
			keys[kind] = append(keys[kind], d.Key)
		}
	}
	return keys
}

func (s *scene) wantListed(listed map[string][]string, kind string, theses ...*modelThesis) {
	s.Helper()
	var want []string
	for _, m := range theses {
		want = append(want, m.key)
	}
	if !slices.Equal(listed[kind], want) {
		s.Errorf("verify lists %q as %s, want %q", listed[kind], kind, want)
	}
}

// item returns the newest version of a thesis, and fails unless DSpace has it once.
func (s *scene) item(m *modelThesis) launchertest.Item {
	s.Helper()
	items := slices.DeleteFunc(s.curator.Look(m.key), func(it launchertest.Item) bool { return it.Superseded })
	if len(items) != 1 {
		s.Fatalf("DSpace has %s %d times", m.key, len(items))
	}
	return items[0]
}

func (s *scene) do(verb string, m *modelThesis, args ...string) {
	s.Helper()
	s.curator.Do(verb, append([]string{s.item(m).Handle}, args...)...)
}

// wantPublic fails unless anyone can read just the PDFs with these words.
func (s *scene) wantPublic(m *modelThesis, words ...string) {
	s.Helper()
	var got, want []string
	for _, file := range s.item(m).Files {
		if file.Public && strings.HasSuffix(file.Name, ".pdf") {
			got = append(got, file.Content)
		}
	}
	for _, w := range words {
		want = append(want, pdfText(w))
	}
	if !slices.Equal(got, want) {
		s.Errorf("%s: anyone can read %q, want the PDFs of %q", m.key, got, words)
	}
}

// wantClosed fails if anything of any version can be read, or found by its text.
func (s *scene) wantClosed(m *modelThesis) {
	s.Helper()
	for _, item := range s.curator.Look(m.key) {
		for _, file := range item.Files {
			if file.Public || file.Bundle == "TEXT" || file.Bundle == dspace.OriginalBundle {
				s.Errorf("%s: %s has %s in %s; public: %v", m.key, item.Handle, file.Name, file.Bundle, file.Public)
			}
		}
		if found, _ := s.curator.Finds(item, firstWords); found {
			s.Errorf("%s: search finds %s by its text", m.key, item.Handle)
		}
	}
}

func (s *scene) wantTitle(m *modelThesis, want string) {
	s.Helper()
	item := s.item(m)
	if got := item.Texts("dc.title"); len(got) != 1 || got[0] != strings.ReplaceAll(want, "&amp;", "&") {
		s.Errorf("%s has the title %q, want %q", m.key, got, want)
	}
}

func (s *scene) wantWithdrawn(m *modelThesis, want bool) {
	s.Helper()
	items := s.curator.Look(m.key)
	if len(items) == 0 || slices.ContainsFunc(items, func(it launchertest.Item) bool { return it.Withdrawn != want }) {
		s.Errorf("%s: of its %d versions, not all have withdrawn = %v", m.key, len(items), want)
	}
}
