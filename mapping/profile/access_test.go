package profile_test

import (
	"testing"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

const (
	openAccess = "Acceso abierto"
	restricted = "Acceso restringido"
	recordOnly = "Registro bibliográfico"

	link = "=856  40$uhttps://example.org/1.pdf"
)

// notePlaces are where a text may or may not be about access.
var notePlaces = []string{link + "$l", link + "$n", link + "$z", `=540  \\$a`, `=540  \\$f`}

// wantAccess puts each text in each place, and checks the facts of every profile.
func wantAccess(t *testing.T, want, siteDefault string, places, texts []string) {
	t.Helper()
	options := profile.Options{Today: today}
	if siteDefault != "" {
		options.Settings = []profile.Setting{{Name: "default_access", Values: []string{siteDefault}}}
	}
	for _, name := range profile.Names() {
		mapper := load(t, name, options).NewMapper()
		for _, text := range texts {
			for _, place := range places {
				var item dc.Item
				mapper.Map(record(t, place+text), &item)
				if got := item.Facts; got.Access != want || got.Open != (want == openAccess) {
					t.Errorf("%s: %s%s gives %s (open: %v), want %s", name, place, text, got.Access, got.Open, want)
				}
			}
		}
	}
}

var restrictions = []string{
	"Acceso restringido", "ACCESO RESTRINGIDO.", "Restringido por el autor", "Texto completo (restringido)", "Acceso cerrado",
	"Consulta sólo en sala", "Solo para usuarios registrados", "Disponible únicamente en la Biblioteca Central", "Texto completo (solo UNAM)",
	"Acceso exclusivo para la comunidad universitaria", "Uso restringido a la comunidad del Instituto", "Requiere contraseña",
	"Solo para alumnos y con fines académicos", "Sin restricciones dentro del campus", "No es de acceso abierto", "Confidencial",
	"El autor no autorizó su publicación en línea", "Texto completo no disponible", "Acceso en línea con autorización", "Con restricciones de acceso",
	"Derechos reservados. Acceso limitado a la red universitaria.", "Sin embargo, su consulta está restringida",
	"Sin restricciones para alumnos de la Facultad", "Acceso libre para profesores", "Available to current students", "Restricted to Lakeside campuses",
	"Restricted access", "Access is restricted to current staff and students", "Campus only", "Available to Lakeside users only.", "Library use only",
	"On-campus access", "Login required", "Not open access", "No embargo; campus access only", "Online access with authorization", "No online access",
	"Preview only", "Closed access", "Full text not available", "Withheld at the author's request",
	"Acesso restrito", "Disponível apenas na rede da universidade", "Somente para usuários cadastrados", "Documento sigiloso",
	"Accès restreint", "Accès réservé aux membres de l'établissement", "Consultable uniquement sur place", "Thèse confidentielle",
	"Zugriff nur im Campusnetz", "Eingeschränkter Zugang", "Nur für Angehörige der Hochschule", "Gesperrt",
	"info:eu-repo/semantics/restrictedAccess", "info:eu-repo/semantics/closedAccess",
	"http://purl.org/coar/access_right/c_16ec", "http://purl.org/coar/access_right/c_14cb",
}

var embargoes = []string{
	"Acceso embargado", "Embargada hasta nuevo aviso", "Bajo embargo", "Under embargo", "Embargoed by the author", "Acesso embargado", "Sous embargo",
	"Sperrfrist", "info:eu-repo/semantics/embargoedAccess", "http://purl.org/coar/access_right/c_f1cf",
}

func TestARestrictionAnywhereBeatsAnOpenDefault(t *testing.T) {
	places := append([]string{`=506  \\$a`, `=506  0\$f`, `=506  0\$d`}, notePlaces...)
	wantAccess(t, restricted, openAccess, places, restrictions)
	wantAccess(t, restricted, openAccess, places, embargoes)
	wantAccess(t, restricted, openAccess, places, []string{
		"Embargo hasta 2020", "No disponible hasta 2031", "Acceso abierto a partir del 1 de marzo de 2031", "Available from 2031-03-01", "Closed until 2031",
	})
}

func TestOnlyAnEmbargoEndsByItself(t *testing.T) {
	passed := []string{`=506  1\$g20200101$a`, `=506  \\$g20200101$f`}
	wantAccess(t, restricted, openAccess, passed, restrictions)
	wantAccess(t, openAccess, "", passed, embargoes)
	wantAccess(t, "Acceso embargado", openAccess, []string{`=506  1\$g20300101$a`}, embargoes)
}

func TestStatementsThatOpen(t *testing.T) {
	wantAccess(t, openAccess, restricted, append([]string{`=506  \\$a`}, notePlaces...), []string{
		"Acceso abierto", "Acceso sin restricciones.", "Sin restricciones de acceso", "Acceso no restringido", "Open Access", "No access restrictions",
		"Unrestricted online access", "Acesso aberto", "Sem restrições de acesso", "Accès libre", "Freier Zugang",
		"info:eu-repo/semantics/openAccess", "http://purl.org/coar/access_right/c_abf2",
	})
	wantAccess(t, openAccess, "", []string{`=506  \\$a`, link + "$z"}, []string{"Sin restricciones", "No restrictions", "Not restricted", "Kostenfrei"})
	wantAccess(t, openAccess, "", notePlaces, []string{"Texto completo (acceso abierto)", "Full text: open access", "(star)Unrestricted online access"})
}

func TestANoteThatIsNoAccessStatementChangesNothing(t *testing.T) {
	notes := []string{
		"Texto completo", "PDF, 3 MB", "Disponible solo en PDF", "Online access only", "Requiere Adobe Reader", "Disponible desde 2015", "anonymous", "0",
		"Biblioteca Central, Ciudad de México", "© Instituto del Valle, Campus Norte", "Derechos reservados", "Todos los derechos reservados a la Universidad del Lago",
		"Solo con fines académicos", "Acceso solo con fines académicos", "Los usuarios pueden usarla únicamente para fines educativos", "Restricciones de uso",
		"Uso restringido a fines de investigación", "Reproducción restringida", "Prohibida su reproducción sin autorización de la biblioteca",
		"Puede copiarse; sin embargo, debe citarse la fuente", "Copia sin restricciones", "Tesis no embargada", "Sin acceso restringido", "Derechos vigentes hasta 2090",
		"CC BY-NC-ND 4.0", "https://creativecommons.org/licenses/by-nc/4.0/", "Atribución-NoComercial 4.0 Internacional",
		"All rights reserved", "For personal use only", "Users may print one copy only", "Use is restricted to non-commercial purposes",
		"No known copyright restrictions", "Not under embargo", "Available on and off campus", "Licensed under Creative Commons", "No login required",
		"Disponible para todos los usuarios", "Available to all users", "For internal study by students and staff, for research purposes only",
		"Todos os direitos reservados", "Apenas para fins acadêmicos", "Tous droits réservés", "Usage privé uniquement", "Alle Rechte vorbehalten", "Volltext",
	}
	wantAccess(t, openAccess, openAccess, notePlaces, notes)
	wantAccess(t, recordOnly, "", notePlaces, notes)
}
