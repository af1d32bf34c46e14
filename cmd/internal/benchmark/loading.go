package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"marc2dspace/marc"
)

// The sizes of the jobs in DSpace.
const (
	imported, loaded     = 1000, 4000
	updates, withdrawals = 20, 5
	pdfSize              = 2 << 20
)

// measureLoading prints what load, sync and verify take in a real DSpace.
func (b *bench) measureLoading() error {
	fmt.Printf("%s/%s, %d cores, %s; each round by itself.\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	for _, c := range []struct {
		name    string
		rounds  int
		measure func(*trial) error
	}{{"Load", b.rounds, (*trial).beside}, {"PDFs", 1, (*trial).withPDFs}, {"Long", 1, (*trial).long}} {
		for round := 0; round < c.rounds && strings.Contains(c.name, b.only); round++ {
			// Keys that DSpace has not seen, or they would be found and not added.
			t := &trial{bench: b, name: fmt.Sprintf("%s%d", strings.ToUpper(c.name), time.Now().Unix())}
			t.err = t.prepare()
			if err := cmp.Or(c.measure(t), t.err); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}
	return nil
}

// A trial is a ledger and its settings, in a folder of their own.
type trial struct {
	*bench
	name string
	err  error // the first, after which nothing more is run
}

func (t *trial) path(name string) string { return filepath.Join(t.dir, t.name, name) }

func (t *trial) prepare() error {
	settings, err := os.ReadFile(t.bench.path("peers/site.yaml"))
	bin, _ := filepath.Abs(t.dspace) // a wrong one fails when it is run
	settings = fmt.Appendf(settings, "\nfiles: pdf\ndefault_access: Acceso abierto\nsync: {ledger: ledger.db, folder: drop, dspace: %q, eperson: %s, collection: %s}\n",
		bin, t.eperson, t.collection)
	t.dspace = bin
	return errors.Join(err, os.MkdirAll(t.path("pdf"), 0o777), os.MkdirAll(t.path("drop"), 0o777), os.WriteFile(t.path("site.yaml"), settings, 0o666))
}

// export writes n records of the corpus, under keys that begin with prefix.
func (t *trial) export(name, prefix string, n int, edit func(i int, r *marc.Record)) {
	corpus, err := os.Open(t.corpus)
	if t.err = cmp.Or(t.err, err); t.err != nil {
		return
	}
	defer corpus.Close()
	t.err = writeFile(t.path(name), func(f *os.File) error {
		reader := marc.NewReader(corpus)
		writer, err := marc.NewWriter(f, marc.ISO2709)
		for i := 0; err == nil && i < n; i++ {
			var record *marc.Record
			if record, err = reader.Read(); err != nil {
				return fmt.Errorf("%s: record %d of the %d needed: %w", t.corpus, i+1, n, err)
			}
			fields := slices.DeleteFunc(record.Fields, func(f marc.Field) bool { return f.Tag == "001" || f.Tag == "035" || f.Tag == "506" })
			if record.Fields = append([]marc.Field{{Tag: "001", Value: fmt.Sprint(prefix, "-", i)}}, fields...); edit != nil {
				edit(i, record)
			}
			err = writer.Write(record)
		}
		return cmp.Or(err, writer.Close())
	})
}

func (t *trial) command(program string, args ...string) *exec.Cmd {
	if program == t.program {
		args = append(args, "--config", "site.yaml")
	}
	command := exec.Command(program, args...)
	command.Dir = t.path("")
	return command
}

// time returns the seconds that a command takes. It must print want.
func (t *trial) time(want, program string, args ...string) float64 {
	if t.err != nil {
		return 0
	}
	settleDisk()
	start := time.Now()
	printed, err := t.command(program, args...).CombinedOutput()
	if err != nil || !bytes.Contains(printed, []byte(want)) {
		t.err = fmt.Errorf("%s was to say %q: %v\n%s", args[0], want, err, printed[max(0, len(printed)-2000):]) //nolint:errorlint // it may be nil
	}
	return time.Since(start).Seconds()
}

// beside measures load beside DSpace's importer, and a night beside a bare start.
func (t *trial) beside() error {
	t.export("ours.mrc", t.name, loaded, nil)
	t.export("theirs.mrc", t.name+"-IMPORT", imported, nil)
	t.time("", t.program, "convert", "ours.mrc", "-o", "ours")
	t.time("", t.program, "convert", "theirs.mrc", "-o", "theirs")
	load := loaded / t.time("4,000 items added", t.program, "load", "ours")
	t.time("", t.program, "sync") // the first takes in whatever the collection held before

	t.export("drop/1.mrc", t.name, updates+withdrawals, func(i int, r *marc.Record) {
		if i >= updates {
			r.Leader = r.Leader[:5] + "d" + r.Leader[6:]
		}
		r.Fields = append(r.Fields, marc.Field{Tag: "500", Ind1: ' ', Ind2: ' ', Subfields: []marc.Subfield{{Code: 'a', Value: "Nota nueva"}}})
	})
	sync := t.time("20 items updated", t.program, "sync")
	start := t.time("", t.dspace, "dsprop", "-p", "dspace.dir")
	batch := t.path("theirs/add/batch-0001")
	theirs := imported / t.time("", t.dspace, "import", "--add", "-e", t.eperson, "-c", t.collection, "-s", batch, "-m", batch+".map")
	if t.err == nil {
		fmt.Printf("load of %d: %.1f items/s; dspace import of %d: %.1f items/s; %.2f times\n", loaded, load, imported, theirs, load/theirs)
		fmt.Printf("sync of %d updates and %d withdrawals: %.1f s; a bare start: %.1f s; %.2f times\n", updates, withdrawals, sync, start, sync/start)
	}
	return nil
}

func (t *trial) withPDFs() error {
	random := rand.NewChaCha8([32]byte{})
	pdf := slices.Concat([]byte("%PDF-1.4\n"), make([]byte, pdfSize), []byte("\n%%EOF\n"))
	t.export("ours.mrc", t.name, imported, func(i int, _ *marc.Record) {
		_, _ = random.Read(pdf[16:pdfSize])
		_ = os.WriteFile(t.path(fmt.Sprintf("pdf/%s-%d.pdf", t.name, i)), pdf, 0o666) // convert counts them
	})
	t.time("1,000 ", t.program, "convert", "ours.mrc", "-o", "ours")
	if seconds := t.time("filter-media", t.program, "load", "ours"); t.err == nil {
		fmt.Printf("load of %d with a PDF of %d MiB each: %.1f items/s\n", imported, pdfSize>>20, imported/seconds)
	}
	return nil
}

// long prints the rate and the memory of each tenth of one load.
func (t *trial) long() error {
	const parts = 10
	t.export("ours.mrc", t.name, t.longLoad, nil)
	t.time("", t.program, "convert", "ours.mrc", "-o", "ours", "--batch-size", strconv.Itoa(t.longLoad/parts/5))
	command := t.command(t.program, "load", "ours")
	command.Stderr = os.Stderr
	printed, err := command.StdoutPipe()
	if err = cmp.Or(t.err, err); err != nil {
		return err
	}
	start := time.Now()
	if err := command.Start(); err != nil {
		return err
	}
	fmt.Println("| Tenth | Items/s | marc2dspace, MiB | DSpace, MiB |\n|--:|--:|--:|--:|")
	batches, last := 0, start
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if !strings.HasPrefix(lines.Text(), "add/") {
			continue
		}
		if batches++; batches%5 == 0 {
			own, java := residentMiB(command.Process.Pid)
			fmt.Printf("| %d | %.1f | %.0f | %.0f |\n", batches/5, float64(t.longLoad/parts)/time.Since(last).Seconds(), own, java)
			last = time.Now()
		}
	}
	if err := command.Wait(); err != nil {
		return err
	}
	fmt.Printf("load of %d: %.1f items/s\n", t.longLoad, float64(t.longLoad)/time.Since(start).Seconds())
	start = time.Now()
	text, _ := t.command(t.program, "verify", "--json").Output() // it differs if the collection held items before
	var report struct{ Checked float64 }
	if err := json.Unmarshal(text, &report); err != nil {
		return fmt.Errorf("verify: %w", err)
	}
	fmt.Printf("verify of %.0f: %.0f items/s\n", report.Checked, report.Checked/time.Since(start).Seconds())
	return nil
}
