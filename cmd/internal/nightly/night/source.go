package night

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/dspace/ledger"
	"marc2dspace/marc/oai"
)

// Harvest makes the night's input of what a server has changed since the
// checkpoint, or of all that it has if full is set or the server is a new one. It
// also takes all if the mapping has changed and the ledger lacks records to map again.
func (n *Night) Harvest(ctx context.Context, client *oai.Client, request oai.Request, full bool) (oai.Result, error) {
	n.next.Source = strings.TrimSpace(request.URL + " " + request.Set)
	if err := n.checkSource(); err != nil {
		return oai.Result{}, err
	}
	lacking := false
	if n.last.Run != "" && n.last.Mapping != n.next.Mapping {
		if err := n.ledger.Each(func(item *ledger.Item) {
			lacking = lacking || item.State == ledger.Live && item.Digest != "" && item.RecordDigest == ""
		}); err != nil {
			return oai.Result{}, err
		}
	}
	if n.last.Source == n.next.Source && !full && !lacking {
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

// ErrOtherSource is wrapped by the error of a source that is not the ledger's.
var ErrOtherSource = errors.New("follows another source")

// checkSource keeps two settings files from sharing a checkpoint.
func (n *Night) checkSource() error {
	last, next := cmp.Or(n.last.Source, n.last.Folder), cmp.Or(n.next.Source, n.next.Folder)
	// A checkpoint of the first release does not name its folder.
	unnamed := last == "" && (n.last.Run == "" || n.next.Source == "")
	if last == next || unnamed || n.NewSource {
		return nil
	}
	return fmt.Errorf("the ledger %s %w, %s, and not %s. Give each source a ledger of its own; if this one has only moved, run once with --new-source",
		n.ledger.Path(), ErrOtherSource, cmp.Or(last, "a folder"), next)
}

// companion matches the names of checksums, signatures, logs and markers, which
// travel with an export.
var companion = regexp.MustCompile(`(?i)(\.(md5|sha\d*|crc|sfv|cksum|asc|sig)(sums?)?(\.txt)?|\.(log|ok|done|ready|lock)|^((md5|sha\d*|check)sums?|readme|l[eé][ea]me)(\.\w+)?)$`)

// unfinished lists the endings of files that are still being written.
var unfinished = []string{".part", ".partial", ".filepart", ".tmp", ".crdownload"}

// Collect makes the night's input of the files in a drop folder that are new or
// have changed since the checkpoint, and returns how many they are and the
// companions that it passed over. It leaves them where they are.
// If each is a whole catalogue, only the newest is read. A file that isExport
// refuses is left for the next run.
func (n *Night) Collect(folder string, full bool, isExport func(path string) bool) (count int, passed []string, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return 0, nil, err
	}
	n.next.Files, n.next.Folder = map[string]string{}, n.fromLedger(folder)
	if err := n.checkSource(); err != nil {
		return 0, nil, err
	}
	var fresh []fs.FileInfo
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasPrefix(name, ".") || slices.Contains(unfinished, strings.ToLower(filepath.Ext(name))) {
			continue
		}
		info, err := os.Stat(filepath.Join(folder, name))
		if err != nil {
			return 0, nil, err
		}
		// An export of a day without changes is often an empty file.
		if !info.Mode().IsRegular() || info.Size() == 0 {
			continue
		}
		n.next.Files[name] = fmt.Sprint(info.Size(), info.ModTime().UnixNano())
		switch {
		case n.next.Files[name] == n.last.Files[name]:
		case companion.MatchString(name):
			passed = append(passed, name)
		case isExport(filepath.Join(folder, name)):
			fresh = append(fresh, info)
		default:
			delete(n.next.Files, name)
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
	return len(paths), passed, nil
}

// fromLedger returns one name for a folder, by whatever path it is reached.
func (n *Night) fromLedger(folder string) string {
	resolve := func(path string) string {
		path, _ = filepath.Abs(path) // it has just been read
		resolved, _ := filepath.EvalSymlinks(path)
		return cmp.Or(resolved, path)
	}
	// The folder's own name stays: it may be a link to each month's.
	folder, _ = filepath.Abs(folder)
	folder = filepath.Join(resolve(filepath.Dir(folder)), filepath.Base(folder))
	relative, _ := filepath.Rel(resolve(filepath.Dir(n.ledger.Path())), folder) // empty from another drive
	return filepath.ToSlash(cmp.Or(relative, folder))
}
