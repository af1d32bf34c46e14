// Package crosswalk writes what makes DSpace's OAI-PMH server answer in a
// harvesting format: the stylesheet, the additions to xoai.xml, and the steps.
package crosswalk

import (
	"bytes"
	"embed"
	"fmt"
	"text/template"

	"marc2dspace/dspace"
	"marc2dspace/mapping/profile"
)

// GuideFile has the steps that install the other files.
const GuideFile = "INSTALL.md"

const additionsFile = "xoai-additions.xml"

//go:embed *.tmpl
var templates embed.FS

// An installation is what the templates tell of.
type installation struct {
	*profile.Format
	Profile string
	DSpace  dspace.Version
	// Conditions are the tests on fields that Filter refers to.
	Conditions []condition
	Filter     *clause
	// Unmet is true if the profile lacks a field that the harvester needs.
	Unmet bool
}

type condition struct {
	ID string
	profile.FieldTest
}

// A clause is a condition by its id, or two clauses under And or Or.
type clause struct {
	ID          string
	Operator    string
	Left, Right *clause
}

// connect nests clauses, since DSpace's operators take two at a time.
func connect(operator string, clauses ...*clause) *clause {
	if len(clauses) == 1 {
		return clauses[0]
	}
	return &clause{Operator: operator, Left: clauses[0], Right: connect(operator, clauses[1:]...)}
}

// Files returns the files for one DSpace, by name.
func Files(format *profile.Format, profileName string, version dspace.Version) (map[string][]byte, error) {
	stylesheet, err := format.XSLT()
	if err != nil {
		return nil, err
	}
	in := installation{Format: format, Profile: profileName, DSpace: version}
	// A withdrawn item is offered so that the harvester learns that it is gone.
	clauses := []*clause{connect("Or", &clause{ID: in.ID("Public")}, &clause{ID: in.ID("Withdrawn")})}
	for _, group := range format.Filter() {
		var either []*clause
		for _, test := range group {
			c := condition{in.ID(fmt.Sprint("Condition", len(in.Conditions)+1)), test}
			in.Conditions, either = append(in.Conditions, c), append(either, &clause{ID: c.ID})
		}
		if in.Unmet = in.Unmet || either == nil; either != nil {
			clauses = append(clauses, connect("Or", either...))
		}
	}
	in.Filter = connect("And", clauses...)

	files := map[string][]byte{in.Stylesheet(): stylesheet}
	pages, err := template.ParseFS(templates, "*.tmpl")
	if err != nil {
		return nil, err
	}
	for _, name := range []string{additionsFile, GuideFile} {
		var page bytes.Buffer
		if err := pages.ExecuteTemplate(&page, name+".tmpl", in); err != nil {
			return nil, err
		}
		files[name] = page.Bytes()
	}
	return files, nil
}

// Stylesheet is the name of the XSLT's file.
func (in installation) Stylesheet() string { return in.Name + ".xsl" }

// ID returns an id that xoai.xml does not have already.
func (in installation) ID(part string) string { return "marc2dspace-" + in.Name + part }
