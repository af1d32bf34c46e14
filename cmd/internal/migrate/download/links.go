package download

import (
	"io"
	"net/url"
	"path"
	"regexp"
	"strings"

	"golang.org/x/net/html"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/marc/oai/fetch"
)

// maxPageSize is how much of a web page is read. An index takes a few kilobytes.
const maxPageSize = 2 << 20

// A link is an address on a page.
type link struct {
	url   *url.URL
	shown bool // a browser would load it unasked: a frame or a refresh
	// The parts of the file's name, if it is that of a PDF.
	stem  string
	annex int
}

func newLink(u *url.URL, shown bool) link {
	l := link{url: u, shown: shown}
	l.stem, l.annex, _ = fulltext.SplitName(path.Base(u.Path))
	return l
}

func (l link) isPDF() bool { return l.stem != "" }

func (l link) isPage() bool {
	return strings.HasPrefix(strings.ToLower(path.Ext(l.url.Path)), ".htm")
}

func (l link) same(other link) bool { return l.url.String() == other.url.String() }

// refreshTarget matches the content of a meta refresh: 0; URL='0770148.pdf'.
var refreshTarget = regexp.MustCompile(`(?i)^[\s\d.]*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)`)

// readLinks returns a page's web links, in order. It runs no scripts.
func readLinks(page io.Reader, base *url.URL) ([]link, error) {
	var links []link
	tokens := html.NewTokenizer(io.LimitReader(page, maxPageSize))
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		if token.Data == "noscript" || token.Data == "noframes" {
			tokens.NextIsNotRawText() // they hold the plain links
		}
		target, shown := targetOf(token)
		u, err := base.Parse(strings.ReplaceAll(strings.TrimSpace(target), `\`, "/"))
		if target == "" || err != nil || !fetch.IsWeb(u) {
			continue
		}
		if token.Data == "base" {
			base = u
			continue
		}
		// A viewer such as PDF.js is given its document as ?file=.
		if file, err := u.Parse(u.Query().Get("file")); err == nil && newLink(u, shown).isPage() && newLink(file, shown).isPDF() {
			u = file
		}
		u.Fragment = ""
		links = append(links, newLink(u, shown))
	}
	if err := tokens.Err(); err != io.EOF { //nolint:errorlint // the tokenizer returns it bare
		return nil, err
	}
	return links, nil
}

// targetOf returns the address that a tag points to, if any.
func targetOf(token html.Token) (target string, shown bool) {
	attribute := func(name string) string {
		for _, a := range token.Attr {
			if a.Key == name {
				return a.Val
			}
		}
		return ""
	}
	switch token.Data {
	case "a", "area", "base":
		return attribute("href"), false
	case "frame", "iframe", "embed":
		return attribute("src"), true
	case "object":
		return attribute("data"), true
	case "meta":
		parts := refreshTarget.FindStringSubmatch(attribute("content"))
		if parts != nil && strings.EqualFold(attribute("http-equiv"), "refresh") {
			return parts[1], true
		}
	}
	return "", false
}
