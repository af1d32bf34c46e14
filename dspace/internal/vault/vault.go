// Package vault keeps files in a folder, for a way of reaching DSpace that can
// delete a file but not move it out of reach. The repository that it wraps seems
// to hold them still, in their kept bundles.
//
//	VAULT/<item>/CLOSED/thesis.pdf
//	VAULT/<item>/REPLACED/20260302T021540.123-thesis.pdf
package vault

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/repository"
)

// An Export writes copies of an item's files into a new folder under dir, and
// returns that folder.
type Export func(ctx context.Context, handle, dir string) (string, error)

// Wrap returns r with the files of the vault in dir. If export is nil, files only
// leave the vault. Otherwise each file that a change puts in a kept bundle is
// copied there first, and r is expected to delete it.
func Wrap(r repository.Repository, dir string, export Export) repository.Repository {
	if dir == "" {
		return r
	}
	return &vault{r, dir, export}
}

type vault struct {
	repository.Repository
	dir    string
	export Export
}

// idPrefix starts the ID of a file in the vault, which goes on with its path.
const idPrefix = "vault:"

func (v *vault) folder(handle, bundle string) string {
	return filepath.Join(v.dir, dspace.FolderName(strings.ReplaceAll(handle, "/", "_")), bundle)
}

func (v *vault) Read(ctx context.Context, handles, fields []string) ([]repository.Item, error) {
	items, err := v.Repository.Read(ctx, handles, fields)
	for i := range items {
		v.list(handles[i], &items[i])
	}
	return items, err
}

func (v *vault) list(handle string, item *repository.Item) {
	for _, bundle := range []string{repository.ClosedBundle, repository.ReplacedBundle} {
		folder := v.folder(handle, bundle)
		entries, _ := os.ReadDir(folder) // few items have one
		for _, entry := range entries {
			if info, err := entry.Info(); err == nil {
				item.Files = append(item.Files, repository.File{
					ID: idPrefix + filepath.Join(folder, entry.Name()), Name: entry.Name(), Bundle: bundle,
					Size: info.Size(), Readers: repository.Private(),
				})
			}
		}
	}
}

func (v *vault) Change(ctx context.Context, changes []repository.Change) ([]repository.Item, error) {
	items := make([]repository.Item, len(changes))
	var passed []repository.Change
	var indexes []int
	for i, change := range changes {
		if change, items[i].Err = v.prepare(ctx, change); items[i].Err == nil {
			passed, indexes = append(passed, change), append(indexes, i)
		} else if ctx.Err() != nil {
			return nil, items[i].Err
		}
	}
	changed, err := v.Repository.Change(ctx, passed)
	if err != nil {
		return nil, err
	}
	for n, i := range indexes {
		if items[i] = changed[n]; items[i].Err == nil {
			items[i].Err = v.release(changes[i])
		}
		v.list(changes[i].Handle, &items[i])
	}
	return items, nil
}

// prepare saves the files that enter the vault, and makes uploads of those that leave.
func (v *vault) prepare(ctx context.Context, c repository.Change) (repository.Change, error) {
	files := c.Files
	c.Files, c.Uploads = nil, slices.Clone(c.Uploads)
	var entering []repository.File
	for _, file := range files {
		path, inVault := strings.CutPrefix(file.ID, idPrefix)
		if inVault && !file.Kept() {
			c.Uploads = append(c.Uploads, repository.Upload{Path: path, Readers: file.Readers})
		} else if !inVault {
			c.Files = append(c.Files, file)
			if v.export != nil && file.Kept() && strings.HasPrefix(file.ID, dspace.OriginalBundle+"/") {
				entering = append(entering, file)
			}
		}
	}
	if len(entering) == 0 {
		return c, nil
	}
	return c, v.save(ctx, c.Handle, entering)
}

func (v *vault) save(ctx context.Context, handle string, files []repository.File) error {
	scratch := filepath.Join(v.dir, ".export")
	defer os.RemoveAll(scratch)
	if err := errors.Join(os.RemoveAll(scratch), os.MkdirAll(scratch, 0o777)); err != nil {
		return err
	}
	copies, err := v.export(ctx, handle, scratch)
	for i := 0; err == nil && i < len(files); i++ {
		if !filepath.IsLocal(files[i].Name) {
			return &fs.PathError{Op: "keep", Path: files[i].Name, Err: fs.ErrInvalid}
		}
		err = v.put(filepath.Join(copies, files[i].Name), handle, files[i])
	}
	return err
}

// put moves a file into the vault for good: DSpace's is about to be deleted.
func (v *vault) put(path, handle string, file repository.File) error {
	name := filepath.Base(file.Name)
	if file.Bundle == repository.ReplacedBundle {
		name = time.Now().UTC().Format("20060102T150405.000-") + name
	}
	folder := v.folder(handle, file.Bundle)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	copied, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if err := errors.Join(copied.Sync(), copied.Close()); err != nil {
		return err
	}
	return os.Rename(path, filepath.Join(folder, name))
}

// release finishes, within the vault, a change that DSpace has made.
func (v *vault) release(c repository.Change) (err error) {
	for _, file := range c.Files {
		switch path, inVault := strings.CutPrefix(file.ID, idPrefix); {
		case !inVault || filepath.Dir(path) == v.folder(c.Handle, file.Bundle):
		case file.Kept():
			err = errors.Join(err, v.put(path, c.Handle, file))
		default:
			err = errors.Join(err, os.Remove(path))
		}
	}
	return err
}
