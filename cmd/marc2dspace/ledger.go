package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/dspace/ledger"
	"marc2dspace/mapping/dc"
)

func ledgerFlag() cli.Flag {
	return &cli.StringFlag{Name: "ledger", Usage: "remember what was loaded in `FILE`", TakesFile: true}
}

// ledgerSettings reads the settings of a command that needs a ledger.
func ledgerSettings(c *cli.Context) (*settings.Settings, error) {
	s, err := readSettings(c)
	if err == nil {
		err = requireSync(c, "ledger", s.Sync.Ledger)
	}
	return s, err
}

// requireSync checks a value that is a flag, or a setting of the sync section.
func requireSync(c *cli.Context, name, value string) error {
	if value == "" {
		return usage(c, fmt.Sprintf("--%[1]s is needed, or %[1]s under sync: in the settings", name))
	}
	return nil
}

// openLedger says when it starts a new ledger: after a slip in its name, every
// record looks new.
func openLedger(w io.Writer, s *settings.Settings) (*ledger.Ledger, error) {
	_, statErr := os.Stat(s.Sync.Ledger)
	l, err := ledger.Open(s.Sync.Ledger)
	if err == nil && errors.Is(statErr, fs.ErrNotExist) {
		note := dc.Text{EN: "Starting a new ledger:", ES: "Se inicia una bitácora nueva:"}
		fmt.Fprintln(w, note.In(s.TerminalLang()), printable(s.Sync.Ledger))
	} else if err == nil && l.Backup() != "" {
		note := dc.Text{EN: "The ledger has been upgraded. A copy of it as it was:", ES: "La bitácora pasó al formato nuevo. Copia de como estaba:"}
		fmt.Fprintln(w, note.In(s.TerminalLang()), printable(l.Backup()))
	}
	return l, err
}

// inspectLedger opens the ledger to be read. For one that is not there it gives an
// empty one, which release removes.
func inspectLedger(w io.Writer, s *settings.Settings) (l *ledger.Ledger, release func(), err error) {
	if _, err := os.Stat(s.Sync.Ledger); !errors.Is(err, fs.ErrNotExist) {
		l, err = ledger.Inspect(s.Sync.Ledger)
		return l, func() { l.Close() }, err
	}
	note := dc.Text{EN: "There is no ledger at", ES: "No hay bitácora en"}
	fmt.Fprintln(w, note.In(s.TerminalLang()), printable(s.Sync.Ledger))
	dir, err := os.MkdirTemp("", "marc2dspace-")
	if err == nil {
		l, err = ledger.Open(filepath.Join(dir, "ledger.db"))
	}
	return l, func() { l.Close(); os.RemoveAll(dir) }, err
}
