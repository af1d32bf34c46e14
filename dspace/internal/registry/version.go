// Package registry knows the versions of DSpace and the fields that each has, and
// reads and writes the file that registers more.
package registry

import (
	"fmt"
	"strconv"
	"strings"
)

// A Version is a major version of DSpace.
type Version int

// The versions that packages can be made for. V7 means 7.6: earlier releases
// of 7 have other options.
const (
	V6  Version = 6
	V7  Version = 7
	V8  Version = 8
	V9  Version = 9
	V10 Version = 10
)

// ParseVersion reads a version such as "7" or "7.6.1".
func ParseVersion(s string) (Version, error) {
	major, _, _ := strings.Cut(strings.TrimSpace(s), ".")
	n, err := strconv.Atoi(major)
	if err != nil || Version(n) < V6 || Version(n) > V10 {
		return 0, fmt.Errorf("DSpace version %q: use 6, 7, 8, 9 or 10", s)
	}
	return Version(n), nil
}

// String returns the version's number.
func (v Version) String() string { return strconv.Itoa(int(v)) }
