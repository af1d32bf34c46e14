package loader

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"marc2dspace/cmd/internal/nightly/delta"
	"marc2dspace/dspace"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

// An Adoption counts the items of an export.
type Adoption struct {
	Rows         int
	ByKey, ByURL int
	Known        int // the ledger had them already
	// Doubtful lists the items that cannot be told apart or told at all. Those
	// that have a handle are kept under a provisional key, so that delta holds
	// back a record that resembles one instead of adding it again.
	Doubtful []Failure
}

// Adopt takes into the ledger the items of DSpace's CSV metadata export, all
// or none.
func (l *Loader) Adopt(ctx context.Context, path string) (Adoption, error) {
	var a Adoption
	// How many items claim each key, and each number in a URL.
	keys, numbers := map[string]int{}, map[string]int{}
	err := readExport(path, func(e *dspace.Exported, damage error) error {
		if damage == nil {
			c := claimOf(e)
			keys[c.key]++
			numbers[c.number]++
		}
		a.Rows++
		return ctx.Err()
	})
	if err != nil {
		return a, err
	}
	err = l.Ledger.Change(func(tx ledger.Tx) error {
		return readExport(path, func(e *dspace.Exported, damage error) error {
			if damage != nil {
				a.Doubtful = append(a.Doubtful, Failure{Key: path, Err: damage})
				return ctx.Err()
			}
			c := claimOf(e)
			switch {
			case c.doubt != nil:
			case c.key != "" && keys[c.key] > 1:
				c.doubt = fmt.Errorf("%d items have the key %s", keys[c.key], c.key)
			case c.key == "" && numbers[c.number] > 1:
				c.doubt = fmt.Errorf("it has no key, and %d items link to %s", numbers[c.number], c.url)
			}
			return cmp.Or(ctx.Err(), l.adoptItem(tx, e, c, &a))
		})
	})
	return a, err
}

func (l *Loader) adoptItem(tx ledger.Tx, e *dspace.Exported, c claim, a *Adoption) error {
	doubtful := func(why error) {
		a.Doubtful = append(a.Doubtful, Failure{fmt.Sprintf("line %d", e.Line), e.Handle, why})
	}
	if e.Handle == "" {
		doubtful(fmt.Errorf("item %s has no handle in dc.identifier.uri", e.UUID))
		return nil
	}
	owners, err := l.Ledger.Keys(ledger.ByHandle, e.Handle)
	if err != nil {
		return err
	}
	if len(owners) > 0 {
		a.Known++
		item, err := l.Ledger.Find(owners[0])
		if err != nil || item.UUID != "" {
			return err
		}
		item.UUID = e.UUID // which saves a call of DSpace when it is withdrawn
		return tx.Save(item)
	}
	rival, err := l.Ledger.Find(c.key)
	if err != nil {
		return err
	}
	item := adopted(e, c)
	switch {
	case rival != nil:
		doubtful(fmt.Errorf("the ledger has the key %s as the item %s", c.key, rival.Handle))
		return nil
	case c.doubt != nil:
		doubtful(c.doubt)
	case c.key == "":
		a.ByURL++
	default:
		a.ByKey++
		item.Key = c.key
	}
	return errors.Join(tx.Save(item), tx.Log(ledger.Event{Key: item.Key, Time: l.Now(), What: ledger.Adopted, Detail: e.Handle, Plan: "adopt"}))
}

// adopted returns an exported item under a provisional key. It counts as open,
// since an export does not tell what files an item has.
func adopted(e *dspace.Exported, c claim) *ledger.Item {
	first := func(fields ...string) string {
		if i := slices.IndexFunc(e.Values, func(v dc.Value) bool { return slices.Contains(fields, v.Field) }); i >= 0 {
			return e.Values[i].Text
		}
		return ""
	}
	year, _, _ := strings.Cut(first("dc.date.issued"), "-")
	return &ledger.Item{
		Key: delta.ProvisionalKey(c.key, e.Handle), State: ledger.Live, Handle: e.Handle, UUID: e.UUID,
		Adopted: true, Open: true, URL: c.url, Values: e.Values,
		Title: first("dc.title"), Author: cmp.Or(first("dc.creator"), first("dc.contributor.author")), Year: year,
	}
}

// readExport visits each row of an export: an item, or what is wrong with the row.
func readExport(path string, visit func(e *dspace.Exported, damage error) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	rows, err := dspace.NewExportReader(file)
	for err == nil {
		var e *dspace.Exported
		e, err = rows.Read()
		if _, damaged := errors.AsType[*csv.ParseError](err); damaged || err == nil {
			err = visit(e, err)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}
