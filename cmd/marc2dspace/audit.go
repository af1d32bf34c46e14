package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"text/tabwriter"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/dspace"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

// findingsListed is how many findings on one topic check lists, unless asked for all.
const findingsListed = 10

// addedByDSpace are the fields that DSpace gives an item under any profile.
var addedByDSpace = append(dspace.OwnFields(), "dc.date.available")

// An audit is the part of check that reads items: it lists their findings as
// it meets them, and sums them up at the end.
type audit struct {
	out      io.Writer
	settings *settings.Settings
	profile  *profile.Profile // nil to check only DSpace's rules
	listAll  bool

	tallies          map[topic]*tally
	items            int
	conforming       int // items that break none of the profile's rules
	rejected         int // items that the profile would reject
	errors, warnings int
}

// A topic is a kind of finding and, for a profile's rule, the field concerned.
type topic struct{ code, field string }

type tally struct {
	topic
	first dc.Finding
	count int
}

func (a *audit) checkPackages(ctx context.Context, path string) error {
	version, refused := a.settings.DSpace, false
	err := dspace.Check(path, version, func(checked dspace.Checked) error {
		for _, f := range checked.Findings {
			refused = refused || f.Severity == dc.Error
			a.note(checked.Place, topic{code: f.Kind.Code}, f)
		}
		if checked.Item != nil {
			a.checkItem(checked.Place, checked.Item.Values)
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	against := fmt.Sprintf("DSpace %s", version)
	if a.profile != nil {
		against += " and the profile " + a.profile.Folder().Name
	}
	verdict := a.conclude(against)
	if refused {
		return fmt.Errorf("DSpace %s would not import %s as it is", version, path)
	}
	return verdict
}

func (a *audit) checkExport(ctx context.Context, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	export, err := dspace.NewExportReader(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	unreadable := 0
	for ctx.Err() == nil {
		item, err := export.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			unreadable++
			fmt.Fprintln(a.out, printable(fmt.Sprintf("%s:%d: error: %v", path, fault.StartLine, fault.Err)))
			continue
		} else if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		a.checkItem(fmt.Sprintf("%s:%d (%s)", path, item.Line, cmp.Or(item.Handle, item.UUID)), item.Values)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	a.errors += unreadable
	verdict := a.conclude("the profile " + a.profile.Folder().Name)
	if unreadable > 0 {
		return fmt.Errorf("%s: rows that could not be read: %s", path, thousands(unreadable))
	}
	return verdict
}

func (a *audit) checkItem(place string, values []dc.Value) {
	a.items++
	if a.profile == nil {
		return
	}
	item := dc.Item{Findings: a.profile.Audit(values)}
	conforms := true
	for _, f := range item.Findings {
		if f.Severity == dc.Info && slices.Contains(addedByDSpace, f.Place) {
			continue
		}
		conforms = conforms && f.Severity == dc.Info
		a.note(place, topic{f.Kind.Code, f.Place}, f)
	}
	if conforms {
		a.conforming++
	} else if item.Rejected() {
		a.rejected++
	}
}

func (a *audit) note(place string, about topic, f dc.Finding) {
	t := a.tallies[about]
	if t == nil {
		t = &tally{topic: about, first: f}
		a.tallies[about] = t
	}
	if t.count++; a.listAll || t.count <= findingsListed {
		fmt.Fprintln(a.out, printable(fmt.Sprintf("%s: %s: %s (%s)", place, f.Severity, f.Message(a.settings.TerminalLang()), f.Kind.Code)))
	}
	switch f.Severity {
	case dc.Error:
		a.errors++
	case dc.Warning:
		a.warnings++
	case dc.Info:
	}
}

// conclude prints the summary, and returns errRejected if the profile would reject an item.
func (a *audit) conclude(against string) error {
	if len(a.tallies) > 0 {
		a.printTallies()
	}
	fmt.Fprintf(a.out, "Checked against %s. Items: %s. Errors: %s. Warnings: %s.\n",
		against, thousands(a.items), thousands(a.errors), thousands(a.warnings))
	if a.profile != nil {
		fmt.Fprintf(a.out, "Items that meet the profile: %s. Items that it would reject: %s.\n", thousands(a.conforming), thousands(a.rejected))
	}
	if a.rejected > 0 {
		return errRejected
	}
	return nil
}

// printTallies prints the gravest topics first, and of those the commonest.
func (a *audit) printTallies() {
	tallies := slices.SortedFunc(maps.Values(a.tallies), func(x, y *tally) int {
		return cmp.Or(y.first.Severity.Gravity()-x.first.Severity.Gravity(),
			y.count-x.count, cmp.Compare(x.code, y.code), cmp.Compare(x.field, y.field))
	})
	table, cut := tabwriter.NewWriter(a.out, 0, 0, 2, ' ', 0), false
	fmt.Fprint(table, "\ncount\tseverity\tfinding\tfield\tmeaning\n")
	for _, t := range tallies {
		cut = cut || !a.listAll && t.count > findingsListed
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n",
			thousands(t.count), t.first.Severity, t.code, printable(t.field), t.first.Kind.Title.In(a.settings.TerminalLang()))
	}
	_ = table.Flush() // as for every other line, a closed terminal is no reason to fail
	fmt.Fprintln(a.out)
	if cut {
		fmt.Fprintf(a.out, "Only the first %d of each are listed above; --all lists them all.\n", findingsListed)
	}
}
