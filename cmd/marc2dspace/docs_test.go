package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

// readDocs returns the README and the pages of docs/, by their path from here.
func readDocs(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob("../../docs/*.md")
	pages := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[filepath.ToSlash(path)] = string(text)
	}
	return pages
}

// checkTable compares what a page has between <!-- name --> and <!-- end --> with a table.
func checkTable(t *testing.T, page, name, table string) {
	t.Helper()
	path, opening := "../../docs/"+page, "<!-- "+name+" -->\n"
	before, rest, _ := strings.Cut(readDocs(t)[path], opening)
	written, after, found := strings.Cut(rest, "<!-- end -->")
	switch {
	case found && *update:
		if err := os.WriteFile(path, []byte(before+opening+table+"<!-- end -->"+after), 0o666); err != nil {
			t.Fatal(err)
		}
	case written != table:
		t.Errorf("%s: the table of %s is out of date; run this test with -update", page, name)
	}
}

func builtInProfiles(t *testing.T) []*profile.Profile {
	t.Helper()
	var profiles []*profile.Profile
	for _, name := range append([]string{profile.Default}, profile.Names()...) {
		s := settings.Defaults()
		s.Profile = name
		p, err := s.LoadProfile()
		if err != nil {
			t.Fatal(err)
		}
		profiles = append(profiles, p)
	}
	return profiles
}

func TestDocsListEveryFinding(t *testing.T) {
	var ofProfiles []*dc.Kind
	for _, p := range builtInProfiles(t) {
		ofProfiles = append(ofProfiles, p.Kinds()...)
	}
	slices.SortStableFunc(ofProfiles, func(a, b *dc.Kind) int { return strings.Compare(a.Code, b.Code) })
	ofProfiles = slices.CompactFunc(ofProfiles, func(a, b *dc.Kind) bool { return a.Code == b.Code })
	for name, kinds := range map[string][]*dc.Kind{"the program": dc.Kinds(), "the profiles": ofProfiles} {
		table := "| Code | Severity | Finding | Hallazgo |\n|---|---|---|---|\n"
		for _, k := range kinds {
			table += fmt.Sprintf("| `%s` | %s | %s | %s |\n", k.Code, k.Severity, k.Title.EN, k.Title.ES)
			for _, text := range []dc.Text{k.Title, k.Message, k.Advice} {
				if text.ES == "" || text.EN == "" || strings.Contains(text.ES, "{value}") != strings.Contains(text.EN, "{value}") {
					t.Errorf("%s does not say the same in both languages: %q", k.Code, text)
				}
			}
		}
		checkTable(t, "findings.md", name, table)
	}
}

func TestDocsListEverySetting(t *testing.T) {
	table := "| Setting | Meaning | Values |\n|---|---|---|\n"
	for _, p := range builtInProfiles(t) {
		for _, d := range p.Declarations() {
			values := strings.Join(d.Choices, ", ")
			if values == "" {
				values = "such as `" + d.Example + "`"
			}
			if !strings.Contains(table, "| `"+d.Name+"` |") {
				table += fmt.Sprintf("| `%s` | %s | %s |\n", d.Name, d.Help.EN, values)
			}
		}
	}
	checkTable(t, "settings.md", "settings", table)
	docs := readDocs(t)
	for _, name := range settings.Names() {
		if !strings.Contains(docs["../../docs/settings.md"]+docs["../../docs/nightly.md"], "`"+strings.TrimPrefix(name, "sync.")+"`") &&
			!strings.Contains(docs["../../docs/nightly.md"], "  "+strings.TrimPrefix(name, "sync.")+": ") {
			t.Errorf("no page describes the setting %s", name)
		}
	}
}

func TestDocsAndHelpUseOnlyFlagsThatExist(t *testing.T) {
	app, texts := newApp(), readDocs(t)
	for _, command := range app.Commands {
		texts["the help of "+command.Name] = command.UsageText + "\n" + command.Description
	}
	invocation, flag := regexp.MustCompile("marc2dspace ([a-z]+)( [^`#|\n]*)"), regexp.MustCompile(` \[?--?([a-z][a-z-]*)`)
	checked := 0
	for page, text := range texts {
		for _, line := range invocation.FindAllStringSubmatch(text, -1) {
			command := app.Command(line[1])
			for _, used := range flag.FindAllStringSubmatch(line[2], -1) {
				has := func(f cli.Flag) bool { return slices.Contains(f.Names(), used[1]) }
				if checked++; command == nil || used[1] != "help" && !slices.ContainsFunc(command.Flags, has) {
					t.Errorf("%s: %q cannot run", page, line[0])
				}
			}
		}
	}
	if checked < 50 {
		t.Errorf("only %d flags were found", checked)
	}
}

func TestDocsLinksLeadSomewhere(t *testing.T) {
	docs := readDocs(t)
	link, notInAnchor := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`[^\pL\d -]`)
	for page, text := range docs {
		if name := strings.TrimPrefix(page, "../../"); name != "README.md" && !strings.Contains(docs["../../README.md"], "("+name+")") {
			t.Errorf("the README does not list %s", name)
		}
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target := page
			if match[1] != "" {
				target = filepath.ToSlash(filepath.Join(filepath.Dir(page), match[1]))
			}
			hasAnchor := func(line string) bool {
				heading := strings.TrimSpace(notInAnchor.ReplaceAllString(strings.ToLower(line), ""))
				return strings.HasPrefix(line, "#") && strings.ReplaceAll(heading, " ", "-") == match[2]
			}
			if _, err := os.Stat(target); err != nil || match[2] != "" && !slices.ContainsFunc(strings.Split(docs[target], "\n"), hasAnchor) {
				t.Errorf("%s: %s leads nowhere", page, match[0])
			}
		}
	}
}

func TestDocsFirstCommandPrintsWhatTheREADMEShows(t *testing.T) {
	match := regexp.MustCompile("(?s)\\$ go run ./cmd/(marc2dspace [^\n]*)\n(.*?)```").FindStringSubmatch(readDocs(t)["../../README.md"])
	if match == nil {
		t.Fatal("the README shows no run")
	}
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "fixtures"), os.DirFS("../../fixtures")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	var printed bytes.Buffer
	code := run(t.Context(), strings.Fields(match[1]), nil, &printed, &printed)
	for line := range strings.Lines(match[2]) {
		if line != "…\n" && !strings.Contains(filepath.ToSlash(printed.String()), line) || code != exitDone {
			t.Fatalf("exit code %d; the README shows %q, and the run printed:\n%s", code, line, &printed)
		}
	}
}
