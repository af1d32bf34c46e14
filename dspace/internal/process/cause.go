package process

import (
	"regexp"
	"strings"
)

// maxCause bounds a quoted cause: Spring's run to pages.
const maxCause = 600

var (
	exceptionLine = regexp.MustCompile(`(?m)^(?:Caused by: |Exception in thread "\w+" )?(?:[\w$]+\.)+([\w$]*(?:Exception|Error)(?:: .*)?)$`)
	complaintLine = regexp.MustCompile(`(?mi)^(?:error|exception|cannot|command not found)\b.*$`)
	noiseLine     = regexp.MustCompile(`^(\s|$|(NOTE: )?Picked up |WARNING: |SLF4J)`)
)

// Cause picks the line that best says what went wrong: the innermost exception,
// else a complaint, else the last thing said.
func Cause(stdout, stderr string) string {
	cause := "it printed nothing"
	for line := range strings.SplitSeq(stdout+"\n"+stderr, "\n") {
		if !noiseLine.MatchString(line) {
			cause = line
		}
	}
	if thrown := exceptionLine.FindAllStringSubmatch(stderr, -1); thrown != nil {
		cause = thrown[len(thrown)-1][1]
	} else if complaint := complaintLine.FindString(stderr + "\n" + stdout); complaint != "" {
		cause = complaint
	}
	if runes := []rune(cause); len(runes) > maxCause {
		return string(runes[:maxCause]) + "…"
	}
	return cause
}
