package download

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"marc2dspace/marc/oai/fetch"
)

// maxRobotsSize is what RFC 9309 asks a robot to read at least.
const maxRobotsSize = 500 << 10

var errDisallowed = errors.New("the site's robots.txt does not allow it")

// robots is what a site's robots.txt asks of us (RFC 9309).
type robots struct {
	rules []rule
	delay time.Duration // Crawl-delay
}

type rule struct {
	allow   bool
	length  int // the longest rule that matches decides
	pattern *regexp.Regexp
}

// obeyRobots refuses an address that its site keeps robots from. A site
// without the file allows all; one that fails to send it allows nothing yet.
func (d *Downloader) obeyRobots(ctx context.Context, u *url.URL) error {
	file := &url.URL{Scheme: u.Scheme, Host: strings.ToLower(u.Host), Path: "/robots.txt"}
	site, known := d.robots[file.String()]
	if !known {
		err := d.web.Get(ctx, fetch.Request{URL: file, Read: func(reply *http.Response) error {
			if reply.StatusCode >= http.StatusInternalServerError { // even 501 (RFC 9309, 2.3.1.4)
				return &fetch.StatusError{Code: reply.StatusCode}
			}
			if reply.StatusCode != http.StatusOK {
				return nil
			}
			text, err := io.ReadAll(io.LimitReader(reply.Body, maxRobotsSize))
			product, _, _ := strings.Cut(d.options.UserAgent, "/")
			site = parseRobots(string(text), product)
			return err
		}})
		if err != nil {
			return fmt.Errorf("robots.txt: %w", err)
		}
		d.robots[file.String()] = site
		d.web.SlowTo(site.delay)
	}
	if !site.allows(u) {
		return errDisallowed
	}
	return nil
}

// parseRobots returns the groups that name the product or, if none does, those for all robots.
func parseRobots(text, product string) robots {
	groups := map[string]*robots{"*": {}}
	var current []*robots
	inRules := false
	for _, line := range strings.FieldsFunc(text, func(c rune) bool { return c == '\n' || c == '\r' || c == '\ufeff' }) {
		line, _, _ = strings.Cut(line, "#")
		name, value, _ := strings.Cut(line, ":")
		name, value = strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(value)
		switch name {
		case "user-agent":
			if inRules {
				current, inRules = nil, false
			}
			agent, _, _ := strings.Cut(strings.ToLower(value), "/")
			if groups[agent] == nil {
				groups[agent] = &robots{}
			}
			current = append(current, groups[agent])
		case "allow", "disallow", "crawl-delay":
			inRules = true
			for _, group := range current {
				group.add(name, value)
			}
		}
	}
	if own := groups[strings.ToLower(product)]; own != nil {
		return *own
	}
	return *groups["*"]
}

func (r *robots) add(name, value string) {
	if name == "crawl-delay" {
		r.delay, _ = time.ParseDuration(value + "s") // an unreadable one asks nothing
		return
	}
	prefix, whole := strings.CutSuffix(value, "$")
	pieces := strings.Split(prefix, "*")
	for i, piece := range pieces {
		pieces[i] = regexp.QuoteMeta(unescaped(piece))
	}
	expression := "^" + strings.Join(pieces, ".*")
	if whole {
		expression += "$"
	}
	if pattern, err := regexp.Compile(expression); err == nil && value != "" {
		r.rules = append(r.rules, rule{allow: name == "allow", length: len(value), pattern: pattern})
	}
}

func (r robots) allows(u *url.URL) bool {
	target, best := unescaped(u.RequestURI()), rule{allow: true}
	for _, rule := range r.rules {
		if (rule.length > best.length || rule.length == best.length && rule.allow) && rule.pattern.MatchString(target) {
			best = rule
		}
	}
	return best.allow
}

func unescaped(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
