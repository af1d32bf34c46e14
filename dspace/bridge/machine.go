package bridge

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"marc2dspace/dspace/internal/process"
	"marc2dspace/dspace/internal/wire"
)

//go:embed classes
var classes embed.FS

const (
	// startPatience is far more than DSpace takes to start. A wrapper that holds
	// back the output would else be waited for without end.
	startPatience = 5 * time.Minute
	// stopPatience is how long DSpace has to end by itself.
	stopPatience = 2 * time.Second
)

// A machine is a running DSpace.
type machine struct {
	dir     string // its classes, and any batches
	cmd     *exec.Cmd
	kill    context.CancelFunc
	input   io.WriteCloser
	printed *transcript
	// replies is closed when DSpace has ended, and then ended says why.
	replies chan wire.Reply
	ended   error

	workers int
	lastID  int
	broken  error // an exchange was cut short, so that no other can follow
}

// plainPath matches what survives bin/dspace, which does not quote the class path.
var plainPath = regexp.MustCompile(`^(\w:)?[\w./\\~@+=,-]+$`)

func unpack(tempDir string) (string, error) {
	parent, err := filepath.Abs(tempDir)
	if err != nil || tempDir == "" || !plainPath.MatchString(parent) {
		parent = ""
	}
	dir, err := os.MkdirTemp(parent, "marc2dspace-")
	if err != nil {
		return "", err
	}
	files, err := fs.Sub(classes, "classes")
	if err == nil {
		err = errors.Join(os.CopyFS(dir, files), os.Chmod(dir, 0o755)) // DSpace may run as another user
	}
	return dir, err
}

// start returns once the bridge has spoken.
func start(ctx context.Context, opts Options) (*machine, error) {
	dir, err := unpack(opts.TempDir)
	life, kill := context.WithCancel(context.WithoutCancel(ctx))
	m := &machine{dir: dir, kill: kill, printed: &transcript{log: opts.Log}, replies: make(chan wire.Reply)}
	if err == nil {
		err = m.launch(life, opts)
	}
	if err != nil {
		kill()
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	select {
	case greeting, alive := <-m.replies:
		if m.workers = greeting.Workers; alive {
			return m, nil
		}
		err = m.ended
		if m.ranWithoutUs() {
			err = fmt.Errorf("%w: %s", ErrCannotStart, m.printed.cause())
		}
	case <-time.After(startPatience):
		err = fmt.Errorf("%w: it has said nothing in %s", ErrCannotStart, startPatience)
	case <-ctx.Done():
		err = context.Cause(ctx)
	}
	kill()
	m.stop()
	return nil, err
}

func (m *machine) launch(life context.Context, opts Options) (err error) {
	var options []string
	if !opts.Long {
		options = []string{"-XX:TieredStopAtLevel=1"}
	}
	if m.cmd, err = process.Command(life, opts.Bin, opts.Lock, options, "dsrun", wire.Class); err != nil {
		return err
	}
	path := m.dir
	if own := os.Getenv("CLASSPATH"); own != "" {
		path += string(os.PathListSeparator) + own
	}
	m.cmd.Env, m.cmd.Stderr, m.cmd.WaitDelay = append(m.cmd.Env, "CLASSPATH="+path), m.printed, stopPatience
	fmt.Fprintf(cmp.Or(opts.Log, io.Discard), "$ %s dsrun %s\n", opts.Bin, wire.Class)
	var output io.ReadCloser
	if m.input, err = m.cmd.StdinPipe(); err == nil {
		output, err = m.cmd.StdoutPipe()
	}
	if err == nil {
		err = m.cmd.Start()
	}
	if err != nil {
		return fmt.Errorf("cannot run DSpace: %w", err)
	}
	context.AfterFunc(life, func() { output.Close() }) // whoever else may hold its other end
	go m.listen(output)
	return nil
}

// listen passes on the replies, until DSpace ends.
func (m *machine) listen(output io.Reader) {
	defer close(m.replies)
	lines := bufio.NewReaderSize(output, 64<<10)
	for {
		line, err := lines.ReadBytes('\n')
		if err != nil {
			break
		}
		text, marked := bytes.CutPrefix(line, []byte(wire.Mark))
		var reply wire.Reply
		if !marked && len(bytes.TrimSpace(line)) > 0 {
			_, _ = m.printed.Write(line)
		} else if err := json.Unmarshal(text, &reply); marked && err != nil {
			fmt.Fprintf(m.printed, "Error: the bridge's answer is garbled: %v\n", err)
			m.kill()
		} else if marked {
			m.replies <- reply
		}
	}
	_ = m.cmd.Wait() // its state tells as much
	m.ended = fmt.Errorf("DSpace ended before its work was done (%s): %s", m.cmd.ProcessState, m.printed.cause())
}

// ranWithoutUs reports, of a DSpace that ended before the bridge spoke, whether
// it was neither killed nor itself unable to start. Only then are its own
// commands worth trying: they see less, and an accident must not lead to them.
func (m *machine) ranWithoutUs() bool {
	const killedUnderShell = 128
	code := m.cmd.ProcessState.ExitCode()
	return code >= 0 && code < killedUnderShell && !strings.Contains(m.printed.text(), "Failure during kernel init")
}

// endedQuietly reports whether an exchange failed because DSpace exited with 0.
func (m *machine) endedQuietly() bool {
	_, ended := errors.AsType[endedError](m.broken)
	return ended && m.cmd.ProcessState.Success()
}

// An endedError is the machine's ended, once it may be read.
type endedError struct{ error }

// exchange sends requests, a few ahead of the workers, and hands each reply to
// take with the index of its request.
func (m *machine) exchange(ctx context.Context, requests []wire.Request, take func(i int, reply wire.Reply)) error {
	if m.broken != nil {
		return m.broken
	}
	first := m.lastID + 1
	m.lastID += len(requests)
	encoder := json.NewEncoder(m.input)
	for sent, answered := 0, 0; answered < len(requests); {
		for ; sent < len(requests) && sent < answered+2*m.workers; sent++ {
			requests[sent].ID = first + sent
			_ = encoder.Encode(requests[sent]) // it fails when DSpace has ended, as replies will tell
		}
		select {
		case reply, alive := <-m.replies:
			if !alive {
				m.broken = endedError{m.ended}
				return m.broken
			}
			if take(reply.ID-first, reply); !reply.More {
				answered++
			}
		case <-ctx.Done():
			m.broken = context.Cause(ctx)
			return m.broken
		}
	}
	return nil
}

func (m *machine) ask(ctx context.Context, request wire.Request) (reply wire.Reply, err error) {
	err = m.exchange(ctx, []wire.Request{request}, func(_ int, r wire.Reply) { reply = r })
	return reply, err
}

// stop ends DSpace, and waits until it has ended.
func (m *machine) stop() {
	m.input.Close()
	defer time.AfterFunc(stopPatience, m.kill).Stop()
	for range m.replies { //nolint:revive // nobody waits for these
	}
	m.kill()
	os.RemoveAll(m.dir)
}
