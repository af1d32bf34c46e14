package settings

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
	"marc2dspace/mapping/sheet"
)

// Read reads a settings file. Its error is a [problem.List].
func Read(path string) (*Settings, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, problem.List{problem.New("file-missing", path)}
	}
	if err != nil {
		return nil, problem.Of(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, sheet.MaxSize+1))
	if err != nil {
		return nil, problem.Of(err)
	}
	return Parse(path, data)
}

// Parse reads the settings in data, as if they were in the file at path.
func Parse(path string, data []byte) (*Settings, error) {
	entries, err := flatten(path, data)
	if err != nil {
		return nil, problem.Of(err)
	}
	s := Defaults()
	s.Path = path
	var faults problem.List
	for _, e := range entries {
		switch set := setters[e.Name]; {
		case set == nil:
			s.Site = append(s.Site, e)
		case len(e.Values) > 1:
			faults.Add(e.Place, problem.New("setting-not-list", e.Name))
		case len(e.Values) == 1:
			s.places[e.Name] = e.Place
			faults.Add(e.Place, set(s, e.Values[0], filepath.Dir(path)))
		}
	}
	if len(faults) > 0 {
		return nil, faults
	}
	return s, nil
}

var (
	leadingTabs = regexp.MustCompile(`(?m)^ *\t[ \t]*`)
	firstIndent = regexp.MustCompile(`(?m)^( +)\w`)
	yamlLine    = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
)

// flatten lists a file's settings under their full names. Every value is
// taken as the text that was typed, so 4.0 and 2024-01-15 stay as they are.
func flatten(path string, data []byte) ([]profile.Setting, error) {
	text, err := sheet.Decode(path, data)
	if err != nil {
		return nil, err
	}
	text = withoutTabs(text)
	f := flattener{path: path, lines: map[string]int{}}
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return f.entries, f.faults.Err()
		} else if err != nil {
			place := problem.Place{File: path}
			if match := yamlLine.FindStringSubmatch(err.Error()); match != nil {
				place.Line, _ = strconv.Atoi(match[1]) // 0 if there is none
			}
			return nil, problem.New("settings-malformed", yamlLine.ReplaceAllString(err.Error(), "")).At(place)
		}
		for _, root := range document.Content {
			f.section("", root)
		}
	}
}

// withoutTabs reads a tab as one step of the file's indentation. YAML forbids
// indenting with tabs, which every editor offers.
func withoutTabs(text string) string {
	step := "  "
	if match := firstIndent.FindStringSubmatch(text); match != nil {
		step = match[1]
	}
	return leadingTabs.ReplaceAllStringFunc(text, func(indent string) string { return strings.ReplaceAll(indent, "\t", step) })
}

type flattener struct {
	path    string
	entries []profile.Setting
	lines   map[string]int
	faults  problem.List
}

func (f *flattener) place(node *yaml.Node) problem.Place {
	return problem.Place{File: f.path, Line: node.Line}
}

func (f *flattener) section(prefix string, node *yaml.Node) {
	if node.Kind != yaml.MappingNode {
		if node.Tag != "!!null" {
			f.faults.Add(f.place(node), problem.New("settings-not-pairs"))
		}
		return
	}
	for i := 0; i < len(node.Content); i += 2 {
		key, value := node.Content[i], node.Content[i+1]
		name := prefix + strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(key.Value))
		if value.Kind == yaml.MappingNode {
			f.section(name+".", value)
			continue
		}
		if line, repeated := f.lines[name]; repeated {
			f.faults.Add(f.place(key), problem.New("setting-repeated", name, strconv.Itoa(line)))
		}
		f.lines[name] = key.Line
		f.entries = append(f.entries, profile.Setting{Name: name, Values: f.values(value), Place: f.place(key)})
	}
}

func (f *flattener) values(node *yaml.Node) []string {
	nodes := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		nodes = node.Content
	}
	var values []string
	for _, n := range nodes {
		if n.Kind == yaml.AliasNode {
			n = n.Alias
		}
		if n.Kind != yaml.ScalarNode {
			f.faults.Add(f.place(node), problem.New("settings-not-pairs"))
		} else if text := unquote(strings.TrimSpace(n.Value)); n.Tag != "!!null" && text != "" {
			values = append(values, text)
		}
	}
	return values
}

// unquote removes the curly quotation marks that a word processor puts for straight ones.
func unquote(text string) string {
	for _, marks := range [][2]string{{"“", "”"}, {"‘", "’"}} {
		if inner, ok := strings.CutPrefix(text, marks[0]); ok && strings.Count(inner, marks[1]) == 1 && strings.HasSuffix(inner, marks[1]) {
			return strings.TrimSuffix(inner, marks[1])
		}
	}
	return text
}
