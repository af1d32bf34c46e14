package main

import (
	"fmt"
	"io"
	"time"

	"github.com/schollz/progressbar/v3"

	"marc2dspace/cmd/internal/migrate/input"
)

// A progress shows, on a terminal only, how far a run has read. It goes by
// bytes, since the number of records is not known until the end.
type progress struct {
	bar     *progressbar.ProgressBar // nil if there is no terminal
	source  *input.Source
	records int
	started time.Time
}

func startProgress(w io.Writer, source *input.Source) *progress {
	p := &progress{source: source, started: time.Now()}
	if _, isTerminal := terminalWidth(w); !isTerminal {
		return p
	}
	_, total := source.Progress()
	if total == 0 {
		total = -1 // a spinner
	}
	p.bar = progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetWidth(24),
		progressbar.OptionSetPredictTime(true),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)
	return p
}

// count notes one more record.
func (p *progress) count() {
	const redrawEvery = 256
	if p.records++; p.bar == nil || p.records%redrawEvery != 0 {
		return
	}
	rate := float64(p.records) / time.Since(p.started).Seconds()
	p.bar.Describe(fmt.Sprintf("%s records, %s/s", thousands(p.records), thousands(int(rate))))
	done, total := p.source.Progress()
	if total > 0 {
		done = min(done, total-1) // the reader is ahead, and a full bar would clear itself
	}
	_ = p.bar.Set64(done) // a terminal that cannot be drawn on does not stop the run
}

// finish clears the bar.
func (p *progress) finish() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
