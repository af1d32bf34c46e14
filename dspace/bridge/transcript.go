package bridge

import (
	"io"
	"strings"
	"sync"

	"marc2dspace/dspace/internal/process"
)

// maxTranscript holds the longest of DSpace's stack traces.
const maxTranscript = 256 << 10

// A transcript passes on what DSpace prints, and keeps the end of it.
type transcript struct {
	log  io.Writer // may be nil
	mu   sync.Mutex
	tail []byte
}

func (t *transcript) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.tail = append(t.tail, p...); len(t.tail) > 2*maxTranscript {
		t.tail = append(t.tail[:0], t.tail[len(t.tail)-maxTranscript:]...)
	}
	if t.log != nil {
		_, _ = t.log.Write(p) // a full disk under the log does not stop DSpace
	}
	return len(p), nil
}

func (t *transcript) text() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return strings.ReplaceAll(string(t.tail), "\r\n", "\n")
}

func (t *transcript) cause() string { return process.Cause("", t.text()) }
