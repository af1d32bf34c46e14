package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/dspace"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "check a profile, settings, any SAF folder, or what a repository already holds",
		UsageText: "marc2dspace check PATH [flags]",
		Description: `PATH is one of these:
   a profile's folder or name, or a site.yaml
   SAF packages: an item, a batch, a batch's zip or a whole output folder. They are checked
     against DSpace's rules and, with --profile, --config or --strict, against the profile's
   a CSV file from dspace metadata-export, which is checked against the profile's rules

A faulty profile exits with 2, packages that DSpace would refuse with 1, and items that
the profile would reject with 3: those without a title or, with --strict, any that break a rule.

Examples:
   marc2dspace check mine
   marc2dspace check out --dspace-version 6
   marc2dspace check out --profile unam-juridica
   marc2dspace check repository.csv --profile iibi --all`,
		Flags: append(mappingFlags(),
			&cli.BoolFlag{Name: "all", Usage: "list every finding, not just the first of each kind", DisableDefaultText: true}),
		Action: check,
	}
}

func check(c *cli.Context) error {
	path, err := oneArgument(c, "one profile, folder or export to check")
	if err != nil {
		return err
	}
	profileRef := c.String("profile")
	extension := strings.ToLower(filepath.Ext(path))
	isSettings := extension == ".yaml" || extension == ".yml"
	if isSettings {
		if err := c.Set("config", path); err != nil {
			return err
		}
	} else if isProfile(path) {
		profileRef = path
	}
	s, err := readSettingsFor(c, profileRef)
	if err != nil {
		return err
	}
	if isSettings || isProfile(path) {
		return checkProfile(c.App.Writer, s)
	}
	a := &audit{out: c.App.Writer, settings: s, listAll: c.Bool("all"), tallies: map[topic]*tally{}}
	isExport := extension == ".csv"
	if isExport || c.IsSet("profile") || c.IsSet("config") || c.IsSet("strict") {
		if a.profile, err = s.LoadProfile(); err != nil {
			return err
		}
	}
	if isExport {
		return a.checkExport(c.Context, path)
	}
	return a.checkPackages(c.Context, path)
}

func isProfile(path string) bool {
	if slices.Contains(profile.Names(), path) || strings.EqualFold(filepath.Base(path), profile.MappingFile) {
		return true
	}
	entries, _ := os.ReadDir(path) // not a folder, so not a profile
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return strings.EqualFold(e.Name(), profile.MappingFile) || strings.EqualFold(e.Name(), profile.AboutFile)
	})
}

func checkProfile(w io.Writer, s *settings.Settings) error {
	p, err := s.LoadProfile()
	if err != nil {
		return err
	}
	var faults problem.List
	for _, name := range profile.FormatNames() {
		_, err := p.Format(name)
		faults.Add(problem.Place{}, err)
	}
	if len(faults) > 0 {
		return faults
	}
	fmt.Fprintf(w, "The profile %s is sound: %d rows write %d fields.\n", p.Folder().Name, len(p.Rows()), len(p.Written()))
	if s.Path != "" {
		fmt.Fprintf(w, "The settings in %s are sound.\n", s.Path)
	}
	if lacking := s.DSpace.Lacks(p.Written()); len(lacking) > 0 {
		fmt.Fprintf(w, "\nStock DSpace %s lacks these fields; convert lists them in %s:\n", s.DSpace, dspace.RegistryFile)
		for _, field := range lacking {
			fmt.Fprintf(w, "  %s\n", field.Name)
		}
	}
	for _, finding := range p.MissingSettings() {
		fmt.Fprintf(w, "\n%s\n", finding.Message(s.TerminalLang()))
	}
	return nil
}
