package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"marc2dspace/mapping/dc"
)

//go:embed page
var pageFiles embed.FS

// write writes the whole report once in each language, lang first. A pair of
// radio buttons and the style sheet choose between them, so it needs no script.
func (p *page) write(w io.Writer, lang dc.Language) error {
	languages := []dc.Language{dc.Spanish, dc.English}
	if lang == dc.English {
		languages = []dc.Language{dc.English, dc.Spanish}
	}
	v := &voice{numbers: message.NewPrinter(language.English), manyInputs: p.ManyInputs()}
	t, err := template.New("").Funcs(v.functions()).ParseFS(pageFiles, "page/*")
	if err != nil {
		return err
	}
	for _, part := range []struct {
		name string
		lang dc.Language
	}{{"top", languages[0]}, {"report", languages[0]}, {"report", languages[1]}, {"bottom", languages[0]}} {
		v.lang = part.lang
		if err := t.ExecuteTemplate(w, part.name, p); err != nil {
			return err
		}
	}
	return nil
}

// A voice is the templates' functions, in the language being written.
type voice struct {
	lang       dc.Language
	numbers    *message.Printer // Mexico too writes 1,234.5
	manyInputs bool
}

func (v *voice) functions() template.FuncMap {
	return template.FuncMap{
		"lang":       func() dc.Language { return v.lang },
		"manyInputs": func() bool { return v.manyInputs },
		"say":        v.say,
		"count":      v.count,
		"text":       func(t dc.Text) string { return keep(t.In(v.lang), sentence) },
		"message":    func(f dc.Finding) string { return keep(f.Message(v.lang), sentence) },
		"advice":     func(g *group) string { return keep(g.Examples[0].Finding.Advice(v.lang), sentence) },
		"short":      func(text string) string { return keep(text, longText) },
		"number":     v.number,
		"percent":    percent,
		"share":      newShare,
		"bar":        func(label string, n, most int, style string) bar { return bar{label, newShare(n, most), style} },
		"titled":     func(title string, rows rowList) titledRows { return titledRows{title, rows} },
		"at":         func(percentage float64) string { return strconv.FormatFloat(percentage, 'f', 2, 64) + "%" },
		"sum":        func(a, b int) int { return a + b },
		"join":       strings.Join,
	}
}

func (v *voice) say(es, en string) string { return dc.Text{ES: es, EN: en}.In(v.lang) }

func (v *voice) number(n int) string { return v.numbers.Sprint(n) }

var inflection = regexp.MustCompile(`\[([^|\]]*)\|([^\]]*)\]`)

// count is say for a phrase about a number: # stands for it, and [one|many]
// for the words that agree with it.
func (v *voice) count(n int, es, en string) string {
	form := "$2"
	if n == 1 {
		form = "$1"
	}
	return strings.ReplaceAll(inflection.ReplaceAllString(v.say(es, en), form), "#", v.number(n))
}

// percent never rounds to none or to all what is not.
func percent(n, of int) string {
	share := 100 * float64(n) / float64(max(of, 1))
	switch {
	case n > 0 && share < 0.1:
		return "<0.1%"
	case n < of && share > 99.9:
		return ">99.9%"
	case n > 0 && share < 10 || n < of && share > 99:
		return fmt.Sprintf("%.1f%%", share)
	}
	return fmt.Sprintf("%.0f%%", share)
}

// A share is a part of a whole, to be drawn.
type share struct{ N, Of int }

func newShare(n, of int) share { return share{n, of} }

// Width is the part as a percentage, but never so near to none or to all that
// the difference cannot be seen.
func (s share) Width() float64 {
	const visible = 0.8
	width := 100 * float64(s.N) / float64(max(s.Of, 1))
	if 0 < s.N && s.N < s.Of {
		return min(max(width, visible), 100-visible)
	}
	return width
}

// A bar is a row of a chart.
type bar struct {
	Label string
	share
	Style string
}

type titledRows struct {
	Title string
	rowList
}
