package launcher

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxRows is the most that a stock DSpace takes in one CSV file.
const maxRows = 1000

// Withdraw takes items out of public view, with their files, and deletes
// nothing. One that is already withdrawn is no failure.
//
// DSpace wants UUIDs for this, and in a large collection gives only one for each
// call. The Items have them: keep them for the next time.
func (l *Launcher) Withdraw(ctx context.Context, targets []Target) ([]Item, error) {
	return l.setWithdrawn(ctx, targets, true)
}

// Reinstate undoes Withdraw, and is like it. It needs the items' handles.
func (l *Launcher) Reinstate(ctx context.Context, targets []Target) ([]Item, error) {
	return l.setWithdrawn(ctx, targets, false)
}

func (l *Launcher) setWithdrawn(ctx context.Context, targets []Target, withdrawn bool) ([]Item, error) {
	// One unknown item would stop a whole CSV file.
	items, err := l.Inspect(ctx, targets)
	if err != nil {
		return nil, err
	}
	if err := l.findUUIDs(ctx, items); err != nil {
		return nil, err
	}
	for indexes := range slices.Chunk(sound(items), maxRows) {
		if err := l.applyAction(ctx, items, indexes, withdrawn); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func (l *Launcher) applyAction(ctx context.Context, items []Item, indexes []int, withdrawn bool) error {
	action := "reinstate"
	if withdrawn {
		action = "withdraw"
	}
	rows := []byte("id,action\n")
	for _, i := range indexes {
		rows = fmt.Appendf(rows, "%s,%s\n", items[i].UUID, action)
	}
	applied, _, err := l.runCSV(ctx, rows, false)
	if err != nil {
		return err
	}
	// A trial of the same file lists the items that are still to change. DSpace 6
	// swallows exceptions, and then lists too few.
	trial, c, err := l.runCSV(ctx, rows, true)
	if err != nil {
		return err
	}
	if trial.threw() || !strings.Contains(trial.stdout, "no changes detected") && !strings.Contains(trial.stdout, "Changes for item: ") {
		return trial.failure(c, exitedWell)
	}
	for _, i := range indexes {
		items[i].Withdrawn = withdrawn
		if strings.Contains(trial.stdout, "Changes for item: "+items[i].UUID) {
			items[i].Withdrawn = !withdrawn
			items[i].Err = fmt.Errorf("DSpace did not %s the item: %s", action, applied.cause())
		}
	}
	return nil
}

// runCSV applies the rows of a CSV file, or with trial says what that would change.
func (l *Launcher) runCSV(ctx context.Context, rows []byte, trial bool) (transcript, command, error) {
	dir, err := l.scratch()
	if err != nil {
		return transcript{}, command{}, err
	}
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, "changes.csv")
	c := csvCommand(l.Version, l.EPerson, file, trial)
	if err := os.WriteFile(file, rows, 0o666); err != nil {
		return transcript{}, c, err
	}
	t, err := l.run(ctx, dir, c)
	return t, c, err
}
