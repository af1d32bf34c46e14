package report

import (
	"fmt"
	"path/filepath"
	"runtime"
	"testing"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

// BenchmarkReport measures all that the report adds to a run of 600,000
// records: watching them, finding the duplicates and writing the page. MiB is
// all that it allocates, and so more than it ever holds.
func BenchmarkReport(b *testing.B) {
	const records = 600_000
	for name, works := range map[string]int{"few duplicates": records - records/100, "each work twice": records / 2} {
		b.Run(name, func(b *testing.B) {
			p, entries := sampleTheses(b)
			var keys, titles, urls [records]string
			for n := range records {
				work := n % works
				facts := &entries[work%len(entries)].Item.Facts
				keys[n], titles[n], urls[n] = fmt.Sprintf("TES01%09d", n), fmt.Sprint(facts.Title, work), fmt.Sprint(facts.URL, n)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				folder, err := output.Create(output.Options{Dir: filepath.Join(b.TempDir(), "out"), Format: output.JSONL})
				check(b, err)
				r := Start(folder, p)
				for n := range records {
					e := &entries[n%works%len(entries)]
					e.Place.Number, e.Item.Key, e.Item.Facts.Title, e.Item.Facts.URL = n+1, keys[n], titles[n], urls[n]
					r.Survey(e)
					(*watcher)(r).Record(e)
				}
				check(b, r.Write(p.Usage()))
				r.Close()
				folder.Discard()
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*records), "ns/record")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N<<20), "MiB")
		})
	}
}

func sampleTheses(b *testing.B) (*profile.Profile, []output.Entry) {
	folder, err := profile.Open(profile.Default)
	check(b, err)
	p, err := profile.Load(folder, profile.Options{DSpaceVersion: 7})
	check(b, err)
	source, err := input.Open([]string{"../../../../fixtures/theses.mrk"}, nil, "")
	check(b, err)
	defer source.Close()
	var entries []output.Entry
	for raw, err := source.Next(); err == nil; raw, err = source.Next() {
		e := output.Entry{Place: output.Place{File: raw.File}, Item: &dc.Item{}}
		e.Record, err = raw.Parse()
		check(b, err)
		if p.NewMapper().Map(e.Record, e.Item) {
			entries = append(entries, e)
		}
	}
	return p, entries
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
