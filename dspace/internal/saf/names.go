// Package saf writes, reads and checks DSpace's Simple Archive Format.
package saf

import (
	"crypto/sha256"
	"encoding/hex"
	"path/filepath"
	"strings"
)

// The files of an item folder that DSpace reads by name.
const (
	dublinCoreFile    = "dublin_core.xml"
	metadataPrefix    = "metadata_"
	contentsFile      = "contents"
	collectionsFile   = "collections"
	handleFile        = "handle"
	relationshipsFile = "relationships"
)

const (
	// maxName keeps a whole path well inside Windows's 260 characters.
	maxName = 64
	// nameDigestBytes makes a clash among a million keys a one in 10^12 event.
	nameDigestBytes = 10
)

// FolderName returns the name of the folder that holds the item with this key.
//
// A key of capitals, digits, '-', '_' and '.' is its own name. Any other
// becomes a readable stem, '~' and a digest of the key, so that two keys never
// share a folder, even where the file system ignores case. Names are ASCII,
// without spaces, at most 64 bytes long, and legal on Windows. Mapfiles hold
// these names: the method must not change.
func FolderName(key string) string {
	if isPortable(key) && strings.ToUpper(key) == key {
		return key
	}
	return digestName(key, "")
}

// FileName returns the name that the file at path has in a package, and so in
// DSpace: its own if that is portable, and else a stem and a digest.
func FileName(path string) string {
	name := filepath.Base(path)
	if isPortable(name) && !isControlFile(strings.ToLower(name)) {
		return name
	}
	extension := filepath.Ext(name)
	if len(extension) > len(".xhtml") || !isPortable("a"+extension) {
		extension = ""
	}
	return "file-" + digestName(strings.TrimSuffix(name, extension), "file-"+extension) + extension
}

// digestName returns a portable name for any text, leaving room for affixes.
func digestName(text, affixes string) string {
	room := maxName - len(affixes) - len("~") - 2*nameDigestBytes
	name := make([]byte, 0, maxName)
	for _, r := range text {
		if len(name) == room {
			break
		}
		if isAlphanumeric(r) || r == '-' && len(name) > 0 {
			name = append(name, byte(r))
		} else {
			name = append(name, '_')
		}
	}
	if len(name) == 0 {
		name = append(name, '_') // a shell would expand a leading '~'
	}
	sum := sha256.Sum256([]byte(text))
	return string(hex.AppendEncode(append(name, '~'), sum[:nameDigestBytes]))
}

// isPortable reports whether name can be a file's name everywhere, and a word
// of a command, a mapfile or a contents file.
func isPortable(name string) bool {
	if name == "" || len(name) > maxName || !isAlphanumeric(rune(name[0])) || name[len(name)-1] == '.' {
		return false
	}
	for _, r := range name {
		if !isAlphanumeric(r) && r != '-' && r != '_' && r != '.' {
			return false
		}
	}
	return !isWindowsDevice(name)
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

func isWindowsDevice(name string) bool {
	stem, _, _ := strings.Cut(name, ".")
	switch stem = strings.ToUpper(stem); len(stem) {
	case 3:
		return stem == "CON" || stem == "PRN" || stem == "AUX" || stem == "NUL"
	case 4:
		return (stem[:3] == "COM" || stem[:3] == "LPT") && '0' <= stem[3] && stem[3] <= '9'
	}
	return false
}

// isControlFile reports whether DSpace reads a file of this name as part of
// the item's description.
func isControlFile(name string) bool {
	switch name {
	case dublinCoreFile, contentsFile, collectionsFile, handleFile, relationshipsFile:
		return true
	}
	return strings.HasPrefix(name, metadataPrefix)
}
