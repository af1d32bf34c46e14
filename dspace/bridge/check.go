package bridge

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/wire"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// check says how an item that was read back differs from what a request asked for.
func check(request wire.Request, item *repository.Item) error {
	if a := request.Addition; a != nil {
		return cmp.Or(checkAdded(a.Values, item), checkUploads(a.Uploads, item))
	}
	c := request.Change
	for _, field := range c.Fields {
		if want, got := inField(c.Values, field), inField(item.Values, field); !slices.Equal(want, got) {
			return fmt.Errorf("after the update %s holds %q, not %q", field, item.Texts(field), (&dc.Item{Values: want}).Texts(field))
		}
	}
	if c.Collection != "" && c.Collection != item.Collection {
		return fmt.Errorf("DSpace did not move the item to %s", c.Collection)
	}
	var files []repository.File
	for _, v := range item.Versions() {
		files = append(files, v.Files...)
		if v.Withdrawn && slices.Contains(c.Reinstate, v.Handle) || !v.Withdrawn && slices.Contains(c.Withdraw, v.Handle) {
			return fmt.Errorf("DSpace did not withdraw or reinstate %s", v.Handle)
		}
	}
	for _, want := range c.Files {
		i := slices.IndexFunc(files, func(f repository.File) bool { return f.ID == want.ID })
		if i < 0 || files[i].Bundle != want.Bundle || !within(files[i].Readers, want.Readers) {
			return fmt.Errorf("DSpace did not put %s in %s for just its readers", want.Name, want.Bundle)
		}
	}
	return checkUploads(c.Uploads, item)
}

// checkAdded allows for the values that DSpace adds to a new item.
func checkAdded(values []dc.Value, item *repository.Item) error {
	for _, v := range values {
		if !slices.Contains(item.Values, v) && !slices.Contains(dspace.OwnFields(), v.Field) {
			return fmt.Errorf("DSpace added the item without %s %q", v.Field, v.Text)
		}
	}
	return nil
}

func checkUploads(uploads []wire.Upload, item *repository.Item) error {
	for _, upload := range uploads {
		info, err := os.Stat(upload.Path)
		if err != nil {
			return err
		}
		whole := func(f repository.File) bool {
			return f.Name == upload.Name && f.Bundle == dspace.OriginalBundle && f.Size == info.Size()
		}
		if !slices.ContainsFunc(item.Files, whole) {
			return fmt.Errorf("DSpace did not keep the whole of %s", upload.Name)
		}
	}
	return nil
}

func inField(values []dc.Value, field string) []dc.Value {
	return slices.DeleteFunc(slices.Clone(values), func(v dc.Value) bool { return v.Field != field })
}

// within allows for a group or a person that is gone, and so got no policy.
func within(readers, allowed []repository.Policy) bool {
	return !slices.ContainsFunc(readers, func(p repository.Policy) bool { return !slices.Contains(allowed, p) })
}
