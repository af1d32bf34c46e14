// Package launcher changes a DSpace repository through its command line,
// bin/dspace, and checks each result: several of DSpace's failures exit with 0,
// and its mapfiles list items that were rolled back.
//
// Every operation takes many items and returns an Item for each, in order,
// with what the repository holds afterwards. An Item's Err is a failure of
// that item alone. An error of the operation itself leaves the outcome
// unknown; all but Import can then simply be repeated, and Imported tells what
// became of an Import.
//
// Each call of bin/dspace starts a Java machine, which takes some seconds.
// Unless its comment says otherwise, an operation makes a few calls for some
// hundreds of items, however large the repository is.
package launcher

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/process"
)

// A Launcher runs one DSpace's command line. Use it from one goroutine.
type Launcher struct {
	Bin     string // the path of bin/dspace
	Version dspace.Version
	EPerson string // an administrator's e-mail address

	// Fields are those whose values Items report, besides the key, the dates,
	// address and provenance that DSpace adds, and the fields of an Update.
	Fields []string
	// TempDir is where packages for DSpace are put together. If empty, it is
	// the system's temporary folder.
	TempDir string
	// Lock is a locked file that DSpace inherits, except on Windows. If this
	// process is killed, DSpace runs on, and may yet commit: holding the lock
	// until then keeps the next run from looking too early. It may be nil.
	Lock *os.File
	// Log gets each command and all that it printed. It may be nil.
	Log io.Writer

	handlePrefix string // the site's handle.canonical.prefix, once asked for
}

// A transcript is what a command printed.
type transcript struct{ stdout, stderr string }

// run runs a command in dir, without a shell. What it prints goes to files,
// not pipes, so that DSpace never depends on this process being alive.
func (l *Launcher) run(ctx context.Context, dir string, c command) (transcript, error) {
	cmd, err := process.Command(ctx, l.Bin, l.Lock, c.properties, c.args...)
	if err != nil {
		return transcript{}, err
	}
	cmd.Dir = dir
	cmd.Stdin = strings.NewReader("n\n") // DSpace 6 has no trial of a CSV but its question
	var files [2]*os.File
	for i := range files {
		if files[i], err = os.CreateTemp(dir, "output-"); err != nil {
			return transcript{}, err
		}
		defer files[i].Close()
	}
	cmd.Stdout, cmd.Stderr = files[0], files[1]
	runErr := cmd.Run()
	stdout, err1 := readText(files[0].Name())
	stderr, err2 := readText(files[1].Name())
	t := transcript{stdout, stderr}
	l.log(c, t)
	if runErr == nil {
		return t, errors.Join(err1, err2)
	}
	if ctx.Err() != nil {
		return t, fmt.Errorf("dspace %s: %w", c.args[0], context.Cause(ctx))
	}
	if _, exited := errors.AsType[*exec.ExitError](runErr); !exited {
		return t, fmt.Errorf("cannot run DSpace: %w", runErr)
	}
	return t, t.failure(c, runErr.Error())
}

func readText(name string) (string, error) {
	text, err := os.ReadFile(name)
	return unixLines(string(text)), err
}

func unixLines(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }

func (l *Launcher) log(c command, t transcript) {
	if l.Log == nil {
		return
	}
	fmt.Fprintf(l.Log, "$ %s\n%s%s", c.shell(l.Version, ShellWord(l.Bin), ShellWord), t.stdout, t.stderr)
}

// scratch makes a folder for one call's files; the caller removes it. Its path
// is absolute, and it is readable by DSpace if that runs as another user.
func (l *Launcher) scratch() (string, error) {
	dir, err := os.MkdirTemp(l.TempDir, "marc2dspace-")
	if err != nil {
		return "", err
	}
	if err := os.Chmod(dir, 0o755); err != nil {
		return "", err
	}
	return filepath.Abs(dir)
}

// runAlone runs a command that needs no files of ours.
func (l *Launcher) runAlone(ctx context.Context, c command) (transcript, error) {
	dir, err := l.scratch()
	if err != nil {
		return transcript{}, err
	}
	defer os.RemoveAll(dir)
	return l.run(ctx, dir, c)
}

// LoadRegistry registers the schemas and fields of a registry file. Those that
// DSpace already has are left as they are.
func (l *Launcher) LoadRegistry(ctx context.Context, file string) error {
	file, err := filepath.Abs(file)
	if err != nil {
		return err
	}
	c := registryCommand(file)
	t, err := l.runAlone(ctx, c)
	if err == nil && t.threw() {
		return t.failure(c, exitedWell)
	}
	return err
}
