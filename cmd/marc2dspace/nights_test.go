//go:build unix

package main

import (
	"bufio"
	"cmp"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/launcher/launchertest"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

var theses = flag.Int("theses", 2000, "how many theses to load into a real DSpace; a multiple of 100")

// TestNightsOnDSpace loads a catalogue into the scratch DSpace that DSPACE_BIN
// names, changes them, and compares DSpace's own export with ours.
func TestNightsOnDSpace(t *testing.T) {
	site := launchertest.Real(t)
	bin, curator := site.Bin, site.Curator(t)
	r := realNights{
		workplace: workplace{t, t.TempDir()}, bin: bin, prefix: fmt.Sprintf("T%d-", time.Now().Unix()),
		pdfs: map[string]string{}, handles: map[string]string{},
	}
	r.collection, _ = curator.NewCollection(r.prefix, "")
	// The launcher notes its calls, and leaves its number for kill.
	r.write("dspace", fmt.Sprintf("#!/bin/sh\ncd %s\necho \"$1\" >>calls\necho $$ >pid\nexec %s \"$@\"\n", launcher.ShellWord(r.dir), launcher.ShellWord(bin)))
	r.write("site.yaml", fmt.Sprintf("dspace_version: %s\nprofile: unam-juridica\nfiles: pdf\nsync: {ledger: ledger.db, folder: drop, dspace: ./dspace, eperson: %s, collection: %s}",
		site.Version, site.EPerson, r.collection))
	// Each kind of change has a twentieth of the theses, whose first two have PDFs.
	part, changes := *theses/20, *theses/50
	for n := range *theses {
		if m := r.add(); n%part < 2 {
			r.deliverPDF(m)
		}
	}
	embargoed, late, returning, closing := r.theses[1], r.theses[2], r.theses[part], r.theses[4*part]
	embargoed.access = "20300102"

	t.Log("night 1: a load whose program is killed, then its DSpace, and then is interrupted; and a withdrawal")
	r.export("1.xml", r.theses)
	r.run([]int{exitDone}, "convert", "1.xml", "-o", "first", "--config", "site.yaml", "--today", "2030-01-01", "--batch-size", fmt.Sprint(*theses/10))
	r.loadUntil(-1, func(load *os.Process) error { return load.Kill() })
	r.loadUntil(exitFailed, func(*os.Process) error {
		group, err := strconv.Atoi(strings.TrimSpace(string(readOrFail(t, r.dir, "pid"))))
		return cmp.Or(err, syscall.Kill(-group, syscall.SIGKILL))
	})
	r.loadUntil(exitFailed, func(load *os.Process) error { return load.Signal(os.Interrupt) })
	r.expect(r.run([]int{exitDone}, "load", "first", "--config", "site.yaml"), "an interrupted import had added ")
	returning.deleted = true
	r.expect(r.sync("2030-01-01", returning), "1 items withdrawn")
	r.compare("2030-01-01")

	t.Log("night 2: adds, edits, withdrawals, a reinstatement, and files that come and go")
	var changed []*modelThesis
	for n := range changes {
		added, edited, deleted := r.add(), r.theses[2*part+n], r.theses[3*part+n]
		edited.title, edited.note, deleted.deleted = "Título corregido de "+edited.key, "", true
		changed = append(changed, added, edited, deleted)
	}
	returning.deleted, closing.access = false, "closed"
	r.deliverPDF(late)
	r.expect(r.sync("2030-01-02", append(changed, returning, closing)...),
		fmt.Sprint(changes, " items added"), fmt.Sprint(changes+4, " items updated"), "1 of them reinstated", fmt.Sprint(changes, " items withdrawn"))
	r.compare("2030-01-02")

	t.Log("night 3: the whole catalogue, and nothing to do")
	r.write("calls", "")
	r.export("drop/3.xml", r.theses)
	r.expect(r.run([]int{exitDone}, "sync", "--config", "site.yaml", "--today", "2030-01-03", "--full"),
		fmt.Sprint("0 added, 0 updated, ", *theses, " unchanged"))
	if calls, err := os.ReadFile(filepath.Join(r.dir, "calls")); err != nil || string(calls) != "dsrun\n" {
		t.Errorf("a quiet night, which only verifies, called DSpace for %q, %v", calls, err)
	}
	r.run([]int{exitDone}, "verify", "--config", "site.yaml")
}

// loadUntil starts the first load, and strikes it in the middle of its second batch.
func (r *realNights) loadUntil(code int, strike func(load *os.Process) error) {
	load := r.command("load", "first", "--config", "site.yaml")
	printed, err := load.StdoutPipe()
	if err = cmp.Or(err, load.Start()); err != nil {
		r.Fatal(err)
	}
	var struck time.Time
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if r.Log(lines.Text()); strings.HasPrefix(lines.Text(), "add/") && struck.IsZero() {
			time.Sleep(time.Duration(*theses) * time.Millisecond) // about a third of a batch
			if struck, err = time.Now(), strike(load.Process); err != nil {
				r.Fatal(err)
			}
		}
	}
	if err := load.Wait(); load.ProcessState.ExitCode() != code {
		r.Fatalf("load: %v, want the exit code %d", err, code)
	}
	r.Logf("it ended %s after it was struck", time.Since(struck).Round(time.Millisecond))
}

type realNights struct {
	workplace
	bin, prefix, collection string
	theses                  []*modelThesis
	pdfs                    map[string]string // by key
	handles                 map[string]string // by key, as first exported
}

func (r *realNights) add() *modelThesis {
	r.theses = append(r.theses, newThesis(fmt.Sprintf("%s%04d", r.prefix, len(r.theses))))
	return r.theses[len(r.theses)-1]
}

func (r *realNights) deliverPDF(m *modelThesis) {
	r.pdfs[m.key] = pdfText(m.key)
	r.write("pdf/"+m.key+".pdf", r.pdfs[m.key])
}

func (r *realNights) sync(today string, changed ...*modelThesis) string {
	r.export("drop/"+today+".xml", changed)
	return r.run([]int{exitDone}, "sync", "--config", "site.yaml", "--today", today)
}

func (r *realNights) expect(printed string, phrases ...string) {
	r.Helper()
	r.Log(printed)
	for _, phrase := range phrases {
		if !strings.Contains(printed, phrase) {
			r.Errorf("the run did not say %q", phrase)
		}
	}
}

// compare checks DSpace's export, which leaves out withdrawn items, against
// convert's items, the ledger's handles and the PDFs.
func (r *realNights) compare(today string) {
	want := r.converted(r.theses, "--config", "site.yaml", "--today", today)
	l, err := ledger.Inspect(filepath.Join(r.dir, "ledger.db"))
	if err != nil {
		r.Fatal(err)
	}
	defer l.Close()
	exported, items := r.exportCollection()
	if got := slices.Sorted(maps.Keys(items)); !slices.Equal(got, slices.Sorted(maps.Keys(want))) {
		r.Fatalf("DSpace shows %d of these theses, want %d", len(got), len(want))
	}
	for _, m := range r.theses {
		known, err := l.Find(m.key)
		if err != nil || known == nil {
			r.Fatalf("the ledger lacks %s: %v", m.key, err)
		}
		if first := r.handles[m.key]; first != "" && first != known.Handle {
			r.Errorf("%s had the handle %s, and now has %s", m.key, first, known.Handle)
		}
		r.handles[m.key] = known.Handle
		item := items[m.key]
		if item == nil {
			continue
		}
		if got := catalogueValues(item.Values); item.Handle != known.Handle || !slices.Equal(got, want[m.key]) {
			r.Fatalf("%s is %s with\n%q, want %s with\n%q", m.key, item.Handle, got, known.Handle, want[m.key])
		}
		dates := (&dc.Item{Values: item.Values}).Texts("dc.date.available")
		if len(dates) > 1 {
			r.Errorf("%s has two dates of availability: %q", m.key, dates)
		}
		wantPDF := r.pdfs[m.key]
		if m.access != "open" && m.access > strings.ReplaceAll(today, "-", "") {
			wantPDF = ""
		}
		var pdf []byte
		if slices.Contains(item.Files, dspace.File{Name: m.key + ".pdf", Bundle: dspace.OriginalBundle}) {
			pdf, _ = fs.ReadFile(exported, item.Folder+"/"+m.key+".pdf")
		}
		if string(pdf) != wantPDF {
			r.Errorf("%s has the PDF %q, want %q", m.key, pdf, wantPDF)
		}
	}
}

// exportCollection returns DSpace's export, and this test's items in it by key.
func (r *realNights) exportCollection() (fs.FS, map[string]*dspace.Item) {
	dir := r.TempDir()
	cmd := exec.Command(r.bin, "export", "-t", "COLLECTION", "-i", r.collection, "-d", dir, "-n", "1")
	if printed, err := cmd.CombinedOutput(); err != nil {
		r.Fatalf("dspace export: %v\n%s", err, printed)
	}
	folders, err := os.ReadDir(dir)
	if err != nil {
		r.Fatal(err)
	}
	items := map[string]*dspace.Item{}
	for _, folder := range folders {
		item, err := dspace.ReadItem(os.DirFS(dir), folder.Name())
		if err != nil {
			r.Fatal(err)
		}
		key := strings.Join((&dc.Item{Values: item.Values}).Texts(dc.KeyField), "+")
		if items[key] != nil {
			r.Fatalf("DSpace has %s twice", key)
		}
		if strings.HasPrefix(key, r.prefix) {
			items[key] = item
		}
	}
	return os.DirFS(dir), items
}
