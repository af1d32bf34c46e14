package main

import (
	"os"
	"slices"
	"strings"

	"marc2dspace/marc"
)

// A job is a command line. IN stands for its records, OUT for a path to write
// to, and LAST for what the job before it wrote.
type job struct {
	name    string
	records int
	format  marc.Format
	command []string
	// fromStdin gives it the records on standard input.
	fromStdin bool
	// timesItself says that it prints its seconds, having work that must not count.
	timesItself bool
	// makesFolders says that it writes a folder for each record.
	makesFolders bool

	runs []timing
}

// A comparison sets one of our jobs against others. The target is for the
// ratio of our rate to that of the first of them.
type comparison struct {
	name   string
	ours   *job
	others []*job
	target float64
}

func (b *bench) comparisons() []*comparison {
	self, _ := os.Executable() // "" makes the job a missing peer
	site := b.path("peers/site.yaml")
	ours := func(name string, records int, format marc.Format, args ...string) *job {
		return &job{name: name, records: records, format: format, command: append([]string{b.program}, args...)}
	}
	convert := func(format string, records int) *job {
		j := ours("convert --format "+format, records, marc.ISO2709, "convert", "IN", "-o", "OUT", "--config", site, "--format", format)
		j.makesFolders = format == "saf"
		return j
	}
	dump := func(name string, format marc.Format, yazFormat string, target float64) *comparison {
		yaz := &job{name: "yaz-marcdump -o json", records: b.records, format: format, command: []string{"yaz-marcdump", "-i", yazFormat, "-o", "json", "IN"}}
		return &comparison{name, ours("dump --to json", b.records, format, "dump", "IN", "--to", "json"), []*job{yaz}, target}
	}
	script := func(library string) *job {
		return &job{
			name: library + " script, SAF folders", records: b.slowRecords, format: marc.ISO2709, makesFolders: true,
			command: []string{b.python, b.path("peers/saf.py"), library, "IN", "OUT"},
		}
	}
	catmandu := &job{
		name: "Catmandu, 15 fields to JSON", records: b.slowRecords, format: marc.ISO2709, fromStdin: true,
		command: []string{"catmandu", "convert", "MARC", "to", "JSON", "--line_delimited", "1", "--fix", b.path("peers/dc.fix")},
	}
	onlyWrite := &job{
		name: "only writing the same files", records: b.records, format: marc.ISO2709, timesItself: true, makesFolders: true,
		command: []string{self, "-copy-files", "LAST", "OUT"},
	}
	return slices.DeleteFunc([]*comparison{
		dump("ISO 2709 to JSON", marc.ISO2709, "marc", 4),
		dump("MARCXML to JSON", marc.XML, "marcxml", 3),
		{"Mapping", convert("jsonl", b.records), []*job{catmandu}, 50},
		// Ten times the records in at most twelve times the time.
		{"Scale", convert("jsonl", b.largeRecords), []*job{convert("jsonl", b.largeRecords/10)}, 10.0 / 12},
		{"SAF zip", convert("saf-zip", b.records), []*job{script("pymarc"), script("mrrc")}, 10},
		{"SAF folders", convert("saf", b.records), []*job{onlyWrite}, 0.8},
	}, func(c *comparison) bool { return !strings.Contains(c.name, b.only) })
}
