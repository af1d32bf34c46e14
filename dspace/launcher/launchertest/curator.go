package launchertest

import (
	"bufio"
	"cmp"
	_ "embed" // for the Java source
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

//go:embed Curator.java
var curatorSource []byte

// A Curator works in a site as people do, behind the back of the code under test.
// In a real DSpace it needs javac, or the one that JAVAC names.
type Curator struct {
	site    Site
	t       *testing.T
	dir     string // its class, and any backup
	input   io.WriteCloser
	answers *bufio.Scanner
	wait    func() error
}

// Curator returns one for the site, who leaves when the test ends.
func (s Site) Curator(t *testing.T) *Curator {
	c := &Curator{site: s, t: t}
	t.Cleanup(c.leave)
	return c
}

// Do has the curator do something to the item with a handle:
//
//	version, withdraw, reinstate or delete HANDLE
//	inherit HANDLE                       as in a move with "inherit policies"
//	edit HANDLE FIELD TEXT
//	upload HANDLE NAME CONTENT
//	remove HANDLE NAME
//	restrict HANDLE NAME GROUP [FROM]    the file's only readers
//
// or to the site:
//
//	filter-media COLLECTION
//	backup, restore                      a real one needs DSPACE_DATABASE, for psql
//	prefix PREFIX                        of its items' handles; only in the stand-in
//	search up|down                       only in the stand-in
func (c *Curator) Do(verb string, args ...string) {
	c.t.Helper()
	switch database := os.Getenv("DSPACE_DATABASE"); {
	case c.site.Real && verb == "filter-media":
		c.run(c.site.Bin, "filter-media", "-i", args[0])
	case c.site.Real && (verb == "backup" || verb == "restore") && database == "":
		c.t.Skip("DSPACE_DATABASE is not set")
	case c.site.Real && verb == "backup":
		c.run("pg_dump", "--clean", "--if-exists", "--file", filepath.Join(c.folder(), "backup.sql"), database)
	case c.site.Real && verb == "restore":
		c.leave()
		c.run("psql", "--quiet", "--single-transaction", "-v", "ON_ERROR_STOP=1", "--file", filepath.Join(c.folder(), "backup.sql"), database)
	default:
		c.ask(verb, args...)
	}
}

// Look returns every item that holds a key, each version by itself, oldest first.
func (c *Curator) Look(key string) (items []Item) {
	c.t.Helper()
	c.check(json.Unmarshal(c.ask("look", key), &items))
	return items
}

// NewCollection makes one beside the site's, and returns its handle and its
// community's. Its files are for a group, or for everyone if that is empty.
func (c *Curator) NewCollection(name, readers string) (handle, community string) {
	c.t.Helper()
	var handles []string
	c.check(json.Unmarshal(c.ask("collection", name, readers, c.site.Collection), &handles))
	return handles[0], handles[1]
}

// Finds reports whether search finds an item by a word. Known is false in a real
// DSpace unless DSPACE_SOLR is the address of its search core.
func (c *Curator) Finds(item Item, word string) (found, known bool) {
	c.t.Helper()
	solr := os.Getenv("DSPACE_SOLR")
	if !c.site.Real || solr == "" {
		return strings.Contains(item.Indexed, word), !c.site.Real
	}
	query := url.Values{"q": {word}, "fq": {fmt.Sprintf("search.resourceid:%q", item.UUID)}, "wt": {"json"}, "df": {"search_text"}}
	var answer struct{ Response struct{ NumFound int } }
	for _, address := range []string{solr + "/update?commit=true&wt=json", solr + "/select?" + query.Encode()} {
		response, err := http.Get(address)
		c.check(err)
		c.check(json.NewDecoder(response.Body).Decode(&answer))
		response.Body.Close()
	}
	return answer.Response.NumFound > 0, true
}

func (c *Curator) check(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal("curator: ", err)
	}
}

func (c *Curator) run(program string, args ...string) []byte {
	c.t.Helper()
	cmd, complaints := exec.Command(program, args...), new(strings.Builder)
	cmd.Stderr = complaints
	printed, err := cmd.Output()
	if err != nil {
		c.t.Fatalf("curator: %s %q: %v\n%s%s", program, args, err, printed, complaints)
	}
	return printed
}

func (c *Curator) folder() string {
	if c.dir == "" {
		var err error
		c.dir, err = os.MkdirTemp("", "curator-") // bin/dspace takes no class path with a space
		c.check(err)
		c.t.Cleanup(func() { os.RemoveAll(c.dir) })
	}
	return c.dir
}

func (c *Curator) ask(verb string, args ...string) []byte {
	c.t.Helper()
	if !c.site.Real {
		return c.run(c.site.Bin, append([]string{"stand-in", "curator", verb}, args...)...)
	}
	if c.input == nil {
		c.arrive()
	}
	c.check(json.NewEncoder(c.input).Encode(slices.Concat([]string{verb}, args, []string{"", "", ""})))
	for c.answers.Scan() {
		if answer, found := strings.CutPrefix(c.answers.Text(), "@curator "); found {
			return []byte(answer)
		}
	}
	c.t.Fatalf("the curator could not %s %q: %v", verb, args, c.wait())
	return nil
}

func (c *Curator) arrive() {
	c.t.Helper()
	source := filepath.Join(c.folder(), "Curator.java")
	c.check(os.WriteFile(source, curatorSource, 0o666))
	classPath := strings.TrimSpace(string(c.run(c.site.Bin, "classpath")))
	c.run(cmp.Or(os.Getenv("JAVAC"), "javac"), "--release", "8", "-proc:none", "-nowarn", "-cp", classPath, source)
	cmd, complaints := exec.Command(c.site.Bin, "dsrun", "Curator", c.site.EPerson), new(strings.Builder)
	cmd.Env, cmd.Stderr = append(os.Environ(), "CLASSPATH="+c.dir), complaints
	output, err := cmd.StdoutPipe()
	c.check(err)
	c.input, err = cmd.StdinPipe()
	c.check(cmp.Or(err, cmd.Start()))
	c.answers = bufio.NewScanner(output)
	c.answers.Buffer(nil, 16<<20)
	c.wait = func() error {
		c.input = nil
		return fmt.Errorf("%w\n%s", cmd.Wait(), complaints)
	}
}

func (c *Curator) leave() {
	if c.input != nil {
		c.input.Close()
		_ = c.wait() // all that was asked has been answered
	}
}
