package main

import (
	"fmt"
	"io"
	"strings"

	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

type itemStatus struct {
	Key           string         `json:"key"`
	State         ledger.State   `json:"state"`
	Title         string         `json:"title,omitempty"`
	Author        string         `json:"author,omitempty"`
	Year          string         `json:"year,omitempty"`
	Handle        string         `json:"handle,omitempty"`
	OAIIdentifier string         `json:"oai_identifier,omitempty"`
	SystemNumber  string         `json:"system_number,omitempty"`
	URL           string         `json:"url,omitempty"`
	EmbargoEnd    string         `json:"embargo_end,omitempty"`
	Files         []string       `json:"files,omitempty"`
	Collection    string         `json:"collection,omitempty"`
	FilesClosed   bool           `json:"files_closed,omitempty"`
	Waiting       string         `json:"waiting,omitempty"` // the key of a newer record that has not loaded
	InDoubt       bool           `json:"in_doubt,omitempty"`
	History       []ledger.Event `json:"history"`
}

func statusOf(l *ledger.Ledger, key string) (itemStatus, error) {
	s := itemStatus{Key: key, State: "absent"}
	item, err := l.Find(key)
	if err != nil {
		return s, err
	}
	if item != nil {
		s = itemStatus{
			Key: key, State: item.State, Title: item.Title, Author: item.Author, Year: item.Year, Handle: item.Handle,
			OAIIdentifier: item.OAIIdentifier, SystemNumber: item.SystemNumber, URL: item.URL,
			EmbargoEnd: item.EmbargoEnd, InDoubt: !item.Doubt.IsZero(),
			Collection: item.Collection, FilesClosed: item.Kept, Waiting: item.Waiting.Key,
		}
		for _, file := range item.Files {
			s.Files = append(s.Files, file.Name)
		}
	}
	s.History, err = l.History(key)
	return s, err
}

var states = map[ledger.State]string{ledger.Importing: "en importación", ledger.Live: "publicado", ledger.Withdrawn: "retirado", "absent": "ausente"}

var unfinishedChange = dc.Text{EN: "with a change that was begun and not seen through", ES: "con un cambio que se inició y no se concluyó"}

func (s itemStatus) print(w io.Writer, lang dc.Language) {
	state, files := dc.Text{EN: string(s.State), ES: states[s.State]}.In(lang), strings.Join(s.Files, ", ")
	if s.InDoubt {
		state += ", " + unfinishedChange.In(lang)
	}
	if s.FilesClosed {
		files = strings.TrimSpace(files + dc.Text{EN: " (closed)", ES: " (cerrados)"}.In(lang))
	}
	for _, line := range [][3]string{
		{"Key", "Clave", s.Key}, {"State", "Estado", state}, {"Handle", "Handle", s.Handle}, {"Collection", "Colección", s.Collection},
		{"Title", "Título", s.Title}, {"Author", "Autor", s.Author}, {"Year", "Año", s.Year}, {"URL", "URL", s.URL},
		{"OAI identifier", "Identificador OAI", s.OAIIdentifier}, {"System number", "Número de sistema", s.SystemNumber},
		{"Embargo ends", "Fin del embargo", s.EmbargoEnd}, {"Waiting record", "Registro en espera", s.Waiting}, {"Files", "Archivos", files},
	} {
		if line[2] != "" {
			fmt.Fprintf(w, "%s:\t%s\n", dc.Text{EN: line[0], ES: line[1]}.In(lang), printable(line[2]))
		}
	}
	printEvents(w, dc.Text{EN: "History:", ES: "Historial:"}, s.History, lang)
}
