package ledger

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"marc2dspace/mapping/dc"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, path string) *Ledger {
	t.Helper()
	l, err := Open(path)
	must(t, err)
	t.Cleanup(func() { l.Close() })
	return l
}

func scratch(t testing.TB) string { return filepath.Join(t.TempDir(), "año 100%?#.db") }

func TestItemSurvivesReopening(t *testing.T) {
	path := scratch(t)
	want := []*Item{{Key: "1", State: Withdrawn}, {
		Key: "2", State: Live, Digest: "d", Handle: "1/7", UUID: "u", OAIIdentifier: "koha:2", SystemNumber: "000000002",
		URL: "http://localhost/2", Author: "Paz, Luz", Year: "2018", Open: true, EmbargoEnd: "2030-01-01", FilesStamp: "s", Adopted: true,
		Doubt: Doubt{Fields: []string{"dc.title"}, State: true}, Title: "Niños", Files: []File{{"2.pdf", 0, 9}},
		Values: []dc.Value{{Field: "dc.title", Text: "Niños\n<b>", Lang: "es"}}, Record: []byte("{}"),
	}}
	l := open(t, path)
	must(t, l.Change(func(tx Tx) error { return errors.Join(tx.Save(want[0]), tx.Save(want[1])) }))
	must(t, l.Close())

	l, err := Inspect(path)
	must(t, err)
	defer l.Close()
	for _, item := range want {
		got, err := l.Find(item.Key)
		must(t, err)
		if !reflect.DeepEqual(got, item) {
			t.Errorf("got  %+v\nwant %+v", got, item)
		}
	}
	for index, value := range map[Index]string{
		ByKey: "2", ByHandle: "1/7", ByOAIIdentifier: "koha:2", BySystemNumber: "000000002", ByURL: "http://localhost/2", ByWork: Work("Paz, Luz", "Niños", "2018"),
	} {
		keys, err := l.Keys(index, value)
		none, _ := l.Keys(index, "")
		if err != nil || !slices.Equal(keys, []string{"2"}) || none != nil {
			t.Errorf("by %s: %q and %q, %v", index, keys, none, err)
		}
	}
}

func TestFailedChangeLeavesNothing(t *testing.T) {
	l := open(t, scratch(t))
	values := []dc.Value{{Field: "dc.title", Text: "Agua, suelo y clima"}}
	err := l.Change(func(tx Tx) error {
		return errors.Join(
			tx.Save(&Item{Key: "1", State: Live, Handle: "1/7", Values: values}),
			tx.Save(&Item{Key: "2", State: Live, Handle: "1/7"}))
	})
	if item, _ := l.Find("1"); err == nil || item != nil {
		t.Fatalf("two items shared a handle: %v, %v", item, err)
	}
	must(t, l.Change(func(tx Tx) error { return tx.Save(&Item{Key: "3", State: Live, Values: values}) }))
	if item, err := l.Find("3"); err != nil || !slices.Equal(item.Values, values) {
		t.Errorf("after a rollback: %v, %v", item, err)
	}
}

func TestOneRunAtATime(t *testing.T) {
	path := scratch(t)
	first := open(t, path)
	if _, err := Open(path); !errors.Is(err, ErrInUse) {
		t.Errorf("second Open: %v, want ErrInUse", err)
	}
	reader, err := Inspect(path)
	must(t, err)
	must(t, reader.Close())
	must(t, first.Close())
	open(t, path)
}

func TestRefusals(t *testing.T) {
	for change, want := range map[string]error{"user_version = 3": ErrNewer, "application_id = 0": ErrNotLedger} {
		path := scratch(t)
		l := open(t, path)
		must(t, l.exec("PRAGMA "+change))
		must(t, l.Close())
		if _, err := Open(path); !errors.Is(err, want) {
			t.Errorf("with %s: %v, want %v", change, err, want)
		}
	}
	path := scratch(t)
	if _, err := Inspect(path); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing ledger: %v", err)
	}
	must(t, os.WriteFile(path, []byte("id,collection,dc.title\n"), 0o666))
	if _, err := Open(path); !errors.Is(err, ErrNotLedger) {
		t.Errorf("a CSV file: %v", err)
	}
}

func TestImportIsSettledEitherWay(t *testing.T) {
	l := open(t, scratch(t))
	must(t, l.Change(func(tx Tx) error {
		return errors.Join(
			tx.Save(&Item{Key: "kept", State: Importing}), tx.Log(Event{Key: "kept", What: Sent}),
			tx.Save(&Item{Key: "lost", State: Importing}), tx.Log(Event{Key: "lost", What: Sent}),
			tx.Imported("kept", "1/7"), tx.Forget("lost"))
	}))
	totals, err := l.Totals()
	must(t, err)
	events, err := l.Latest(10)
	must(t, err)
	if totals != (Totals{Live: 1}) || len(events) != 1 || events[0].What != Added || events[0].Number != 1 {
		t.Errorf("%+v, %+v", totals, events)
	}
}

func TestHistoryFollowsRenumberings(t *testing.T) {
	l := open(t, scratch(t))
	for _, e := range []Event{
		{Key: "a", What: Added},
		{Key: "x", What: Added},
		{Key: "b", What: Renumbered, Detail: "a"},
		{Key: "a", What: Renumbered, Detail: "b"},
	} {
		must(t, l.Change(func(tx Tx) error { return tx.Log(e) }))
	}
	events, err := l.History("a")
	must(t, err)
	var numbers []int64
	for _, e := range events {
		numbers = append(numbers, e.Number)
	}
	if !slices.Equal(numbers, []int64{1, 3, 4}) {
		t.Errorf("events are %v", numbers)
	}
}

func TestWork(t *testing.T) {
	const want = "887043b2e5a20fa5e94ddbb9"
	for author, title := range map[string]string{"Muñoz Ríos, Ana": "Agua : un análisis", "MUNOZ RIOS ANA": "Agua, un analisis."} {
		if got := Work(author, title, "2018"); got != want {
			t.Errorf("Work(%q, %q) = %s, want %s", author, title, got, want)
		}
		if Work(author, title, "2019") == want {
			t.Error("the year does not count")
		}
	}
}
