package settings

import (
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
	"marc2dspace/mapping/sheet"
)

// Edit returns a settings file with one setting changed, and the other lines,
// comments included, as they were. With no values the setting is commented out.
func Edit(path string, data []byte, name string, values []string) ([]byte, error) {
	before, err := flatten(path, data)
	if err != nil {
		return nil, err
	}
	text, _ := sheet.Decode(path, data) // flatten has decoded it
	file := lines(strings.Split(strings.TrimSuffix(text, "\n"), "\n"))
	if text == "" {
		file = nil
	}
	if section, _, nested := strings.Cut(name, "."); nested {
		file = file.unfold(section)
	}
	held, err := flatten(path, file.bytes("\n"))
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(held, func(s profile.Setting) bool { return s.Name == name }); i >= 0 {
		file = file.replace(held[i].Place.Line-1, values)
	} else if len(values) > 0 {
		file = file.add(name, values)
	}
	ending := "\n"
	if strings.Contains(string(data), "\r\n") {
		ending = "\r\n"
	}
	// YAML has more layouts than lines can mend: make sure of the result.
	after, err := flatten(path, file.bytes(ending))
	if err != nil || !changesOnly(before, after, name, len(values)) {
		return nil, problem.New("settings-not-editable", name).At(problem.Place{File: path})
	}
	return file.bytes(ending), nil
}

func changesOnly(before, after []profile.Setting, name string, count int) bool {
	given := 0
	for _, s := range after {
		if s.Name == name {
			given = len(s.Values)
		}
	}
	apart := func(s profile.Setting) bool { return s.Name == name || len(s.Values) == 0 }
	return given == count && slices.EqualFunc(slices.DeleteFunc(before, apart), slices.DeleteFunc(after, apart),
		func(a, b profile.Setting) bool { return a.Name == b.Name && slices.Equal(a.Values, b.Values) })
}

// lines are those of a settings file.
type lines []string

func (l lines) bytes(ending string) []byte { return []byte(strings.Join(l, ending) + ending) }

func indentOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }

func isSetting(line string) bool {
	text := strings.TrimSpace(line)
	return text != "" && text[0] != '#'
}

// end returns the line after the last of those that belong to the key at start.
func (l lines) end(start int) int {
	end := start + 1
	for i := end; i < len(l); i++ {
		if !isSetting(l[i]) {
			continue
		}
		if len(indentOf(l[i])) <= len(indentOf(l[start])) && !strings.HasPrefix(strings.TrimSpace(l[i]), "- ") {
			break
		}
		end = i + 1
	}
	return end
}

// section returns the line that opens a section, or -1.
func (l lines) section(name string) int {
	return slices.IndexFunc(l, regexp.MustCompile(`(?i)^`+regexp.QuoteMeta(name)+`\s*:`).MatchString)
}

// unfold gives a line to each setting of a section written as {a: 1, b: 2}.
func (l lines) unfold(section string) lines {
	start := l.section(section)
	if start < 0 {
		return l
	}
	end := l.end(start)
	var document yaml.Node
	if yaml.Unmarshal(l[start:end].bytes("\n"), &document) != nil || len(document.Content[0].Content) != 2 {
		return l
	}
	pairs := document.Content[0].Content[1]
	if pairs.Kind != yaml.MappingNode || pairs.Style&yaml.FlowStyle == 0 {
		return l
	}
	unfolded := lines{strings.TrimSpace(section + ": " + pairs.LineComment)}
	for i := 0; i < len(pairs.Content); i += 2 {
		unfolded = append(unfolded, "  "+pairs.Content[i].Value+": "+asYAML(new(flattener).values(pairs.Content[i+1])))
	}
	return slices.Replace(l, start, end, unfolded...)
}

func (l lines) replace(start int, values []string) lines {
	end := l.end(start)
	if len(values) == 0 {
		for i := start; i < end; i++ {
			if isSetting(l[i]) {
				l[i] = indentOf(l[i]) + "#" + strings.TrimSpace(l[i])
			}
		}
		return l
	}
	key, _, _ := strings.Cut(l[start], ":")
	line := key + ": " + asYAML(values)
	var document yaml.Node
	if yaml.Unmarshal([]byte(strings.TrimSpace(l[start])), &document) == nil {
		for _, node := range document.Content[0].Content {
			line = strings.TrimRight(line+" "+node.LineComment, " ")
		}
	}
	return slices.Replace(l, start, end, line)
}

// add writes a new setting, in place of its commented-out line if there is one.
func (l lines) add(name string, values []string) lines {
	section, key, nested := strings.Cut(name, ".")
	from, to, indent := 0, len(l), ""
	if !nested {
		key = name
	} else if start := l.section(section); start < 0 {
		return append(l, section+":", "  "+key+": "+asYAML(values))
	} else {
		from, to, indent = start+1, start+1, "  "
		for ; to < len(l) && indentOf(l[to]) != ""; to++ {
			if isSetting(l[to]) {
				indent = indentOf(l[to])
			}
		}
		to = max(to, l.end(start))
	}
	line := indent + key + ": " + asYAML(values)
	for i := from; i < to; i++ {
		if strings.HasPrefix(strings.TrimSpace(l[i]), "#"+key+":") && nested == (indentOf(l[i]) != "") {
			l[i] = line
			return l
		}
	}
	return slices.Insert(l, to, line)
}

// asYAML writes values on one line, quoted where YAML needs it.
func asYAML(values []string) string {
	list := yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
	for _, value := range values {
		list.Content = append(list.Content, &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: strings.Join(strings.Fields(value), " ")})
	}
	node := &list
	if len(values) == 1 {
		node = list.Content[0]
	}
	text, _ := yaml.Marshal(node) // any text can be written
	return strings.TrimSpace(string(text))
}
