package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/crosswalk"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/problem"
)

var crosswalkNames = []string{"conacyt", "openaire"}

func crosswalkCommand() *cli.Command {
	return &cli.Command{
		Name:      "crosswalk",
		Usage:     "write the XSLT with which DSpace answers Repositorio Nacional or OpenAIRE",
		UsageText: "marc2dspace crosswalk " + strings.Join(crosswalkNames, "|") + " [-o DIR] [flags]",
		Description: `The stylesheet is made from the same tables as convert --format, for the profile that
the items were converted with. It goes to standard output; with -o, to DIR, along with
the additions to DSpace's xoai.xml and the steps that install both.

Examples:
   marc2dspace crosswalk conacyt --config site.yaml -o oai
   marc2dspace crosswalk openaire --profile iibi > openaire.xsl`,
		Flags:  sharedFlags("output", "force", "config", "profile", "dspace-version", "lang", "today"),
		Action: writeCrosswalk,
	}
}

func writeCrosswalk(c *cli.Context) error {
	name, err := oneArgument(c, "one format: "+strings.Join(crosswalkNames, " or "))
	if err != nil {
		return err
	}
	s, err := readSettings(c)
	if err != nil {
		return err
	}
	name = strings.ToLower(name)
	if !slices.Contains(crosswalkNames, name) {
		return problem.New("not-a-choice", name, strings.Join(crosswalkNames, ", ")).Suggest(name, crosswalkNames)
	}
	files, err := crosswalkFiles(s, name)
	if err != nil {
		return err
	}
	dir := c.String("output")
	if dir == "" {
		_, err := c.App.Writer.Write(files[name+".xsl"])
		return err
	}
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); !errors.Is(err, fs.ErrNotExist) && !c.Bool("force") {
			return usageError(filepath.Join(dir, name) + " already exists; choose another folder, or replace it with --force")
		}
	}
	if err := writeFiles(dir, files); err != nil {
		return err
	}
	fmt.Fprintf(c.App.Writer, "Wrote %s.\n\nNext:\n  - Follow the steps in %s.\n", strings.Join(names, ", "), printable(filepath.Join(dir, crosswalk.GuideFile)))
	return nil
}

func crosswalkFiles(s *settings.Settings, name string) (map[string][]byte, error) {
	p, err := s.LoadProfile()
	if err != nil {
		return nil, err
	}
	format, err := p.Format(name)
	if err != nil {
		return nil, err
	}
	return crosswalk.Files(format, p.Folder().Name, s.DSpace)
}
