package launchertest

import (
	"os"
	"os/exec"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
)

// A Site is a repository that an acceptance test runs on.
type Site struct {
	*launcher.Launcher
	Collection string
	Real       bool // not the stand-in
}

// Shell runs lines of a launcher.Manual as an operator would, up to the first
// that fails, and returns what they printed. env is more variables, as
// NAME=value. Without a POSIX shell it skips the test.
func (s Site) Shell(t *testing.T, script string, env ...string) (string, error) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Env = append(os.Environ(), "LC_ALL=C.UTF-8", "DSPACE="+s.Bin, "EPERSON="+s.EPerson, "COLLECTION="+s.Collection)
	cmd.Env = append(cmd.Env, env...)
	printed, err := cmd.CombinedOutput()
	return string(printed), err
}

// Each runs test on the stand-in as DSpace 6, 7 and 9, and then on the real
// DSpace that DSPACE_BIN, DSPACE_VERSION, DSPACE_EPERSON and DSPACE_COLLECTION
// describe, if they do. That one must be a scratch instance, and need not be
// empty: what tests add stays there.
func Each(t *testing.T, test func(*testing.T, Site)) {
	for _, v := range []dspace.Version{dspace.V6, dspace.V7, dspace.V9} {
		t.Run("stand-in-"+v.String(), func(t *testing.T) { test(t, Site{New(t, v).Launcher(), Collection, false}) })
	}
	t.Run("real", func(t *testing.T) {
		test(t, Real(t))
	})
}

// Real returns the real DSpace that Each would use, or skips the test.
func Real(t *testing.T) Site {
	l := &launcher.Launcher{Bin: os.Getenv("DSPACE_BIN"), EPerson: os.Getenv("DSPACE_EPERSON"), TempDir: t.TempDir()}
	if l.Bin == "" {
		t.Skip("DSPACE_BIN is not set")
	}
	var err error
	if l.Version, err = dspace.ParseVersion(os.Getenv("DSPACE_VERSION")); err != nil {
		t.Fatal("DSPACE_VERSION: ", err)
	}
	return Site{l, os.Getenv("DSPACE_COLLECTION"), true}
}
