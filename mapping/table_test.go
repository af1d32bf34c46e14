package mapping_test

import (
	"slices"
	"strings"
	"testing"

	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
	"marc2dspace/marc"
)

const sample = `=LDR  00000nam a2200000 i 4500
=001  770
=008  180215s2018\\\\mx\a\\\\om\\\\000\0\spa\d
=041  0\$aspaeng
=100  1\$aBalcázar Nava, Teodoro M.,$d1990-$esustentante
=245  10$aMurciélagos del agave :$bun censo =$bAgave bats /$ctesis
=264  \4$c©2019
=264  \0$c[2018]
=500  \\$aDiseÃ±o de campo.$5MX
=502  \\$bMaestría en Biología,$d2017$gInstituto de Biologia$gFacultad de Ciencias
=506  1\
=650  \4$aMurciélagos$zMorelos.
=651  \4$aMorelos -$xHistoria
=653  \\$aagave$aPOLEN$aAgave.
=700  1\$aEscalante Urbina, Fausto,$eilustrador,$eAsesor.
=700  1\$aHaro Villaseñor, Luisa$4ths
=700  1\$aCienfuegos Lara, Itzel,$esustentante
=700  1\$aUgalde Barrientos, Simón
=CAT  \\$aanon
`

var lists = map[string]string{
	"levels.csv": "term,value,short\n^doctorado,Doctorado,D\nmaestría,Maestría,M\nbiología,Licenciatura,\n",
	"roles.csv":  "term,value\nasesor,\nths,asesor\n",
	"names.csv":  "Haro Villasenor, Luisa\nPineda Zamudio, Aurora\n",
}

func readRecord(t testing.TB, mrk string) *marc.Record {
	t.Helper()
	record, err := marc.NewReader(strings.NewReader(mrk)).Read()
	if err != nil {
		t.Fatal(err)
	}
	return record
}

func openList(name string) (string, []byte, error) {
	if text, ok := lists[name]; ok {
		return name, []byte(text), nil
	}
	return "", nil, problem.New("list-missing", name)
}

func options() mapping.Options {
	return mapping.Options{
		Settings: map[string][]string{"audience": {"Estudiantes", "Investigadores"}, "unset": nil},
		Today:    "2026-12-20", OpenList: openList, OpenFilterList: openList,
	}
}

// rows reads lines of cells between ¦: target, source, when, clean, take, lang, finding.
func rows(text string) []mapping.Row {
	var rows []mapping.Row
	for i, line := range strings.Split(strings.TrimSpace(text), "\n") {
		c := append(strings.Split(line, "¦"), make([]string, 7)...)
		for j := range c {
			c[j] = strings.TrimSpace(c[j])
		}
		rows = append(rows, mapping.Row{
			Table: "mapping.csv", Number: i + 2,
			Target: c[0], Source: c[1], When: c[2], Clean: c[3], Take: c[4], Lang: c[5], Finding: c[6],
		})
	}
	return rows
}

// apply returns what the layers give dc.x for the sample.
func apply(t *testing.T, trace bool, layers ...string) ([]dc.Value, *mapping.Mapper) {
	t.Helper()
	var all [][]mapping.Row
	for _, layer := range layers {
		all = append(all, rows(layer))
	}
	table, err := mapping.Compile(options(), all...)
	if err != nil {
		t.Fatal(err)
	}
	m := table.NewMapper()
	m.Open(readRecord(t, sample), trace)
	target, _ := table.Target("dc.x")
	return m.AppendValues(nil, target), m
}

func texts(values []dc.Value) string {
	var all []string
	for _, v := range values {
		all = append(all, v.Text)
	}
	return strings.Join(all, " | ")
}

type tableCase struct{ name, table, want string }

func runCases(t *testing.T, cases []tableCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for _, trace := range []bool{false, true} {
				if values, _ := apply(t, trace, c.table); texts(values) != c.want {
					t.Errorf("trace %v:\n got %s\nwant %s", trace, texts(values), c.want)
				}
			}
		})
	}
}

func TestSources(t *testing.T) {
	runCases(t, []tableCase{
		{"each repeat of one subfield", "dc.x ¦ 502 $g", "Instituto de Biologia | Facultad de Ciencias"},
		{"several subfields in the record's order", "dc.x ¦ 650$z$a", "Murciélagos Morelos."},
		{"a whole field, repaired, less its links", "dc.x ¦ 500", "Diseño de campo."},
		{"any digit", "dc.x ¦ 65x $z", "Morelos."},
		{"a list in its own order", "dc.x ¦ 502 $d, 001", "2017 | 770"},
		{"a tag that a spreadsheet took for a number", "dc.x ¦ 1, 8/35-37", "770 | spa"},
		{"positions", "dc.x ¦ LDR/06, 008/15-17, 008/11-14, 008/90-99", "a | mx"},
		{"a local tag", "dc.x ¦ CAT $a", "anon"},
		{"a missing field", "dc.x ¦ 520 $a", ""},
		{"a setting", "dc.x ¦ setting audience", "Estudiantes | Investigadores"},
		{"a target further down", "dc.x ¦ aux.y\naux.y ¦ 502 $d", "2017"},
		{"no value twice", "dc.x ¦ 653 $a", "agave | POLEN"},
		{"a text", "dc.x ¦ text: Anónimo\ndc.x ¦ “Otro”", "Anónimo | Otro"},
		{"a row switched off", "#dc.x ¦ nonsense\ndc.x ¦ 001", "770"},
	})
}

func TestTemplates(t *testing.T) {
	runCases(t, []tableCase{
		{"several values", "dc.x ¦ text: Para {setting audience}", "Para Estudiantes; Investigadores"},
		{"an empty placeholder", "dc.x ¦ text: {001} {520 $a}", ""},
		{"optional parts", "dc.x ¦ text: {001}<, {520 $a}>< ({502 $d})>", "770 (2017)"},
		{"one stop", "dc.x ¦ text: {100 $a; name}. {502 $d}.", "Balcázar Nava, Teodoro M. 2017."},
		{"a default", `dc.x ¦ text: {520 $a; default "sin {001}"}`, "sin 770"},
		{"escapes", `dc.x ¦ text: \<\{{001}\}>`, "<{770}>"},
		{"a template within a template", "dc.x ¦ text: a{aux.y}c\naux.y ¦ text: <{001}>b", "a770bc"},
		{"the value's own field", `dc.x ¦ 700 $a ¦ ¦ initials; trim; append " ({$e; trim; lower; join " y "})"`,
			"Escalante Urbina, F. (ilustrador y asesor) | Haro Villaseñor, L. | Cienfuegos Lara, I. (sustentante) | Ugalde Barrientos, S."},
	})
}

func TestConditions(t *testing.T) {
	surname := func(when string) string { return "dc.x ¦ 700 $a ¦ " + when + ` ¦ extract "^\S+"` }
	runCases(t, []tableCase{
		{"every repeat, in any case", surname("$e is asesor"), "Escalante"},
		{"whole values only", surname("$e is ases"), ""},
		{"alternatives", surname("$e is tutor, asesor or $4 is ths, dgs"), "Escalante | Haro"},
		{"the row's own tag means the same field", surname("700 $e is sustentante"), "Cienfuegos"},
		{"negation is of all repeats", surname("$e is not asesor"), "Haro | Cienfuegos | Ugalde"},
		{"empty", surname("$e $4 is empty"), "Ugalde"},
		{"and before or", surname("$4 exists or $e exists and $e contains SUSTENT"), "Haro | Cienfuegos"},
		{"parentheses and not", surname("not ($4 exists or $e exists)"), "Ugalde"},
		{"a name with its comma", surname("value is Haro Villasenor, Luisa"), "Haro"},
		{"a list", surname("$e $4 in roles.csv"), "Escalante | Haro"},
		{"a bare list of names", surname("value in names.csv"), "Haro"},
		{"a pattern", surname("value matches ^(C|U).+n$"), "Ugalde"},
		{"a start", surname("value starts with h, u"), "Haro | Ugalde"},
		{"another field", surname("502 $b contains levels.csv and $4 exists"), "Haro"},
		{"indicators", "dc.x ¦ 264 $c ¦ ind2 is 0, 1 and ind1 is #", "[2018]"},
		{"the tag", "dc.x ¦ 6XX $a ¦ tag is 650", "Murciélagos"},
		{"a cleaned subject", "dc.x ¦ 264 $c ¦ {value; year} is {008/07-10}", "[2018]"},
		{"dates", "dc.x ¦ 264 $c ¦ {value; year} is after 2018-12-31 and {value; year} is before today", "©2019"},
		{"a fallback", "dc.x ¦ 260 $c\ndc.x ¦ 502 $d ¦ target is empty\ndc.x ¦ 001 ¦ target is empty", "2017"},
		{"the field behind another target", "aux.y ¦ 700 $a ¦ ¦ name\ndc.x ¦ aux.y ¦ $4 is ths", "Haro Villaseñor, Luisa"},
		{"a field without text", "dc.x ¦ text: yes ¦ 506 is empty and 506 occurs and ind1 is 1", "yes"},
		{"otherwise, among fields", "dc.a ¦ 700 $a ¦ $e is asesor\ndc.b ¦ 700 $a ¦ $4 exists\n" + surname("otherwise"), "Cienfuegos | Ugalde"},
		{"otherwise ends a group", "dc.a ¦ 700 $a ¦ $e exists\ndc.b ¦ 700 $a ¦ otherwise\ndc.c ¦ 700 $a ¦ $4 exists\n" + surname("otherwise"),
			"Escalante | Cienfuegos | Ugalde"},
		{"otherwise, among rows", "dc.x ¦ 520 $a\ndc.x ¦ text: a ¦ otherwise\ndc.x ¦ text: b ¦ otherwise", "a"},
	})
}

func TestCleanUps(t *testing.T) {
	runCases(t, []tableCase{
		{"a repeat after a value that is only a mark", `dc.x ¦ text: .|agave|polen|Agave ¦ ¦ split "|"`, ". | agave | polen"},
		{"title", "dc.x ¦ 245 $a $b ¦ ¦ title", "Murciélagos del agave : un censo"},
		{"parallel titles", "dc.x ¦ 245 $a $b ¦ ¦ parallel-titles", "Agave bats"},
		{"headings", `dc.x ¦ 6XX $a $x $z ¦ ¦ heading " -- "`, "Murciélagos -- Morelos | Morelos -- Historia | agave | POLEN"},
		{"between", `dc.x ¦ 502 $b $d ¦ ¦ between ": "`, "Maestría en Biología: 2017"},
		{"lookup gives the term for an empty value", "dc.x ¦ 700 $e ¦ ¦ lookup roles.csv", "asesor"},
		{"lookup takes a term with ^ for a text that it opens", "dc.x ¦ text: Doctorado en Historia ¦ ¦ lookup levels.csv short", "D"},
		{"lookup or keep", "dc.x ¦ 700 $e ¦ ¦ trim; lookup roles.csv or keep", "ilustrador | asesor | sustentante"},
		{"search takes the first row, not the first word", "dc.x ¦ text: Biología, maestría ¦ ¦ search levels.csv short", "M"},
		{"search minds ^ and whole words", "dc.x ¦ text: Un doctorado en microbiología ¦ ¦ search levels.csv", ""},
		{"except", "dc.x ¦ 700 $e ¦ ¦ except roles.csv; trim", "ilustrador | sustentante"},
		{"codes run together", "dc.x ¦ 041 $a ¦ ¦ split-every 3; upper", "SPA | ENG"},
		{"split, sort and join", `dc.x ¦ text: c; Á;; b ¦ ¦ split ";"; sort; join ", " " y "`, "Á, b y c"},
		{"first and last", "dc.x ¦ 653 $a ¦ ¦ first; capitalize\ndc.x ¦ 502 $g ¦ ¦ last", "Agave | Facultad de Ciencias"},
		{"pad and prepend", `dc.x ¦ 001 ¦ ¦ pad 5; prepend "T{setting unset}"; prepend "X"`, "X00770"},
		{"format needs its placeholders", `dc.x ¦ 700 $a ¦ ¦ format "{$4}: {value}"`, "ths: Haro Villaseñor, Luisa"},
		{"replace and substitute", `dc.x ¦ 502 $b ¦ ¦ replace "," ""; substitute "^(\S+) en (.+)" with "$2 ($1)"`, "Biología (Maestría)"},
		{"day before", "dc.x ¦ text: 2028-03-01 ¦ ¦ day-before", "2028-02-29"},
		{"without role", "dc.x ¦ text: Paz (Ana), Luz (asesora) ¦ ¦ without-role", "Paz (Ana), Luz"},
		{"role", "dc.x ¦ text: Paz (Ana), Luz (asesora) ¦ ¦ role", "asesora"},
		{"digest, which keys depend on", "dc.x ¦ text: abc ¦ ¦ digest", "ba7816bf8f01cfea"},
		{"take first", "dc.x ¦ 264 $c ¦ ¦ year ¦ first", "2019"},
	})
}

func TestFindings(t *testing.T) {
	for _, c := range []tableCase{
		{"a repair in text that is taken", "dc.x ¦ 500 $a", "text-encoded-twice 500 $a DiseÃ±o de campo."},
		{"none for text that is only tested", "dc.x ¦ 001 ¦ 500 $a exists", ""},
		{"a value left out", "dc.x ¦ 264 $c ¦ ¦ year ¦ first", "value-dropped dc.x 2018"},
		{"a fallback", "dc.x ¦ 260 $c\ndc.x ¦ 502 $d ¦ target is empty", "fallback-used dc.x 2017"},
		{"a miss", "dc.x ¦ 100 $e ¦ ¦ lookup roles.csv", "lookup-missed roles.csv sustentante"},
		{"silenced", "dc.x ¦ 700 $e ¦ ¦ lookup roles.csv ¦ first ¦ ¦ none", ""},
		{"the row's own", "dc.x ¦ 001 ¦ ¦ ¦ ¦ ¦ syntax-wrong", "syntax-wrong dc.x 770"},
		{"a report of what the target lacks", "dc.x ¦ 008/07-10\ndc.x ¦ 264 $c ¦ ¦ year ¦ report", "value-dropped dc.x 2019"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, m := apply(t, false, c.table)
			var got []string
			for _, f := range m.AppendFindings(nil) {
				got = append(got, f.Kind.Code+" "+f.Place+" "+f.Value)
			}
			if strings.Join(got, " | ") != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestALaterLayerReplacesATarget(t *testing.T) {
	base := "dc.x ¦ text: año {dc.y}\ndc.y ¦ 502 $d"
	for layer, want := range map[string]string{
		"dc.y ¦ 001":                        "año 770",
		"dc.y ¦ 001\ndc.y ¦ (inherited)":    "año 770; 2017",
		"dc.x ¦ (inherited) ¦ ¦ capitalize": "Año 2017",
	} {
		if values, _ := apply(t, false, base, layer); texts(values) != want {
			t.Errorf("%q: got %q, want %q", layer, texts(values), want)
		}
	}
}

func TestLanguageAndRunDate(t *testing.T) {
	values, _ := apply(t, false, "dc.x ¦ 001 ¦ ¦ ¦ ¦ es\ndc.x ¦ 502 $d ¦ ¦ ¦ ¦ {008/35-36}\ndc.x ¦ text: el {aux.day}\naux.day ¦ today")
	for i := range values {
		values[i].Origin = nil
	}
	want := []dc.Value{{Field: "dc.x", Text: "770", Lang: "es"}, {Field: "dc.x", Text: "2017", Lang: "sp"}, {Field: "dc.x", Text: "el 2026-12-20", RunDate: true}}
	if !slices.Equal(values, want) {
		t.Errorf("got %v, want %v", values, want)
	}
}

func TestTraceLeadsBackToSubfieldsAndRows(t *testing.T) {
	values, _ := apply(t, true, "aux.note ¦ 500 $a ¦ ¦ trim\ndc.x ¦ aux.note ¦ ¦ upper; append \" ({502 $d})\"")
	origin := values[0].Origin
	if origin.Source != "500 $a, 502 $d" || origin.Row != 3 || !slices.Equal(origin.Places, []dc.Place{{Field: 7}, {Field: 8, Subfield: 1}}) {
		t.Errorf("origin %+v", origin)
	}
	wantSteps := []dc.Step{
		{Name: "upper", Before: "Diseño de campo", After: "DISEÑO DE CAMPO"},
		{Name: `append " ({502 $d})"`, Before: "DISEÑO DE CAMPO", After: "DISEÑO DE CAMPO (2017)"},
	}
	if !slices.Equal(origin.Steps, wantSteps) {
		t.Errorf("steps %v", origin.Steps)
	}
	if len(origin.From) != 1 || origin.From[0].Row != 2 || origin.From[0].Steps[0].Before != "DiseÃ±o de campo." {
		t.Errorf("from %+v", origin.From)
	}
}

func TestUsageCountsRowsUnusedDataAndMisses(t *testing.T) {
	table := "dc.x ¦ 700 $a ¦ $e exists\ndc.x ¦ 520 $a\ndc.x ¦ 100 $e ¦ ¦ lookup roles.csv\n(ignore) ¦ 00X, 041, 1XX, 2XX, 500 $a, 502, 6XX, CAT"
	_, a := apply(t, false, table)
	_, b := apply(t, false, table)
	a.Tally()
	b.Tally()
	usage := mapping.SumUsage(a, b)
	if len(usage.Fired) != 1 || usage.Fired[rows(table)[0]] != 4 {
		t.Errorf("fired %v", usage.Fired)
	}
	wantUnused := []mapping.Unused{
		{Place: "700 $a", Count: 4, Example: "Haro Villaseñor, Luisa"},
		{Place: "500 $5", Count: 2, Example: "MX"},
		{Place: "700 $4", Count: 2, Example: "ths"},
	}
	if !slices.Equal(usage.Unused, wantUnused) {
		t.Errorf("unused %v", usage.Unused)
	}
	if !slices.Equal(usage.Missed, []mapping.Missed{{List: "roles.csv", Text: "sustentante", Count: 2}}) {
		t.Errorf("missed %v", usage.Missed)
	}
}

func TestFilter(t *testing.T) {
	for filter, want := range map[string]bool{
		"502 $g contains biología":                     true,
		"502 $g contains Química":                      false,
		"700 $a in names.csv":                          true,
		"700 $a in names.csv and $e is asesor":         false,
		"700 $a in names.csv and 700 $e is asesor":     true,
		"700 $a in names.csv and not $e exists":        true,
		"264 $c contains 2019 and ind2 is 0":           false,
		"dc.x is after 2009 and not (520 exists)":      true,
		`700 $a is "Cienfuegos Lara, Itzel" or 1 is 5`: true,
	} {
		o := options()
		o.Filter = filter
		table, err := mapping.Compile(o, rows("dc.x ¦ 502 $d"))
		if err != nil {
			t.Fatal(err)
		}
		m := table.NewMapper()
		if m.Open(readRecord(t, sample), false); m.Selected() != want {
			t.Errorf("%s: got %v", filter, !want)
		}
	}
}
