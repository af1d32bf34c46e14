//go:build unix

package bridge

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"marc2dspace/dspace"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/launcher/launchertest"
)

func TestMain(m *testing.M) {
	launchertest.Intercept()
	os.Exit(m.Run())
}

// TestTheClassesAreOfThisSource needs no Java. java/build --check compares the bytes.
func TestTheClassesAreOfThisSource(t *testing.T) {
	paths, _ := filepath.Glob("java/src/marc2dspace/*.java") // the pattern is well formed
	var sums strings.Builder
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(source), strings.TrimPrefix(path, "java/src/"))
	}
	built, err := classes.ReadFile("classes/sources.sha256")
	if err != nil || len(paths) == 0 || sums.String() != string(built) {
		t.Errorf("the source has changed since the classes were built; run java/build (%v)", err)
	}
}

// wrap returns a bin/dspace that runs a script, in which DSPACE is the stand-in's.
func wrap(t *testing.T, script string) Options {
	bin := filepath.Join(t.TempDir(), "wrapper")
	script = "#!/bin/sh\nDSPACE=" + launcher.ShellWord(launchertest.New(t, dspace.V7).Bin) + "\n" + script + "\n"
	if err := os.WriteFile(bin, []byte(script), 0o777); err != nil {
		t.Fatal(err)
	}
	return Options{Bin: bin, EPerson: launchertest.EPerson, TempDir: filepath.Join(t.TempDir(), "a folder with spaces")}
}

func TestOnlyAWrapperOrAnOldJavaLeadsToFallingBack(t *testing.T) {
	for _, c := range []struct {
		script      string
		cannotStart bool
		says        string
	}{
		{`unset CLASSPATH; exec "$DSPACE" "$@"`, true, "Invalid class name"},
		{`exec "$DSPACE" "$@" </dev/null`, true, "no standard input"},
		{`echo 'Exception in thread "main" java.lang.UnsupportedClassVersionError: 52.0' >&2; exit 1`, true, "UnsupportedClassVersionError"},
		{`echo 'Failure during kernel init: no database' >&2; exit 1`, false, "no database"},
		{`kill -9 $$`, false, "signal: killed"},
		{`sh -c 'kill -9 $$'`, false, "exit status 137"},
	} {
		_, err := Open(t.Context(), wrap(t, c.script))
		if err == nil || errors.Is(err, ErrCannotStart) != c.cannotStart || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: %v; want %q, and to fall back: %v", c.script, err, c.says, c.cannotStart)
		}
	}
}

func TestWhatDSpacePrintsGoesToTheLog(t *testing.T) {
	var log strings.Builder
	opts := wrap(t, `echo 'INFO a line of the console'; printf 'and half of one'; exec "$DSPACE" "$@"`)
	opts.Log = &log
	repo, err := Open(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	if repo.Close(); !strings.Contains(log.String(), "INFO a line of the console\nand half of one\n") || strings.Contains(log.String(), "Workers") {
		t.Errorf("the log has %q", log.String())
	}
}

func TestAnUnknownAccountIsNamed(t *testing.T) {
	opts := wrap(t, `exec "$DSPACE" "$@"`)
	opts.EPerson = "nadie@example.org"
	if _, err := Open(t.Context(), opts); err == nil || errors.Is(err, ErrCannotStart) || !strings.Contains(err.Error(), opts.EPerson) {
		t.Errorf("got %v", err)
	}
}

func TestCancellingEndsADSpaceThatHangs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	opts := wrap(t, `echo '@marc2dspace {"Workers":1}'; read hello; echo asked >&2; sleep 600`)
	opts.Log = writerFunc(func(p []byte) {
		if string(p) == "asked\n" {
			cancel()
		}
	})
	if _, err := Open(ctx, opts); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

type writerFunc func([]byte)

func (w writerFunc) Write(p []byte) (int, error) {
	w(p)
	return len(p), nil
}
