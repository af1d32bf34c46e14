package launcher

import (
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

// A Manual gives the commands that a Launcher runs as lines for a POSIX shell,
// for an operator who runs them by hand. The lines use the variables DSPACE,
// EPERSON and COLLECTION. Paths must be absolute.
type Manual struct{ Version dspace.Version }

const (
	epersonVariable    = `"$EPERSON"`
	collectionVariable = `"$COLLECTION"`
)

func (m Manual) line(c command) string {
	return c.shell(m.Version, `"$DSPACE"`, func(arg string) string {
		if arg == epersonVariable || arg == collectionVariable {
			return arg
		}
		return ShellWord(arg)
	})
}

// Registry loads a registry file.
func (m Manual) Registry(file string) string { return m.line(registryCommand(file)) }

// Import adds the items of a batch folder.
func (m Manual) Import(batch, mapfile string) string {
	return m.line(importCommand(epersonVariable, collectionVariable, batch, mapfile))
}

// TryImport is the trial of Import, which exits with 0 whatever it finds.
func (m Manual) TryImport(batch, mapfile string) string {
	trial := "--validate"
	if m.Version == dspace.V6 {
		trial = "--test"
	}
	return m.line(importCommand(epersonVariable, collectionVariable, batch, mapfile).with(trial))
}

// Update replaces the values of fields with those in a batch folder. Each of
// its items must hold its key and all of its values of those fields.
func (m Manual) Update(batch string, fields []string) string {
	return m.line(m.update(batch).with(replaceArgs(fields)...))
}

// AddFiles adds the files that the contents files of a batch folder list.
func (m Manual) AddFiles(batch string) string { return m.line(m.update(batch).with("-A")) }

func (m Manual) update(batch string) command {
	return updateCommand(m.Version, epersonVariable, batch, dc.KeyField)
}

// Actions applies a CSV file of the columns id, a UUID, and action, which is
// withdraw or reinstate.
func (m Manual) Actions(file string) string {
	return m.line(csvCommand(m.Version, epersonVariable, file, false))
}
