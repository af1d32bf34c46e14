package process

import (
	"os"
	"os/exec"
	"strconv"
)

// supervise makes cancelling reach Java, which is a child of dspace.bat. A
// lock on Windows ends with the process that took it, so it is not passed on.
func supervise(cmd *exec.Cmd, _ *os.File) {
	cmd.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
	}
}
