package launcher

import (
	"regexp"
	"strings"

	"marc2dspace/dspace"
	"marc2dspace/dspace/internal/process"
)

// A command is one call of bin/dspace.
type command struct {
	args       []string
	properties []string // -Dname=value, overriding DSpace's configuration for this call
}

func (c command) with(args ...string) command {
	c.args = append(c.args[:len(c.args):len(c.args)], args...)
	return c
}

// registryCommand avoids registry-loader, whose options changed within 7.6.
func registryCommand(file string) command {
	return command{args: []string{"dsrun", "org.dspace.administer.MetadataImporter", "-f", file}}
}

func importCommand(eperson, collection, batch, mapfile string) command {
	return command{args: []string{"import", "--add", "-e", eperson, "-c", collection, "-s", batch, "-m", mapfile}}
}

// updateCommand is itemupdate without its actions. It finds each item by
// keyField or, if that is empty, by its handle's address.
func updateCommand(v dspace.Version, eperson, source, keyField string) command {
	// Without -P a change of files rewrites the first provenance note, and
	// fails if there is none.
	c := command{args: []string{"itemupdate", "-e", eperson, "-s", source, "-P"}}
	if keyField != "" {
		c = c.with("-i", keyField)
	}
	// itemupdate gives a value without a language the site's default, en_US in
	// stock. Every 9 stores * as no language; some earlier releases keep it.
	c.properties = []string{"-Ddefault.language="}
	if v >= dspace.V9 {
		c.properties[0] += "*"
	}
	return c
}

// replaceArgs are the actions of itemupdate that replace the values of fields.
func replaceArgs(fields []string) []string {
	var args []string
	for _, field := range fields {
		args = append(args, "-d", field, "-a", field)
	}
	return args
}

// fullTexts is itemupdate's name for an item's own files, and for the text and
// thumbnails made from them.
const fullTexts = "ORIGINAL_AND_DERIVATIVES"

func exportCommand(handle, file string) command {
	return command{args: []string{"metadata-export", "-i", handle, "-f", file}}
}

// csvCommand applies a CSV file, or with trial says what that would change.
func csvCommand(v dspace.Version, eperson, file string, trial bool) command {
	c := command{args: []string{"metadata-import", "-e", eperson, "-f", file}}
	switch {
	case !trial:
		return c.with("-s")
	case v == dspace.V6:
		return c
	}
	return c.with("-v")
}

// shell writes the command for a POSIX shell.
func (c command) shell(v dspace.Version, bin string, word func(string) string) string {
	var words []string
	if len(c.properties) > 0 {
		words = append(words, process.OptionsVariable(v)+"="+ShellWord(strings.Join(c.properties, " ")))
	}
	words = append(words, bin)
	for _, arg := range c.args {
		words = append(words, word(arg))
	}
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// ShellWord quotes s, if need be, as one word for a POSIX shell.
func ShellWord(s string) string {
	if plainWord.MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
