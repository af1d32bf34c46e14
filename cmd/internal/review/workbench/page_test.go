package workbench

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const pasted = `001    77
1001  |a Olvera Paz, Inés, |e sustentante
24510 |a Huertos <img src=huerto.png> escolares / |c Inés Olvera
502   |b Licenciatura en Pedagogía |d 2021
591   |a Ejemplar donado
7001  |a Rentería Solís, Aurora, |e madrina`

func TestPage(t *testing.T) {
	chromium := startChromium(t)
	for name, story := range map[string]func(*tab){
		"paste and mend": pasteAndMend, "drop and search": dropAndSearch, "trace": traceAValue,
		"edit, effect and download": editAndDownload, "settings": fillInSettings, "override": overrideARow,
		"rows and lists": arrangeRowsAndLists, "notes": readTheNotes,
	} {
		t.Run(name, func(t *testing.T) { story(openTab(chromium, t, newDesk(t, "", ""))) })
	}
	t.Run("save", func(t *testing.T) {
		dir := ownProfile(t, "unam", nil)
		saveDespiteAConflict(openTab(chromium, t, newDesk(t, dir, "")), filepath.Join(dir, "mapping.csv"))
	})
}

func pasteAndMend(p *tab) {
	p.click("button", "Pegar o abrir")
	p.press("hola")
	p.click("dialog button", "Convertir")
	p.see("dialog [role=alert]", "No se encontraron registros MARC")
	p.run("document.querySelector('dialog textarea').value = " + strconv.Quote(pasted))
	p.click("dialog button", "Convertir")
	p.see("[data-field='dc.title']", "Huertos <img src=huerto.png> escolares")
	p.see("main:not(:has(img)) .missing", "dc.identifier.url")

	p.click(".part.unused", "Ejemplar donado")
	p.click("button", "Crear una fila")
	p.press("dc.description")
	p.see(".live ins", "Ejemplar donado")

	p.click("nav a", "Registros")
	p.click("summary", "Función desconocida")
	p.click("button", "Agregar a advisor-roles.csv")
	p.click(".chip", "asesora")
	p.see(".live [data-field='dc.contributor.advisor']", "Rentería Solís, Aurora (asesora)")
}

func dropAndSearch(p *tab) {
	p.see(".entry", "Libros que viajan")
	p.run(`const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([` + strconv.Quote(string(example)+"\n"+string(example)) + `], 'dobles.mrk'));
		dispatchEvent(new DragEvent('drop', {dataTransfer}))`)
	p.see("[data-key=sample]", "dobles.mrk")
	p.choose("filter", "/key-repeated")
	p.see(".callout.error", "Clave repetida")
	p.click("[data-key=search]", "")
	p.press("murcielagos")
	p.see(".pager", "1–1 de 1")
	p.see(".record h2", "Murciélagos polinizadores")
	p.click("button", "English")
	p.see(".callout.error", "Repeated key")
}

func traceAValue(p *tab) {
	p.click("[data-field='dc.creator'] .value", "Arvizu")
	p.press(kb.ArrowDown + kb.Enter) // the next value, by keyboard
	p.see(".part.lit", "Tinajero Roldán, Amparo,")
	p.see(".steps li:first-child del", ",")
	p.see(".steps li:last-child ins", "(asesora)")
	row := strings.Fields(p.read(`document.querySelector('.row-name strong').textContent`))[1]
	p.click("button", "Editar la fila")
	p.see("tr.current[data-row='"+row+"']", "dc.contributor.advisor")
	p.click("nav a", "Registros")
	p.click("button", "XML")
	p.see(".file pre", `<dcvalue element="title"`)
}

func readTheNotes(p *tab) {
	p.click("[data-field='dc.contributor.advisor'] .value", "")
	p.see(".cells dd", "está en femenino")
	p.click("button", "Editar la fila")
	p.see("tr.section", "PERSONAS")
	p.see("tr.current:not(:has([data-column=note] ~ [data-column=note]))", "está en femenino")
	p.click("button", "English")
	p.see("tr.section", "PEOPLE")
	p.see("tr.current", "is feminine")
}

// editTitleRow types at the end of the clean-ups of the title's row.
func editTitleRow(p *tab, keys string) {
	p.click("[data-field='dc.title'] button.value", "")
	p.click("button", "Editar la fila")
	p.press(kb.F2 + keys)
}

func editAndDownload(p *tab) {
	editTitleRow(p, "; uper")
	p.see("td[aria-invalid][data-column=clean]", "¿Quiso decir upper?")
	p.press(kb.Backspace + kb.Backspace + "per" + kb.Enter)
	p.see(".live ins", "LIBROS QUE VIAJAN")
	p.click("[data-key=undo]", "")
	p.see(".draft-status", "Sin cambios")
	p.click("[data-key=redo]", "")
	p.click("[data-key=verdict]", strconv.Itoa(exampleRecords)+" registros cambian")
	p.see(".differences del", "Murciélagos polinizadores")

	p.click("[data-key=downloads]", "")
	p.click("button", "Paquetes para DSpace")
	if xml := unzip(p, p.downloaded("saf.zip"))["add/batch-0001/TES01000990001/dublin_core.xml"]; !strings.Contains(xml, "LIBROS QUE VIAJAN") {
		p.Errorf("the package has:\n%s", xml)
	}
	p.click("[data-key=downloads]", "")
	p.click("button", "Informe de la muestra")
	if !strings.Contains(string(p.downloaded("report.html")), `lang="es`) {
		p.Error("the report is not a page in Spanish")
	}
	p.click("button", "Descargar el perfil")
	if files := unzip(p, p.downloaded("perfil.zip")); !strings.Contains(files["mapping.csv"], "title; upper") || files["levels.csv"] == "" {
		p.Error("the profile lacks the edit, or its lists")
	}
	p.see(".callout", "Ya descargó")
	p.do(chromedp.Reload())
	p.see(".notice", "Se recuperaron los cambios")
	p.see(".differences ins", "LIBROS QUE VIAJAN")
}

func fillInSettings(p *tab) {
	p.click(".missing button", "Completar en Ajustes")
	p.choose("setting-license.code", "by-nc")
	p.see(".live ins", "Creative Commons BY-NC 4.0")
	p.click("[data-key='setting-repository.contact']", "")
	p.press("nadie")
	p.see("[data-name='repository.contact'] .fault", "nadie")
	p.click("nav a", "Cambios")
	p.click("button", "Descartar")
	p.click("dialog button", "Descartar")
	p.see("h2", "No hay cambios")
}

func overrideARow(p *tab) {
	p.choose("profile", "iibi")
	p.click("[data-field='dc.contributor.author'] .value", "Arvizu")
	p.click("nav a", "Tabla")
	p.click("button", "Heredadas de unam")
	p.click("td", "dc.creator")
	p.click("button", "Personalizar")
	p.see("[data-key=verdict]", "0 registros cambian")
	p.click("tr.current [data-column=clean]", "name")
	p.press("; upper")
	p.see(".live [data-field='dc.contributor.author'] ins", "ARVIZU")
}

func arrangeRowsAndLists(p *tab) {
	p.click("[data-field='dc.title'] .value", "")
	p.click("nav a", "Tabla")
	p.see("tr.current", "dc.title")
	p.click("[data-key=off]", "")
	p.see(".live .missing", "dc.title")
	p.click("[data-key=add]", "")
	p.press("dc.title" + kb.Tab + "245 $b" + kb.Tab + "oops" + kb.Escape)
	p.see(".live [data-field='dc.title']:not(.missing) .value", "las bibliotecas ambulantes de Oaxaca, 1921-1940 /")
	p.click("[data-key=remove]", "")
	p.see(".live .missing", "dc.title")

	p.click("nav a", "Listas")
	p.click("button", "Nueva lista")
	p.press("propios")
	p.click("dialog button", "Crear")
	p.see("table[aria-label='propios.csv'] textarea", "")
	p.click("[data-key=undo]", "")
	p.see("table[aria-label='advisor-roles.csv']", "")
}

func saveDespiteAConflict(p *tab, table string) {
	editTitleRow(p, "; upper")
	p.click("[data-key=verdict]", "registros cambian")
	saved, err := os.ReadFile(table)
	must(p, err)
	must(p, os.WriteFile(table, append(saved, ",,,,,,,theirs\n"...), 0o666))
	p.click("[data-key=save]", "")
	p.see(".notice.error", "No se guardó nada")
	p.click("button", "Reemplazarla con la mía")
	p.click("[data-key=save]", "")
	p.see("h2", "No hay cambios")
	if saved, _ = os.ReadFile(table); !strings.Contains(string(saved), "title; upper") {
		p.Error("the edit was not saved")
	}
}
