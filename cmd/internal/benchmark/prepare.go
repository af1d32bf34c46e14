package main

import (
	"embed"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"marc2dspace/marc"
)

//go:embed peers
var peerScripts embed.FS

// A bench is a working folder with the program, the peers and the corpus in it.
type bench struct {
	options
	dir      string
	program  string
	python   string // empty if its peers could not be installed
	versions string
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func prepare(o options, dir string) (*bench, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	b := &bench{options: o, dir: dir, program: filepath.Join(dir, "marc2dspace.exe")}
	if err := os.CopyFS(dir, peerScripts); err != nil {
		return nil, err
	}
	log.Print("building marc2dspace")
	build := exec.Command("go", "build", "-o", b.program, "marc2dspace/cmd/marc2dspace")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("go build, which must run inside the source tree: %w\n%s", err, out)
	}
	if b.corpus == "" {
		log.Print("making the corpus")
		b.corpus = b.path("corpus.mrc")
		err = writeFile(b.corpus, func(f *os.File) error { return writeCorpus(f, max(o.records, o.slowRecords, o.largeRecords)) })
	}
	return b, err
}

func (b *bench) findPeers() {
	log.Print("installing pymarc and mrrc")
	python := b.path("venv/bin/python")
	if _, ok := firstLine("python3", "-m", "venv", b.path("venv")); ok {
		if _, ok := firstLine(python, "-m", "pip", "install", "--quiet", "pymarc", "mrrc"); ok {
			b.python = python
		}
	}
	for _, peer := range []struct {
		name    string
		version []string
	}{
		{"yaz-marcdump", []string{"yaz-marcdump", "-V"}},
		{"Catmandu", []string{"perl", "-MCatmandu", "-MCatmandu::MARC", "-e", `print "$Catmandu::VERSION, Catmandu::MARC $Catmandu::MARC::VERSION"`}},
		{"pymarc and mrrc", []string{python, "-c", `from importlib.metadata import version as v; print(v("pymarc"), "and", v("mrrc"))`}},
	} {
		version, ok := firstLine(peer.version...)
		if !ok {
			version = "is not installed, and is left out"
		}
		b.versions += peer.name + " " + version + "\n"
	}
}

// firstLine returns the first line that a command prints, and whether it succeeded.
func firstLine(command ...string) (string, bool) {
	out, err := exec.Command(command[0], command[1:]...).Output()
	first, _, _ := strings.Cut(string(out), "\n")
	return first, err == nil
}

// sample returns a file of the corpus's first n records, writing it if need be.
func (b *bench) sample(n int, format marc.Format) (string, error) {
	path := b.path(fmt.Sprint(n, format.Extension()))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	corpus, err := os.Open(b.corpus)
	if err != nil {
		return "", err
	}
	defer corpus.Close()
	return path, writeFile(path, func(f *os.File) error {
		writer, err := marc.NewWriter(f, format)
		if err != nil {
			return err
		}
		reader := marc.NewReader(corpus)
		for i := range n {
			record, err := reader.Read()
			if err != nil {
				return fmt.Errorf("%s: record %d of the %d needed: %w", b.corpus, i+1, n, err)
			}
			if err := writer.Write(record); err != nil {
				return err
			}
		}
		return writer.Close()
	})
}

func writeFile(path string, write func(*os.File) error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := write(f); err != nil {
		return err
	}
	return f.Close()
}
