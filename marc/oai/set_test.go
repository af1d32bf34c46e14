package oai_test

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"marc2dspace/marc/oai"
	"marc2dspace/marc/oai/oaitest"
)

// withSets has five sets, which take three pages.
func withSets(t *testing.T, options oaitest.Options) *trial {
	tr := newTrial(t, options)
	tr.PutSet("LIBROS", 1)
	tr.PutSet("MAPAS")
	tr.PutSet("TESIS", 2, 3, 5)
	tr.PutSet("grado:doctorado", 2)
	tr.PutSet("grado:maestria", 3)
	return tr
}

// refused returns the error of a harvest that must fail and leave no file.
func (tr *trial) refused(t *testing.T, set string) string {
	t.Helper()
	_, err := tr.client.Harvest(t.Context(), oai.Request{URL: tr.URL, Set: set}, tr.path)
	if _, missing := os.Stat(tr.path); err == nil || missing == nil {
		t.Errorf("the set %q passes: %v", set, err)
	}
	return fmt.Sprint(err)
}

func TestASetThatTheServerLacksIsNoQuietNight(t *testing.T) {
	const offered = `it offers "LIBROS", "MAPAS", "TESIS", "grado:doctorado", "grado:maestria"`
	for _, koha := range []bool{true, false} {
		for set, want := range map[string]string{
			"REVISTAS":       `the server has no set "REVISTAS"; ` + offered,
			"TESIS:2026":     `the server has no set "TESIS:2026"; ` + offered,
			"grad":           `the server has no set "grad"; ` + offered,
			"tesis":          `the server has no set "tesis"; did you mean "TESIS"?`,
			"maestria":       `the server has no set "maestria"; did you mean "grado:maestria"?`,
			"Conjunto MAPAS": `the server has no set "Conjunto MAPAS"; did you mean "MAPAS"?`,
		} {
			if got := withSets(t, oaitest.Options{Koha: koha}).refused(t, set); !strings.HasSuffix(got, want) {
				t.Errorf("Koha %v: got %s, want %s", koha, got, want)
			}
		}
		if got := newTrial(t, oaitest.Options{Koha: koha}).refused(t, "TESIS"); !strings.Contains(got, `no set "TESIS"; it has no sets at all`) {
			t.Errorf("Koha %v, without sets: %s", koha, got)
		}
	}
}

func TestALongListOfSetsIsAbridged(t *testing.T) {
	tr := newTrial(t, oaitest.Options{})
	for n := range 25 {
		tr.PutSet(fmt.Sprintf("s%02d", n))
	}
	if got := tr.refused(t, "TESIS"); !strings.HasSuffix(got, `"s19" and 5 more`) {
		t.Error(got)
	}
}

func TestAListedSetIsHarvested(t *testing.T) {
	for _, koha := range []bool{true, false} {
		for set, want := range map[string]string{"TESIS": "t2 t3 t5", "MAPAS": "", "grado:maestria": "t3", "": allFive} {
			tr := withSets(t, oaitest.Options{Koha: koha})
			if got, _ := tr.harvest(t, oai.Request{Set: set}); got != want || len(tr.warnings) > 0 {
				t.Errorf("Koha %v, set %q: got %q, %q", koha, set, got, tr.warnings)
			}
			if asked := strings.Contains(fmt.Sprint(tr.Requests()), "ListSets"); asked != (set != "") {
				t.Errorf("set %q: asked %v", set, tr.Requests())
			}
		}
	}
}

func TestAnUnlistedParentSetMustHoldRecords(t *testing.T) {
	tr := withSets(t, oaitest.Options{})
	if got, _ := tr.harvest(t, oai.Request{Set: "grado"}); got != "t2 t3" {
		t.Errorf("got %q", got)
	}
	if got, _ := tr.harvest(t, oai.Request{Set: "grado", From: start.AddDate(0, 0, 5)}); got != "" || len(tr.warnings) > 0 {
		t.Errorf("a quiet night: got %q, %q", got, tr.warnings)
	}
	if got := withSets(t, oaitest.Options{Koha: true}).refused(t, "grado"); !strings.Contains(got, `no set "grado"; it offers`) {
		t.Errorf("Koha: %s", got)
	}
}

func TestAServerThatCannotListItsSetsGetsAWarning(t *testing.T) {
	for name, change := range map[string]func(verb, token string) string{
		"unknown verb": func(string, string) string { return "verb=Sets" },
		"lost token":   func(verb, token string) string { return verb + strings.Replace(token, "=", "=x", 1) },
		"endless list": func(verb, _ string) string { return verb },
	} {
		tr := withSets(t, oaitest.Options{})
		tr.through(t, func(r *http.Request) {
			if args := r.URL.Query(); args.Get("verb") == "ListSets" {
				token := ""
				if args.Has("resumptionToken") {
					token = "&resumptionToken=" + args.Get("resumptionToken")
				}
				r.URL.RawQuery = change("verb=ListSets", token)
			}
		})
		got, _ := tr.harvest(t, oai.Request{Set: "TESIS"})
		if got != "t2 t3 t5" || len(tr.warnings) != 1 || !strings.Contains(tr.warnings[0], `the set "TESIS" is not checked`) {
			t.Errorf("%s: got %q, %q", name, got, tr.warnings)
		}
	}
}
