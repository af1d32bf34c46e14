package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
)

// sharedFlags returns, by name, the flags that several commands have. Each
// that has a setting of the same name overrides it.
func sharedFlags(names ...string) []cli.Flag {
	all := map[string]cli.Flag{
		"config":         &cli.StringFlag{Name: "config", Usage: "read the settings from `FILE`", DefaultText: "site.yaml in the profile's folder", TakesFile: true},
		"profile":        &cli.StringFlag{Name: "profile", Usage: "map with the profile `NAME|DIR`: " + strings.Join(profile.Names(), ", ") + ", or a folder", DefaultText: profile.Default, TakesFile: true},
		"where":          &cli.StringFlag{Name: "where", Usage: "take only the records that meet `CONDITION`"},
		"strict":         &cli.BoolFlag{Name: "strict", Usage: "reject a record that breaks its profile's rules, instead of warning", DisableDefaultText: true},
		"dspace-version": &cli.StringFlag{Name: "dspace-version", Usage: "write for DSpace `6|7|8|9|10`", DefaultText: "7"},
		"encoding":       &cli.StringFlag{Name: "encoding", Usage: "read the input as `NAME`: utf-8, marc-8, latin-1 or windows-1252", DefaultText: "decided for each record"},
		"lang":           &cli.StringFlag{Name: "lang", Usage: "write findings and messages in `es|en`", DefaultText: "es in files, en in the terminal"},
		"today":          &cli.StringFlag{Name: "today", Usage: "act as if it were `DATE`, for embargoes and repeatable runs"},
		"files":          &cli.StringFlag{Name: "files", Usage: "attach the PDFs in `DIR` to the theses that are open", TakesFile: true},
		"batch-size":     &cli.StringFlag{Name: "batch-size", Usage: "put `N` items in a batch", DefaultText: "1000"},
		"output":         &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to the folder `DIR`", TakesFile: true},
		"force":          &cli.BoolFlag{Name: "force", Usage: "replace the output of an earlier run", DisableDefaultText: true},
	}
	flags := make([]cli.Flag, len(names))
	for i, name := range names {
		flags[i] = all[name]
	}
	return flags
}

// mappingFlags are the flags of every command that maps records.
func mappingFlags() []cli.Flag {
	return sharedFlags("config", "profile", "where", "strict", "dspace-version", "encoding", "lang", "today")
}

// readSettings returns the settings file's settings with the flags laid over them.
func readSettings(c *cli.Context) (*settings.Settings, error) {
	return readSettingsFor(c, c.String("profile"))
}

// readSettingsFor is readSettings for a profile that no flag names.
func readSettingsFor(c *cli.Context, profileRef string) (*settings.Settings, error) {
	s, faults := settings.Defaults(), problem.List{}
	if path := settingsPath(c.String("config"), profileRef); path != "" {
		if read, err := settings.Read(path); err != nil {
			faults.Add(problem.Place{}, err)
		} else {
			s = read
		}
	}
	faults.Add(problem.Place{}, applyFlags(c, s))
	if profileRef != "" {
		s.Profile = profileRef
	}
	if lang, ok := c.Context.Value(languageKey{}).(*dc.Language); ok {
		*lang = s.TerminalLang()
	}
	return s, faults.Err()
}

// applyFlags lays the command's flags over the settings.
func applyFlags(c *cli.Context, s *settings.Settings) error {
	var faults problem.List
	for _, flag := range c.Command.Flags {
		if name := flag.Names()[0]; c.IsSet(name) {
			faults.Add(problem.Place{}, s.SetFlag(name, c.String(name)))
		}
	}
	return faults.Err()
}

// settingsPath returns the file that --config names or, failing that, the
// one that init left in the profile's folder.
func settingsPath(config, profileRef string) string {
	if config != "" || profileRef == "" {
		return config
	}
	folder, err := profile.Open(profileRef)
	if err != nil || folder.BuiltIn {
		return ""
	}
	path := filepath.Join(folder.Name, settings.FileName)
	if _, err := os.Stat(path); err != nil {
		return ""
	}
	return path
}

// newJob loads the profile and lists the full texts.
func newJob(s *settings.Settings) (job pipeline.Job, err error) {
	if job.Profile, err = s.LoadProfile(); err == nil && s.Files != "" {
		job.Files, err = fulltext.Open(s.Files)
	}
	return job, err
}

// openInputs opens the command's arguments.
func openInputs(c *cli.Context, s *settings.Settings) (*input.Source, error) {
	if !c.Args().Present() {
		return nil, usage(c, "name an input: a file, a folder, or - for standard input")
	}
	return input.Open(expandWildcards(c.Args().Slice()), c.App.Reader, s.Encoding)
}
