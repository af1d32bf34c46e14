package saf

import (
	"archive/zip"
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"marc2dspace/dspace/internal/registry"
	"marc2dspace/dspace/internal/xmltext"
	"marc2dspace/mapping/dc"
)

// A tree is the text of each file, by its path.
type tree map[string]string

func (files tree) write(t *testing.T) string {
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		must(t, os.WriteFile(path, []byte(text), 0o666))
	}
	return dir
}

func (files tree) zip(t *testing.T) string {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entry, err := w.Create(name)
		must(t, err)
		_, err = entry.Write([]byte(files[name]))
		must(t, err)
	}
	must(t, w.Close())
	return archive.String()
}

// checkAll returns the code and place of each finding, without the saf- or path.
func checkAll(t *testing.T, path string, v registry.Version) string {
	t.Helper()
	var found []string
	must(t, Check(path, v, func(c Checked) error {
		for _, f := range c.Findings {
			place := strings.TrimPrefix(strings.TrimPrefix(f.Place, filepath.ToSlash(path)), "/")
			found = append(found, strings.TrimSpace(strings.TrimPrefix(f.Kind.Code, "saf-")+" "+place))
		}
		return nil
	}))
	return strings.Join(found, "; ")
}

func dublinCore(values string) string { return "<dublin_core>\n" + values + "\n</dublin_core>\n" }

var soundXML = dublinCore(`<dcvalue element="title">Agua</dcvalue>`)

var metadataCases = []struct {
	version   registry.Version
	xml, want string
}{
	{registry.V7, byteOrderMark + xmltext.Declaration + soundXML, ""},
	{registry.V7, `<?xml version="1.0" encoding="ISO-8859-1"?>` + dublinCore("<dcvalue element='title'>A\xf1o</dcvalue>"), ""},
	{registry.V7, "\xff\xfe" + strings.Join(strings.Split(`<?xml version="1.0" encoding="UTF-16"?>`+soundXML, ""), "\x00") + "\x00", ""},
	{registry.V7, dublinCore("<dcvalue element='title'>A\xf1o</dcvalue>"), "xml dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title'>a & b</dcvalue>"), "xml dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title'>\x1b</dcvalue>"), "xml dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title' element='type'>a</dcvalue>"), "xml dublin_core.xml:2"},
	{registry.V7, "", "xml dublin_core.xml:1"},
	{registry.V7, "\n" + xmltext.Declaration + soundXML, "xml dublin_core.xml:2"},
	{registry.V7, soundXML + soundXML, "xml dublin_core.xml:4"},
	{registry.V7, `<dublin_core xmlns="urn:x"/>`, "xml dublin_core.xml:1"},
	{registry.V7, "<!DOCTYPE dublin_core>" + soundXML, "doctype dublin_core.xml:1"},
	{registry.V6, "<!DOCTYPE dublin_core>" + soundXML, ""},
	{registry.V7, dublinCore("<title>a</title>"), "element-ignored dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title'><![CDATA[a]]></dcvalue>"), "value-cut dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title'>H<sub>2</sub>O</dcvalue>"), "value-cut dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title'>a<!-- b --></dcvalue>"), ""},
	{registry.V7, dublinCore("<dcvalue element='title'> </dcvalue>"), "value-empty dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title'>\u0098El\u009c río</dcvalue>"), "control-character dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title '>a</dcvalue>"), "field-name dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='date.issued'>2020</dcvalue>"), "field-name dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title' language='*'>a</dcvalue>"), "language dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='title' authority='x'>a</dcvalue>"), "attribute-ignored dublin_core.xml:2"},
	{registry.V7, dublinCore("<dcvalue element='Title'>a</dcvalue>"), "field-unregistered"},
	{registry.V7, dublinCore("<dcvalue element='identifier' qualifier='doi'>a</dcvalue>"), ""},
	{registry.V6, dublinCore("<dcvalue element='identifier' qualifier='doi'>a</dcvalue>"), "field-unregistered"},
	{registry.V7, dublinCore("<dcvalue element='date' qualifier='issued'>2020-13</dcvalue>"), "date"},
	{registry.V7, dublinCore("<dcvalue element='identifier' qualifier='uri'>http://example.org/handle/1/2</dcvalue>"), "uri-dropped"},
}

func TestCheckMetadata(t *testing.T) {
	for _, c := range metadataCases {
		if got := checkAll(t, tree{dublinCoreFile: c.xml}.write(t), c.version); got != c.want {
			t.Errorf("DSpace %v, %q: got %q, want %q", c.version, c.xml, got, c.want)
		}
	}
}

func TestCheckOtherFiles(t *testing.T) {
	for _, c := range []struct {
		version registry.Version
		files   tree
		want    string
	}{
		{registry.V7, tree{"a.pdf": "", "unlisted": "", "contents": "\na.pdf\tbundle:ORIGINAL\tpermissions:-r 'Staff'\tprimary:true\r\n-r -s 0 -f x/b.pdf\n"}, ""},
		{registry.V7, tree{"a.pdf": ""}, "unexpected-file"},
		{registry.V7, tree{"collections": "123456789/2\n"}, ""},
		{registry.V6, tree{"collections": "123456789/2\n"}, "unexpected-file"},
		{registry.V7, tree{"collections": ""}, "collections collections"},
		{registry.V7, tree{"collections": "123456789/2 \n"}, "collections collections:1"},
		{registry.V7, tree{"handle": "123456789/2\n"}, "handle-file handle"},
		{registry.V7, tree{"handle": "77\n"}, "handle handle:1"},
		{registry.V7, tree{"relationships": "relation.isAuthorOf 1/2\nisAuthorOf 1/2\n"}, "relationship relationships:2"},
		{registry.V7, tree{"metadata_local.xml": soundXML}, "schema-mismatch metadata_local.xml:1"},
		{registry.V7, tree{"a.pdf": "", "contents": "a.pdf bundle:ORIGINAL\n"}, "file-missing contents:1"},
		{registry.V7, tree{"a.pdf": "", "contents": byteOrderMark + "a.pdf\n"}, "bom contents:1"},
		{registry.V7, tree{"año.pdf": "", "contents": "año.pdf\n"}, "not-ascii contents:1"},
		{registry.V7, tree{"contents": "../a.pdf\n"}, "file-outside contents:1"},
		{registry.V7, tree{"a.pdf": "", "contents": "a.pdf\tBundle:X\tprimary:true\tprimary:true\n"}, "option contents:1; option contents:1"},
		{registry.V7, tree{"a.pdf": "", "contents": "a.pdf\tpermissions:-x 'Staff'\n"}, "permissions contents:1"},
		{registry.V7, tree{"contents": "-r -s 0 -f a.pdf\tpermissions:-r 'Staff'\n"}, "permissions contents:1"},
		{registry.V7, tree{"contents": "-r -s 0 -f a b.pdf\n"}, "registration contents:1"},
		{registry.V6, tree{"a.pdf": "", "contents": "a.pdf\tiiif-label:1\n"}, "needs-7 contents:1"},
		{registry.V7, tree{"contents": strings.Repeat("\n", maxControlFile+1)}, "unreadable contents"},
	} {
		c.files[dublinCoreFile] = soundXML
		if got := checkAll(t, c.files.write(t), c.version); got != c.want {
			t.Errorf("DSpace %v, %.200q: got %q, want %q", c.version, c.files, got, c.want)
		}
	}
}

func TestCheckSymbolicLink(t *testing.T) {
	dir := tree{"a.pdf": "", "1/dublin_core.xml": soundXML, "1/contents": "a.pdf\n"}.write(t)
	if err := os.Symlink("../a.pdf", filepath.Join(dir, "1", "a.pdf")); err != nil {
		t.Skip(err)
	}
	if on7, on6 := checkAll(t, dir, registry.V7), checkAll(t, dir, registry.V6); on7 != "file-outside 1/contents:1" || on6 != "" {
		t.Errorf("got %q on DSpace 7 and %q on 6", on7, on6)
	}
}

func TestCheckBatches(t *testing.T) {
	degree := dublinCore("<dcvalue element='degree'>a</dcvalue>")
	for _, c := range []struct {
		files tree
		want  string
	}{
		{tree{"1/dublin_core.xml": soundXML, "notes.txt": "", ".git/HEAD": ""}, "no-dublin-core .git"},
		{tree{"a b/dublin_core.xml": soundXML}, "folder-name a b"},
		{tree{"update/b/1/dublin_core.xml": degree, "update/undo_b_1/1/dublin_core.xml": "<"}, "field-unregistered update/b/1"},
		{tree{"1/dublin_core.xml": degree, "2/dublin_core.xml": degree}, "field-unregistered 1"},
		{
			tree{"1/dublin_core.xml": soundXML, "1/handle": "1/2", "2/dublin_core.xml": soundXML, "2/handle": "1/2"},
			"handle-file 1/handle; handle-file 2/handle; handle-repeated 2/handle",
		},
		{tree{"add/batch-0001/1/dublin_core.xml": soundXML, "update/batch-0001/1/dublin_core.xml": "", "rejected/a.mrc": ""}, "xml update/batch-0001/1/dublin_core.xml:1"},
		{tree{"add/b.zip": tree{"1/dublin_core.xml": soundXML, "1/contents": "a.pdf"}.zip(t)}, "file-missing add/b.zip/1/contents:1"},
		{tree{"b.zip": tree{"top/1/dublin_core.xml": degree}.zip(t)}, "field-unregistered b.zip/top/1"},
		{tree{"b.zip": tree{"1/dublin_core.xml": soundXML, "__MACOSX/1/._x": ""}.zip(t)}, "zip-layout b.zip"},
		{tree{"b.zip": tree{"dublin_core.xml": soundXML}.zip(t)}, "zip-layout b.zip"},
		{tree{"b.zip": tree{"1/dublin_core.xml": soundXML}.zip(t)[:40]}, "zip b.zip"},
	} {
		if got := checkAll(t, c.files.write(t), registry.V7); got != c.want {
			t.Errorf("%q: got %q, want %q", slices.Sorted(maps.Keys(c.files)), got, c.want)
		}
	}
}

func TestCheckKnowsRegisteredFields(t *testing.T) {
	var declared strings.Builder
	must(t, registry.Write(&declared, registry.V7, []dc.Field{{Name: "dc.degree"}, {Name: "dc.area"}}))
	dir := tree{
		registry.FileName:         declared.String(),
		"add/b/1/dublin_core.xml": dublinCore("<dcvalue element='degree'>a</dcvalue><dcvalue element='area'>a</dcvalue>"),
	}.write(t)
	for _, path := range []string{"", "add", "add/b", "add/b/1"} {
		if got := checkAll(t, filepath.Join(dir, path), registry.V7); got != "" {
			t.Errorf("from %q: %s", path, got)
		}
	}
}

func TestCheckWantsItems(t *testing.T) {
	err := Check(tree{"a/notes.txt": ""}.write(t), registry.V7, func(Checked) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "no SAF items") {
		t.Errorf("got %v", err)
	}
}

// FuzzReadItem checks that whatever can be read can be written and read again.
func FuzzReadItem(f *testing.F) {
	for _, c := range metadataCases {
		f.Add(c.xml, "a.pdf\tbundle:ORIGINAL\n-r -s 0 -f b\n")
	}
	f.Fuzz(func(t *testing.T, xml, contents string) {
		first, err := ReadItem(fstest.MapFS{"1/dublin_core.xml": {Data: []byte(xml)}, "1/contents": {Data: []byte(contents)}}, "1")
		if err != nil {
			return
		}
		var folder Folder
		if folder.Render(&dc.Item{Key: "1", Values: first.Values}) != nil {
			return
		}
		files := fstest.MapFS{}
		for name, text := range folder.Files() {
			files["1/"+name] = &fstest.MapFile{Data: text}
		}
		second, err := ReadItem(files, "1")
		must(t, err)
		if !slices.EqualFunc(first.Values, second.Values, func(a, b dc.Value) bool { return a.Field == b.Field && a.Text == b.Text }) {
			t.Fatalf("read %+v, and then %+v", first.Values, second.Values)
		}
	})
}
