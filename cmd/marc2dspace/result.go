package main

import (
	"errors"
	"fmt"
	"io"

	"marc2dspace/cmd/internal/nightly/loader"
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
		{r.Withdrawn, dc.Text{EN: "items withdrawn", ES: "ítems retirados"}},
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
	printCount(w, len(r.Failures), dc.Text{EN: "failed", ES: "fallaron"}.In(lang))

	var failures []error
	for _, f := range append(r.Failures, r.StillPublic...) {
		failures = append(failures, errors.New(f.String()))
	}
	if len(failures) == 0 && len(r.Stale) > 0 {
		return errRejected
	}
	return errors.Join(failures...)
}

// withResult joins the error that stopped a run to those of its items.
func withResult(stopped, items error) error {
	switch {
	case stopped == nil:
		return items
	case items == nil || errors.Is(items, errRejected):
		return stopped
	}
	// As text, so that an interruption does not hide the items.
	return errors.Join(errors.New(stopped.Error()), items)
}
