package input

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"marc2dspace/marc"
)

func record(number string) string { return "=001  " + number + "\n\n" }

func gzipped(content string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, content)
	w.Close()
	return out.String()
}

// zipped and tarred take names and contents in turn.
func zipped(files ...string) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	for i := 0; i < len(files); i += 2 {
		f, _ := w.CreateHeader(&zip.FileHeader{Name: files[i]})
		_, _ = io.WriteString(f, files[i+1])
	}
	w.Close()
	return out.String()
}

func tarred(files ...string) string {
	var out strings.Builder
	w := tar.NewWriter(&out)
	for i := 0; i < len(files); i += 2 {
		_ = w.WriteHeader(&tar.Header{Name: files[i], Size: int64(len(files[i+1]))})
		_, _ = io.WriteString(w, files[i+1])
	}
	w.Close()
	return out.String()
}

// drain lists each record as FILE:001, then the skipped files, then the error.
func drain(s *Source) (string, error) {
	defer s.Close()
	var seen []string
	for {
		in, err := s.Next()
		if err != nil {
			for _, skipped := range s.Skipped() {
				seen = append(seen, "skipped "+skipped.File)
			}
			return filepath.ToSlash(strings.Join(seen, ", ")), err
		}
		number := "rejected"
		if record, err := in.Parse(); err == nil {
			number = record.Fields[0].Value
		}
		seen = append(seen, in.File+":"+number)
	}
}

func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestInputsAreReadInOrder(t *testing.T) {
	inFolder(t, map[string]string{
		"z":               record("1"),
		"in/b.zip":        zipped("y/2", gzipped(record("4")), "__MACOSX/._2", "\x00\x05", "y/", "", "x.zip", zipped("1", record("3")), "z.pdf", "%PDF-1"),
		"in/a/deep.gz":    gzipped(record("2")),
		"in/c.tgz":        gzipped(tarred("./t", record("5"))),
		"in/.hidden.mrk":  record("0"),
		"in/README":       "Lote de marzo",
		"in/list.xlsx":    zipped("xl/workbook.xml", "<workbook/>"),
		"in/quiet.xml":    "<collection/>",
		"in/settings.xml": "<settings/>",
	})
	s, err := Open([]string{"z", "in", "-"}, strings.NewReader(zipped("p", record("6"))), "")
	if err != nil {
		t.Fatal(err)
	}
	want := "z:1, in/a/deep.gz:2, in/b.zip/x.zip/1:3, in/b.zip/y/2:4, in/c.tgz/t:5, standard input/p:6, " +
		"skipped in/README, skipped in/b.zip/z.pdf, skipped in/list.xlsx, skipped in/settings.xml"
	if got, err := drain(s); got != want || !errors.Is(err, io.EOF) {
		t.Errorf("got  %s (%v)\nwant %s", got, err, want)
	}
}

func TestWhatMayHoldRecordsIsNeverSkipped(t *testing.T) {
	nested := record("2")
	for range maxDepth + 1 {
		nested = gzipped(nested)
	}
	for name, c := range map[string][2]string{
		"b.mrc":  {"", "not MARC: it is empty"},
		"b.xml":  {"<html>502</html>", "it is an HTML page"},
		"b.7z":   {"7z\xBC\xAF", "unpack it first"},
		"b.zip":  {zipped("c.MRC", "%PDF-1"), "b.zip/c.MRC: not MARC: it is a PDF"},
		"b.gz":   {nested, "nest more than"},
		"b.oai":  {`<OAI-PMH><error code="badVerb"/></OAI-PMH>`, "badVerb"},
		"b.data": {strings.Replace(zipped("c", record("2")), "=001  2", "=001  3", 1), "checksum"},
	} {
		t.Run(name, func(t *testing.T) {
			inFolder(t, map[string]string{"a.mrk": record("1"), name: c[0]})
			s, err := Open([]string{"."}, nil, "")
			if err != nil {
				t.Fatal(err)
			}
			if got, err := drain(s); got != "a.mrk:1" || !strings.HasPrefix(err.Error(), name) || !strings.Contains(err.Error(), c[1]) {
				t.Errorf("got %s, %v", got, err)
			}
		})
	}
}

func TestAnArchiveCutShortIsNeverACleanEnd(t *testing.T) {
	records := record("1") + record("2")
	for kind, archive := range map[string]string{
		"gzip": gzipped(records), "zip": zipped("a", records), "tar": tarred("a", records, "b", records), "tgz": gzipped(tarred("a", records)),
	} {
		for size := 1; size < len(archive); size++ {
			s, _ := FromBytes("upload", []byte(archive[:size]), "")
			if got, err := drain(s); errors.Is(err, io.EOF) || errors.Is(err, marc.ErrNoRecords) {
				t.Fatalf("%s, %d bytes of %d: %s, %v", kind, size, len(archive), got, err)
			}
		}
	}
}

func TestNoRecords(t *testing.T) {
	for content, quiet := range map[string]bool{
		"<collection/>": true, zipped("a.xml", "<collection/>", "README", "x"): true,
		zipped("README", "x"): false, "": false, zipped("xl/workbook.xml", ""): false,
	} {
		s, _ := FromBytes("upload", []byte(content), "")
		if _, err := drain(s); errors.Is(err, io.EOF) || errors.Is(err, marc.ErrNoRecords) != quiet {
			t.Errorf("%q: %v", content, err)
		}
	}
}

func TestAnArchiveThatSwellsIsRefused(t *testing.T) {
	swelling := gzipped("<collection>") + strings.Repeat(gzipped(strings.Repeat("x", 1<<20)), 200)
	s, _ := FromBytes("upload", []byte(swelling), "")
	if _, err := drain(s); !errors.Is(err, errTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestOpenChecksItsArguments(t *testing.T) {
	inFolder(t, map[string]string{"a": record("1")})
	for want, paths := range map[string][]string{"missing: ": {"a", "missing"}, "only once": {"-", "-"}, "no input": nil} {
		if _, err := Open(paths, &bytes.Buffer{}, ""); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: %v", paths, err)
		}
	}
	if _, err := Open([]string{"a"}, nil, "latin-99"); !strings.Contains(fmt.Sprint(err), "unknown encoding") {
		t.Errorf("got %v", err)
	}
}

func TestProgressCountsBytesOnDisk(t *testing.T) {
	files := map[string]string{"a.gz": gzipped(strings.Repeat(record("1"), 100)), "b.zip": zipped("c", record("2")), "c.pdf": "%PDF-" + strings.Repeat("x", 1<<20)}
	inFolder(t, files)
	s, _ := Open([]string{"."}, nil, "")
	size := int64(len(files["a.gz"]) + len(files["b.zip"]) + len(files["c.pdf"]))
	if done, total := s.Progress(); done != 0 || total != size {
		t.Errorf("at first %d of %d, want 0 of %d", done, total, size)
	}
	_, _ = drain(s)
	if done, _ := s.Progress(); done != size {
		t.Errorf("at last %d, want %d", done, size)
	}
	s, _ = Open([]string{"a.gz", "-"}, &bytes.Buffer{}, "")
	if _, total := s.Progress(); total != 0 {
		t.Errorf("a pipe has the total %d", total)
	}
}
