package output

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	collectionHandle = regexp.MustCompile(`^\d[\w.-]*/[\w.-]+$`)
	// pathSlash is one beside a space or at an end. That of "y/o" is part of a name.
	pathSlash = regexp.MustCompile(`(^|\s+)/+|/+(\s+|$)`)
)

// CollectionPath returns the names in a fact.collection, outermost first. It
// returns none for a handle, or for a text without a name.
func CollectionPath(collection string) []string {
	if IsHandle(collection) {
		return nil
	}
	names := pathSlash.Split(collection, -1)
	for i := range names {
		names[i] = strings.Join(strings.Fields(names[i]), " ")
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// IsHandle reports whether a fact.collection is a handle.
func IsHandle(collection string) bool { return collectionHandle.MatchString(collection) }

// A NamedCollection is one that an output's new items name by its path.
type NamedCollection struct {
	Name string
	// Variable holds its handle in the commands of IMPORT.md.
	Variable string
}

// NameCollections numbers those of the collections that are paths, in the order
// in which they first come.
func NameCollections(collections []string) []NamedCollection {
	var named []NamedCollection
	for _, name := range collections {
		if len(CollectionPath(name)) > 0 && !slices.ContainsFunc(named, func(c NamedCollection) bool { return c.Name == name }) {
			named = append(named, NamedCollection{name, fmt.Sprint("COLLECTION_", len(named)+1)})
		}
	}
	return named
}
