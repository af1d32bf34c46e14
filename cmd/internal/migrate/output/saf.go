package output

import (
	"cmp"
	"context"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
)

type safFormat struct{}

func (safFormat) Name() string { return "saf" }

func (safFormat) Encode(dst []byte, e *Entry, _ dc.Language) ([]byte, error) {
	return dst, e.render(e.Item)
}

const (
	// safWriters is how many goroutines make folders. The time goes to the
	// file system, which can work on several folders at once.
	safWriters = 4
	// safParcel is how many folders a goroutine is handed at a time, so that
	// it is not woken for each.
	safParcel = 32
	// safParcelBytes ends a parcel early, so that huge items do not pile up in memory.
	safParcelBytes = 1 << 20
)

// A safWriter hands the rendered folders to its goroutines in parcels. It
// takes each entry's dspace.Folder and gives it a spent one in exchange.
type safWriter struct {
	dir     string
	filling *parcel
	full    chan *parcel
	spent   chan *parcel
	group   *errgroup.Group
	failed  context.Context
}

// A parcel is some folders, and the batch of each.
type parcel struct {
	batches [safParcel]string
	folders [safParcel]*dspace.Folder
	n, size int
}

func (safFormat) NewWriter(dir string) (BatchWriter, error) {
	const parcels = 2 * safWriters
	w := &safWriter{
		dir: filepath.Join(dir, string(Add)), filling: new(parcel),
		full: make(chan *parcel, parcels), spent: make(chan *parcel, parcels),
	}
	for range parcels - 1 {
		w.spent <- new(parcel)
	}
	w.group, w.failed = errgroup.WithContext(context.Background())
	for range safWriters {
		w.group.Go(func() error {
			for p := range w.full {
				if err := p.write(w.dir); err != nil {
					return err
				}
				if p.size >= safParcelBytes {
					clear(p.folders[:]) // not worth reusing
				}
				p.n, p.size = 0, 0
				w.spent <- p
			}
			return nil
		})
	}
	return w, nil
}

func (p *parcel) write(dir string) error {
	for from, to := 0, 1; from < p.n; to++ {
		if to == p.n || p.batches[to] != p.batches[from] {
			if err := writeFolders(filepath.Join(dir, p.batches[from]), p.folders[from:to]...); err != nil {
				return err
			}
			from = to
		}
	}
	return nil
}

func (w *safWriter) Add(batch string, e *Entry, _ []byte) error {
	if p := w.filling; p.n == safParcel || p.size >= safParcelBytes {
		w.full <- p
		w.filling = nil
		select {
		case w.filling = <-w.spent:
		case <-w.failed.Done():
		}
		if w.failed.Err() != nil {
			return context.Cause(w.failed)
		}
	}
	p := w.filling
	p.batches[p.n] = batch
	for _, text := range e.encoded.saf.Files() {
		p.size += len(text)
	}
	p.folders[p.n], e.encoded.saf = e.encoded.saf, p.folders[p.n]
	p.n++
	return nil
}

func (w *safWriter) Close() error {
	if w.filling != nil && w.filling.n > 0 {
		w.full <- w.filling
	}
	close(w.full)
	return w.group.Wait()
}

func writeFolders(batch string, folders ...*dspace.Folder) error {
	w, err := dspace.NewDirWriter(batch)
	if err != nil {
		return err
	}
	for _, folder := range folders {
		if err = w.Add(folder); err != nil {
			break
		}
	}
	return cmp.Or(err, w.Close())
}

type zipFormat struct{}

func (zipFormat) Name() string { return "saf-zip" }

func (zipFormat) Encode(dst []byte, e *Entry, _ dc.Language) ([]byte, error) {
	err := e.render(e.Item)
	if err == nil {
		e.encoded.saf.Compress()
	}
	return dst, err
}

func (zipFormat) NewWriter(dir string) (BatchWriter, error) {
	return &zipWriter{dir: filepath.Join(dir, string(Add)), open: map[string]openZip{}}, nil
}

// A zipWriter writes a zip for each batch. One is open for each collection.
type zipWriter struct {
	dir  string
	open map[string]openZip
}

type openZip struct {
	file *stream
	zip  *dspace.ZipWriter
}

func (w *zipWriter) Add(batch string, e *Entry, _ []byte) error {
	if _, isOpen := w.open[batch]; !isOpen {
		file, err := createStream(filepath.Join(w.dir, batch+".zip"))
		if err != nil {
			return err
		}
		w.open[batch] = openZip{file, dspace.NewZipWriter(file)}
	}
	return w.open[batch].zip.Add(e.encoded.saf)
}

func (w *zipWriter) finish(batch string) error {
	z := w.open[batch]
	delete(w.open, batch)
	return cmp.Or(z.zip.Close(), z.file.Close())
}

func (w *zipWriter) Close() (err error) {
	for batch := range w.open {
		err = cmp.Or(err, w.finish(batch))
	}
	return err
}
