package launcher

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// A job is one item's folder in a run of itemupdate.
type job struct {
	Target
	values []dc.Value
	attach []string // paths
}

// An edit is what a run of itemupdate does to each of its items.
type edit struct {
	trial   bool // only print what would be done
	actions []string
	fields  []string // those whose values it changes
	filter  []byte   // the text of filterFile
}

const filterFile = "filter.properties"

func jobsFor(targets []Target) []job {
	jobs := make([]job, len(targets))
	for i, target := range targets {
		jobs[i].Target = target
	}
	return jobs
}

// maxTrial is the most items in one trial. A trial keeps every item in memory
// and looks them all over before each query, so its time grows as their square.
const maxTrial = 200

// itemUpdate runs itemupdate, and returns a report for each job. The jobs with
// a handle and those without go in separate runs.
func (l *Launcher) itemUpdate(ctx context.Context, jobs []job, e edit) ([]report, error) {
	reports := make([]report, len(jobs))
	perRun := len(jobs)
	if e.trial {
		perRun = maxTrial
	}
	for _, byKey := range []bool{false, true} {
		var indexes []int
		for i, j := range jobs {
			if (j.Handle == "") == byKey {
				indexes = append(indexes, i)
			}
		}
		if len(indexes) == 0 {
			continue
		}
		keyField, err := l.prepareSearch(ctx, byKey)
		if err != nil {
			return nil, err
		}
		for run := range slices.Chunk(indexes, perRun) {
			if err := l.runJobs(ctx, keyField, e, jobs, run, reports); err != nil {
				return nil, err
			}
		}
	}
	return reports, nil
}

// prepareSearch returns the field to find items by. For a search by handle it
// returns none, and learns how the site's handle addresses begin.
func (l *Launcher) prepareSearch(ctx context.Context, byKey bool) (keyField string, err error) {
	if byKey {
		return dc.KeyField, nil
	}
	if l.handlePrefix != "" {
		return "", nil
	}
	t, err := l.runAlone(ctx, command{args: []string{"dsprop", "-p", "handle.canonical.prefix"}})
	if err != nil {
		return "", err
	}
	lines := strings.Split(strings.TrimSuffix(t.stdout, "\n"), "\n")
	if l.handlePrefix = strings.TrimSpace(lines[len(lines)-1]); l.handlePrefix != "" {
		return "", nil
	}
	l.handlePrefix = "https://hdl.handle.net/" // DSpace's own fallback
	if l.Version == dspace.V6 {
		l.handlePrefix = "http://hdl.handle.net/"
	}
	return "", nil
}

// runJobs runs the jobs at indexes, and fills in their reports.
func (l *Launcher) runJobs(ctx context.Context, keyField string, e edit, jobs []job, indexes []int, reports []report) error {
	dir, err := l.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	source := filepath.Join(dir, "items")
	writer, err := dspace.NewDirWriter(source)
	if err != nil {
		return err
	}
	defer writer.Close()
	for name, text := range map[string][]byte{"suppress_undo": nil, filterFile: e.filter} {
		if err := os.WriteFile(filepath.Join(source, name), text, 0o666); err != nil {
			return err
		}
	}
	// DSpace prints values among its messages. No value can hold these names,
	// and so pass for the message that ends an item.
	nonce := rand.Text()
	name := func(i int) string { return fmt.Sprintf("%s-%07d", nonce, i) }
	for _, i := range indexes {
		if err := l.writeJob(writer, name(i), keyField, jobs[i]); err != nil {
			return err
		}
	}
	c := updateCommand(l.Version, l.EPerson, source, keyField).with("-v")
	if e.trial {
		c = c.with("-t")
	}
	t, err := l.run(ctx, dir, c.with(e.actions...))
	if err != nil {
		return err
	}
	printed := splitReports(t.stdout, nonce)
	for _, i := range indexes {
		var ok bool
		if reports[i], ok = printed[name(i)]; !ok {
			return t.failure(c, exitedWell)
		}
	}
	return nil
}

func (l *Launcher) writeJob(writer *dspace.DirWriter, name, keyField string, j job) error {
	finder := dc.Value{Field: "dc.identifier.uri", Text: l.handlePrefix + j.Handle}
	if keyField != "" {
		finder = dc.Value{Field: keyField, Text: j.Key}
	}
	values := j.values // DSpace searches for the first value of the field
	if i := slices.IndexFunc(values, func(v dc.Value) bool { return v.Field == finder.Field }); i < 0 || values[i].Text != finder.Text {
		values = append([]dc.Value{finder}, values...)
	}
	var folder dspace.Folder
	if err := folder.Render(&dc.Item{Key: j.Key, Values: values}, j.attach...); err != nil {
		return err
	}
	folder.Name = name
	return writer.Add(&folder)
}
