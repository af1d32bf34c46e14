package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/dspace/launcher"
)

func collectionsCommand() *cli.Command {
	return &cli.Command{
		Name:      "collections",
		Usage:     "find or make the collections that an output names, to import it by hand",
		UsageText: "marc2dspace collections DIR --dspace BIN --eperson EMAIL --community HANDLE [flags]",
		Description: `Prints the shell variables that the commands in DIR/IMPORT.md use, each with its
collection's handle. load needs none of this.

Example:
   marc2dspace collections out --dspace /dspace/bin/dspace --eperson admin@example.org --community 123456789/1`,
		Flags:  append(dspaceFlags(), sharedFlags("config")...),
		Action: collections,
	}
}

func collections(c *cli.Context) error {
	dir, err := oneArgument(c, "the folder that convert or delta wrote")
	if err != nil {
		return err
	}
	s, err := readSettings(c)
	if err == nil {
		err = requireSync(c, "community", s.Sync.Community)
	}
	if err != nil {
		return err
	}
	site, err := newSite(c, s)
	if err != nil {
		return err
	}
	defer site.Close()
	named, err := loader.NamedCollections(dir)
	if err != nil {
		return err
	}
	for _, n := range named {
		collection, err := site.Find(c.Context, n.Name)
		if err != nil {
			return err
		}
		fmt.Fprintf(c.App.Writer, "%s=%s\n", n.Variable, launcher.ShellWord(collection.Handle))
	}
	return nil
}
