// Package site is one run's connection to the repository that a ledger describes.
// It starts DSpace when that is first needed, by the best way that works, and finds
// the ledger's items and the table's collections in it.
package site

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"marc2dspace/dspace"
	"marc2dspace/dspace/bridge"
	"marc2dspace/dspace/launcher"
	"marc2dspace/dspace/ledger"
	"marc2dspace/dspace/repository"
)

// A Site is a DSpace and the ledger of it. Close it when the run ends.
type Site struct {
	Bin, EPerson string
	Version      dspace.Version // matters only without the bridge
	// The handles of the collection for items that name none, and of the
	// community under which are those that are named. Either may be empty.
	Collection, Community string

	// Ledger is nil if only collections are asked for.
	Ledger *ledger.Ledger
	// ReadOnly keeps the site from writing to the ledger or making collections.
	ReadOnly bool
	// Rebind takes the repository as the ledger's, even if it knew another.
	Rebind bool
	// Long says, before DSpace starts, that there are many minutes of work.
	Long bool

	Log io.Writer    // gets what DSpace prints; may be nil
	Say func(string) // is told what the user should know

	repo        repository.Repository
	work        string
	census      *census
	collections map[string]found
	named       []string // the collections that the ledger knows of; nil until asked
}

// ErrOtherRepository is wrapped by the error of a DSpace that is not the ledger's.
var ErrOtherRepository = errors.New("describes another repository")

// Repository starts DSpace, unless that is done.
func (s *Site) Repository(ctx context.Context) (repository.Repository, error) {
	if s.repo != nil {
		return s.repo, nil
	}
	lock, err := s.awaitOrphans(ctx)
	if err != nil {
		return nil, err
	}
	work, err := s.Work()
	if err != nil {
		return nil, err
	}
	repo, err := bridge.Open(ctx, bridge.Options{
		Bin: s.Bin, EPerson: s.EPerson, TempDir: work, Vault: s.vault(), Lock: lock, Long: s.Long, Log: s.Log,
	})
	if errors.Is(err, bridge.ErrCannotStart) {
		s.Say(fmt.Sprintf("%v\nfalling back on DSpace's own commands, which are slow and see neither versions nor policies; "+
			"if %s is a wrapper, have it pass on CLASSPATH and standard input", err, s.Bin))
		l := &launcher.Launcher{Bin: s.Bin, Version: s.Version, EPerson: s.EPerson, TempDir: work, Lock: lock, Log: s.Log}
		repo, err = l.Repository(s.vault()), nil
	}
	if err != nil {
		return nil, err
	}
	if err := s.recognise(repo.Traits()); err != nil {
		return nil, errors.Join(err, repo.Close())
	}
	s.repo = repo
	return repo, nil
}

// Traits are those of the repository, or none if DSpace has not been started.
func (s *Site) Traits() repository.Traits {
	if s.repo == nil {
		return repository.Traits{}
	}
	return s.repo.Traits()
}

// vault is where files are kept when there is no bridge to keep them in DSpace.
func (s *Site) vault() string {
	if s.Ledger == nil {
		return ""
	}
	return s.Ledger.Path() + ".kept"
}

// Work returns a folder for the run's temporary files. Beside the ledger, it is
// cleared of those that a killed run left.
func (s *Site) Work() (string, error) {
	var err error
	switch {
	case s.work != "":
	case s.Ledger == nil || s.ReadOnly:
		s.work, err = os.MkdirTemp("", "marc2dspace-")
		err = errors.Join(err, os.Chmod(s.work, 0o755)) // DSpace may run as another user
	default:
		s.work = s.Ledger.Path() + ".work"
		err = errors.Join(os.RemoveAll(s.work), os.MkdirAll(s.work, 0o777))
	}
	return s.work, err
}

// orphanPatience is far longer than DSpace takes over a batch.
const orphanPatience = 2 * time.Hour

// awaitOrphans waits for any DSpace that has outlived a killed run, and may yet
// commit. It returns the lock that tells the next run of ours.
func (s *Site) awaitOrphans(ctx context.Context) (*os.File, error) {
	if s.Ledger == nil || s.ReadOnly {
		return nil, nil
	}
	ctx, stop := context.WithTimeoutCause(ctx, orphanPatience,
		errors.New("a DSpace command that an earlier run started has not ended; stop it, and run again"))
	defer stop()
	for first := true; ; first = false {
		if lock, err := s.Ledger.ChildLock(); !errors.Is(err, ledger.ErrInUse) {
			return lock, err
		}
		if first {
			s.Say("waiting for a DSpace command that an earlier run started")
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// recognise binds the ledger to its repository, and refuses any other.
func (s *Site) recognise(traits repository.Traits) error {
	if s.Ledger == nil {
		return nil
	}
	for _, mark := range [][2]string{{"repository site", traits.Site}, {"repository database", traits.Database}} {
		known, err := s.Ledger.Setting(mark[0])
		switch {
		case err != nil || mark[1] == "" || mark[1] == known:
		case known != "" && !s.Rebind:
			err = fmt.Errorf("the ledger %s %w than that of %s. Give each repository a ledger of its own; "+
				"if this one has only moved, run verify --repair --new-repository", s.Ledger.Path(), ErrOtherRepository, s.Bin)
		case !s.ReadOnly:
			err = s.Ledger.Set(mark[0], mark[1])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Close ends DSpace, and clears away the temporary files.
func (s *Site) Close() error {
	err := s.DropCensus()
	if s.repo != nil {
		err = errors.Join(err, s.repo.Close())
	}
	if s.work != "" {
		err = errors.Join(err, os.RemoveAll(s.work))
	}
	s.repo, s.work = nil, ""
	return err
}
