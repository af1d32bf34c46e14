package output

import (
	"errors"
	"maps"
	"path/filepath"
	"strings"
	"testing"
)

func TestNothingIsReplacedWithoutForce(t *testing.T) {
	dir := t.TempDir()
	publish(t, Options{Dir: dir}, thesis(1))
	if _, err := Create(Options{Dir: dir}); !errors.Is(err, ErrExists) {
		t.Errorf("got %v, want ErrExists", err)
	}
}

func TestForceKeepsTheUsersFiles(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	own := []string{"notes.txt", "add/mine.txt", "rejected/fixed.mrc", "pdf/1.pdf"}
	put(t, dir, own[0], "mine")
	rejected := thesis(2)
	rejected.Outcome = Rejected
	publish(t, Options{Dir: ".", Force: true}, thesis(1), rejected)
	for _, name := range own {
		put(t, dir, name, "mine")
	}
	publish(t, Options{Dir: ".", Force: true, Format: JSONL}, thesis(3))

	files := tree(t, dir)
	for _, name := range own {
		if files[name] != "mine" {
			t.Errorf("%s was lost", name)
		}
	}
	for name := range files {
		if strings.Contains(name, "batch") || strings.Contains(name, "tesis-") || strings.Contains(name, stagePrefix) {
			t.Errorf("%s was left", name)
		}
	}
}

func TestForceRefuses(t *testing.T) {
	for name, cause := range map[string]string{
		"add/batch-0001.map":                     "only record of its handles",
		"add/batch-0001/TES01000000001/mine.pdf": "did not write",
		"add/batch-0001/extra/dublin_core.xml":   "did not write",
		"items.jsonl":                            "is in the way",
		inventoryName:                            "newer marc2dspace",
	} {
		dir := t.TempDir()
		publish(t, Options{Dir: dir}, thesis(1))
		put(t, dir, name, "marc2dspace output 99\n")
		before := tree(t, dir)
		f, err := Create(Options{Dir: dir, Force: true, Format: JSONL, DSpace: 7})
		if err == nil {
			err = f.Publish()
		}
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("with %s: got %v, want %q", name, err, cause)
		}
		if !maps.Equal(tree(t, dir), before) {
			t.Errorf("with %s: the folder changed", name)
		}
	}
}

func TestForceRemovesAClaimedMapfile(t *testing.T) {
	dir := t.TempDir()
	publish(t, Options{Dir: dir}, thesis(1))
	mapfile := put(t, dir, "add/batch-0001.map", "TES01000000001 1/1\n")
	must(t, Claim(dir, "add/batch-0001.map"))
	publish(t, Options{Dir: dir, Force: true}, thesis(2))
	if exists(mapfile) {
		t.Error("the old mapfile stands beside a new batch")
	}
}

func TestNextRunSweepsOnlyDeadStages(t *testing.T) {
	parent := t.TempDir()
	running := create(t, Options{Dir: filepath.Join(parent, "running")})
	killed := create(t, Options{Dir: filepath.Join(parent, "killed")})
	must(t, killed.close())
	must(t, killed.stage.lock.Close()) // as the system does for a dead process

	publish(t, Options{Dir: filepath.Join(parent, "killed")}, thesis(1))
	if exists(killed.stage.root) {
		t.Error("the dead run's stage is still there")
	}
	must(t, running.Add(thesis(1)))
	must(t, running.Publish())
}
