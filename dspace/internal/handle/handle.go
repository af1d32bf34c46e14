// Package handle recognises handles, the lasting names of DSpace's items.
package handle

import (
	"net/url"
	"regexp"
	"strings"
)

var pattern = regexp.MustCompile(`^[0-9A-Za-z][\w.-]*/[\w.-]+$`)

// Valid reports whether s has the form of a handle, such as 123456789/77.
func Valid(s string) bool { return pattern.MatchString(s) }

// InURI returns the handle that an address resolves, or "".
func InURI(uri string) string {
	handle, found := strings.CutPrefix(uri, "hdl:")
	if u, err := url.Parse(uri); !found && err == nil {
		_, handle, found = strings.Cut(u.Path, "/handle/")
		if !found && u.Host == "hdl.handle.net" {
			handle, found = strings.CutPrefix(u.Path, "/")
		}
	}
	if !found || !Valid(handle) {
		return ""
	}
	return handle
}

var (
	// minted matches the end of an address that could be a handle of DSpace's
	// making: a prefix, then a number and perhaps a version.
	minted = regexp.MustCompile(`(?:^|[/=:])([0-9A-Za-z][\w.-]*/\d+(?:\.\d+)?)$`)
	// doi matches a DOI, whose own suffix may be a handle.
	doi = regexp.MustCompile(`(?i)^doi:|\bdoi\.org/|(?:^|[/=:])10\.\d{4,}/[^/]+/`)
)

// AtEnd returns what looks like a handle at the end of an address, or "". A
// site's handle.canonical.prefix may put anything before it, so an ordinary
// link can look the same: believe it only if its prefix is the site's.
func AtEnd(uri string) string {
	match := minted.FindStringSubmatch(uri)
	if match == nil || doi.MatchString(uri) {
		return ""
	}
	return match[1]
}

// SamePrefix reports whether two handles have one naming authority.
func SamePrefix(a, b string) bool {
	a, _, _ = strings.Cut(a, "/")
	b, _, _ = strings.Cut(b, "/")
	return a == b
}
