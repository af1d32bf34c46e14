package verify

import (
	"strings"

	"marc2dspace/mapping/dc"
)

// A Kind is a way in which DSpace differs from the ledger.
type Kind string

// The kinds.
const (
	Exposed    Kind = "exposed"
	Missing    Kind = "missing"
	Doubled    Kind = "doubled"
	Behind     Kind = "behind"
	Ahead      Kind = "ahead"
	Unreadable Kind = "unreadable"
	Unknown    Kind = "unknown"
	Displaced  Kind = "displaced"
	Edited     Kind = "edited"
)

// Kinds lists them, the gravest first, with what a person is told of each.
var Kinds = []struct {
	Kind
	Label, Advice, Mended dc.Text
}{
	{
		Exposed, dc.Text{EN: "with closed files that can be read or searched", ES: "con archivos cerrados que se pueden leer o buscar"},
		dc.Text{EN: "verify --repair closes them.", ES: "verify --repair los cierra."},
		dc.Text{EN: "They are closed now.", ES: "Ya quedaron cerrados."},
	},
	{
		Missing, dc.Text{EN: "missing from DSpace", ES: "faltan en DSpace"},
		dc.Text{
			EN: "verify --repair has them added again. If one was deleted on purpose, suppress its record first.",
			ES: "verify --repair hace que se agreguen de nuevo. Si alguno se borró a propósito, suprima antes su registro.",
		},
		dc.Text{
			EN: "The next sync or delta adds again those that the catalogue still has.",
			ES: "La próxima ejecución de sync o delta agrega de nuevo los que siguen en el catálogo.",
		},
	},
	{
		Doubled, dc.Text{EN: "in DSpace more than once", ES: "están más de una vez en DSpace"},
		dc.Text{EN: "Withdraw or delete the further items in DSpace.", ES: "Retire o borre en DSpace los ítems que sobran."}, dc.Text{},
	},
	{
		Behind, dc.Text{EN: "older in DSpace than they were left, as after a restore", ES: "están en DSpace en un estado anterior, como tras restaurar un respaldo"},
		dc.Text{EN: "verify --repair has them brought up to date.", ES: "verify --repair hace que se pongan al día."},
		dc.Text{EN: "They are brought up to date by sync, or by delta and load.", ES: "Se ponen al día con sync, o con delta y load."},
	},
	{
		Unreadable, dc.Text{EN: "could not be verified", ES: "no se pudieron verificar"},
		dc.Text{EN: "See to the cause, and verify again.", ES: "Atienda la causa y verifique de nuevo."}, dc.Text{},
	},
	{
		Unknown, dc.Text{EN: "in DSpace and not in the ledger", ES: "están en DSpace y no en la bitácora"},
		dc.Text{EN: "verify --repair enters them.", ES: "verify --repair los anota."},
		dc.Text{EN: "They are in the ledger now.", ES: "Ya quedaron en la bitácora."},
	},
	{
		Ahead, dc.Text{EN: "updated by a run that the ledger does not remember", ES: "actualizados por una ejecución que la bitácora no recuerda"},
		dc.Text{EN: "verify --repair has them compared again with their records.", ES: "verify --repair hace que se comparen de nuevo con sus registros."},
		dc.Text{EN: "They are compared again when their records are next read.", ES: "Se compararán de nuevo cuando vuelvan a leerse sus registros."},
	},
	{
		Displaced, dc.Text{EN: "under another handle", ES: "tienen otro handle"},
		dc.Text{EN: "verify --repair notes the new ones.", ES: "verify --repair anota los nuevos."},
		dc.Text{EN: "The ledger has the new ones now.", ES: "La bitácora ya tiene los nuevos."},
	},
	{
		Edited, dc.Text{EN: "edited by hand in DSpace", ES: "editados a mano en DSpace"},
		dc.Text{
			EN: "An edit stands until the catalogue changes that field. verify --repair accepts these, and lists them no more.",
			ES: "Un cambio se conserva hasta que el catálogo modifique ese campo. verify --repair los acepta y deja de listarlos.",
		},
		dc.Text{EN: "The edits are accepted.", ES: "Los cambios quedaron aceptados."},
	},
}

// The words that a Detail of Edited may end with.
const (
	withdrawnByHand  = "withdrawn"
	reinstatedByHand = "reinstated"
)

// A Difference is one thing found of one item.
type Difference struct {
	Kind   Kind   `json:"-"`
	Key    string `json:"key"`
	Handle string `json:"handle,omitempty"`
	// Detail names the files, the further handles, the fields or the cause.
	Detail string `json:"detail,omitempty"`
	Mended bool   `json:"mended"`
}

// In describes the difference in a line.
func (d Difference) In(lang dc.Language) string {
	detail := d.Detail
	for word, spanish := range map[string]string{withdrawnByHand: "retirado", reinstatedByHand: "restituido"} {
		if before, ends := strings.CutSuffix(detail, word); ends && d.Kind == Edited && lang == dc.Spanish {
			detail = before + spanish
		}
	}
	return strings.TrimSpace(strings.Join([]string{d.Key, d.Handle, detail}, "  "))
}
