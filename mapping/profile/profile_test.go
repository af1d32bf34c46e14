package profile_test

import (
	"fmt"
	"io/fs"
	"log"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
	"marc2dspace/marc"
)

const extendsUNAM = "property,value\nextends,unam\n"

// loadFiles loads a folder given as names and contents in turn.
func loadFiles(options profile.Options, files ...string) (*profile.Profile, error) {
	folder := fstest.MapFS{}
	for file := range slices.Chunk(files, 2) {
		folder[file[0]] = &fstest.MapFile{Data: []byte(file[1])}
	}
	return profile.Load(profile.Folder{Name: ".", Files: folder}, options)
}

func mustLoadFiles(t *testing.T, files ...string) *profile.Profile {
	t.Helper()
	p, err := loadFiles(profile.Options{}, files...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestABareTableBorrowsKeyTitleFactsAndLists(t *testing.T) {
	p := mustLoadFiles(t, "Mapping.CSV", "target,source,clean\nlocal.level,502 $b,search levels.csv\n")
	item := mapFields(t, p, `=100  1\$aRíos Ayala, Abel`, `=502  \\$bMaestría en Historia`, `=506  0\$fAcceso abierto`)
	var got []string
	for _, v := range item.Values {
		got = append(got, v.Field+"="+v.Text)
	}
	if want := []string{"dc.identifier.other=TES01000990000", "dc.title=Un título", "local.level=Maestría"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if !item.Facts.Open || len(item.Findings) > 0 {
		t.Errorf("facts %+v, findings %v", item.Facts, codes(item.Findings))
	}
}

func TestAnExtensionChangesRowsListsAndFields(t *testing.T) {
	p := mustLoadFiles(t, "profile.csv", extendsUNAM,
		"mapping.csv", "target,source,clean\ndc.title,(inherited),upper\n",
		"levels.csv", "term,value\noidor,Doctorado\n",
		"fields.csv", "field,obligation\ndc.rights.holder,omit\n")
	item := mapFields(t, p, `=502  \\$bGrado de Oidor`)
	if citation := item.Texts("dc.identifier.bibliographiccitation"); !strings.Contains(citation[0], "UN TÍTULO [Tesis de doctorado") {
		t.Errorf("the citation does not follow the changes: %q", citation)
	}
	if holder := item.Texts("dc.rights.holder"); holder != nil {
		t.Errorf("an omitted field is written: %q", holder)
	}
}

// loadEditedCopy loads a copy of the default profile, as init makes it, with its table edited.
func loadEditedCopy(t *testing.T, edit func(table string) string) *profile.Profile {
	t.Helper()
	folder := load(t, profile.Default, profile.Options{}).Folder()
	names, _ := fs.Glob(folder.Files, "*.csv") // the pattern is sound
	var files []string
	for _, name := range names {
		data, err := folder.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		if name == profile.MappingFile {
			text = edit(text)
		}
		files = append(files, name, text)
	}
	return mustLoadFiles(t, files...)
}

func TestAnOtherwiseAppendedToACopyLeavesAuthorsAndAdvisorsAlone(t *testing.T) {
	p := loadEditedCopy(t, func(table string) string { return table + "local.others,700 $a,otherwise,name\n" })
	item := mapFields(t, p, `=502  \\$bMaestría en Historia`,
		`=700  1\$aRey, Omar,$esustentante`, `=700  1\$aSol, Eva,$easesora`, `=700  1\$aGil, Leo,$esinodal`)
	if got := item.Texts("local.others"); !slices.Equal(got, []string{"Gil, Leo"}) {
		t.Errorf("got %q", got)
	}
}

func TestAFieldsRowsCanBeDeletedFromACopy(t *testing.T) {
	deleted := regexp.MustCompile(`(?m)^dc\.(creator|contributor\.advisor|degree\.grantor|identifier\.url|rights\.accessrights),.*\n`)
	p := loadEditedCopy(t, func(table string) string { return deleted.ReplaceAllString(table, "") })
	item := mapFields(t, p, `=100  1\$aRíos Ayala, Abel`, `=502  \\$bMaestría en Historia$cUNAM`, `=506  0\$fAcceso abierto`)
	if item.Texts("dc.creator") != nil || item.Texts("dc.publisher") != nil || item.Texts("dc.degree.level") == nil || item.Facts.Open {
		t.Errorf("values %v, facts %+v", item.Values, item.Facts)
	}
}

func TestValidation(t *testing.T) {
	files := []string{
		"mapping.csv", "target,source\nlocal.date,590 $a\nlocal.term,591 $a\nlocal.link,592 $a\nlocal.needed,593 $a\n",
		"fields.csv", "field,repeatable,obligation,thesis,vocabulary,syntax\nlocal.date,no,,,,date\nlocal.term,,,,uno | dos\nlocal.link,,,,,url\nlocal.needed,,optional,mandatory\n",
	}
	for _, strict := range []bool{false, true} {
		p, err := loadFiles(profile.Options{Strict: strict}, files...)
		if err != nil {
			t.Fatal(err)
		}
		item := mapFields(t, p, `=502  \\$bMaestría en Historia`, `=590  \\$a2020-13$a2020-02-29$a1999`, `=591  \\$atres`, `=592  \\$aaquí`)
		want := []string{"date-dropped", "not-repeatable", "not-in-vocabulary", "syntax-wrong", "field-missing"}
		if got := codes(item.Findings); !slices.Equal(got, want) || item.Rejected() != strict {
			t.Errorf("strict %v: findings %v, rejected %v", strict, got, item.Rejected())
		}
		if got := item.Texts("local.date"); !slices.Equal(got, []string{"2020-02-29"}) {
			t.Errorf("dates %q", got)
		}
		if other := mapFields(t, p); len(other.Findings) > 0 {
			t.Errorf("what is not a thesis has findings %v", codes(other.Findings))
		}
	}
}

func TestAMissingSettingIsSaidOnceWithItsLine(t *testing.T) {
	p := load(t, profile.Default, profile.Options{})
	m := p.NewMapper()
	var item dc.Item
	for range 2 {
		m.Map(record(t, `=502  \\$bMaestría en Historia`), &item)
	}
	if slices.ContainsFunc(item.Findings, func(f dc.Finding) bool { return f.Place == "dc.rights.license" }) {
		t.Errorf("the item is blamed: %v", codes(item.Findings))
	}
	if got := p.Usage(m).Findings; len(got) != 1 || !strings.HasSuffix(got[0].Message(dc.English), "license: {code: by-nc-nd}") {
		t.Errorf("got %v", got)
	}
}

func TestTheDayOfTheRunIsWrittenOnlyForDSpace8And9AndIsNoPartOfTheDigest(t *testing.T) {
	digests := map[string]bool{}
	for version, want := range map[int][]string{6: nil, 7: nil, 8: {"2026-12-20"}, 9: {"2026-12-20"}} {
		item := mapFields(t, load(t, profile.Default, profile.Options{DSpaceVersion: version, Today: today}))
		if got := item.Texts("dc.date.available"); !slices.Equal(got, want) {
			t.Errorf("DSpace %d: got %q", version, got)
		}
		digests[item.Digest()] = true
	}
	if len(digests) != 1 {
		t.Errorf("digests %v", digests)
	}
}

func TestAFaultyProfileIsRefusedWithItsPlace(t *testing.T) {
	for want, files := range map[string][]string{
		"holds no mapping.csv":                                  {"levels.csv", ""},
		"mapping.csv: the table has no rows":                    {"mapping.csv", "target,source\n"},
		"mapping.csv: no row fills dc.identifier.other":         {"mapping.csv", "target,source\ndc.title,245\nfact.year,264 $c\n"},
		"profile.csv, row 2, column value: the profile is in":   {"profile.csv", "property,value\nformat,2\n"},
		"column value: \"unan\" is neither a folder":            {"profile.csv", "property,value\nextends,unan\n"},
		"add it to fields.csv. Did you mean dc.creator?":        {"profile.csv", extendsUNAM, "mapping.csv", "target,source\ndc.craetor,100\n"},
		"Did you mean fact.open?":                               {"profile.csv", extendsUNAM, "mapping.csv", "target,source\nfact.opne,506\n"},
		"no list level.csv. Did you mean levels.csv?":           {"mapping.csv", "target,source,clean\ndc.type,502,lookup level.csv\n"},
		"the list ../x.csv is outside":                          {"mapping.csv", "target,source,clean\ndc.type,502,lookup ../x.csv\n"},
		"levels.csv, row 2: the row has more cells":             {"profile.csv", extendsUNAM, "levels.csv", "term,value\na,b,c\n"},
		"fields.csv, row 2, column thesis: \"mandatroy\" is":    {"profile.csv", extendsUNAM, "fields.csv", "field,thesis\ndc.type,mandatroy\n"},
		"Did you mean license.code?":                            {"profile.csv", extendsUNAM, "fields.csv", "field,needs\ndc.type,license.cod\n"},
		"findings.csv, row 2, column severity: \"grave\" is no": {"profile.csv", extendsUNAM, "findings.csv", "code,severity,message_es\nmine,grave,x\n"},
	} {
		if _, err := loadFiles(profile.Options{}, files...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFaultySettingIsRefusedWithASuggestion(t *testing.T) {
	for _, c := range []struct{ name, value, code, suggestion string }{
		{"licence.code", "by", "setting-unknown", "license.code"},
		{"license", "by", "setting-unknown", "license.code"},
		{"contact", "a@example.org", "setting-unknown", "repository.contact"},
		{"batch_sise", "5", "setting-unknown", "batch_size"},
		{"mediator", "docente", "setting-of-another", ""},
		{"license.code", "by-nc-dn", "not-a-choice", "by-nc-nd"},
		{"license.assigned", "01/02/2024", "date-malformed", ""},
		{"license.assigned", "2024", "date-malformed", ""},
		{"repository.url", "aquí", "url-malformed", ""},
		{"repository.contact", "nadie", "email-malformed", ""},
		{"only_theses", "maybe", "not-a-choice", ""},
	} {
		place := problem.Place{File: "site.yaml", Line: 4}
		_, err := loadFiles(profile.Options{
			Settings: []profile.Setting{{Name: c.name, Values: []string{c.value}, Place: place}}, OtherSettings: []string{"batch_size"},
		}, "profile.csv", extendsUNAM)
		if got := problem.Of(err); len(got) != 1 || got[0].Code != c.code || got[0].Suggestion != c.suggestion || got[0].Place != place {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func Example() {
	folder, err := profile.Open("unam")
	if err != nil {
		log.Fatal(err)
	}
	p, err := profile.Load(folder, profile.Options{DSpaceVersion: 7})
	if err != nil {
		log.Fatal(err)
	}
	record, err := marc.NewReader(strings.NewReader(`=LDR  00000nam a2200000 i 4500
=001  TES01000990005
=245  10$aCimentaciones compensadas /
=502  \\$bMaestría en Ingeniería$cUNAM, Facultad de Ingenieria,$d1987
`)).Read()
	if err != nil {
		log.Fatal(err)
	}
	var item dc.Item
	p.NewMapper().Map(record, &item)
	fmt.Println(item.Key, item.Texts("dc.type"), item.Texts("dc.degree.department"))
	// Output: TES01000990005 [Tesis de maestría] [Facultad de Ingeniería]
}
