package launcher

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"marc2dspace/dspace"
)

const (
	// fewExports is how many items are exported one by one without trying
	// their collection first.
	fewExports = 2
	// minPatience is the least time that the export of a collection is given.
	minPatience = 30 * time.Second
)

// findUUIDs fills in the UUIDs that sound items lack. DSpace tells them only in
// an export, of one item or of a whole collection. The collection is tried once,
// for half the time that the items would take one by one.
func (l *Launcher) findUUIDs(ctx context.Context, items []Item) error {
	wanted := slices.DeleteFunc(sound(items), func(i int) bool { return items[i].UUID != "" })
	known := map[string]string{} // by handle
	for n, i := range wanted {
		item := &items[i]
		if item.UUID = known[item.Handle]; item.UUID != "" {
			continue
		}
		start := time.Now()
		var collections []string
		err := l.export(ctx, item.Handle, func(e *dspace.Exported) { item.UUID, collections = e.UUID, e.Collections })
		if err != nil {
			return err
		}
		if item.UUID == "" {
			item.Err = fmt.Errorf("the export of %s is empty", item.Handle)
		}
		if rest := len(wanted) - 1; n == 0 && rest > fewExports && len(collections) > 0 {
			patience, stop := context.WithTimeout(ctx, max(time.Since(start)*time.Duration(rest)/2, minPatience))
			// A large collection runs out of time or memory, which costs only the attempt.
			_ = l.export(patience, collections[0], func(e *dspace.Exported) { known[e.Handle] = e.UUID })
			stop()
		}
	}
	return nil
}

// export calls visit for each item under a handle.
func (l *Launcher) export(ctx context.Context, handle string, visit func(*dspace.Exported)) error {
	dir, err := l.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	name := filepath.Join(dir, "export.csv")
	c := exportCommand(handle, name)
	c.properties = []string{"-Dbulkedit.export.max.items=1000000"} // stock stops at 500, silently
	t, err := l.run(ctx, dir, c)
	if err != nil {
		return err
	}
	file, err := os.Open(name)
	if err != nil {
		return t.failure(c, exitedWell)
	}
	defer file.Close()
	rows, err := dspace.NewExportReader(file)
	for err == nil {
		var item *dspace.Exported
		if item, err = rows.Read(); err == nil {
			visit(item)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("the export of %s: %w", handle, err)
}
