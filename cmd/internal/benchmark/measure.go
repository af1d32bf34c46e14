package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A timing is one run of a whole process.
type timing struct {
	seconds float64
	peakMiB float64 // 0 where the system does not tell
}

// measure runs a comparison's jobs in turn, round after round, so that a slow
// spell of the machine falls on all alike.
func (b *bench) measure(c *comparison) error {
	for round := 1; round <= b.rounds; round++ {
		var last string
		for i, j := range append([]*job{c.ours}, c.others...) {
			if _, err := exec.LookPath(j.command[0]); err != nil {
				continue
			}
			out := b.path(fmt.Sprintf("%s %d-%d", c.name, round, i))
			t, err := b.runOnce(j, out, last)
			// Folders stay until the end: a disk is slow to create files just after
			// it has removed many. Large files go at once, or they would fill the page
			// cache, and a virtual machine is slow to use memory for the first time.
			if err == nil && !j.makesFolders {
				err = os.RemoveAll(out)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", j.name, err)
			}
			log.Printf("%s, round %d: %s: %.2f s", c.name, round, j.name, t.seconds)
			j.runs, last = append(j.runs, t), out
		}
	}
	return nil
}

func (b *bench) runOnce(j *job, out, last string) (timing, error) {
	in, err := b.sample(j.records, j.format)
	if err != nil {
		return timing{}, err
	}
	args := slices.Clone(j.command[1:])
	for i, arg := range args {
		args[i] = cmp.Or(map[string]string{"IN": in, "OUT": out, "LAST": last}[arg], arg)
	}
	var printed, complaint bytes.Buffer
	command := exec.Command(j.command[0], args...) // its standard output goes to the null device
	command.Stderr = &complaint
	if j.timesItself {
		command.Stdout = &printed
	}
	if j.fromStdin {
		file, err := os.Open(in)
		if err != nil {
			return timing{}, err
		}
		defer file.Close()
		command.Stdin = file
	}
	settleDisk()
	start := time.Now()
	if err := command.Run(); err != nil {
		return timing{}, fmt.Errorf("%w\n%s", err, &complaint)
	}
	if j.timesItself {
		seconds, err := strconv.ParseFloat(strings.TrimSpace(printed.String()), 64)
		return timing{seconds: seconds}, err
	}
	return timing{time.Since(start).Seconds(), peakMiB(command.ProcessState)}, nil
}

// rate returns the job's records a second in its median run.
func (j *job) rate() float64 {
	runs := slices.SortedFunc(slices.Values(j.runs), func(a, b timing) int { return cmp.Compare(a.seconds, b.seconds) })
	return float64(j.records) / runs[len(runs)/2].seconds
}

// spread returns the least and the greatest ratio of a job's rate to another's within one round.
func spread(ours, other *job) (least, greatest float64) {
	ratios := make([]float64, len(other.runs))
	for round, t := range other.runs {
		ratios[round] = float64(ours.records) / ours.runs[round].seconds / (float64(other.records) / t.seconds)
	}
	return slices.Min(ratios), slices.Max(ratios)
}

// cells gives the job's columns of the table of results.
func (j *job) cells() string {
	memory := ""
	if peak := slices.MaxFunc(j.runs, func(a, b timing) int { return cmp.Compare(a.peakMiB, b.peakMiB) }).peakMiB; peak > 0 {
		memory = fmt.Sprintf("%.0f", peak)
	}
	return fmt.Sprintf("%s | %d | %.0f | %s", j.name, j.records, j.rate(), memory)
}

// printResults writes a Markdown table.
func printResults(w io.Writer, comparisons []*comparison) {
	fmt.Fprintln(w, "| Comparison | Job | Records | Records/s | Peak MiB | Our rate is | By round | Target |\n|---|---|--:|--:|--:|--:|--:|---|")
	for _, c := range comparisons {
		fmt.Fprintf(w, "| %s | %s | | | |\n", c.name, c.ours.cells())
		for i, other := range c.others {
			if len(other.runs) == 0 {
				fmt.Fprintf(w, "| | %s | not run | | | | | |\n", other.name)
				continue
			}
			ratio, verdict := c.ours.rate()/other.rate(), ""
			if i == 0 {
				if verdict = fmt.Sprintf("%.2g×, met", c.target); ratio < c.target {
					verdict = fmt.Sprintf("%.2g×, missed", c.target)
				}
			}
			least, greatest := spread(c.ours, other)
			fmt.Fprintf(w, "| | %s | %.3g× | %.3g to %.3g | %s |\n", other.cells(), ratio, least, greatest, verdict)
		}
	}
}
