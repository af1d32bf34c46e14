package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "write a script that completes commands and flags in a shell",
		UsageText: "marc2dspace completion bash|zsh|fish",
		Description: `The Debian package installs these by itself.

Examples:
   source <(marc2dspace completion bash)
   marc2dspace completion fish | source`,
		Action: completion,
	}
}

// completion writes scripts that hold every word. urfave/cli's own run the
// program at each Tab, and after a "--" would run the command itself.
func completion(c *cli.Context) error {
	switch c.Args().First() {
	case "bash":
		writeBashCompletion(c.App.Writer, c.App)
	case "zsh":
		writeZshCompletion(c.App.Writer, c.App)
	case "fish":
		writeFishCompletion(c.App.Writer, c.App)
	default:
		return usage(c, "name a shell: bash, zsh or fish")
	}
	return nil
}

func commandNames(app *cli.App) []string {
	var names []string
	for _, command := range app.VisibleCommands() {
		names = append(names, command.Name)
	}
	return names
}

func flagWords(command *cli.Command) string {
	words := []string{"--help"}
	for _, flag := range command.VisibleFlags() {
		if name := flag.Names()[0]; name != "help" {
			words = append(words, "--"+name)
		}
	}
	return strings.Join(words, " ")
}

func writeBashCompletion(w io.Writer, app *cli.App) {
	fmt.Fprintf(w, "_marc2dspace() {\n  local word=${COMP_WORDS[COMP_CWORD]} words=\n  if ((COMP_CWORD == 1)); then\n    words='%s --help --version'\n", strings.Join(commandNames(app), " "))
	fmt.Fprint(w, "  elif [[ $word == -* ]]; then\n    case ${COMP_WORDS[1]} in\n")
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(w, "      %s) words='%s' ;;\n", command.Name, flagWords(command))
	}
	fmt.Fprint(w, "    esac\n  fi\n  COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n}\ncomplete -o default -F _marc2dspace marc2dspace\n")
}

func writeZshCompletion(w io.Writer, app *cli.App) {
	fmt.Fprintf(w, "#compdef marc2dspace\nif ((CURRENT == 2)); then\n  compadd -- %s --help --version\n", strings.Join(commandNames(app), " "))
	fmt.Fprint(w, "elif [[ $PREFIX == -* ]]; then\n  case $words[2] in\n")
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(w, "    %s) compadd -- %s ;;\n", command.Name, flagWords(command))
	}
	fmt.Fprint(w, "  esac\nelse\n  _files\nfi\n")
}

func writeFishCompletion(w io.Writer, app *cli.App) {
	fmt.Fprintf(w, "complete -c marc2dspace -n __fish_use_subcommand -f -a '%s'\n", strings.Join(commandNames(app), " "))
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(w, "complete -c marc2dspace -n '__fish_seen_subcommand_from %s' %s\n", command.Name, strings.ReplaceAll(flagWords(command), "--", "-l "))
	}
}
