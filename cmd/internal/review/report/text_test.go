package report

import (
	"fmt"
	"strings"
	"testing"
)

func TestKeep(t *testing.T) {
	for text, want := range map[string]string{
		"año":            "año",
		"0123456789":     "0123456789",
		"012345678ñ":     "012345678…",
		"uno dos y tres": "uno dos y…",
		"<<<":            "<<…",
		"a\nb\u202ec":    "a b c",
		"a\xffb":         "a\ufffdb",
	} {
		if got := keep(text, 10); got != want {
			t.Errorf("keep(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestPercentNeverHidesAFew(t *testing.T) {
	for n, want := range map[int]string{0: "0%", 1: "<0.1%", 3000: "0.5%", 300000: "50%", 597000: "99.5%", 599999: ">99.9%", 600000: "100%"} {
		if got := percent(n, 600000); got != want {
			t.Errorf("percent(%d) = %s, want %s", n, got, want)
		}
	}
}

func TestAFullTallyStillAddsUp(t *testing.T) {
	var counted tally
	for n := range maxTallied + 50 {
		counted.add("común")
		counted.add(fmt.Sprint(n))
	}
	r := counted.rank(1)
	if len(counted.counts) != maxTallied || r.Top[0] != (count{"común", maxTallied + 50}) || r.Rest != maxTallied+50 || r.Total != 2*r.Rest {
		t.Errorf("%d texts give %+v", len(counted.counts), r)
	}
}

func TestAnEditShowsTheWordsThatChange(t *testing.T) {
	long := strings.Repeat("y ", 500)
	for _, c := range []struct{ before, after, want string }{
		{"Libros que viajan : Oaxaca", "Libros viajeros : Oaxaca", "Libros [que viajan |viajeros ]: Oaxaca"},
		{"", "Nuevo", "[|Nuevo]"},
		{"a a b", "a b", "a [a |]b"},
		{long + "antes", long + "después", "… y y y y y y [antes|después]"},
	} {
		e := editOf(mention{}, c.before, c.after)
		if got := fmt.Sprintf("%s[%s|%s]%s", e.Lead, e.Old, e.New, e.Tail); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAdmits(t *testing.T) {
	for condition, want := range map[string]bool{
		"":                          true,
		"fact.kind is book":         false,
		"fact.kind is book, thesis": true,
		"fact.kind is not thesis":   false,
		"otherwise and fact.kind is book and ($a exists or $b exists)": false,
		"fact.kind is book or 502 exists":                              true,
		"fact.kind is book and ($a exists) or 502 exists":              true,
		"(fact.kind is book or 502 exists) and $a exists":              true,
	} {
		if got := admits(condition, "thesis"); got != want {
			t.Errorf("admits(%q) = %v", condition, got)
		}
	}
}
