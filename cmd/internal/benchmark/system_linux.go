package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
)

func peakMiB(state *os.ProcessState) float64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	return float64(usage.Maxrss) / 1024
}

// residentMiB returns the present memory of a process, and of all those that it has started.
func residentMiB(pid int) (own, others float64) {
	statm, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid)) // it may have ended
	var size, pages int
	_, _ = fmt.Sscan(string(statm), &size, &pages)
	stats, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range stats {
		stat, _ := os.ReadFile(path)
		var state string
		var child, parent int
		_, _ = fmt.Sscan(string(stat), &child)
		_, _ = fmt.Sscan(string(stat[bytes.LastIndexByte(stat, ')')+1:]), &state, &parent)
		if parent == pid {
			its, theirs := residentMiB(child)
			others += its + theirs
		}
	}
	return float64(pages*os.Getpagesize()) / (1 << 20), others
}

// settleDisk keeps one job from paying for what the one before it wrote.
func settleDisk() { syscall.Sync() }
