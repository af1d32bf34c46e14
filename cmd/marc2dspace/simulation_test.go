//go:build unix

package main

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/dspace/ledger"
	"marc2dspace/marc/oai/oaitest"
)

var seeds = flag.Int("seeds", 2, "how many catalogues the simulation follows")

// TestThirtyNights runs sync against a catalogue that changes every day, while the
// server, DSpace and the program itself fail or are killed, and people have their
// accidents. After every run nothing may be doubled, lost or exposed, and after one
// that succeeds the repository must equal the catalogue.
func TestThirtyNights(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			s := newSimulation(t, seed)
			const nights = 30
			for s.night = 1; s.night <= nights; s.night++ {
				s.clock.Advance(24 * time.Hour)
				mend := s.accident()
				s.editCatalogue()
				s.full = s.full || s.night%10 == 0
				// A failure is often not seen to until the catalogue has changed again.
				if s.sync(s.mishap()) || mend != nil || s.random.IntN(3) > 0 || s.night == nights {
					s.catchUp(mend)
					s.compare()
				}
				s.checkSafety()
			}
			if s.failures < nights/6 {
				t.Errorf("only %d runs failed: the mishaps do not strike", s.failures)
			}
		})
	}
}

type simulation struct {
	workplace
	random     *rand.Rand
	clock      *oaitest.Clock
	server     *oaitest.Server
	repository *launchertest.Repository
	curator    *launchertest.Curator
	running    atomic.Pointer[os.Process]
	blind      bool // the bridge cannot start

	theses   []*simulated // by their number on the server
	night    int
	full     bool // the next run must compare the whole catalogue
	done     bool // the last run succeeded
	failures int
	backups  struct{ ledger, dspace bool }
	// unsure says that sync could not tell that a record had vanished without a
	// word: the ledger is lost or old, or another record has its key.
	unsure bool
}

// A simulated is a thesis, and what must be true of its item.
type simulated struct {
	modelThesis
	earlier []modelThesis // its records, oldest first
	pdf     string        // the latest
	handle  string        // as first seen
	// settled says that it was closed after the last good run, and has been since.
	settled bool
	// unmatched says that the ledger may not have met a sound record of it.
	unmatched bool
	loaded    map[string]bool // the PDFs that DSpace has had, and no curator removed

	annotated, withdrawnByHand, pdfRemoved, pdfRestricted bool
}

func newSimulation(t *testing.T, seed int) *simulation {
	version := []dspace.Version{dspace.V7, dspace.V9, dspace.V6}[seed%3]
	s := &simulation{
		workplace: workplace{t, t.TempDir()}, random: rand.New(rand.NewPCG(uint64(seed), 30)),
		clock:      oaitest.NewClock(time.Date(2030, 1, 1, 2, 0, 0, 0, time.UTC)),
		repository: launchertest.New(t, version),
		blind:      seed%4 == 1,
	}
	s.curator = launchertest.Site{Launcher: s.repository.Launcher()}.Curator(t)
	if s.blind {
		s.repository.DropClassPath()
	}
	s.server = oaitest.NewServer(oaitest.Options{PageSize: 4, Now: s.clock.Now, Koha: seed%2 == 0})
	t.Cleanup(s.server.Close)
	s.write("site.yaml", fmt.Sprintf("dspace_version: %v\nfiles: pdf\nbatch_size: 4\nsync: {ledger: ledger.db, oai: %q, dspace: %q, eperson: %s, collection: %s, keep: 2}",
		version, s.server.URL, s.repository.Bin, launchertest.EPerson, launchertest.Collection))
	s.write("pdf/.keep", "")
	for range 8 {
		s.addThesis()
	}
	return s
}

func (s *simulation) addThesis() {
	m := &simulated{modelThesis: *newThesis(fmt.Sprintf("TES01%09d", len(s.theses))), loaded: map[string]bool{}}
	s.server.Put(len(s.theses), m.xml())
	if s.theses = append(s.theses, m); s.random.IntN(3) > 0 {
		s.deliverPDF(m)
	}
}

// deliverPDF gives a thesis its PDF, or a longer one.
func (s *simulation) deliverPDF(m *simulated) {
	m.pdf = pdfText(m.key + strings.Repeat(".", len(m.pdf)))
	s.write("pdf/"+m.key+".pdf", m.pdf)
}

func (s *simulation) editCatalogue() {
	// Few theses, so that one is often changed again while it is in doubt.
	for range 3 {
		n := s.random.IntN(len(s.theses))
		m := s.theses[n]
		before := m.modelThesis
		switch s.random.IntN(11) {
		case 0:
			s.addThesis()
			continue
		case 1:
			s.deliverPDF(m)
			continue
		case 2:
			if !m.deleted {
				m.deleted = true
				s.server.Delete(n)
			}
			continue
		case 3:
			if !s.unsure && !m.unmatched && !m.deleted {
				m.deleted, s.full = true, true
				s.server.Forget(n)
			}
			continue
		case 4, 5:
			m.title = fmt.Sprintf("Versión %d de %s", s.random.IntN(2), m.key)
		case 6:
			m.note = []string{"", "Incluye índice"}[s.random.IntN(2)]
		case 7, 8:
			m.access = []string{"open", "closed"}[s.random.IntN(2)]
		case 9:
			m.access = s.clock.Now().AddDate(0, 0, 4).Format("20060102")
		case 10:
			m.title = "" // rejected until it is given one again
		}
		m.deleted, m.saved, m.earlier = false, m.saved+1, append(m.earlier, before)
		m.settled = m.settled && !s.isOpen(m)
		s.server.Put(n, m.xml())
	}
}

func (s *simulation) isOpen(m *simulated) bool {
	return m.access == "open" || m.access <= s.clock.Now().Format("20060102")
}

// mishap arranges for something to go wrong in the next run, and says what.
func (s *simulation) mishap() string {
	if s.random.IntN(6) == 0 {
		kill := func(http.ResponseWriter, *http.Request, string) { _ = s.running.Load().Kill() }
		faults := []oaitest.Fault{kill, oaitest.CutShort, oaitest.ErrorPage, oaitest.Status(http.StatusServiceUnavailable, "")}
		n := s.random.IntN(len(faults))
		s.server.Inject(faults[n])
		return fmt.Sprint("server fault ", n)
	}
	kinds := append(launchertest.Kinds(), launchertest.Orphan)
	fault := launchertest.Fault{Kind: kinds[s.random.IntN(len(kinds))], KillCaller: s.random.IntN(2) == 0}
	commands := []string{"add", "change", "change", "index"}
	if s.blind {
		commands = []string{"import", "metadata-import", "itemupdate", "export"}
	}
	if n := s.random.IntN(2 * len(commands)); n < len(commands) {
		fault.Command, fault.Skip = commands[n], s.random.IntN(2)
	} else {
		fault.Skip = s.random.IntN(16)
	}
	s.repository.Inject(fault)
	return fmt.Sprintf("%+v", fault)
}

func (s *simulation) today() string { return s.clock.Now().Format(time.DateOnly) }

// sync runs the program once, and reports whether it succeeded.
func (s *simulation) sync(mishap string) bool {
	cmd := s.command("sync", "--config", "site.yaml", "--today", s.today(), "--retries", "0", "--allow-mass-withdrawal", fmt.Sprint("--full=", s.full))
	var printed strings.Builder
	cmd.Stdout, cmd.Stderr = &printed, &printed
	if err := cmd.Start(); err != nil {
		s.Fatal(err)
	}
	s.running.Store(cmd.Process)
	err := cmd.Wait()
	s.Logf("%s, full %v, %s: %v\n%s", s.today(), s.full, mishap, err, &printed)
	exit, _ := errors.AsType[*exec.ExitError](err)
	if s.done = err == nil || exit.ExitCode() == exitRejected; s.done {
		s.full = false
	} else {
		s.failures++
	}
	s.awaitOrphans()
	s.repository.Inject(launchertest.Fault{})
	s.server.Inject()
	return s.done
}

// awaitOrphans lets a DSpace that has outlived its caller end, before the test
// touches the repository.
func (s *simulation) awaitOrphans() {
	l, err := ledger.Open(filepath.Join(s.dir, "ledger.db"))
	if err != nil {
		s.Fatal(err)
	}
	defer l.Close()
	for _, err := l.ChildLock(); errors.Is(err, ledger.ErrInUse); _, err = l.ChildLock() {
		time.Sleep(10 * time.Millisecond)
	}
}

// catchUp runs until a run is good, after doing what an accident asks of the operator.
func (s *simulation) catchUp(mend func()) {
	if mend != nil {
		mend()
	}
	if !s.done && !s.sync("no mishap") {
		s.Fatal("a run without any mishap failed")
	}
	s.unsure = false
}
