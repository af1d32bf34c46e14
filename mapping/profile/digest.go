package profile

import (
	"crypto/sha256"
	"fmt"
)

// Digest identifies all that decides what a record becomes under the profile,
// but for the day and the filter: its files, its settings and its list of people.
func (p *Profile) Digest() string {
	sum := sha256.New()
	fmt.Fprintf(sum, "%x %q %v %v\n", p.lists, p.settings, p.options.Strict, p.options.PublishCURP)
	for _, l := range p.layers {
		for _, name := range []string{MappingFile, AboutFile, fieldsFile, settingsFile, findingsFile} {
			data, _ := l.folder.ReadFile(name) // a profile may lack it
			fmt.Fprintf(sum, "%x\n", sha256.Sum256(data))
		}
	}
	if open := p.peopleOpener(); open != nil {
		_, data, _ := open() // it was read once already
		fmt.Fprintf(sum, "%x\n", sha256.Sum256(data))
	}
	return fmt.Sprintf("%.16x", sum.Sum(nil))
}

// openDigested is openList for the table, whose lists count in Digest in any order.
func (p *Profile) openDigested(name string) (path string, data []byte, err error) {
	path, data, err = p.openList(name)
	if p.lists == nil {
		p.lists = map[string][sha256.Size]byte{}
	}
	p.lists[name] = sha256.Sum256(data)
	return path, data, err
}
