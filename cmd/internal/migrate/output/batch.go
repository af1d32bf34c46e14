package output

import (
	"fmt"
	"strings"
)

func batchName(n int) string { return fmt.Sprintf("batch-%04d", n) }

// An addBatch holds new items of one collection, since an import takes one.
type addBatch struct {
	Name       string
	Collection string // as in dc.Facts
	Items      int
}

// addBatches fills a batch for each collection at a time.
type addBatches struct {
	all     []*addBatch
	filling map[string]*addBatch
}

// next returns the batch for one more item of a collection.
func (a *addBatches) next(collection string, size int) *addBatch {
	batch := a.filling[collection]
	if batch == nil || batch.Items == size {
		if a.filling == nil {
			a.filling = map[string]*addBatch{}
		}
		batch = &addBatch{Name: batchName(len(a.all) + 1), Collection: strings.Clone(collection)}
		a.all, a.filling[batch.Collection] = append(a.all, batch), batch
	}
	batch.Items++
	return batch
}
