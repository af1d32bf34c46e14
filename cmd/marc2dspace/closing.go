package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/review/report"
	"marc2dspace/mapping/dc"
)

var likelyRenumbered = dc.MustKind("likely-renumbered")

// A closing is the summary that ends a run: what happened, and what to do next.
type closing struct {
	dir     string
	summary output.Summary
	totals  pipeline.Totals
	job     pipeline.Job
	lang    dc.Language
}

// say picks the text for the terminal's language.
func (c closing) say(en, es string) string { return dc.Text{EN: en, ES: es}.In(c.lang) }

func (c closing) print(w io.Writer) {
	c.printCounts(w)
	c.printHarvest(w)
	c.printFindings(w)
	fmt.Fprintf(w, "\n%s\n", c.say("Next:", "Qué sigue:"))
	for _, step := range c.nextSteps() {
		fmt.Fprintf(w, "  - %s\n", printable(step))
	}
}

func (c closing) printCounts(w io.Writer) {
	s := c.summary
	for _, count := range []struct {
		n      int
		always bool
		label  string
	}{
		{s.Read, true, c.say("records read", "registros leídos")},
		{s.Added, true, c.say("added", "agregados")},
		{s.Updated, false, c.say("updated", "actualizados")},
		{s.Unchanged, false, c.say("unchanged", "sin cambios")},
		{s.Deleted, false, c.say("deleted or suppressed in the catalogue", "borrados o suprimidos en el catálogo")},
		{s.Filtered, false, c.say("filtered out", "descartados por el filtro")},
		{s.Rejected, true, c.say("rejected", "rechazados")},
		{s.Withdrawn, false, c.say("items to withdraw", "ítems por retirar")},
		{s.Files, false, c.say("PDFs attached", "PDF adjuntos")},
	} {
		if count.always || count.n > 0 {
			fmt.Fprintf(w, "%9s %s\n", thousands(count.n), count.label)
		}
	}
}

func (c closing) kinds() map[string]*dc.Kind {
	kinds := map[string]*dc.Kind{}
	for _, kind := range append(dc.Kinds(), c.job.Profile.Kinds()...) {
		kinds[kind.Code] = kind
	}
	return kinds
}

// printHarvest says how many items a harvester would take, and what the others lack.
func (c closing) printHarvest(w io.Writer) {
	h := c.summary.Harvest
	if h == nil {
		return
	}
	fmt.Fprintf(w, c.say("\n%s would take %s of the %s items.", "\n%s tomaría %s de los %s ítems."),
		printable(h.Harvester), thousands(h.Taken), thousands(h.Taken+h.NotTaken))
	if h.NotTaken > 0 {
		fmt.Fprint(w, c.say(" The others:", " Los demás:"))
	}
	fmt.Fprintln(w)
	kinds := c.kinds()
	for _, code := range slices.SortedFunc(maps.Keys(h.Lacks), func(a, b string) int { return cmp.Or(h.Lacks[b]-h.Lacks[a], strings.Compare(a, b)) }) {
		fmt.Fprintf(w, "%9s %s (%s)\n", thousands(h.Lacks[code]), printable(kinds[code].Title.In(c.lang)), code)
	}
}

// printFindings lists the gravest and commonest kinds of finding.
func (c closing) printFindings(w io.Writer) {
	counts := maps.Clone(c.summary.Findings)
	if h := c.summary.Harvest; h != nil { // they have just been listed
		maps.DeleteFunc(counts, func(code string, _ int) bool { return h.Lacks[code] > 0 })
	}
	if len(counts) == 0 {
		return
	}
	kinds := c.kinds()
	codes := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(kinds[b].Severity.Gravity()-kinds[a].Severity.Gravity(), counts[b]-counts[a], strings.Compare(a, b))
	})
	fmt.Fprintf(w, "\n%s %s\n", c.say("Findings, in", "Hallazgos, en"), filepath.Join(c.dir, output.FindingsName)+":")
	most := 6
	if len(codes) == most+1 { // a line that says "one more" could as well name it
		most++
	}
	for _, code := range codes[:min(most, len(codes))] {
		fmt.Fprintf(w, "%9s %s (%s)\n", thousands(counts[code]), printable(kinds[code].Title.In(c.lang)), code)
	}
	if len(codes) > most {
		fmt.Fprintf(w, "%9s %s\n", "", fmt.Sprintf(c.say("and %d more kinds", "y %d tipos más"), len(codes)-most))
	}
}

func (c closing) nextSteps() []string {
	var steps []string
	for _, finding := range c.totals.Findings {
		steps = append(steps, finding.Message(c.lang))
	}
	s := c.summary
	if s.Read+s.Withdrawn > 0 {
		steps = append(steps, fmt.Sprintf(c.say("Open %s for the verdict and what to fix first.", "Abra %s para ver el dictamen y qué corregir primero."),
			filepath.Join(c.dir, report.FileName)))
	}
	held := s.Findings[likelyRenumbered.Code]
	if held > 0 {
		steps = append(steps, c.say("Some records seem to be renumbered, and are held back. ", "Algunos registros parecen haber cambiado de número y quedaron retenidos. ")+likelyRenumbered.Advice.In(c.lang))
	}
	if s.Rejected > held {
		steps = append(steps, fmt.Sprintf(c.say("Mend the records in %s and run them again.", "Corrija los registros de %s y vuelva a procesarlos."),
			filepath.Join(c.dir, output.RejectedFolder)))
	}
	if s.Updated+s.Withdrawn+s.Closed > 0 {
		steps = append(steps, fmt.Sprintf(c.say("Review the changes in %s.", "Revise los cambios en %s."), filepath.Join(c.dir, output.ChangesFile)))
	}
	switch {
	case s.Ledger != nil && s.Importable() && s.Added+s.Updated+s.Withdrawn+s.Closed+s.Noted > 0:
		return append(steps, fmt.Sprintf(c.say("Run marc2dspace load on %s; IMPORT.md there has the command.", "Ejecute marc2dspace load con %s; su IMPORT.md trae la instrucción."), c.dir))
	case s.Added+s.Updated+s.Withdrawn == 0 && s.Filtered > 0 && s.Filtered == s.Read-s.Deleted:
		return append(steps, c.say("No record met the condition. Try it with preview.", "Ningún registro cumplió la condición. Pruébela con preview."))
	case s.Added+s.Updated+s.Withdrawn == 0:
		return append(steps, c.say("There is nothing to import.", "No hay nada que importar."))
	case s.Importable():
		return append(steps, fmt.Sprintf(c.say("Import into DSpace %d with the commands in %s.", "Importe en DSpace %d con las instrucciones de %s."),
			s.DSpaceVersion, filepath.Join(c.dir, output.GuideName)))
	}
	return append(steps, fmt.Sprintf(c.say("The items are in %s, as %s.", "Los ítems están en %s, como %s."), c.dir, s.Format))
}
