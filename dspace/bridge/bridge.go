// Package bridge reaches DSpace from the inside. It starts bin/dspace once, with
// a few Java classes of ours, and speaks to them over standard input and output.
// They write through DSpace's own services, an item in each transaction and on
// all cores, and read each result back. They serve DSpace 6.3 to 10.
//
// Their source is in java/. The compiled classes are embedded, so that building
// needs only Go; java/build makes them again.
package bridge

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/vault"
	"marc2dspace/dspace/internal/wire"
	"marc2dspace/dspace/repository"
	"marc2dspace/mapping/dc"
)

// ErrCannotStart is wrapped by the error of a DSpace that may well work, but does
// not run the bridge: a wrapper drops CLASSPATH or the input, or Java is too old.
var ErrCannotStart = errors.New("the bridge to DSpace cannot start")

// Options say how to start DSpace.
type Options struct {
	Bin     string // the path of bin/dspace
	EPerson string // an administrator's e-mail address
	// TempDir is where the classes are unpacked. If empty, it is the system's
	// temporary folder.
	TempDir string
	// Vault is the folder in which package launcher has kept files, if it ever
	// stood in for the bridge. They are shown among their items', and can return.
	Vault string
	// Lock is a locked file that DSpace inherits, except on Windows, and so holds
	// until it has ended. It may be nil.
	Lock *os.File
	// Long says that there are many minutes of work. Java then spends the first of
	// them optimising its code, which a shorter run would not earn back.
	Long bool
	// Log gets all that DSpace prints. It may be nil.
	Log io.Writer
}

// Open starts DSpace, which ends when the repository is closed or this process dies.
func Open(ctx context.Context, opts Options) (repository.Repository, error) {
	m, err := start(ctx, opts)
	if err != nil {
		return nil, err
	}
	hello, err := m.ask(ctx, wire.Request{Op: wire.Hello, EPerson: opts.EPerson})
	if err == nil && (strings.HasPrefix(hello.Error, "java.lang.NoClassDefFound") || strings.HasPrefix(hello.Error, "java.lang.NoSuch")) {
		err = fmt.Errorf("%w: %s", ErrCannotStart, hello.Error)
	} else if m.endedQuietly() {
		err = fmt.Errorf("%w: it gets no standard input", ErrCannotStart)
	}
	if err := cmp.Or(err, failure(hello)); err != nil {
		m.stop()
		return nil, err
	}
	version, err := dspace.ParseVersion(hello.Version)
	if err != nil {
		version = 0 // a build of the site's own may not know
	}
	// The address may hold a password, among options that do not tell one database from another.
	address, _, _ := strings.Cut(hello.Database, "?")
	traits := repository.Traits{
		Site: hello.Site, Database: fmt.Sprintf("%.8x", sha256.Sum256([]byte(address))),
		Version: version, Indexes: hello.Indexes, Stride: stride,
	}
	return vault.Wrap(&bridge{m, traits}, opts.Vault, nil), nil
}

// stride is some seconds of work. The workers rest while the caller takes in a
// call's results, and an interrupted call is all in doubt.
const stride = 200

type bridge struct {
	*machine
	traits repository.Traits
}

func (b *bridge) Traits() repository.Traits { return b.traits }

func (b *bridge) Close() error {
	b.stop()
	return nil
}

// A missingError is DSpace's word that it has no such thing.
type missingError string

func (e missingError) Error() string { return string(e) }
func (e missingError) Unwrap() error { return repository.ErrNotFound }

func failure(reply wire.Reply) error {
	switch {
	case reply.Missing:
		return missingError(reply.Error)
	case reply.Error != "":
		return fmt.Errorf("DSpace says: %s", reply.Error)
	}
	return nil
}

func (b *bridge) Register(ctx context.Context, registry string) error {
	path, err := filepath.Abs(registry)
	if err != nil {
		return err
	}
	reply, err := b.ask(ctx, wire.Request{Op: wire.Register, Path: path})
	if err = cmp.Or(err, failure(reply)); err != nil {
		return fmt.Errorf("registering the fields of %s: %w", registry, err)
	}
	return nil
}

func (b *bridge) Collection(ctx context.Context, at repository.Place) (repository.Collection, error) {
	reply, err := b.ask(ctx, wire.Request{Op: wire.Collection, Place: &at})
	return reply.Collection, cmp.Or(err, failure(reply))
}

// Find has DSpace list every key, which costs no more than to look for one.
func (b *bridge) Find(ctx context.Context, keys []string, visit func(repository.Entry) error) error {
	wanted := slices.Sorted(slices.Values(keys))
	var failed error
	err := b.exchange(ctx, []wire.Request{{Op: wire.Keys, Field: dc.KeyField}}, func(_ int, reply wire.Reply) {
		failed = cmp.Or(failed, failure(reply))
		for _, entry := range reply.Entries {
			if _, found := slices.BinarySearch(wanted, entry.Key); failed == nil && (found || keys == nil) {
				failed = visit(entry)
			}
		}
	})
	return cmp.Or(err, failed)
}

func (b *bridge) Read(ctx context.Context, handles, _ []string) ([]repository.Item, error) {
	requests := make([]wire.Request, len(handles))
	for i, handle := range handles {
		requests[i] = wire.Request{Op: wire.Read, Handle: handle}
	}
	return b.items(ctx, requests)
}

func (b *bridge) items(ctx context.Context, requests []wire.Request) ([]repository.Item, error) {
	items := make([]repository.Item, len(requests))
	return items, b.exchange(ctx, requests, func(i int, reply wire.Reply) {
		items[i] = reply.Item
		items[i].Err = failure(reply)
	})
}
