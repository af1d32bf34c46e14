package bridge

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/saf"
	"marc2dspace/dspace/internal/wire"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

const dateAvailable = "dc.date.available"

func (b *bridge) Add(ctx context.Context, additions []repository.Addition) ([]repository.Item, error) {
	batches := filepath.Join(b.dir, "batches")
	defer os.RemoveAll(batches)
	items := make([]repository.Item, len(additions))
	var requests []wire.Request
	var indexes []int
	for i, a := range additions {
		var addition *wire.Addition
		if addition, items[i].Err = b.addition(a, batches); items[i].Err == nil {
			requests, indexes = append(requests, wire.Request{Op: wire.Add, Addition: addition}), append(indexes, i)
		}
	}
	added, err := b.write(ctx, requests)
	for n, item := range added {
		items[indexes[n]] = item
	}
	return items, err
}

// addition reads an item's folder. One that has more than values and plain files,
// as when a site's script has given it permissions, is put in a batch of its own.
func (b *bridge) addition(a repository.Addition, batches string) (*wire.Addition, error) {
	folder, err := filepath.Abs(a.Folder)
	if err != nil {
		return nil, err
	}
	item, plain, err := saf.ReadPlain(folder)
	if err != nil {
		return nil, err
	}
	addition := &wire.Addition{Collection: a.Collection, Note: a.Note, Values: item.Values}
	if b.traits.Version.AddsDateAvailable() && slices.ContainsFunc(item.Values, func(v dc.Value) bool { return v.Field == dateAvailable }) {
		addition.Fields = []string{dateAvailable}
	}
	if !plain {
		addition.Batch = filepath.Join(batches, item.Folder)
		return addition, saf.LinkItem(folder, addition.Batch)
	}
	for _, file := range item.Files {
		addition.Uploads = append(addition.Uploads, named(repository.Upload{Path: filepath.Join(folder, file.Name)}))
	}
	return addition, nil
}

func named(upload repository.Upload) wire.Upload {
	return wire.Upload{Upload: upload, Name: dspace.FileName(upload.Path), Note: repository.LoadedNote}
}

func (b *bridge) Change(ctx context.Context, changes []repository.Change) ([]repository.Item, error) {
	private := map[string][]repository.Policy{repository.ClosedBundle: repository.Private(), repository.ReplacedBundle: repository.Private()}
	requests := make([]wire.Request, len(changes))
	for i, change := range changes {
		alteration := &wire.Alteration{Change: change}
		alteration.Values = nil
		for _, v := range change.Values {
			if text := dspace.StoredText(v.Text); text != "" && slices.Contains(change.Fields, v.Field) {
				alteration.Values = append(alteration.Values, dc.Value{Field: v.Field, Text: text, Lang: v.Lang})
			}
		}
		for _, upload := range change.Uploads {
			path, err := filepath.Abs(upload.Path)
			if err != nil {
				return nil, err
			}
			upload.Path = path
			alteration.Uploads = append(alteration.Uploads, named(upload))
		}
		requests[i] = wire.Request{Op: wire.Change, Change: alteration, Private: private}
	}
	return b.write(ctx, requests)
}

// indexTogether is how many items share a commit of the search index.
const indexTogether = 50

// write makes the requests, checks what was read back, and has those items indexed.
func (b *bridge) write(ctx context.Context, requests []wire.Request) ([]repository.Item, error) {
	items, err := b.items(ctx, requests)
	if err != nil {
		return nil, err
	}
	var written []*repository.Item
	for i := range items {
		if items[i].Err == nil {
			written, items[i].Err = append(written, &items[i]), check(requests[i], &items[i])
		}
	}
	if !b.traits.Indexes {
		return items, nil
	}
	groups := slices.Collect(slices.Chunk(written, indexTogether))
	requests = make([]wire.Request, len(groups))
	for i, group := range groups {
		requests[i].Op = wire.Index
		for _, item := range group {
			requests[i].Handles = append(requests[i].Handles, item.Handle)
		}
	}
	return items, b.exchange(ctx, requests, func(i int, reply wire.Reply) {
		for _, item := range groups[i] {
			item.Unindexed = reply.Error != ""
		}
	})
}
