// Package ledger remembers what a DSpace repository holds of a catalogue: for
// each key, the item's handle, state, values and files, the identifiers of
// the record it came from, and what happened to it and when.
//
// A ledger is one SQLite file. One process at a time may [Open] it; any
// number may [Inspect] it meanwhile.
package ledger

import (
	"crypto/rand"
	"database/sql"
	_ "embed" // for the schema
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	_ "modernc.org/sqlite" // the driver
)

// Version is the version of the schema that this package reads and writes.
const Version = 2

// applicationID tells a ledger from other SQLite files. It spells "m2ds".
const applicationID = 0x6d326473

//go:embed schema.sql
var schema string

// Errors that Open and Inspect wrap.
var (
	ErrInUse     = errors.New("another run is using it")
	ErrNewer     = errors.New("a newer marc2dspace wrote it; upgrade the program")
	ErrNotLedger = errors.New("it is not a marc2dspace ledger")
)

// A Ledger is an open ledger file. It is not safe for concurrent use.
type Ledger struct {
	path       string
	id         string
	db         *sql.DB
	lock       *os.File
	childLock  *os.File
	statements map[string]*sql.Stmt
	packers    map[string]*packer // by the setting that holds the dictionary
	backup     string
}

// Open opens the ledger at path for this process alone, and creates it if
// there is none. It upgrades an older one: see [Ledger.Backup].
// It does not wait: a ledger in use is [ErrInUse]. The system
// releases the lock when the process ends, however it ends.
func Open(path string) (*Ledger, error) {
	l, err := newLedger(path)
	if err == nil {
		l.lock, err = lockFile(l.path + ".lock")
	}
	if errors.Is(err, ErrInUse) { // perhaps only by InUse
		time.Sleep(20 * time.Millisecond)
		l.lock, err = lockFile(l.path + ".lock")
	}
	if err == nil {
		err = l.connect("rwc")
	}
	return l.orError(path, err)
}

// Inspect opens an existing ledger for reading, without the lock. It sees
// each change of a running load whole or not at all.
func Inspect(path string) (*Ledger, error) {
	l, err := newLedger(path)
	if err == nil {
		_, err = os.Stat(l.path)
		err = errors.Unwrap(err) // the path is named below
	}
	if err == nil {
		// Not "ro": SQLite must be able to roll back what a killed run left
		// half written. It opens a protected file for reading by itself.
		err = l.connect("rw")
	}
	return l.orError(path, err)
}

// newLedger resolves links, so that two names for one file share one lock.
func newLedger(path string) (*Ledger, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, err := filepath.Abs(path)
	return &Ledger{path: path, statements: map[string]*sql.Stmt{}, packers: map[string]*packer{}}, err
}

func (l *Ledger) orError(path string, err error) (*Ledger, error) {
	if err != nil {
		l.Close()
		return nil, fmt.Errorf("ledger %s: %w", path, err)
	}
	return l, nil
}

func (l *Ledger) connect(mode string) (err error) {
	name := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(l.path), "/"),
		RawQuery: "mode=" + mode + "&_pragma=busy_timeout(60000)&_pragma=synchronous(full)",
	}
	if l.db, err = sql.Open("sqlite", name.String()); err != nil {
		return err
	}
	// One connection, so that BEGIN and COMMIT can be plain statements and
	// every prepared statement runs inside them.
	l.db.SetMaxOpenConns(1)

	var application, version, tables int
	err = l.db.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &tables)
	switch {
	case err != nil:
		return fmt.Errorf("%w, or it cannot be read: %w", ErrNotLedger, err)
	case tables == 0 && application == 0 && l.lock != nil:
		err = l.create()
	case application != applicationID:
		return ErrNotLedger
	case version > Version:
		return fmt.Errorf("its schema has version %d, and this program knows %d: %w", version, Version, ErrNewer)
	case version < Version && l.lock != nil:
		err = l.upgrade()
	case version < Version:
		err = l.viewAsUpgraded()
	}
	if err != nil {
		return err
	}
	l.id, err = l.Setting("id")
	return err
}

func (l *Ledger) create() error {
	return l.transact(func() error {
		if _, err := l.db.Exec(fmt.Sprintf("%s%s\nPRAGMA application_id = %d; PRAGMA user_version = %d;", schema, upgradeSQL, applicationID, Version)); err != nil {
			return err
		}
		return l.Set("id", rand.Text())
	})
}

// Close closes the file and releases the locks.
func (l *Ledger) Close() error {
	var err error
	if l.db != nil {
		err = l.db.Close()
	}
	for _, lock := range []*os.File{l.childLock, l.lock} {
		if lock != nil {
			err = errors.Join(err, lock.Close())
		}
	}
	return err
}

// Path returns the ledger's absolute path.
func (l *Ledger) Path() string { return l.path }

// ID tells this ledger, and its copies, from all others.
func (l *Ledger) ID() string { return l.id }

// InUse reports whether some process has the ledger open to change it.
func (l *Ledger) InUse() bool { return isLocked(l.path + ".lock") }

// ChildLock takes a second lock, for child processes to inherit, and keeps it
// until Close. It is [ErrInUse] while a child of an earlier run is alive, such
// as a DSpace that goes on with an import after its caller was killed.
func (l *Ledger) ChildLock() (file *os.File, err error) {
	if l.childLock == nil {
		l.childLock, err = lockFile(l.path + ".child-lock")
	}
	return l.childLock, err
}

// Setting returns the text kept under a name, such as a harvest's checkpoint,
// or "" if there is none.
func (l *Ledger) Setting(name string) (string, error) {
	var value string
	err := l.db.QueryRow(`SELECT value FROM settings WHERE name = ?`, name).Scan(&value)
	if errors.Is(err, sql.ErrNoRows) {
		return "", nil
	}
	return value, err
}

// Set keeps a text under a name.
func (l *Ledger) Set(name, value string) error {
	return l.exec(`INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)`, name, value)
}

func (l *Ledger) transact(work func() error) error {
	if _, err := l.db.Exec(`BEGIN IMMEDIATE`); err != nil {
		return err
	}
	err := work()
	if err == nil {
		_, err = l.db.Exec(`COMMIT`)
	}
	if err != nil {
		_, _ = l.db.Exec(`ROLLBACK`) // SQLite may have rolled back already
	}
	return err
}

func (l *Ledger) prepare(query string) (*sql.Stmt, error) {
	if statement, ok := l.statements[query]; ok {
		return statement, nil
	}
	statement, err := l.db.Prepare(query)
	if err == nil {
		l.statements[query] = statement
	}
	return statement, err
}

func (l *Ledger) exec(query string, args ...any) error {
	statement, err := l.prepare(query)
	if err == nil {
		_, err = statement.Exec(args...)
	}
	return err
}

// each calls scan for every row of a query. Scan must not use the ledger.
func (l *Ledger) each(scan func(*sql.Rows) error, query string, args ...any) error {
	statement, err := l.prepare(query)
	if err != nil {
		return err
	}
	rows, err := statement.Query(args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
