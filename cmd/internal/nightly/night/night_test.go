package night

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
	"marc2dspace/marc"
	"marc2dspace/marc/oai"
	"marc2dspace/marc/oai/oaitest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// nights returns a function that begins a run each day, on one ledger.
func nights(t *testing.T, clock *oaitest.Clock) func() *Night {
	l, err := ledger.Open(filepath.Join(t.TempDir(), "ledger.db"))
	must(t, err)
	t.Cleanup(func() { l.Close() })
	return func() *Night {
		clock.Advance(24 * time.Hour)
		n, err := Begin(l, clock.Now())
		must(t, err)
		return n
	}
}

func newClock() *oaitest.Clock { return oaitest.NewClock(time.Date(2030, 1, 10, 0, 0, 0, 0, time.UTC)) }

func TestHarvestStartsAtTheLastCommit(t *testing.T) {
	clock := newClock()
	begin := nights(t, clock)
	server := oaitest.NewServer(oaitest.Options{Now: clock.Now, Days: true})
	defer server.Close()
	for i, night := range []struct {
		commit, full bool
		from         string
	}{{commit: true}, {from: "2030-01-10"}, {commit: true, from: "2030-01-10"}, {from: "2030-01-12"}, {full: true}} {
		n := begin()
		_, err := n.Harvest(t.Context(), &oai.Client{}, oai.Request{URL: server.URL}, night.full)
		must(t, err)
		if requests := server.Requests(); requests[len(requests)-1].Get("from") != night.from {
			t.Errorf("night %d asked for %v, want from %q", i+1, requests[len(requests)-1], night.from)
		}
		if night.commit {
			must(t, n.Commit())
		}
	}
}

func TestPruneKeepsRecordsSetAside(t *testing.T) {
	begin, drop := nights(t, newClock()), t.TempDir()
	first := begin()
	must(t, first.SetAside(&output.Entry{Item: &dc.Item{Key: "A1"}, Record: &marc.Record{}, Raw: []byte("held")}))
	must(t, first.SetAside(&output.Entry{Item: &dc.Item{}, Raw: []byte("damaged")}))
	must(t, first.Commit())
	failed := begin()
	last := begin()
	must(t, last.Prune(1))

	_, _, err := last.Collect(drop, false, func(string) bool { return true })
	must(t, err)
	if want := []string{filepath.Join(first.Dir, waitingFolder)}; !slices.Equal(last.Inputs, want) {
		t.Errorf("inputs are %q, want %q", last.Inputs, want)
	}
	if _, err := os.Stat(failed.Dir); err == nil {
		t.Error("an old failed run was kept")
	}
	must(t, last.Commit())
	must(t, last.Prune(1))
	if kept, _ := os.ReadDir(last.path(unreadableFolder)); len(kept) != 1 {
		t.Errorf("unreadable records kept: %v", kept)
	}
}

func TestOnlyTheNewestWholeCatalogueIsRead(t *testing.T) {
	n, drop := nights(t, newClock())(), t.TempDir()
	for age, name := range []string{"b.mrc", "c.mrc", "a.mrc"} {
		path := filepath.Join(drop, name)
		must(t, os.WriteFile(path, []byte("x"), 0o666))
		must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-time.Duration(age)*time.Hour)))
	}
	_, _, err := n.Collect(drop, true, func(string) bool { return true })
	must(t, err)
	if !n.Full || !slices.Equal(n.Inputs, []string{filepath.Join(drop, "b.mrc")}) {
		t.Errorf("inputs are %q, full %v", n.Inputs, n.Full)
	}
}
