package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"marc2dspace/cmd/internal/nightly/loader"
	"marc2dspace/dspace/launcher"
	"marc2dspace/mapping/dc"
)

// printResult writes what load or confirm did, and returns the error to end with.
func printResult(w io.Writer, r loader.Result, lang dc.Language) error {
	for _, count := range []struct {
		n     int
		label dc.Text
	}{
		{r.Added, dc.Text{EN: "items added", ES: "ítems agregados"}},
		{r.Updated, dc.Text{EN: "items updated", ES: "ítems actualizados"}},
		{r.Reinstated, dc.Text{EN: "of them reinstated", ES: "de ellos restituidos"}},
		{r.Moved, dc.Text{EN: "of them moved to another collection", ES: "de ellos movidos a otra colección"}},
		{r.Withdrawn, dc.Text{EN: "items withdrawn", ES: "ítems retirados"}},
		{r.Found, dc.Text{EN: "found in DSpace already, and not added again", ES: "ya estaban en DSpace y no se agregaron otra vez"}},
		{r.Noted, dc.Text{EN: "noted in the ledger only", ES: "anotados solo en la bitácora"}},
		{r.Already, dc.Text{EN: "already done", ES: "ya estaban hechos"}},
		{len(r.Stale), dc.Text{EN: "left alone, being newer than this plan; run delta again:", ES: "intactos, por ser más recientes que este plan; repita delta:"}},
	} {
		printCount(w, count.n, count.label.In(lang))
	}
	const shown = 20
	for _, key := range r.Stale[:min(shown, len(r.Stale))] {
		fmt.Fprintf(w, "%9s %s\n", "", printable(key))
	}
	printCount(w, len(r.Respected), dc.Text{EN: "left as they were in DSpace:", ES: "se respetaron como estaban en DSpace:"}.In(lang))
	for _, item := range r.Respected[:min(shown, len(r.Respected))] {
		fmt.Fprintf(w, "%9s %s\n", "", printable(item.String()))
	}
	printCount(w, r.Unindexed, dc.Text{
		EN: "not in the search index, which could not be reached; the next run indexes them",
		ES: "sin indizar, porque el buscador no respondió; la próxima ejecución los indiza",
	}.In(lang))
	printCount(w, len(r.Failures), dc.Text{EN: "failed", ES: "fallaron"}.In(lang))

	var failures []error
	for _, f := range append(r.Failures, r.StillPublic...) {
		failures = append(failures, errors.New(f.String()))
	}
	if len(failures) == 0 && len(r.Stale)+r.Unindexed > 0 {
		return errRejected
	}
	return errors.Join(failures...)
}

// printNeeds says which of DSpace's own jobs must follow a load.
func printNeeds(w io.Writer, l *loader.Loader, lang dc.Language) {
	r, traits := l.Result, l.Site.Traits()
	if r.Added+r.Updated+r.Withdrawn == 0 {
		return
	}
	fmt.Fprintln(w, dc.Text{EN: "DSpace still needs, unless its own cron jobs see to it:", ES: "A DSpace aún le falta, si no lo hacen sus tareas programadas:"}.In(lang))
	for _, need := range []struct {
		applies bool
		command string
		why     dc.Text
	}{
		{!traits.Indexes && !traits.Blind, "index-discovery", dc.Text{EN: "for search and browsing", ES: "para la búsqueda y los índices"}},
		{traits.Blind, "index-discovery", dc.Text{EN: "for search, if it was down or is not kept up to date", ES: "para la búsqueda, si estuvo caída o no se actualiza sola"}},
		{true, "oai import", dc.Text{EN: "for harvesters", ES: "para los cosechadores"}},
		{r.Files > 0, "filter-media", dc.Text{EN: "for thumbnails and the text of the PDFs", ES: "para las miniaturas y el texto de los PDF"}},
	} {
		if need.applies {
			fmt.Fprintf(w, "  %s %-15s  # %s\n", printable(launcher.ShellWord(l.Site.Bin)), need.command, need.why.In(lang))
		}
	}
}

// withResult joins the error that stopped a run to those of its items.
func withResult(stopped, items error) error {
	switch {
	case stopped == nil:
		return items
	case items == nil || errors.Is(items, errRejected):
		return stopped
	}
	if errors.Is(stopped, context.Canceled) {
		stopped = errors.New("interrupted") // as text, so that it does not hide the items
	}
	return errors.Join(stopped, items)
}
