package ledger

import (
	_ "embed" // for the statements
	"errors"
	"fmt"
	"os"
	"regexp"
)

//go:embed upgrade.sql
var upgradeSQL string

// Backup returns the path of the copy that Open made of an older ledger before
// it upgraded it, or "" if it had no need to.
func (l *Ledger) Backup() string { return l.backup }

// upgrade brings a ledger of version 1 to this one, whole or not at all.
func (l *Ledger) upgrade() error {
	backup := l.path + ".v1"
	for n := 2; exists(backup); n++ { // that of another ledger once kept here
		backup = fmt.Sprintf("%s.v1.%d", l.path, n)
	}
	// Through SQLite: to close a file of our own would drop its locks.
	partial := backup + ".partial"
	err := os.RemoveAll(partial)
	if err == nil {
		_, err = l.db.Exec(`VACUUM INTO ?`, partial)
	}
	if err == nil {
		err = errors.Join(syncFile(partial), os.Rename(partial, backup))
	}
	if err != nil {
		return errors.Join(fmt.Errorf("cannot keep a copy before upgrading it: %w", err), os.RemoveAll(partial))
	}
	l.backup = backup
	return l.transact(func() error {
		_, err := l.db.Exec(fmt.Sprintf("%s\nPRAGMA user_version = %d;", upgradeSQL, Version))
		return err
	})
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func syncFile(path string) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}

var addedColumn = regexp.MustCompile(`ADD COLUMN (\w+) .* DEFAULT (\S+);`)

// viewAsUpgraded lets a ledger of version 1 be read without changing it.
func (l *Ledger) viewAsUpgraded() error {
	columns := "*"
	for _, m := range addedColumn.FindAllStringSubmatch(upgradeSQL, -1) {
		columns += fmt.Sprintf(", %s AS %s", m[2], m[1])
	}
	_, err := l.db.Exec(`CREATE TEMP VIEW items AS SELECT ` + columns + ` FROM main.items`)
	return err
}
