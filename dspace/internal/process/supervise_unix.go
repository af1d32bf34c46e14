//go:build unix

package process

import (
	"os"
	"os/exec"
	"syscall"
)

// supervise passes the lock on, and makes cancelling reach Java, which is a
// child of the script bin/dspace.
func supervise(cmd *exec.Cmd, lock *os.File) {
	if lock != nil {
		cmd.ExtraFiles = []*os.File{lock}
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
