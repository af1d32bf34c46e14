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
