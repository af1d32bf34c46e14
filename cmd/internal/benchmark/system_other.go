//go:build !linux

package main

import "os"

// Memory is measured, and the disk settled between jobs, only on Linux.

func peakMiB(*os.ProcessState) float64 { return 0 }

func settleDisk() {}

func residentMiB(int) (own, others float64) { return 0, 0 }
