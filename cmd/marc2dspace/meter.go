package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"marc2dspace/mapping/dc"
)

// A meter shows how far DSpace has got with some items, with the rate and the time
// left: as a bar on a terminal, and else as a line a minute among the messages.
type meter struct {
	lang     dc.Language
	write    func(line string)
	terminal io.Writer // nil if there is none
	stopped  chan struct{}

	mu          sync.Mutex
	bar         *progressbar.ProgressBar
	done, total int
	// recent holds the latest advances. The rate is theirs, since DSpace starts slowly.
	recent []advance
}

type advance struct {
	time time.Time
	done int
}

func startMeter(w io.Writer, lang dc.Language, write func(line string)) *meter {
	m := &meter{lang: lang, write: write, stopped: make(chan struct{})}
	if _, isTerminal := terminalWidth(w); isTerminal {
		m.terminal = w
		return m
	}
	go func() {
		for minutes := time.Tick(time.Minute); ; {
			select {
			case <-minutes:
				m.tick()
			case <-m.stopped:
				return
			}
		}
	}()
	return m
}

func (m *meter) tick() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.done < m.total {
		m.write(m.status())
	}
}

// say writes a message, above any bar.
func (m *meter) say(message string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.bar != nil {
		_ = m.bar.Clear() // a terminal that cannot be drawn on does not stop the run
	}
	m.write(printable(message))
	m.draw()
}

func (m *meter) advance(done, total int) {
	const window = 2 * time.Minute
	m.mu.Lock()
	defer m.mu.Unlock()
	now := time.Now()
	if done != m.done || done == 0 && len(m.recent) == 0 {
		m.recent = append(m.recent, advance{now, done})
	}
	for len(m.recent) > 2 && now.Sub(m.recent[0].time) > window {
		m.recent = m.recent[1:]
	}
	m.done, m.total = done, total
	m.draw()
}

func (m *meter) status() string {
	status := fmt.Sprintf(dc.Text{EN: "%s of %s items", ES: "%s de %s ítems"}.In(m.lang), thousands(m.done), thousands(m.total))
	if len(m.recent) < 2 {
		return status
	}
	rate := float64(m.done-m.recent[0].done) / time.Since(m.recent[0].time).Seconds()
	left := time.Duration(float64(m.total-m.done) / rate * float64(time.Second))
	return status + fmt.Sprintf(dc.Text{EN: ", %.1f/s, %s left", ES: ", %.1f/s, faltan %s"}.In(m.lang), rate, left.Round(time.Second))
}

func (m *meter) draw() {
	if m.terminal == nil || m.done >= m.total {
		m.clear()
		return
	}
	if m.bar == nil {
		m.bar = progressbar.NewOptions(m.total, progressbar.OptionSetWriter(m.terminal), progressbar.OptionSetWidth(24),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
	}
	m.bar.ChangeMax(m.total)
	_ = m.bar.Set(m.done)
	m.bar.Describe(m.status())
}

func (m *meter) clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
		m.bar = nil
	}
}

// reset ends one stretch of work, before any other.
func (m *meter) reset() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done, m.total, m.recent = 0, 0, nil
	m.clear()
}

func (m *meter) stop() {
	m.reset()
	close(m.stopped)
}
