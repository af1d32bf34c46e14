package saf

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line may set another
	os.Exit(m.Run())
}

func TestFolderName(t *testing.T) {
	for key, want := range map[string]string{
		"TES01000770148": "TES01000770148",
		"826069":         "826069",
		"T-1_2.3":        "T-1_2.3",
		"ocm123":         "ocm123~2d87a02b7b029c3ba6e7",
		"(OCoLC) 12/3":   "_OCoLC__12_3~406dac62e87a28fd7cca",
		"..":             "__~5ec1f7e700f37c3d0b29",
		"NUL.1":          "NUL_1~fa8a313c118246dd1cf3",
		"":               "_~e3b0c44298fc1c149afb",
	} {
		if got := FolderName(key); got != want {
			t.Errorf("FolderName(%q) = %q, want %q", key, got, want)
		}
	}
}

func TestFolderNamesAreSafeAndDistinct(t *testing.T) {
	safe := regexp.MustCompile(`^\w[\w.~-]{0,63}$`)
	keys := rapid.OneOf(rapid.String(), rapid.StringMatching(`[aA1 ./~_-]{0,3}`),
		rapid.StringMatching(`(?i)(con|com1|aux)(\.x)?`), rapid.StringMatching(`A{60,70}`))
	rapid.Check(t, func(t *rapid.T) {
		owners := map[string]string{}
		for _, key := range rapid.SliceOf(keys).Draw(t, "keys") {
			for _, key := range []string{key, strings.ToUpper(key), FolderName(key)} {
				name := FolderName(key)
				if !safe.MatchString(name) || strings.HasSuffix(name, ".") || isWindowsDevice(name) {
					t.Fatalf("%q is named %q", key, name)
				}
				if owner, taken := owners[strings.ToLower(name)]; taken && owner != key {
					t.Fatalf("%q and %q share %q", owner, key, name)
				}
				owners[strings.ToLower(name)] = key
			}
		}
	})
}

func TestFileName(t *testing.T) {
	for path, pattern := range map[string]string{
		"pdf/0770148_A1.pdf":              `0770148_A1\.pdf`,
		"año 1\t.pdf":                     `file-a_o_1_~\w{20}\.pdf`,
		"-r -s 0.pdf":                     `file-_r_-s_0~\w{20}\.pdf`,
		"Contents":                        `file-Contents~\w{20}`,
		"metadata_1.pdf":                  `file-metadata_1~\w{20}\.pdf`,
		strings.Repeat("x", 200) + ".pdf": `file-x{34}~\w{20}\.pdf`,
	} {
		if got := FileName(path); !regexp.MustCompile("^" + pattern + "$").MatchString(got) {
			t.Errorf("FileName(%q) = %q, want %s", path, got, pattern)
		}
	}
}
