package settings

import "path/filepath"

// Sync is the section that says how a repository is kept in step.
type Sync struct {
	Ledger string

	// The source is a server or a folder.
	OAI, Set, Prefix string
	Folder           string
	Full             bool

	DSpace, EPerson, Collection, Community string

	Keep int // runs; 0 if not set
}

// resolveProgram leaves a bare name to be found on the PATH.
func resolveProgram(dir, path string) string {
	if filepath.Base(path) == path {
		return path
	}
	if resolved, err := filepath.Abs(resolve(dir, path)); err == nil {
		return resolved
	}
	return path
}
