package main

import (
	"io"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"marc2dspace/mapping/dc"
)

func TestWithoutATerminalTheMeterWritesALineAMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var lines []string
		m := startMeter(io.Discard, dc.English, func(line string) { lines = append(lines, line) })
		m.advance(0, 6000)
		time.Sleep(50 * time.Second)
		m.advance(3000, 6000)
		time.Sleep(40 * time.Second)
		m.advance(6000, 6000)
		time.Sleep(2 * time.Minute)
		m.stop()
		if want := []string{"3,000 of 6,000 items, 50.0/s, 1m0s left"}; !slices.Equal(lines, want) {
			t.Errorf("it wrote %q, want %q", lines, want)
		}
	})
}
