package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/profile"
)

func initCommand() *cli.Command {
	return &cli.Command{
		Name:      "init",
		Usage:     "make an editable profile and a commented site.yaml",
		UsageText: "marc2dspace init DIR [--profile NAME]",
		Description: `Copies a profile's tables into DIR, where they open in any spreadsheet. No file is
ever overwritten.

Examples:
   marc2dspace init mine
   marc2dspace init mine --profile iibi --lang es`,
		Flags:  sharedFlags("profile", "lang"),
		Action: initProfile,
	}
}

func initProfile(c *cli.Context) error {
	dir, err := oneArgument(c, "one folder to make")
	if err != nil {
		return err
	}
	s, err := readSettings(c)
	if err != nil {
		return err
	}
	p, err := s.LoadProfile()
	if err != nil {
		return err
	}
	files, err := p.Folder().Copy()
	if err != nil {
		return err
	}
	files[settings.FileName] = settings.Starter(p, s.TerminalLang())
	if err := writeNew(dir, files); err != nil {
		return err
	}
	config := filepath.Join(dir, settings.FileName)
	fmt.Fprintf(c.App.Writer, `Made a copy of the profile %s in %s.

Next:
  - Put your repository's name and licence in %s.
  - Edit %s in a spreadsheet, and save it as CSV.
  - marc2dspace check %s
  - marc2dspace preview INPUT --config %[3]s
`, p.Folder().Name, dir, config, filepath.Join(dir, profile.MappingFile), dir)
	return nil
}

// writeNew writes files into dir, unless any of them is there already.
func writeNew(dir string, files map[string][]byte) error {
	for name := range files {
		if _, err := os.Lstat(filepath.Join(dir, name)); !errors.Is(err, fs.ErrNotExist) {
			return usageError(fmt.Sprintf("%s already holds a profile or settings; choose another folder", dir))
		}
	}
	return writeFiles(dir, files)
}

func writeFiles(dir string, files map[string][]byte) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}
