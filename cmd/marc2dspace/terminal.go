package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"marc2dspace/cmd/internal/review/preview"
)

// terminalWidth returns the width of w, if it is a terminal.
func terminalWidth(w io.Writer) (width int, isTerminal bool) {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0, false
	}
	width, _, _ = term.GetSize(int(file.Fd())) // 0 if it is unknown
	return width, true
}

// showsColour reports whether w is a terminal on which colour is wanted and works.
func showsColour(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("NO_COLOR") == "" && enableColour(file)
}

// printable keeps catalogue text in a message from driving the terminal.
func printable(message string) string {
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		lines[i] = preview.Printable(line)
	}
	return strings.Join(lines, "\n")
}

// thousands writes 600000 as 600,000, as both Mexico and English do.
func thousands(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// printCount writes one line of a summary, unless its count is 0.
func printCount(w io.Writer, n int, label string) {
	if n > 0 {
		fmt.Fprintf(w, "%9s %s\n", thousands(n), label)
	}
}

// printWarning writes a line to standard error, in place of any progress shown there.
func printWarning(c *cli.Context, message string) {
	showStatus(c, "")
	fmt.Fprintln(c.App.ErrWriter, "marc2dspace:", printable(message))
}

// showStatus rewrites the terminal's last line. A run that waits on a server
// has no rate from which to draw a bar.
func showStatus(c *cli.Context, status string) {
	const width = 60
	if _, isTerminal := terminalWidth(c.App.ErrWriter); isTerminal {
		fmt.Fprintf(c.App.ErrWriter, "\r%-*s\r", width, status)
	}
}
