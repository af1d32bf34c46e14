package ledger

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"time"
)

const itemColumns = `id, key, state, digest, handle, uuid, oai_identifier, system_number,
	url, open, embargo_end, files_stamp, adopted, doubt,
	collection, record_version, record_digest, waiting_key, waiting_version, modified, kept, unindexed, curator_withdrew, rebuilt, edits`

// An Index is a column by which items can be looked up.
type Index string

// The indexes. Only a key and a handle are sure to belong to a single item.
const (
	ByKey           Index = "key"
	ByHandle        Index = "handle"
	ByOAIIdentifier Index = "oai_identifier"
	BySystemNumber  Index = "system_number"
	ByURL           Index = "url"
	ByWork          Index = "work"
)

// Keys returns the keys of the items that have this value, oldest first. No
// item has the empty value.
func (l *Ledger) Keys(index Index, value string) ([]string, error) {
	if value == "" {
		return nil, nil
	}
	// The second test lets SQLite use the partial index.
	return l.keys(fmt.Sprintf(`%[1]q = ? AND %[1]q <> ''`, index), value)
}

// Importing returns the keys of the items in that state.
func (l *Ledger) Importing() ([]string, error) { return l.keys(`state = 'importing'`) }

// Kept returns the keys of the items that hold closed files.
func (l *Ledger) Kept() ([]string, error) { return l.keys(`kept`) }

// Unindexed returns the keys of the items that DSpace is yet to index.
func (l *Ledger) Unindexed() ([]string, error) { return l.keys(`unindexed`) }

// Collections returns each Collection that some item has.
func (l *Ledger) Collections() ([]string, error) {
	return l.texts(`SELECT DISTINCT collection FROM items WHERE collection <> ''`)
}

// After returns the first n keys that sort after key, in order.
func (l *Ledger) After(key string, n int) ([]string, error) {
	return l.texts(`SELECT key FROM items WHERE key > ? ORDER BY key LIMIT ?`, key, n)
}

func (l *Ledger) keys(condition string, args ...any) ([]string, error) {
	return l.texts(`SELECT key FROM items WHERE `+condition+` ORDER BY id`, args...)
}

func (l *Ledger) texts(query string, args ...any) ([]string, error) {
	var keys []string
	err := l.each(func(rows *sql.Rows) error {
		keys = append(keys, "")
		return rows.Scan(&keys[len(keys)-1])
	}, query, args...)
	return keys, err
}

// Find returns the item with this key, or nil.
func (l *Ledger) Find(key string) (*Item, error) {
	var item *Item
	var files string
	var packed []byte
	err := l.each(func(rows *sql.Rows) error {
		item = new(Item)
		return item.scan(rows, &item.Title, &item.Author, &item.Year, &files, &packed, &item.Record)
	}, `SELECT `+itemColumns+`, title, author, year, files, metadata, record FROM items JOIN contents USING (id) WHERE key = ?`, key)
	if err == nil && item != nil {
		err = unmarshal(files, &item.Files)
	}
	if err == nil && item != nil {
		item.Values, err = l.unpackValues(packed)
	}
	if err == nil && item != nil {
		item.Record, err = l.unpackRecord(item.Record)
	}
	if err != nil {
		return nil, fmt.Errorf("ledger %s: item %q: %w", l.path, key, err)
	}
	return item, nil
}

// Each calls visit for every item, oldest first, without its title, author,
// year, files, values and record. Visit must neither keep the item nor use the ledger.
func (l *Ledger) Each(visit func(*Item)) error {
	var item Item
	return l.each(func(rows *sql.Rows) error {
		err := item.scan(rows)
		if err == nil {
			visit(&item)
		}
		return err
	}, `SELECT `+itemColumns+` FROM items ORDER BY id`)
}

func (it *Item) scan(rows *sql.Rows, more ...any) error {
	var doubt string
	var open, adopted, modified, kept, unindexed, curatorWithdrew, rebuilt int64
	err := rows.Scan(append([]any{
		&it.id, &it.Key, (*string)(&it.State), &it.Digest, &it.Handle, &it.UUID, &it.OAIIdentifier, &it.SystemNumber,
		&it.URL, &open, &it.EmbargoEnd, &it.FilesStamp, &adopted, &doubt,
		&it.Collection, &it.RecordVersion, &it.RecordDigest, &it.Waiting.Key, &it.Waiting.Version,
		&modified, &kept, &unindexed, &curatorWithdrew, &rebuilt, &it.Edits,
	}, more...)...)
	if err != nil {
		return err
	}
	it.Open, it.Adopted, it.Rebuilt, it.Doubt = open != 0, adopted != 0, rebuilt != 0, Doubt{}
	it.Kept, it.Unindexed, it.CuratorWithdrew, it.Modified = kept != 0, unindexed != 0, curatorWithdrew != 0, time.Time{}
	if modified != 0 {
		it.Modified = time.UnixMilli(modified).UTC()
	}
	return unmarshal(doubt, &it.Doubt)
}

func unmarshal[T Doubt | []File](text string, into *T) error {
	if text == "" {
		return nil
	}
	return json.Unmarshal([]byte(text), into)
}

// Totals counts a ledger's items.
type Totals struct {
	Live      int `json:"live"`
	Withdrawn int `json:"withdrawn"`
	Importing int `json:"importing"`
	InDoubt   int `json:"in_doubt"`
	Embargoed int `json:"embargoed"`
	// Unmatched counts the adopted items that no record has matched yet.
	Unmatched int `json:"unmatched"`
}

// Totals counts the items.
func (l *Ledger) Totals() (Totals, error) {
	var t Totals
	err := l.db.QueryRow(`SELECT
		count(*) FILTER (WHERE state = 'live'),
		count(*) FILTER (WHERE state = 'withdrawn'),
		count(*) FILTER (WHERE state = 'importing'),
		count(*) FILTER (WHERE doubt <> '' AND state <> 'importing'),
		count(*) FILTER (WHERE embargo_end <> '' AND state = 'live'),
		count(*) FILTER (WHERE adopted AND digest = '')
		FROM items`).Scan(&t.Live, &t.Withdrawn, &t.Importing, &t.InDoubt, &t.Embargoed, &t.Unmatched)
	return t, err
}
