package report_test

import (
	"strings"
	"testing"
)

const noRecords = `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><error code="noRecordsMatch"/></OAI-PMH>`

func TestVerdict(t *testing.T) {
	const ready, reserved, notYet, nothing = "Ready to sign off", "with reservations", "Not ready", "nothing to import"
	for name, c := range map[string]struct {
		scene
		records string
		want    []string
	}{
		"sound":            {scene{}, theses(1, 3), []string{ready, "Of 3 records read, 3 became items", "Sound 3"}},
		"one record":       {scene{}, thesis(1), []string{ready, "Of 1 record read, 1 became an item"}},
		"only notes":       {scene{}, thesis(1, "650"), []string{ready}},
		"a warning":        {scene{}, theses(1, 3) + thesis(4, "100"), []string{reserved, "1 complete item has a warning (25%)", "Sound 3 With warnings 1"}},
		"5% rejected":      {scene{}, theses(1, 19) + thesis(20, "245"), []string{reserved, "1 rejected record will not reach the repository (5.0%)"}},
		"over 5% rejected": {scene{}, theses(1, 18) + thesis(20, "245"), []string{notYet}},
		"all rejected":     {scene{}, theses(1, 2, "245"), []string{notYet, "no item came of them", "Rejected 2"}},
		"25% incomplete":   {scene{}, theses(1, 3) + thesis(4, "856"), []string{reserved, "1 item lacks a field"}},
		"more incomplete":  {scene{}, theses(1, 2) + thesis(4, "856"), []string{notYet, "Incomplete 1"}},
		"a setting":        {scene{noLicence: true}, theses(1, 2), []string{notYet, "2 items lack a field that the profile requires (100%)"}},
		"exported twice":   {scene{}, thesis(1) + thesis(1, "001  X"), []string{notYet, "1 item seems to repeat another", "Sound 1 With warnings 1"}},
		"cut short":        {scene{}, `<collection><record><leader>00000nam a2200000 i 4500</leader></record>`, []string{notYet, "1 file is cut short"}},
		"no records":       {scene{}, noRecords, []string{nothing, "The input holds no records"}},
		"all filtered":     {scene{filter: "502 $g contains Derecho"}, theses(1, 2), []string{nothing, "2 records did not meet"}},
		"all deleted":      {scene{}, thesis(1, "LDR  00000dam a2200000 i 4500"), []string{nothing, "1 record is deleted"}},
		"a book":           {scene{}, thesis(1) + thesis(2, "502", `264  \1$bSiglo$c2019`), []string{ready, "1 item was not recognised as a thesis"}},
	} {
		t.Run(name, func(t *testing.T) { c.convert(t, c.records).says("en-verdict", c.want...) })
	}
}

func TestFixesGoByRecordsAndGravity(t *testing.T) {
	records := theses(1, 2, "245") + // rejected
		theses(3, 22, "856") + // incomplete
		theses(23, 52, `502  \\$bMaestría en Ornitomancia$cUNAM`) + theses(53, 54, `502  \\$bMaestría en Quiromancia$cUNAM`) +
		theses(55, 56, "100") + // a fourth fault
		theses(57, 400, "650") // a note, however common, is no task
	r := scene{}.convert(t, records)
	r.says("en-fixes",
		"dc.title", "2 rejected records",
		"dc.identifier.url", "856 $u", "Start with T3 , T4 , T5", "20 records",
		"areas.csv", "Maestría en Ornitomancia 30", "Maestría en Quiromancia 2", "32 records")
	r.neverSays("en-fixes", "No author", "Subject")
	scene{}.convert(t, theses(1, 9, "245", "856")).neverSays("en-fixes", "dc.identifier")
	r.says("en-findings", "No title", "T1 record 1 Untitled; by Autora 1, Ana")
	r.says("es-fixes", "«URL del recurso digital»", "20 registros")
}

func TestMissingSettingsAreOneFix(t *testing.T) {
	r := scene{noLicence: true}.convert(t, theses(1, 3))
	r.says("en-fixes", "Add a setting", "license: code: by-nc-nd", "3 records")

	r = scene{noLicence: true, strict: true}.convert(t, theses(1, 3))
	r.says("en-fixes", "Add a setting", "3 records")
	r.neverSays("en-fixes", "Fill in")

	r = scene{noLicence: true, profile: "unam-juridica"}.convert(t, theses(1, 3))
	r.says("en-fixes", "settings to site.yaml", "repository: contact:")
	if n := strings.Count(r.text("en-fixes"), "site.yaml The field"); n != 1 {
		t.Errorf("%d fixes are about settings", n)
	}
}

func TestAnUnusedSubfieldIsOfferedForAMissingValue(t *testing.T) {
	const callNumber = `090  \\$aQC 355 A78 2019`
	for field, c := range map[string]struct{ lacks, has, row string }{
		"dc.date.issued":    {"264", `591  \\$a1993`, "591 $a,target is empty,year,first"},
		"dc.identifier.url": {"856", `956  \\$uhttps://tesis.example.org/a`, "956 $u,target is empty,url,first"},
		"dc.subject":        {"650", `993  \\$aÓptica cuántica`, "993 $a,target is empty,trim,first"},
		"dc.title":          {"245", `945  \\$aEstudio del agua`, "945 $a,target is empty,trim,first"},
	} {
		t.Run(field, func(t *testing.T) {
			changes := []string{c.lacks, callNumber}
			if field == "dc.subject" { // or the degree would supply one
				changes = append(changes, `502  \\$cUNAM`)
			}
			scene{}.convert(t, thesis(1)+thesis(2, changes...)).neverSays("en-fixes", "seems to be in")

			records := thesis(1) + thesis(2, append(changes, c.has)...)
			r := scene{}.convert(t, records)
			r.says("en-fixes", "seems to be in", field+" "+strings.ReplaceAll(c.row, ",", " "))
			r.says("en-table", "Might fill "+field, "090 $a")
			r.neverSays("en-fixes", "(inherited)")

			// In a profile that extends another, a new row must keep the old ones.
			const header = "target,source,when,clean,take\n"
			extending := scene{profile: siteProfile(t, map[string]string{"mapping.csv": header})}
			extending.convert(t, records).says("en-fixes", field+" (inherited) "+field)
			mended := scene{profile: siteProfile(t, map[string]string{"mapping.csv": header + field + ",(inherited),,,\n" + field + "," + c.row})}
			mended.convert(t, records).says("en-verdict", "Sound 2")
		})
	}
}

func TestCompletenessFollowsEachTypesObligations(t *testing.T) {
	book := thesis(9, "502", `264  \1$bSiglo$c2019`, `020  \\$a9786070000003`)
	r := scene{}.convert(t, theses(1, 3)+thesis(4, "856")+thesis(5, "245")+book)
	r.says("en-completeness",
		"Theses 4 items", "Mandatory", "dc.title 100% –", "dc.identifier.url 75% 1",
		"Mandatory if applicable", "dc.contributor.advisor 0% 4", "Recommended", "dc.description.abstract 0% 4",
		"Books 1 item", "Optional", "dc.identifier.isbn 100%")
	r.neverSays("en-completeness", "dc.identifier.uri")
	if _, books, _ := strings.Cut(r.text("en-completeness"), "Books"); strings.Contains(books, "dc.degree") {
		t.Errorf("books are asked for a degree: %s", books)
	}
}

func TestThesesByYearLevelSchoolAndAccess(t *testing.T) {
	r := scene{}.convert(t, theses(1, 3)+thesis(4, "264")+thesis(5, `264  \0$c1701`)+thesis(6, `264  \0$c2091`)+
		thesis(7, `264  \0$c1998`, `502  \\$bDoctorado en Derecho$cUNAM`, `506  0\$aAcceso abierto`))
	r.says("en-collection", "Theses 7",
		"From 1998 to 2019; the year with most works is 2019, with 3.", "1 without a year", "1 earlier than the chart", "1 with a year in the future",
		"Maestría 6 Doctorado 1", "Registro bibliográfico 6 Acceso abierto 1", "Facultad de Ciencias 6 Not stated 1")
	if !strings.Contains(r.source, `role="img" aria-label="Obras por año. De 1998 a 2019`) {
		t.Error("the chart of years has no text for a screen reader")
	}
}

func TestFindingsCountRecordsAndGiveExamples(t *testing.T) {
	r := scene{}.convert(t, thesis(1)+thesis(2, "001  T1")+theses(3, 7, "100")+
		thesis(8, `700  1\$aUno, Ana,$epadrino`+"\n"+`=700  1\$aDos, Eva,$ecompadre`)+thesis(9, `700  1\$aUno, Ana,$epadrino`))
	r.says("en-findings",
		"Rejection Repeated key 1 record", "What to do: If they are one thesis", "T1 record 2 Estudio número 2",
		"Warning No author 5 records", "T3 record 3", "T5 record 5",
		"Note Unknown role 2 records")
	r.neverSays("en-findings", "T6")
	r.says("en-table", "Unknown role", "advisor-roles.csv", "padrino 2 compadre 1")
}

func TestTableFit(t *testing.T) {
	site := siteProfile(t, map[string]string{"mapping.csv": "target,source,when\n" +
		"dc.description.sponsorship,592 $a,$b is beca\ndc.title.alternative,593 $a,\ndc.description.abstract,594 $a,\n" +
		"dc.identifier.isbn,592 $a,$b is isbn\ndc.description,592 $a,fact.kind is video\n"})
	r := scene{profile: site}.convert(t, theses(1, 2, `592  \\$aFondo antiguo`, `502  \\$bMaestría en Física$cUNAM$gEscuela de Magia`))
	r.says("en-table",
		"MARC data that no row used", "592 $a 2 Fondo antiguo",
		"Look-ups that missed", "Escuela de Magia 2",
		"Look at these", "sitio/mapping.csv:4 dc.description.abstract 594 $a",
		"failed the condition", "sitio/mapping.csv:2",
		"No record has their source", "sitio/mapping.csv:3",
		"other resource types", "sitio/mapping.csv:5", "sitio/mapping.csv:6")
}

func TestDuplicates(t *testing.T) {
	const author, home = `100  1\$aMuñoz Peña, Íñigo`, `856  4\$uhttps://example.org/`
	r := scene{}.convert(t, thesis(1, author, "245  10$aEl agua :$bsu uso")+
		thesis(2, `100  1\$aMUNOZ PENA, INIGO.`, "245  10$aEl Agua: su uso.")+
		thesis(3, author, "245  10$aEl agua :$bsu uso", `264  \0$c2020`)+ // another year
		thesis(4)+thesis(5, `856  4\$uhttps://tesis.example.org/4`)+
		thesis(6)+thesis(6, "001  T7")+
		thesis(8)+thesis(8)+ // rejected for its key, so no item
		theses(10, 11, "856")+theses(20, 30, home))
	r.says("en-duplicates",
		"T1 record 1", "Author, title and year", "T2 record 2 El Agua: su uso",
		"T4 record 4", "Link", "T5 record 5 Estudio número 5",
		"T6", "Author, title, year and link", "T7",
		"11 items share their link")
	r.neverSays("en-duplicates", "T3", "T8", "T10", "T11", "T21")
	for _, row := range []string{",T2,duplicate-work,", ",T5,duplicate-url,", ",T7,duplicate-work,", "tesis.mrk,5,"} {
		if !strings.Contains(r.findings, row) {
			t.Errorf("findings.csv lacks %q", row)
		}
	}
	if n := strings.Count(r.findings, ",duplicate-"); n != 3 {
		t.Errorf("findings.csv has %d duplicates, want 3", n)
	}
}

func TestDuplicatesBeyondThoseShownAreCounted(t *testing.T) {
	records := theses(1, 25)
	r := scene{}.convert(t, records+strings.ReplaceAll(records, "=001  T", "=001  U"))
	r.says("en-verdict", "25 items seem to repeat another")
	r.says("en-duplicates", "T1 ", "U1 ", "T10 ", "U10 ", "There are 15 more")
}
