package saf

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"
)

// zipEpoch is 1 January 1980 as an MS-DOS date. Every entry has it, so that
// the same items give the same bytes.
const zipEpoch = 1<<5 | 1

// minDeflated is the size under which a file is stored: it would save a few
// dozen bytes, and take a third as long as a whole item.
const minDeflated = 512

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // the level is valid
	return w
}}

// Compress does the costly part of ZipWriter.Add ahead of time, so that it can
// run on the goroutine that rendered the folder. The zip is the same with or
// without it.
func (f *Folder) Compress() {
	if len(f.deflated) > 0 {
		return
	}
	deflater := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(deflater)
	out := bytes.NewBuffer(f.deflated)
	for i := range f.parts {
		p := &f.parts[i]
		text := f.text[p.from:p.to]
		p.crc, p.deflatedFrom = crc32.ChecksumIEEE(text), out.Len()
		if len(text) >= minDeflated {
			deflater.Reset(out)
			_, _ = deflater.Write(text) // a bytes.Buffer does not fail
			_ = deflater.Close()
		}
		p.deflatedTo = out.Len()
	}
	f.deflated = out.Bytes()
}

// A ZipWriter writes a batch as a zip of item/file entries, the layout that
// DSpace imports. It is for one goroutine.
type ZipWriter struct {
	zip   *zip.Writer
	added map[string]bool
}

// NewZipWriter starts a batch on w, which had better be buffered.
func NewZipWriter(w io.Writer) *ZipWriter {
	return &ZipWriter{zip.NewWriter(w), map[string]bool{}}
}

// Add writes one item folder. If the zip has one of that name already, the
// error is fs.ErrExist.
func (w *ZipWriter) Add(f *Folder) error {
	if w.added[f.Name] {
		return fmt.Errorf("item folder %s: %w", f.Name, fs.ErrExist)
	}
	w.added[f.Name] = true
	f.Compress()
	for _, p := range f.parts {
		data := f.text[p.from:p.to]
		header := zipHeader(f.Name+"/"+p.name, p.crc, int64(p.to-p.from))
		if p.deflatedTo > p.deflatedFrom {
			data = f.deflated[p.deflatedFrom:p.deflatedTo]
			header.Method, header.CompressedSize64 = zip.Deflate, uint64(len(data))
		}
		entry, err := w.zip.CreateRaw(header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(data); err != nil {
			return err
		}
	}
	for _, a := range f.attached {
		if err := w.store(f.Name+"/"+a.name, a.path); err != nil {
			return err
		}
	}
	return nil
}

// store adds a file uncompressed, as PDFs gain little. It reads the file twice
// because Java's stream reader wants a stored entry's checksum before its data.
func (w *ZipWriter) store(name, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	crc := crc32.NewIEEE()
	size, err := io.Copy(crc, file)
	if err != nil {
		return err
	}
	entry, err := w.zip.CreateRaw(zipHeader(name, crc.Sum32(), size))
	if err != nil {
		return err
	}
	_, err = io.CopyN(entry, io.NewSectionReader(file, 0, size), size)
	return err
}

// Close finishes the zip. It does not close the underlying writer.
func (w *ZipWriter) Close() error { return w.zip.Close() }

func zipHeader(name string, crc uint32, size int64) *zip.FileHeader {
	const version = 20 // 2.0, which brought deflate and folders
	return &zip.FileHeader{
		Name: name, Method: zip.Store, CreatorVersion: version, ReaderVersion: version,
		ModifiedDate: zipEpoch, //nolint:staticcheck // CreateRaw ignores Modified
		CRC32:        crc, CompressedSize64: uint64(size), UncompressedSize64: uint64(size),
	}
}
