package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"marc2dspace/mapping/problem"
)

// flagsFirst moves a command's flags in front of its other arguments, since
// urfave/cli stops reading flags at the first argument that is not one.
func flagsFirst(app *cli.App, args []string) []string {
	var command *cli.Command
	var flags, others []string
	for rest := args[1:]; len(rest) > 0; {
		arg := rest[0]
		rest = rest[1:]
		switch {
		case arg == "--":
			others, rest = append(others, rest...), nil
		case len(arg) > 1 && arg[0] == '-':
			flags = append(flags, arg)
			if takesValue(app, command, arg) {
				if len(rest) == 0 { // last, so that the parser says that its value is missing
					others = nil
					break
				}
				flags, rest = append(flags, rest[0]), rest[1:]
			}
		case command == nil:
			if command = app.Command(arg); command == nil {
				return args
			}
		default:
			others = append(others, arg)
		}
	}
	if command == nil {
		return args
	}
	ordered := append([]string{args[0], command.Name}, flags...)
	if len(others) == 0 || slices.ContainsFunc(flags, isRequestForHelp) {
		return ordered
	}
	return append(append(ordered, "--"), others...)
}

func isRequestForHelp(flag string) bool { return flag == "-h" || flag == "--help" }

// takesValue reports whether the next argument belongs to a flag. Before the
// command is known, any command's flag counts.
func takesValue(app *cli.App, command *cli.Command, arg string) bool {
	commands := app.Commands
	if command != nil {
		commands = []*cli.Command{command}
	}
	for _, c := range commands {
		for _, flag := range c.Flags {
			if documented, ok := flag.(cli.DocGenerationFlag); ok && slices.Contains(flag.Names(), strings.TrimLeft(arg, "-")) {
				return documented.TakesValue()
			}
		}
	}
	return false
}

// expandWildcards does for *.mrc what a Unix shell does and Windows's do not.
func expandWildcards(paths []string) []string {
	var expanded []string
	for _, path := range paths {
		matches, _ := filepath.Glob(path) // a malformed pattern is only a name
		if _, err := os.Stat(path); err == nil || len(matches) == 0 {
			matches = []string{path}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

func badFlag(c *cli.Context, err error, _ bool) error {
	message := err.Error()
	if name, ok := strings.CutPrefix(message, "flag provided but not defined: -"); ok {
		var names []string
		for _, flag := range c.Command.Flags {
			names = append(names, flag.Names()[0])
		}
		message = "there is no flag --" + name
		if near := problem.Nearest(name, names); near != "" {
			message += "; did you mean --" + near + "?"
		}
	}
	return usage(c, message)
}

func noSuchCommand(c *cli.Context) error {
	if !c.Args().Present() {
		_ = cli.ShowAppHelp(c) // the error below is the one to report
		return usageError("name a command")
	}
	message := fmt.Sprintf("there is no command %q", c.Args().First())
	if near := problem.Nearest(c.Args().First(), commandNames(c.App)); near != "" {
		message += "; did you mean " + near + "?"
	}
	return usage(c, message)
}

// usage returns a usage error that points to the command's help.
func usage(c *cli.Context, message string) error {
	return usageError(fmt.Sprintf("%s (see: %s --help)", message, c.Command.HelpName))
}

// require checks that flags were given. urfave/cli's own check prints the
// whole help, and its error cannot be told from a failure.
func require(c *cli.Context, flags ...string) error {
	for _, flag := range flags {
		if c.String(flag) == "" {
			return usage(c, "--"+flag+" is needed")
		}
	}
	return nil
}

// oneArgument returns a command's only argument.
func oneArgument(c *cli.Context, what string) (string, error) {
	if c.NArg() != 1 {
		return "", usage(c, "name "+what)
	}
	return c.Args().First(), nil
}
