package night

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/marc/oai"
)

// Harvest makes the night's input of what a server has changed since the
// checkpoint, or of all that it has if full is set or the server is a new one.
func (n *Night) Harvest(ctx context.Context, client *oai.Client, request oai.Request, full bool) (oai.Result, error) {
	n.next.Source = strings.TrimSpace(request.URL + " " + request.Set)
	if n.last.Source == n.next.Source && !full {
		request.From = oai.NextFrom(n.last.Time)
	}
	path := filepath.Join(n.Dir, "harvest.xml")
	result, err := client.Harvest(ctx, request, path)
	if err != nil {
		return result, err
	}
	n.next.Time = result.Checkpoint
	n.setInputs([]string{path}, full)
	return result, nil
}

// unfinished lists the endings of files that are still being written.
var unfinished = []string{".part", ".partial", ".filepart", ".tmp", ".crdownload"}

// Collect makes the night's input of the files in a drop folder that are new or
// have changed since the checkpoint, and returns how many they are. It leaves
// them where they are. If each is a whole catalogue, only the newest is read.
func (n *Night) Collect(folder string, full bool) (int, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return 0, err
	}
	n.next.Files = map[string]string{}
	var fresh []fs.FileInfo
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasPrefix(name, ".") || slices.Contains(unfinished, strings.ToLower(filepath.Ext(name))) {
			continue
		}
		info, err := os.Stat(filepath.Join(folder, name))
		if err != nil {
			return 0, err
		}
		// An export of a day without changes is often an empty file.
		if !info.Mode().IsRegular() || info.Size() == 0 {
			continue
		}
		n.next.Files[name] = fmt.Sprint(info.Size(), info.ModTime().UnixNano())
		if n.next.Files[name] != n.last.Files[name] {
			fresh = append(fresh, info)
		}
	}
	slices.SortFunc(fresh, func(a, b fs.FileInfo) int {
		return cmp.Or(a.ModTime().Compare(b.ModTime()), strings.Compare(a.Name(), b.Name()))
	})
	if full {
		fresh = fresh[max(0, len(fresh)-1):]
	}
	var paths []string
	for _, info := range fresh {
		paths = append(paths, filepath.Join(folder, info.Name()))
	}
	n.setInputs(paths, full)
	return len(paths), nil
}
