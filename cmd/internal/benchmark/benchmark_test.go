package main

import (
	"bytes"
	"strings"
	"testing"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
)

func TestTheCorpusIsRepeatableAndMakesWholeItems(t *testing.T) {
	var small, large bytes.Buffer
	for n, corpus := range map[int]*bytes.Buffer{50: &small, 200: &large} {
		if err := writeCorpus(corpus, n); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.HasPrefix(large.Bytes(), small.Bytes()) {
		t.Error("the smaller corpus is not the start of the larger")
	}
	s, err := settings.Read("peers/site.yaml")
	if err != nil {
		t.Fatal(err)
	}
	p, err := s.LoadProfile()
	if err != nil {
		t.Fatal(err)
	}
	source, err := input.FromBytes("corpus.mrc", large.Bytes(), "")
	if err != nil {
		t.Fatal(err)
	}
	whole := 0
	_, err = pipeline.Run(t.Context(), source, pipeline.Job{Profile: p, Take: func(r *pipeline.Result) error {
		if r.Outcome == output.Added && len(r.Item.Values) >= 24 {
			whole++
		}
		return nil
	}})
	if err != nil || whole != 200 {
		t.Errorf("%d whole items of 200: %v", whole, err)
	}
}

func TestResultsGoByTheMedianAndOwnUpToAMiss(t *testing.T) {
	ours := &job{name: "ours", records: 900, runs: []timing{{1, 10}, {9, 30}, {3, 20}}}
	peer := &job{name: "peer", records: 100, runs: []timing{{1, 0}, {1, 0}, {1, 0}}}
	var table strings.Builder
	printResults(&table, []*comparison{{"Job", ours, []*job{peer, {name: "absent"}}, 4}})
	want := `| Job | ours | 900 | 300 | 30 | | | |
| | peer | 100 | 100 |  | 3× | 1 to 9 | 4×, missed |
| | absent | not run | | | | | |
`
	if !strings.HasSuffix(table.String(), want) {
		t.Errorf("got\n%s", &table)
	}
}
