// Package dspace writes, reads and checks what DSpace imports and exports:
// Simple Archive Format (SAF) folders and zips, field registries, mapfiles
// and the CSV metadata export.
//
// It runs nothing. Package repository says what a running DSpace can be asked to
// do, packages bridge and launcher are the ways to reach one, and package ledger
// remembers what it holds.
package dspace

import (
	"io"

	"marc2dspace/dspace/internal/registry"
	"marc2dspace/dspace/internal/xmltext"
	"marc2dspace/mapping/dc"
)

// A Version is a major version of DSpace.
type Version int

// The versions that packages can be made for. V7 means 7.6: earlier releases
// of 7 have other options.
const (
	V6  = Version(registry.V6)
	V7  = Version(registry.V7)
	V8  = Version(registry.V8)
	V9  = Version(registry.V9)
	V10 = Version(registry.V10)
)

// ParseVersion reads a version such as "7" or "7.6.1".
func ParseVersion(s string) (Version, error) {
	v, err := registry.ParseVersion(s)
	return Version(v), err
}

// String returns the version's number.
func (v Version) String() string { return registry.Version(v).String() }

// AddsDateAvailable reports whether DSpace gives each new item a
// dc.date.available of its own, beside any that the package holds.
func (v Version) AddsDateAvailable() bool { return v <= V7 }

// Has reports whether a new DSpace of this version has the field, or the
// schema, in its registry. As in DSpace, letter case counts.
func (v Version) Has(name string) bool { return registry.Version(v).Has(name) }

// Lacks returns the fields that must be registered before an import, in the
// order of their names and without repeats.
func (v Version) Lacks(fields []dc.Field) []dc.Field { return registry.Version(v).Lacks(fields) }

// RegistryFile is the name of the registry in an output folder.
const RegistryFile = registry.FileName

// WriteRegistry writes a registry.xml that adds those of the fields that the
// version lacks, and the schemas that they need. With none lacking it is a
// valid file that adds nothing.
func WriteRegistry(w io.Writer, v Version, fields []dc.Field) error {
	return registry.Write(w, registry.Version(v), fields)
}

// ReadRegistry returns the fields that a registry file declares.
func ReadRegistry(r io.Reader) ([]dc.Field, error) { return registry.Read(r) }

// CheckFieldName says why DSpace cannot have a field of this name, if so.
func CheckFieldName(name string) error { return registry.CheckFieldName(name) }

// OwnFields returns the fields that every DSpace writes for itself. An update
// never names one, even if a table writes it too: that would erase DSpace's value.
func OwnFields() []string {
	return []string{"dc.identifier.uri", "dc.date.accessioned", "dc.description.provenance"}
}

// StoredText returns a value as DSpace holds it after an import: trimmed, with
// a space for each control character but tab and line ends. DSpace drops a
// value for which this is empty.
func StoredText(text string) string { return xmltext.StoredText(text) }
