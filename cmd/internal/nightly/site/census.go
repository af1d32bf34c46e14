package site

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	_ "modernc.org/sqlite" // the driver

	"marc2dspace/dspace/repository"
)

// A census is every key in the repository, as they were when it was taken. To find
// one key DSpace must look at them all, so a run asks once. It is kept in a file,
// because memory should not grow with the repository.
type census struct {
	path  string
	db    *sql.DB
	byKey *sql.Stmt
}

func (s *Site) takeCensus(ctx context.Context) (*census, error) {
	if s.census != nil {
		return s.census, nil
	}
	repo, err := s.Repository(ctx)
	if err != nil {
		return nil, err
	}
	c := &census{path: filepath.Join(s.work, "census.db")}
	if c.db, err = sql.Open("sqlite", c.path); err != nil {
		return nil, err
	}
	c.db.SetMaxOpenConns(1)
	if err := c.fill(ctx, repo); err != nil {
		return nil, errors.Join(fmt.Errorf("listing the keys in DSpace: %w", err), c.close())
	}
	s.census = c
	return c, nil
}

func (c *census) fill(ctx context.Context, repo repository.Repository) error {
	_, err := c.db.Exec(`PRAGMA journal_mode = off; PRAGMA synchronous = off;
		CREATE TABLE entries (key TEXT, handle TEXT, collection TEXT); BEGIN`)
	if err != nil {
		return err
	}
	insert, err := c.db.Prepare(`INSERT INTO entries VALUES (?, ?, ?)`)
	if err != nil {
		return err
	}
	defer insert.Close()
	err = repo.Find(ctx, nil, func(e repository.Entry) error {
		_, err := insert.Exec(e.Key, e.Handle, e.Collection)
		return err
	})
	if err == nil {
		_, err = c.db.Exec(`CREATE INDEX entries_by_key ON entries (key, handle); COMMIT`)
	}
	if err == nil {
		c.byKey, err = c.db.Prepare(`SELECT key, handle, collection FROM entries WHERE key = ? ORDER BY length(handle), handle`)
	}
	return err
}

func (c *census) close() error { return errors.Join(c.db.Close(), os.RemoveAll(c.path)) }

// DropCensus has the next question about keys put to DSpace afresh.
func (s *Site) DropCensus() error {
	if s.census == nil {
		return nil
	}
	defer func() { s.census = nil }()
	return s.census.close()
}

func entries(rows *sql.Rows, err error) ([]repository.Entry, error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []repository.Entry
	for rows.Next() {
		var e repository.Entry
		if err := rows.Scan(&e.Key, &e.Handle, &e.Collection); err != nil {
			return nil, err
		}
		all = append(all, e)
	}
	return all, rows.Err()
}

// entriesOf returns the items that hold any of the keys, oldest first for each.
func (s *Site) entriesOf(ctx context.Context, keys []string) (all []repository.Entry, err error) {
	if len(keys) == 0 {
		return nil, nil
	}
	if s.repo.Traits().Blind {
		err = s.repo.Find(ctx, keys, func(e repository.Entry) error { all = append(all, e); return nil })
		return all, err
	}
	c, err := s.takeCensus(ctx)
	for i := 0; err == nil && i < len(keys); i++ {
		var found []repository.Entry
		found, err = entries(c.byKey.Query(keys[i]))
		all = append(all, found...)
	}
	return all, err
}

// EachEntry visits every key in the repository, in order and n at a time.
func (s *Site) EachEntry(ctx context.Context, n int, visit func([]repository.Entry) error) error {
	c, err := s.takeCensus(ctx)
	for last := (repository.Entry{}); err == nil; {
		var page []repository.Entry
		page, err = entries(c.db.Query(`SELECT key, handle, collection FROM entries WHERE (key, handle) > (?, ?)
			ORDER BY key, handle LIMIT ?`, last.Key, last.Handle, n))
		if err != nil || len(page) == 0 {
			break
		}
		last, err = page[len(page)-1], visit(page)
	}
	return err
}
