package settings

import (
	"errors"
	"testing"

	"marc2dspace/mapping/problem"
)

func TestEditKeepsTheOtherLines(t *testing.T) {
	one := func(s string) []string { return []string{s} }
	for _, c := range []struct {
		why, file, name string
		values          []string
		want            string
	}{
		{"no file", "", "license.code", one("by"), "license:\n  code: by\n"},
		{"a comment stays", "# ours\nkey_prefix: A # Aleph\nstrict: no\n", "key_prefix", one("B"), "# ours\nkey_prefix: B # Aleph\nstrict: no\n"},
		{"commented out", "license:\n  # Which.\n  #code: by\n\n#code: x\n", "license.code", one("by-nc"), "license:\n  # Which.\n  code: by-nc\n\n#code: x\n"},
		{"beside its siblings", "license:\n    code: by\nstrict: no\n", "license.version", one("4.0"), "license:\n    code: by\n    version: \"4.0\"\nstrict: no\n"},
		{"a section on one line", "license: {code: by, version: 3.0}\n", "license.code", one("by-sa"), "license:\n  code: by-sa\n  version: \"3.0\"\n"},
		{"a dotted name", "license.code: by\n", "license.code", one("by-sa"), "license.code: by-sa\n"},
		{"a list of lines", "audience:\n- A\n- B\nstrict: no\n", "audience", []string{"C, D", "E"}, "audience: ['C, D', E]\nstrict: no\n"},
		{"cleared", "license:\n  code: by\n", "license.code", nil, "license:\n  #code: by\n"},
		{"marks that YAML reads", "strict: no\r\n", "repository.name", one("Tesis: #1"), "strict: no\r\nrepository:\r\n  name: 'Tesis: #1'\r\n"},
	} {
		got, err := Edit("site.yaml", []byte(c.file), c.name, c.values)
		if err != nil || string(got) != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.why, got, err, c.want)
		}
	}
}

func TestEditRefusesALayoutThatItWouldDamage(t *testing.T) {
	_, err := Edit("site.yaml", []byte("{strict: no, key_prefix: A}\n"), "key_prefix", []string{"B"})
	if fault, ok := errors.AsType[*problem.Error](err); !ok || fault.Code != "settings-not-editable" {
		t.Errorf("got %v", err)
	}
}
