package launcher

import (
	"errors"
	"fmt"
	"regexp"

	"marc2dspace/dspace/internal/process"
	"marc2dspace/dspace/repository"
)

// What an Item's Err may wrap.
var (
	ErrNotFound  = repository.ErrNotFound
	errAmbiguous = errors.New("several items have this key")
	ErrOtherItem = errors.New("the handle belongs to an item without this key")
)

// An Error is a command of DSpace's that failed.
type Error struct {
	Command string // such as import
	Status  string // such as "exit status 1" or "signal: killed"
	Cause   string // in DSpace's own words
	// Folder is the item folder that an import failed in, if DSpace told.
	Folder string
}

func (e *Error) Error() string {
	where := ""
	if e.Folder != "" {
		where = " at item " + e.Folder
	}
	return fmt.Sprintf("dspace %s failed%s (%s): %s", e.Command, where, e.Status, e.Cause)
}

// exitedWell is the Status of a failure that DSpace did not own up to.
const exitedWell = "exit status 0"

var stackLine = regexp.MustCompile(`(?m)^\tat org\.dspace\.`)

// threw reports whether the command printed a stack trace.
func (t transcript) threw() bool { return stackLine.MatchString(t.stderr) }

func (t transcript) failure(c command, status string) *Error {
	return &Error{Command: c.args[0], Status: status, Cause: t.cause()}
}

func (t transcript) cause() string { return process.Cause(t.stdout, t.stderr) }
