package settings

import (
	_ "embed" // for the starter
	"fmt"
	"strings"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

//go:embed starter.yaml
var starter string

// Starter returns a commented site.yaml for the profile in the same folder.
// Each of the profile's settings is there, switched off, since no value may be assumed.
func Starter(p *profile.Profile, lang dc.Language) []byte {
	text := []byte(starter)
	open := ""
	for _, d := range p.Declarations() {
		section, name, nested := strings.Cut(d.Name, ".")
		indent := "  "
		if !nested {
			section, name, indent = "", d.Name, ""
		}
		if section != open || !nested {
			text = append(text, '\n')
		}
		if section != open && nested {
			text = fmt.Appendf(text, "%s:\n", section)
		}
		open = section
		text = fmt.Appendf(text, "%s# %s\n", indent, d.Help.In(lang))
		if len(d.Choices) > 0 {
			text = fmt.Appendf(text, "%s# (%s)\n", indent, strings.Join(d.Choices, ", "))
		}
		text = fmt.Appendf(text, "%s#%s: %s\n", indent, name, d.Example)
	}
	return text
}
