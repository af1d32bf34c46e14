package profile

import (
	"cmp"
	"net/mail"
	"slices"
	"strings"

	"marc2dspace/mapping/clean"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/sheet"
)

// A Setting is something that a site tells its profile, such as its licence.
type Setting struct {
	Name   string // its sections joined by stops: license.code
	Values []string
	Place  problem.Place
}

// A Declaration is a row of settings.csv: a setting that the table can read.
type Declaration struct {
	Name    string
	Type    string // text, list, date, url, email or yes-no
	Choices []string
	Example string
	Help    dc.Text
}

var settingTypes = []string{"text", "list", "date", "url", "email", "yes-no"}

// Line returns one line of YAML that gives the setting its example value.
func (d Declaration) Line() string {
	line := d.Example
	for i, section := range slices.Backward(strings.Split(d.Name, ".")) {
		if line = section + ": " + line; i > 0 {
			line = "{" + line + "}"
		}
	}
	return line
}

// Declarations returns the settings that the profile reads.
func (p *Profile) Declarations() []Declaration { return slices.Clone(p.declared) }

func (p *Profile) declaration(name string) *Declaration {
	if i := slices.IndexFunc(p.declared, func(d Declaration) bool { return d.Name == name }); i >= 0 {
		return &p.declared[i]
	}
	return nil
}

func (p *Profile) settingNames() []string {
	names := make([]string, len(p.declared))
	for i, d := range p.declared {
		names[i] = d.Name
	}
	return names
}

func (p *Profile) readDeclarations() error {
	var faults problem.List
	for _, l := range p.layers {
		s, err := l.folder.sheet(settingsFile, "setting")
		if err != nil {
			return err
		}
		for _, row := range s.Rows {
			d := Declaration{
				Name: strings.ToLower(s.Cell(row, "setting")), Type: cmp.Or(strings.ToLower(s.Cell(row, "type")), "text"),
				Example: s.Cell(row, "example"), Help: dc.Text{ES: s.Cell(row, "help_es"), EN: s.Cell(row, "help_en")},
			}
			if d.Name == "" {
				faults.Add(s.Place(row, "setting"), problem.New("cell-empty"))
			}
			if !slices.Contains(settingTypes, d.Type) {
				faults.Add(s.Place(row, "type"), notAChoice(d.Type, settingTypes))
			}
			d.Choices, err = p.terms(s.Cell(row, "choices"))
			faults.Add(s.Place(row, "choices"), err)
			if earlier := p.declaration(d.Name); earlier != nil {
				*earlier = d
			} else {
				p.declared = append(p.declared, d)
			}
		}
	}
	return faults.Err()
}

// applySettings checks the site's settings, and brings each to the one form
// that the table sees.
func (p *Profile) applySettings() error {
	var faults problem.List
	p.settings = map[string][]string{}
	for _, d := range p.declared {
		p.settings[d.Name] = nil
	}
	for _, s := range p.options.Settings {
		d := p.declaration(s.Name)
		if d == nil {
			faults.Add(s.Place, p.unknownSetting(s))
			continue
		}
		values, err := d.normalize(s.Values)
		faults.Add(s.Place, err)
		p.settings[s.Name] = values
	}
	return faults.Err()
}

func (p *Profile) unknownSetting(s Setting) error {
	names := append(p.settingNames(), p.options.OtherSettings...)
	fault := problem.New("setting-unknown", s.Name).Suggest(s.Name, names)
	last := s.Name[strings.LastIndex(s.Name, ".")+1:]
	for _, name := range names {
		isSection := strings.HasPrefix(name, s.Name+".")
		if isSection && len(s.Values) == 0 { // all its lines are commented out
			return nil
		}
		// The right word at the wrong depth is most often a slip of indentation.
		if fault.Suggestion == "" && (isSection || name == last || strings.HasSuffix(name, "."+last)) {
			fault.Suggestion = name
		}
	}
	if other := builtinWithSetting(s.Name); other != "" {
		return problem.New("setting-of-another", s.Name, other)
	}
	return fault
}

// builtinWithSetting returns the name of a built-in profile that declares a setting, or "".
func builtinWithSetting(setting string) string {
	for _, name := range Names() {
		folder, _ := Open(name) // embedded, like its settings
		s, _ := folder.sheet(settingsFile, "setting")
		if slices.ContainsFunc(s.Rows, func(row sheet.Row) bool { return s.Cell(row, "setting") == setting }) {
			return name
		}
	}
	return ""
}

func (d Declaration) normalize(values []string) ([]string, error) {
	if d.Type == "list" && len(values) == 1 && len(d.Choices) > 0 {
		values = strings.FieldsFunc(values[0], func(r rune) bool { return r == ',' || r == ';' })
	}
	if d.Type != "list" && len(values) > 1 {
		return nil, problem.New("setting-not-list", d.Name)
	}
	var normal []string
	for _, text := range values {
		if text, _ = clean.Repair(text); text == "" {
			continue
		}
		text, err := d.normalizeText(text)
		if err != nil {
			return nil, err
		}
		normal = append(normal, text)
	}
	return normal, nil
}

func (d Declaration) normalizeText(text string) (string, error) {
	switch d.Type {
	case "date":
		return ParseDay(text)
	case "url":
		if clean.URL(text) == "" {
			return "", problem.New("url-malformed", text)
		}
	case "email":
		if address, err := mail.ParseAddress(text); err != nil || address.Address != text {
			return "", problem.New("email-malformed", text)
		}
	case "yes-no":
		if yes, err := ParseYesNo(text); !yes {
			return "no", err
		}
		return "yes", nil
	}
	if len(d.Choices) == 0 {
		return text, nil
	}
	// "BY NC ND" is by-nc-nd, and YAML's or a spreadsheet's 4 is 4.0.
	loose := func(s string) string {
		return strings.NewReplacer("-", " ", "_", " ").Replace(strings.TrimSuffix(clean.Fold(s), ".0"))
	}
	for _, choice := range d.Choices {
		if loose(choice) == loose(text) {
			return choice, nil
		}
	}
	return "", notAChoice(text, d.Choices)
}

// ParseDay reads a whole date in any spelling that can mean only one day, and
// returns it as YYYY-MM-DD.
func ParseDay(text string) (string, error) {
	day := clean.Date(text)
	if len(day) != len("YYYY-MM-DD") {
		return "", problem.New("date-malformed", text)
	}
	return day, nil
}
