// Package process starts bin/dspace, and tells from what it printed why it failed.
package process

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"marc2dspace/dspace"
)

// OptionsVariable returns the variable of the environment in which options reach
// a version's Java. Sites set JAVA_OPTS inside bin/dspace; from 10 on it also
// clears the one variable that Java 8 reads.
func OptionsVariable(v dspace.Version) string {
	if v >= dspace.V10 {
		return "JDK_JAVA_OPTIONS"
	}
	return "JAVA_TOOL_OPTIONS"
}

// Command prepares a call of bin/dspace, without a shell, with more options for
// Java. DSpace inherits lock, if that is not nil, and is killed when ctx ends.
func Command(ctx context.Context, bin string, lock *os.File, options []string, args ...string) (*exec.Cmd, error) {
	bin, err := exec.LookPath(bin)
	if err == nil {
		bin, err = filepath.Abs(bin)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot run DSpace: %w", err)
	}
	cmd := exec.CommandContext(ctx, bin, args...)
	cmd.Env = cmd.Environ()
	options = slices.Concat([]string{"-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8", "-Dsun.stdout.encoding=UTF-8"}, options)
	for _, name := range []string{OptionsVariable(dspace.V6), OptionsVariable(dspace.V10)} {
		cmd.Env = append(cmd.Env, name+"="+strings.TrimSpace(os.Getenv(name)+" "+strings.Join(options, " ")))
	}
	if runtime.GOOS == "linux" && os.Getenv("LC_ALL")+os.Getenv("LC_CTYPE")+os.Getenv("LANG") == "" {
		cmd.Env = append(cmd.Env, "LC_CTYPE=C.UTF-8") // under cron, Java could not open a path with an accent
	}
	supervise(cmd, lock)
	return cmd, nil
}
