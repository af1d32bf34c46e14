// Command benchmark measures marc2dspace beside its peers, in one run on one corpus:
//
//	go run ./cmd/internal/benchmark
//
// It needs yaz-marcdump and catmandu (Debian's yaz and libcatmandu-marc-perl)
// and python3, and installs pymarc and mrrc in a folder of its own. A peer
// that is missing is said so, and left out. docs/performance.md has the method.
//
// With -dspace it measures loading instead, beside DSpace's own importer, and leaves
// its items in that DSpace.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
)

type options struct {
	records, slowRecords, largeRecords, rounds int
	corpus, work, only                         string
	dspace, eperson, collection                string
	longLoad                                   int
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("benchmark: ")
	var o options
	flag.IntVar(&o.records, "records", 100_000, "records for marc2dspace and yaz-marcdump")
	flag.IntVar(&o.slowRecords, "slow-records", 20_000, "records for the Perl and Python peers")
	flag.IntVar(&o.largeRecords, "large-records", 600_000, "records for the test of scale, which also runs on a tenth of them")
	flag.IntVar(&o.rounds, "rounds", 5, "times that each job runs; the median counts")
	flag.StringVar(&o.corpus, "corpus", "", "take the records from this ISO 2709 `file` instead of making them up")
	flag.StringVar(&o.work, "work", "", "work in a new folder inside `dir`, on the disk to be measured")
	flag.StringVar(&o.only, "only", "", "run only the comparisons whose name holds `text`")
	flag.StringVar(&o.dspace, "dspace", "", "measure loading into the scratch DSpace whose launcher is `bin`")
	flag.StringVar(&o.eperson, "eperson", "admin@example.org", "with -dspace, its administrator")
	flag.StringVar(&o.collection, "collection", "123456789/2", "with -dspace, the collection to load into")
	flag.IntVar(&o.longLoad, "long-load", 50_000, "with -dspace, theses for the test of a steady rate")
	generate := flag.Int("generate", 0, "only write `n` made-up records to standard output")
	copyFrom := flag.String("copy-files", "", "only write the files under `dir` again, to the argument, and print the seconds that it took")
	flag.Parse()

	var err error
	switch {
	case *generate > 0:
		err = writeCorpus(os.Stdout, *generate)
	case *copyFrom != "":
		err = copyFiles(os.Stdout, *copyFrom, flag.Arg(0))
	default:
		err = run(o)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func run(o options) error {
	if min(o.records, o.slowRecords, o.largeRecords/10, o.rounds) < 1 {
		return errors.New("the numbers of records and rounds must be positive")
	}
	dir, err := os.MkdirTemp(o.work, "benchmark")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b, err := prepare(o, dir)
	if err != nil {
		return err
	}
	if o.dspace != "" {
		return b.measureLoading()
	}
	b.findPeers()
	comparisons := b.comparisons()
	for _, c := range comparisons {
		if err := b.measure(c); err != nil {
			return err
		}
	}
	fmt.Printf("%s/%s, %d cores, %s; median of %d.\n%s\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), o.rounds, b.versions)
	printResults(os.Stdout, comparisons)
	return nil
}
