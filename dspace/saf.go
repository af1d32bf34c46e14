package dspace

import (
	"io"
	"io/fs"
	"iter"

	"marc2dspace/dspace/internal/registry"
	"marc2dspace/dspace/internal/saf"
	"marc2dspace/mapping/dc"
)

// OriginalBundle is the bundle that holds an item's own files.
const OriginalBundle = saf.OriginalBundle

// FolderName returns the name of the folder that holds the item with this key.
// A key of capitals, digits, '-', '_' and '.' is its own name; any other gets a
// digest, so that two keys never share a folder.
func FolderName(key string) string { return saf.FolderName(key) }

// FileName returns the name that the file at path has in a package, and so in
// DSpace: its own if that is portable, and else a stem and a digest.
func FileName(path string) string { return saf.FileName(path) }

// A Folder is one item's SAF folder, in memory. Render sets its Name. The zero
// value is ready for use, and rendering into a used Folder reuses its memory.
// Different Folders may be rendered on different goroutines.
type Folder saf.Folder

// Render makes the item's XML files, and a contents file that lists the attached
// files, which are paths and are not opened yet. It fails on a schema, or a pair of
// attached files, that cannot be given file names.
func (f *Folder) Render(item *dc.Item, attached ...string) error {
	return (*saf.Folder)(f).Render(item, attached...)
}

// Files yields the name and text of each file that Render made. The texts are good
// until the next Render.
func (f *Folder) Files() iter.Seq2[string, []byte] { return (*saf.Folder)(f).Files() }

// Compress does the costly part of ZipWriter.Add ahead of time, on any goroutine.
func (f *Folder) Compress() { (*saf.Folder)(f).Compress() }

// A DirWriter writes a batch as a folder of item folders.
type DirWriter saf.DirWriter

// NewDirWriter makes the batch's folder and its parents, if need be.
func NewDirWriter(path string) (*DirWriter, error) {
	w, err := saf.NewDirWriter(path)
	return (*DirWriter)(w), err
}

// Add writes one item folder, with its attached files hard-linked or copied. It may
// be called from several goroutines, and never overwrites: that is fs.ErrExist.
func (w *DirWriter) Add(f *Folder) error { return (*saf.DirWriter)(w).Add((*saf.Folder)(f)) }

// Close releases the batch's folder.
func (w *DirWriter) Close() error { return (*saf.DirWriter)(w).Close() }

// A ZipWriter writes a batch as a zip of item/file entries, the layout that
// DSpace imports. It is for one goroutine.
type ZipWriter saf.ZipWriter

// NewZipWriter starts a batch on w, which had better be buffered.
func NewZipWriter(w io.Writer) *ZipWriter { return (*ZipWriter)(saf.NewZipWriter(w)) }

// Add writes one item folder. A second of the same name is fs.ErrExist.
func (w *ZipWriter) Add(f *Folder) error { return (*saf.ZipWriter)(w).Add((*saf.Folder)(f)) }

// Close finishes the zip. It does not close the underlying writer.
func (w *ZipWriter) Close() error { return (*saf.ZipWriter)(w).Close() }

// An Item is what an item folder holds, as DSpace would read it.
type Item struct {
	Folder string     // the folder's name
	Handle string     // from the handle file, which exports have
	Values []dc.Value // dublin_core.xml first; texts as StoredText has them
	Files  []File
}

// A File is a line of a contents file.
type File struct{ Name, Bundle string }

func itemOf(read *saf.Item) *Item {
	if read == nil {
		return nil
	}
	item := &Item{Folder: read.Folder, Handle: read.Handle, Values: read.Values}
	for _, file := range read.Files {
		item.Files = append(item.Files, File(file))
	}
	return item
}

// ReadItem reads the item folder dir of fsys, which may be os.DirFS or a zip.
// It fails if the metadata cannot be read; Check finds the other faults.
func ReadItem(fsys fs.FS, dir string) (*Item, error) {
	item, err := saf.ReadItem(fsys, dir)
	return itemOf(item), err
}

// A Checked is the verdict on an item folder, or on a batch as a whole.
type Checked struct {
	Place    string // the folder or zip, from the path given, with slashes
	Item     *Item  // what could be read; nil for a batch
	Findings []dc.Finding
}

// Check reads every item under path, which is an item folder, a batch, a batch's
// zip, a folder of batches or a whole output folder, and calls visit for each, in
// order. An error from visit stops it.
//
// A finding of severity Error is something that this version of DSpace would
// refuse, or take and lose. A field counts as registered if it is stock, or in
// the registry.xml of the output folder that path is in; any other is reported
// once, where it first appears.
func Check(path string, v Version, visit func(Checked) error) error {
	return saf.Check(path, registry.Version(v), func(c saf.Checked) error { return visit(Checked{c.Place, itemOf(c.Item), c.Findings}) })
}
