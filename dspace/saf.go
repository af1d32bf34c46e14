package dspace

import (
	"io"
	"io/fs"

	"marc2dspace/dspace/internal/saf"
)

// OriginalBundle is the bundle that holds an item's own files.
const OriginalBundle = saf.OriginalBundle

// A Folder is one item's SAF folder, in memory. Render fills it from an item,
// reusing its memory; Files yields the result, and Compress prepares it for a
// zip. The zero value is ready for use, and different Folders may be rendered on
// different goroutines.
type Folder = saf.Folder

// A DirWriter writes a batch as a folder of item folders. Add, which never
// overwrites, may be called from several goroutines at once.
type DirWriter = saf.DirWriter

// NewDirWriter makes the batch's folder and its parents, if need be.
func NewDirWriter(path string) (*DirWriter, error) { return saf.NewDirWriter(path) }

// A ZipWriter writes a batch as a zip of item/file entries, the layout that
// DSpace imports. It is for one goroutine.
type ZipWriter = saf.ZipWriter

// NewZipWriter starts a batch on w, which had better be buffered.
func NewZipWriter(w io.Writer) *ZipWriter { return saf.NewZipWriter(w) }

// FolderName returns the name of the folder that holds the item with this key.
// A key of capitals, digits, '-', '_' and '.' is its own name; any other gets a
// digest, so that two keys never share a folder.
func FolderName(key string) string { return saf.FolderName(key) }

// FileName returns the name that the file at path has in a package, and so in
// DSpace: its own if that is portable, and else a stem and a digest.
func FileName(path string) string { return saf.FileName(path) }

// An Item is what an item folder holds, as DSpace would read it: the Folder's
// name, any Handle, its Values and its Files.
type Item = saf.Item

// A File is a line of a contents file: a Name and a Bundle.
type File = saf.File

// ReadItem reads the item folder dir of fsys, which may be os.DirFS or a zip.
// It fails if the metadata cannot be read; Check finds the other faults.
func ReadItem(fsys fs.FS, dir string) (*Item, error) { return saf.ReadItem(fsys, dir) }

// A Checked is the verdict on an item folder, or on a batch as a whole: its
// Place, the Item as far as it could be read, and the Findings.
type Checked = saf.Checked

// Check reads every item under path, which is an item folder, a batch, a batch's
// zip, a folder of batches or a whole output folder, and calls visit for each, in
// order. An error from visit stops it.
//
// A finding of severity Error is something that this version of DSpace would
// refuse, or take and lose. A field counts as registered if it is stock, or in
// the registry.xml of the output folder that path is in; any other is reported
// once, where it first appears.
func Check(path string, v Version, visit func(Checked) error) error {
	return saf.Check(path, v, visit)
}
