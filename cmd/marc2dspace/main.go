// Command marc2dspace turns a MARC catalogue of theses into DSpace items, and
// keeps them in step. Run it with --help for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/cmd/internal/nightly/night"
	"marc2dspace/cmd/internal/nightly/site"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
)

// The exit codes.
const (
	exitDone     = 0 // warnings allowed
	exitFailed   = 1
	exitUsage    = 2 // bad usage, settings or table
	exitRejected = 3 // done, but some records were rejected
)

// errRejected ends a command that did its work and has said what it rejected.
var errRejected = errors.New("some records were rejected")

// errSaid ends a command whose results say that all is not well.
var errSaid = errors.New("all is not well")

// A usageError is a command line that cannot be acted on.
type usageError string

func (e usageError) Error() string { return string(e) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	os.Exit(run(ctx, os.Args, os.Stdin, os.Stdout, os.Stderr))
}

func commands() []*cli.Command {
	return []*cli.Command{
		convertCommand(),
		previewCommand(),
		serveCommand(),
		initCommand(),
		checkCommand(),
		deltaCommand(),
		loadCommand(),
		verifyCommand(),
		collectionsCommand(),
		confirmCommand(),
		adoptCommand(),
		statusCommand(),
		syncCommand(),
		dumpCommand(),
		harvestCommand(),
		downloadCommand(),
		crosswalkCommand(),
		completionCommand(),
		manCommand(),
	}
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "marc2dspace",
		Usage:     "turn a MARC catalogue of theses into DSpace items, and keep them in step",
		UsageText: "marc2dspace COMMAND [INPUT...] [flags]",
		Description: `Examples:
   marc2dspace preview export.mrc           see what the first records become
   marc2dspace convert export.mrc -o out    write batches for DSpace; then read out/IMPORT.md
   marc2dspace init mine                    make a profile and settings to edit

Exit codes: 0 done, 1 failed, 2 bad usage, settings or table, 3 done with some records rejected.`,
		Version:                   version(),
		Commands:                  commands(),
		DisableSliceFlagSeparator: true,
		Action:                    noSuchCommand,
		OnUsageError:              badFlag,
		ExitErrHandler:            func(*cli.Context, error) {}, // run chooses the exit code
	}
	for _, command := range app.Commands {
		command.OnUsageError = badFlag
		command.HideHelpCommand = true // else an input called "help" or "h" would not be read
	}
	return app
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	app := newApp()
	app.Reader, app.Writer, app.ErrWriter = stdin, stdout, stderr
	lang := dc.English
	err := app.RunContext(context.WithValue(ctx, languageKey{}, &lang), flagsFirst(app, args))
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errRejected):
		return exitRejected
	case errors.Is(err, errSaid):
		return exitFailed
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "marc2dspace: interrupted")
		return exitFailed
	}
	if _, ok := errors.AsType[*problem.Error](err); ok {
		for _, fault := range problem.Of(err) {
			fmt.Fprintln(stderr, "marc2dspace:", printable(fault.In(lang)))
		}
		return exitUsage
	}
	fmt.Fprintln(stderr, "marc2dspace:", printable(err.Error()))
	_, misused := errors.AsType[usageError](err)
	for _, cause := range []error{output.ErrExists, loader.ErrNowhere, site.ErrOtherRepository, night.ErrOtherSource} {
		misused = misused || errors.Is(err, cause)
	}
	if misused {
		return exitUsage
	}
	return exitFailed
}

// languageKey holds, in a command's context, where to note the language that
// its settings choose for errors.
type languageKey struct{}
