package launchertest

import (
	"os"
	"time"
)

// A Fault is a mishap that strikes one command, once.
type Fault struct {
	Kind    Kind
	Command string // import, itemupdate…, or the bridge's add, change, read…; if empty, any
	Skip    int    // how many such commands run unharmed first
	// KillCaller makes the fault kill the process that ran the command, too. That
	// must not be the test itself.
	KillCaller bool
}

// A Kind says when a fault strikes, and how.
type Kind string

// The kinds of fault.
const (
	// NoDatabase exits with 1 before doing anything.
	NoDatabase Kind = "no-database"
	// KillMidway dies after the first item. An import leaves a mapfile that ends
	// within a line.
	KillMidway Kind = "kill-midway"
	// KillBeforeCommit dies with all the work done, and none of it kept.
	KillBeforeCommit Kind = "kill-before-commit"
	// KillAfterCommit dies with all the work kept.
	KillAfterCommit Kind = "kill-after-commit"
	// LoseCommit says that all went well, exits with 0, and keeps nothing.
	LoseCommit Kind = "lose-commit"
	// Orphan kills the caller, works on for a moment, and commits.
	Orphan Kind = "orphan"
)

// Kinds returns the kinds of fault that spare the caller unless told otherwise.
func Kinds() []Kind {
	return []Kind{NoDatabase, KillMidway, KillBeforeCommit, KillAfterCommit, LoseCommit}
}

// orphanLife is how long an orphan takes to commit.
const orphanLife = 200 * time.Millisecond

// take returns the fault if it strikes this command, and else counts down.
func (f *Fault) take(command string) Fault {
	if f.Kind == "" || f.Command != "" && f.Command != command {
		return Fault{}
	}
	if f.Skip > 0 {
		f.Skip--
		return Fault{}
	}
	struck := *f
	*f = Fault{}
	return struck
}

// reach marks a point at which a fault of this kind kills the command.
func (s *standIn) reach(kind Kind) {
	if s.fault.Kind != kind {
		return
	}
	s.killCaller()
	kill(os.Getpid())
	time.Sleep(time.Minute) // for the signal to arrive
}

func (s *standIn) killCaller() {
	if s.fault.KillCaller || s.fault.Kind == Orphan {
		kill(s.caller)
	}
}

func kill(pid int) {
	if process, err := os.FindProcess(pid); err == nil {
		_ = process.Kill() // it may be gone already
	}
}
