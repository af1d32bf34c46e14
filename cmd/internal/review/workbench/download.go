package workbench

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"time"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/review/report"
	"marc2dspace/mapping/dc"
)

// downloadProfile sends the folder that init would make, with the draft's edits.
func (w *Workbench) downloadProfile(rw http.ResponseWriter, r *http.Request) error {
	q, err := decode[question](rw, r)
	if err != nil {
		return err
	}
	t, err := w.try(q.Draft)
	if err != nil {
		return err
	}
	files := maps.Clone(t.disk.own().files)
	maps.Copy(files, t.sheets)
	if files[settings.FileName], err = w.starter(t); err != nil {
		return err
	}
	if err := t.addPeople(files); err != nil {
		return err
	}
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, err := z.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return err
		}
		if _, err := file.Write(files[name]); err != nil {
			return err
		}
	}
	if err := z.Close(); err != nil {
		return err
	}
	sendFile(rw, "profile.zip", archive.Bytes())
	return nil
}

// addPeople brings the site's list of people, if it keeps one, into a copy of the profile.
func (t *trial) addPeople(files map[string][]byte) (err error) {
	path := t.settings.People
	if path == "" {
		return nil
	}
	name := filepath.Base(path)
	if t.disk.own().Path(name) != filepath.Clean(path) || files[name] == nil {
		if files[name], err = os.ReadFile(path); err != nil {
			return err
		}
	}
	site, err := settings.Edit(settings.FileName, files[settings.FileName], "people", []string{name})
	if err == nil && t.settings.PublishCURP {
		site, err = settings.Edit(settings.FileName, site, "publish_curp", []string{"yes"})
	}
	files[settings.FileName] = site
	return err
}

// downloadSAF sends the output folder that convert would write for the sample.
func (w *Workbench) downloadSAF(rw http.ResponseWriter, r *http.Request) error {
	return w.withOutput(rw, r, output.SAF, func(folder fs.FS) error {
		attach(rw, "saf.zip")
		z := zip.NewWriter(rw)
		if cmp.Or(z.AddFS(folder), z.Close()) != nil {
			panic(http.ErrAbortHandler) // so that the browser keeps no partial file
		}
		return nil
	})
}

// downloadReport sends the report of that same output.
func (w *Workbench) downloadReport(rw http.ResponseWriter, r *http.Request) error {
	return w.withOutput(rw, r, output.SAFZip, func(folder fs.FS) error { // the quickest to write and to remove
		page, err := fs.ReadFile(folder, report.FileName)
		if err == nil {
			sendFile(rw, report.FileName, page)
		}
		return err
	})
}

// attach marks a reply as a file to keep, never a page to show.
func attach(rw http.ResponseWriter, name string) {
	rw.Header().Set("Content-Type", "application/octet-stream")
	rw.Header().Set("Content-Disposition", "attachment; filename="+name)
}

func sendFile(rw http.ResponseWriter, name string, data []byte) {
	attach(rw, name)
	_, _ = rw.Write(data) // it fails only if the page has stopped listening
}

// withOutput converts the request's sample into a temporary folder, for send to read.
func (w *Workbench) withOutput(rw http.ResponseWriter, r *http.Request, format output.Format, send func(fs.FS) error) error {
	q, err := decode[struct {
		question
		Lang dc.Language `json:"lang"` // the page's, for the findings and the report
	}](rw, r)
	if err != nil {
		return err
	}
	t, s, err := w.consider(q.question)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "marc2dspace-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	dir := filepath.Join(scratch, "saf")
	folder, err := output.Create(output.Options{
		Dir: dir, ShownDir: "/path/to/saf", Format: format, BatchSize: t.settings.BatchSize, DSpace: t.settings.DSpace,
		Lang: cmp.Or(q.Lang, t.settings.Lang()), Profile: t.profile.Folder().Name, Fields: t.profile.Written(),
	})
	if err != nil {
		return err
	}
	defer folder.Discard()
	page := report.Start(folder, t.profile)
	defer page.Close()
	if _, err := pipeline.Convert(r.Context(), pipeline.Records(s.records), pipeline.Job{Profile: t.profile}, folder, page); err != nil {
		return err
	}
	if err := folder.Publish(); err != nil {
		return err
	}
	return send(os.DirFS(dir))
}
