package launchertest

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/wire"
	"marc2dspace/mapping/dc"
)

// DirVariable names the environment variable that tells Main where to keep a
// repository that New did not make. It starts as an empty DSpace 7.
const DirVariable = "STANDIN_DSPACE_DIR"

const (
	programName  = "dspace"
	handlePrefix = "http://localhost:4000/handle/"
)

// Intercept runs Main if the test binary was started as a Repository's Bin, and
// else returns. Call it first in TestMain.
func Intercept() {
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == programName {
		Main()
	}
}

// Main plays bin/dspace, and exits. Besides DSpace's commands it has these, for
// scripts:
//
//	dspace stand-in version 6|7|8|9|10
//	dspace stand-in fault KIND [COMMAND [SKIP [kill-caller]]]
//	dspace stand-in refuse TEXT
//	dspace stand-in drop-classpath
//	dspace stand-in curator VERB ARG...   as Curator.Do
//	dspace stand-in list    a line for each item, value and file, led by the handle
func Main() {
	s := standIn{dir: filepath.Dir(os.Args[0]), caller: os.Getppid()}
	if _, err := os.Stat(filepath.Join(s.dir, controlFile)); err != nil {
		s.dir = os.Getenv(DirVariable)
	}
	if err := s.run(os.Args[1:]); err != nil {
		printTrace(err)
		os.Exit(1)
	}
	os.Exit(0)
}

// A standIn is one run of the command line.
type standIn struct {
	dir    string
	caller int
	control
	db    database
	fault Fault // the one that strikes this run
	args  []string
}

func (s *standIn) run(args []string) error {
	if s.dir == "" || len(args) == 0 {
		return exception("set %s, and give a command", DirVariable)
	}
	if err := s.reload(); err != nil {
		return err
	}
	s.args = args[1:]
	if args[0] == "stand-in" {
		return s.script()
	}
	if args[0] == "dsrun" && s.has(wire.Class) {
		return s.serve()
	}
	command, known := map[string]func() error{
		"dsprop": s.property, "dsrun": s.register, "import": s.importItems, "itemupdate": s.updateItems,
		"export": s.exportItem, "metadata-export": s.exportCSV, "metadata-import": s.importCSV,
	}[args[0]]
	if !known {
		return exception("Command not found: %s", args[0])
	}
	s.Calls = append(s.Calls, args[0])
	if err := s.begin(args[0]); err != nil {
		return err
	}
	if eperson := s.option("-e"); eperson != "" && eperson != EPerson {
		return exception("Error, eperson cannot be found: %s", eperson)
	}
	if err := command(); err != nil {
		return err
	}
	return s.commit()
}

// reload drops whatever has not been committed.
func (s *standIn) reload() error {
	s.control, s.db = control{}, database{}
	err := errors.Join(load(s.dir, controlFile, &s.control), load(s.dir, databaseFile, &s.db))
	if s.Version = cmp.Or(s.Version, dspace.V7); s.db.Places == nil {
		s.db.Places = []place{{Handle: Community}, {Collection, Community, "Theses", true, everyone()}}
	}
	return err
}

// begin starts a command, or a request to the bridge, with any fault that strikes it.
func (s *standIn) begin(name string) error {
	s.fault = s.Fault.take(name)
	if err := save(s.dir, controlFile, s.control); err != nil {
		return err
	}
	switch s.fault.Kind {
	case NoDatabase:
		s.killCaller()
		return errors.New("org.postgresql.util.PSQLException: Connection to localhost:5432 refused")
	case Orphan:
		s.killCaller()
		time.Sleep(orphanLife)
	}
	return nil
}

func (s *standIn) commit() error {
	s.reach(KillMidway) // if the command had no items
	s.reach(KillBeforeCommit)
	if s.fault.Kind == LoseCommit {
		s.killCaller()
		return nil
	}
	if !s.trial() {
		if err := save(s.dir, databaseFile, s.db); err != nil {
			return err
		}
	}
	s.reach(KillAfterCommit)
	return nil
}

func (s *standIn) trial() bool {
	return s.has("-t") || s.has("--test") || s.has("--validate")
}

func (s *standIn) has(flag string) bool { return slices.Contains(s.args, flag) }

// options returns the value of each use of a flag.
func (s *standIn) options(flag string) []string {
	var values []string
	for i := 1; i < len(s.args); i++ {
		if s.args[i-1] == flag {
			values = append(values, s.args[i])
		}
	}
	return values
}

func (s *standIn) option(flag string) string { return cmp.Or(s.options(flag)...) }

func exception(format string, args ...any) error {
	return fmt.Errorf("java.lang.Exception: "+format, args...)
}

func printTrace(err error) {
	fmt.Fprintf(os.Stderr, "%v\n\tat org.dspace.app.launcher.ScriptLauncher.main(ScriptLauncher.java)\n", err)
}

func (s *standIn) property() error {
	if s.option("-p") == "handle.canonical.prefix" {
		fmt.Print(handlePrefix)
	}
	fmt.Println()
	return nil
}

func (s *standIn) register() error { return s.registerFile(s.option("-f")) }

func (s *standIn) registerFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("java.io.FileNotFoundException: %w", err)
	}
	defer file.Close()
	fields, err := dspace.ReadRegistry(file)
	if err != nil {
		return fmt.Errorf("org.xml.sax.SAXParseException: %w", err)
	}
	for _, field := range fields {
		if !s.registered(field.Name) {
			s.db.Registered = append(s.db.Registered, field.Name)
		}
	}
	return nil
}

func (s *standIn) registered(field string) bool {
	return s.Version.Has(field) || slices.Contains(s.db.Registered, field)
}

// addValue adds a value to an item, or throws as DSpace does.
func (s *standIn) addValue(item *Item, v dc.Value) error {
	if !s.registered(v.Field) {
		return fmt.Errorf("java.sql.SQLException: bad_dublin_core schema=%s. Metadata field does not exist", v.Field)
	}
	if s.Refused != "" && strings.Contains(v.Text, s.Refused) {
		return fmt.Errorf("java.lang.IllegalArgumentException: The metadata field %q requires an authority key", v.Field)
	}
	item.Values, item.Modified = append(item.Values, v), time.Now().UTC()
	return nil
}

func (s *standIn) find(match func(*Item) bool) []*Item {
	var items []*Item
	for i := range s.db.Items {
		if match(&s.db.Items[i]) {
			items = append(items, &s.db.Items[i])
		}
	}
	return items
}
