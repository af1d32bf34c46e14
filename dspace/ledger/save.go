package ledger

import (
	"encoding/json"
	"fmt"
	"strings"
)

// A Tx is a set of changes that the ledger keeps whole or not at all.
type Tx struct{ l *Ledger }

// Change runs work in a transaction, and commits it unless work fails. What
// is committed survives a kill or a power cut. Work may read the ledger, and
// sees its own changes.
func (l *Ledger) Change(work func(Tx) error) error {
	err := l.transact(func() error { return work(Tx{l}) })
	if err != nil {
		clear(l.packers) // a dictionary may have been rolled back
		return fmt.Errorf("ledger %s: %w", l.path, err)
	}
	return nil
}

// Save writes a new item, or one that Find returned, whose key may have been
// changed. It fails if another item has the key or the handle.
func (tx Tx) Save(it *Item) error {
	if err := tx.save(it); err != nil {
		return fmt.Errorf("item %q: %w", it.Key, err)
	}
	return nil
}

func (tx Tx) save(it *Item) error {
	var doubt, files []byte
	if !it.Doubt.IsZero() {
		doubt, _ = json.Marshal(it.Doubt) // only texts and numbers
	}
	if len(it.Files) > 0 {
		files, _ = json.Marshal(it.Files)
	}
	packed, err := tx.l.packValues(it.Values)
	if err != nil {
		return err
	}
	record, err := tx.l.packRecord(it.Record)
	if err != nil {
		return err
	}
	var modified int64
	if !it.Modified.IsZero() {
		modified = it.Modified.UnixMilli()
	}
	// Not INSERT OR REPLACE alone, which would drop another item in the way.
	if err := tx.l.exec(`DELETE FROM items WHERE id = ?`, it.id); err != nil {
		return err
	}
	insert, err := tx.l.prepare(`INSERT INTO items (` + itemColumns + `, work) VALUES (nullif(?, 0)` + strings.Repeat(", ?", strings.Count(itemColumns, ",")+1) + `)`)
	if err != nil {
		return err
	}
	result, err := insert.Exec(it.id, it.Key, string(it.State), it.Digest, it.Handle, it.UUID, it.OAIIdentifier, it.SystemNumber,
		it.URL, it.Open, it.EmbargoEnd, it.FilesStamp, it.Adopted, string(doubt),
		it.Collection, it.RecordVersion, it.RecordDigest, it.Waiting.Key, it.Waiting.Version,
		modified, it.Kept, it.Unindexed, it.CuratorWithdrew, it.Rebuilt, it.Edits, Work(it.Author, it.Title, it.Year))
	if err != nil {
		return err
	}
	if it.id, err = result.LastInsertId(); err != nil {
		return err
	}
	return tx.l.exec(`INSERT OR REPLACE INTO contents (id, title, author, year, files, metadata, record) VALUES (?, ?, ?, ?, ?, ?, ?)`,
		it.id, it.Title, it.Author, it.Year, string(files), packed, record)
}

// Imported gives an [Importing] item its handle and makes it live. Its [Sent]
// event becomes [Added] and keeps its number, so that a plan made while the
// import was in doubt still counts as later than the import.
func (tx Tx) Imported(key, handle string) error {
	err := tx.l.exec(`UPDATE items SET state = 'live', handle = ? WHERE key = ? AND state = 'importing'`, handle, key)
	if err != nil {
		return fmt.Errorf("item %q with the handle %s: %w", key, handle, err)
	}
	return tx.l.exec(`UPDATE history SET what = ?, detail = ? WHERE key = ? AND what = ?`, string(Added), handle, key, string(Sent))
}

// Forget removes an item that the repository turns out not to have. Its
// history stays, except for a [Sent] event.
func (tx Tx) Forget(key string) error {
	for _, query := range []string{
		`DELETE FROM contents WHERE id IN (SELECT id FROM items WHERE key = ?)`,
		`DELETE FROM items WHERE key = ?`,
		`DELETE FROM history WHERE key = ? AND what = '` + string(Sent) + `'`,
	} {
		if err := tx.l.exec(query, key); err != nil {
			return err
		}
	}
	return nil
}
