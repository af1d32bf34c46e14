package saf

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"marc2dspace/dspace/internal/registry"
	"marc2dspace/mapping/dc"
)

var (
	missingFile     = dc.MustKind("saf-file-missing")
	outsideFile     = dc.MustKind("saf-file-outside")
	badOption       = dc.MustKind("saf-option")
	badPermissions  = dc.MustKind("saf-permissions")
	badRegistration = dc.MustKind("saf-registration")
)

var (
	permissionsPattern  = regexp.MustCompile(`^\s*-[rw]\s*'[^']+'\s*$`)
	registrationPattern = regexp.MustCompile(`^-r +(-s +\d+ +-f +\S+|-f +\S+ +-s +\d+) *$`)
)

func (r *itemReader) readContents() {
	for i, line := range r.readLines(contentsFile) {
		if strings.TrimSpace(line) == "" {
			continue
		}
		cells := strings.Split(line, "\t")
		if strings.HasPrefix(strings.TrimSpace(line), "-r ") {
			r.checkRegistration(i+1, cells)
			continue
		}
		file := File{Name: cells[0], Bundle: r.readOptions(i+1, cells[1:])}
		if file.Bundle == "" && file.Name == "license.txt" {
			file.Bundle = "LICENSE"
		} else if file.Bundle == "" {
			file.Bundle = OriginalBundle
		}
		r.checkFile(i+1, file.Name)
		r.item.Files = append(r.item.Files, file)
	}
}

// checkRegistration checks a line that names a file in an asset store.
func (r *itemReader) checkRegistration(line int, cells []string) {
	if !registrationPattern.MatchString(strings.TrimSpace(cells[0])) {
		r.found(badRegistration, contentsFile, line, cells[0])
	}
	for _, option := range cells[1:] {
		if strings.HasPrefix(option, "permissions:") {
			r.found(badPermissions, contentsFile, line, option)
		} else if strings.HasPrefix(option, "primary:") {
			r.found(badOption, contentsFile, line, option)
		}
	}
}

// readOptions checks what follows a file's name, and returns its bundle.
func (r *itemReader) readOptions(line int, options []string) (bundle string) {
	var seen []string
	for _, option := range options {
		name, value, _ := strings.Cut(option, ":")
		switch {
		case option == "":
		case slices.Contains(seen, name):
			r.found(badOption, contentsFile, line, option)
		case name == "bundle":
			bundle = value
		case name == "permissions":
			if !permissionsPattern.MatchString(value) {
				r.found(badPermissions, contentsFile, line, option)
			}
		case slices.Contains([]string{"iiif-label", "iiif-width", "iiif-height", "iiif-toc"}, name):
			if r.version == registry.V6 {
				r.found(needsNewer, contentsFile, line, name)
			}
		case name != "description" && name != "primary":
			r.found(badOption, contentsFile, line, option)
		}
		seen = append(seen, name)
	}
	return bundle
}

func (r *itemReader) checkFile(line int, name string) {
	clean := path.Clean(name)
	if !fs.ValidPath(clean) || r.linksOutside(clean) {
		if r.version != registry.V6 {
			r.found(outsideFile, contentsFile, line, name)
		}
		return
	}
	if info, err := fs.Stat(r.fsys, path.Join(r.dir, clean)); err != nil || info.IsDir() {
		r.found(missingFile, contentsFile, line, name)
	}
}

// linksOutside reports whether the way to a file leaves the item folder by a
// symbolic link.
func (r *itemReader) linksOutside(name string) bool {
	for ; name != "."; name = path.Dir(name) {
		target, err := fs.ReadLink(r.fsys, path.Join(r.dir, name))
		if err == nil && (path.IsAbs(target) || !fs.ValidPath(path.Join(path.Dir(name), target))) {
			return true
		}
	}
	return false
}
