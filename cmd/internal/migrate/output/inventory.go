package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/dspace"
)

// The inventory lists what a run wrote, one file or batch folder a line after
// a heading with the version. It is how Force tells our files from the user's.
const (
	inventoryName    = ".marc2dspace"
	inventoryHeading = "marc2dspace output %d\n"
)

// inventory lists the staged output in the order in which it is published.
func (s *stage) inventory() ([]string, error) {
	names := []string{inventoryName, manifestName}
	entries, err := os.ReadDir(s.path(""))
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() {
			if name != manifestName && name != summaryName {
				names = append(names, name)
			}
			continue
		}
		inner, err := os.ReadDir(s.path(name))
		if err != nil {
			return nil, err
		}
		for _, child := range inner {
			names = append(names, name+"/"+child.Name())
		}
	}
	return append(names, summaryName), nil
}

func writeInventory(w io.Writer, names []string) error {
	_, err := fmt.Fprintf(w, inventoryHeading+"%s\n", firstVersion, strings.Join(names, "\n"))
	return err
}

// readInventory returns the listed names that are still there.
func readInventory(dir string) ([]string, error) {
	data, err := os.ReadFile(filepath.Join(dir, inventoryName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var version int
	if _, err := fmt.Sscanf(string(data), inventoryHeading, &version); err != nil {
		return nil, fmt.Errorf("%s is damaged, so the earlier output cannot be told from other files; choose another folder",
			filepath.Join(dir, inventoryName))
	}
	if version > Version {
		return nil, newerError(dir, version)
	}
	var names []string
	seen := map[string]bool{".": true}
	for _, name := range strings.Split(string(data), "\n")[1:] {
		if !seen[name] && name == path.Clean(name) && filepath.IsLocal(name) && exists(filepath.Join(dir, name)) {
			names, seen[name] = append(names, name), true
		}
	}
	// Claimed files are listed after the summary, which must leave first.
	if i := slices.Index(names, summaryName); i >= 0 {
		names = append(slices.Delete(names, i, i+1), summaryName)
	}
	return names, nil
}

// Claim adds a file of a published folder to those that Force may remove.
// It is for a mapfile whose handles are now safe in a ledger.
func Claim(dir, name string) error {
	file, err := os.OpenFile(filepath.Join(dir, inventoryName), os.O_WRONLY|os.O_APPEND, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // a copy without the inventory: Force will remove nothing
	} else if err != nil {
		return err
	}
	_, err = fmt.Fprintln(file, name)
	return errors.Join(err, file.Close())
}

// replaceable returns what an earlier run wrote in dir, or the reason why dir
// cannot take a new output.
func replaceable(dir string, force bool) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !strings.HasPrefix(e.Name(), stagePrefix) }) {
		return nil, nil
	}
	if !force {
		return nil, fmt.Errorf("%s %w", dir, ErrExists)
	}
	ours, err := readInventory(dir)
	if err != nil {
		return nil, err
	}
	if err := checkMapfiles(dir, ours); err != nil {
		return nil, err
	}
	return ours, checkBatches(dir, ours)
}

// checkMapfiles refuses a folder with the mapfile of an import that no ledger
// knows of. Removing it would lose the handles, and keeping it would vouch
// for a new batch that was never imported.
func checkMapfiles(dir string, ours []string) error {
	entries, _ := os.ReadDir(filepath.Join(dir, string(Add))) // may not exist
	for _, entry := range entries {
		name := path.Join(string(Add), entry.Name())
		if strings.HasSuffix(name, ".map") && !slices.Contains(ours, name) {
			return fmt.Errorf("%s shows that a batch was imported, and may be the only record of its handles; "+
				"record it with confirm, move it away, or choose another folder", filepath.Join(dir, name))
		}
	}
	return nil
}

// checkBatches refuses a folder whose batches hold a file that the manifest
// does not account for. It can be neither removed nor left in a new batch.
func checkBatches(dir string, ours []string) error {
	folders := map[string]bool{}
	for _, name := range ours {
		if info, err := os.Lstat(filepath.Join(dir, name)); err == nil && info.IsDir() {
			folders[name] = true
		}
	}
	if len(folders) == 0 {
		return nil
	}
	manifest, err := OpenManifest(dir)
	if err != nil {
		return err
	}
	defer manifest.Close()
	items := map[string]int{}
	err = manifest.Each(func(row *Row, _ Span) error {
		if !folders[row.BatchPath()] {
			return nil
		}
		found, err := checkItem(filepath.Join(dir, row.BatchPath(), dspace.FolderName(row.Key)), row.Files)
		if found {
			items[row.BatchPath()]++
		}
		return err
	})
	if err != nil {
		return err
	}
	for batch := range folders {
		entries, err := os.ReadDir(filepath.Join(dir, batch))
		if err != nil {
			return err
		}
		if len(entries) > items[batch] {
			return strayError(filepath.Join(dir, batch) + " holds something that")
		}
	}
	return nil
}

func checkItem(folder string, files []fulltext.File) (found bool, err error) {
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	for _, entry := range entries {
		name := entry.Name()
		metadata, _ := path.Match("metadata_*.xml", name) // the pattern is well formed
		attached := slices.ContainsFunc(files, func(f fulltext.File) bool { return f.Name == name })
		if !metadata && !attached && name != "dublin_core.xml" && name != "contents" {
			return true, strayError(filepath.Join(folder, name) + " is a file that")
		}
	}
	return true, err
}

func strayError(subject string) error {
	return fmt.Errorf("%s marc2dspace did not write, so --force will not remove it; move it, or choose another folder", subject)
}
