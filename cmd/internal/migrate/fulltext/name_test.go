package fulltext

import (
	"strings"
	"testing"
)

func TestNumber(t *testing.T) {
	for url, want := range map[string]string{
		link: "0770148",
		"http://example.org/p/306123/306123.PDF?x=/1234567": "306123",
		"http://example.org/p/0770148_A1.pdf#page=2":        "0770148",
		"http://example.org/p/0770148/":                     "0770148",
		"http://example.org/p/0770148":                      "0770148",
		"http://example.org/handle/123456789/42":            "",
		"http://example.org/2018/tesis.pdf":                 "",
		"":                                                  "",
	} {
		if got := (Thesis{URL: url}).Number(); got != want {
			t.Errorf("%s: got %q, want %q", url, got, want)
		}
	}
}

func TestEveryKeyHasASafeNameOfItsOwn(t *testing.T) {
	names := map[string]string{
		"TES01000770148":         "TES01000770148.pdf",
		"826069":                 "by-key/826069.pdf",
		"../a/b":                 "%2E.%2Fa%2Fb.pdf",
		`c:\d`:                   "c%3A%5Cd.pdf",
		"-r":                     "%2Dr.pdf",
		"nul":                    "%6Eul.pdf",
		"x":                      "x.pdf",
		"x_A1":                   "x%5FA1.pdf",
		"a b":                    "a%20b.pdf",
		"a%20b":                  "a%2520b.pdf",
		strings.Repeat("k", 300): keyStem(strings.Repeat("k", 300))[:64] + ".pdf",
	}
	dir := t.TempDir()
	for key, want := range names {
		if got := (Thesis{Key: key}).FileName(0); got != want {
			t.Errorf("%q: got %s, want %s", key, got, want)
		}
		write(t, dir, want, pdf)
	}
	f := folderOf(t, dir)
	for key, name := range names {
		if got := describe(f.Find(Thesis{Key: key, Open: true})); got != strings.TrimPrefix(name, "by-key/") {
			t.Errorf("%q finds %s", key, got)
		}
	}
}
