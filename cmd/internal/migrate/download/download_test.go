package download

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/marc/oai/fetch"
	"marc2dspace/marc/oai/oaitest"
)

const (
	folder = "/ptd/0770148/"
	index  = folder + "Index.html"
	main   = folder + "0770148.pdf"
)

func pdf(text string) string { return "%PDF-1.4\n" + text + "\n%%EOF\n" }

// A site is a web server, and the options of a download from it.
type site struct {
	Options
	url string

	mu       sync.Mutex
	pages    map[string]string // a path's content, or "-> " and where it redirects
	handlers map[string]http.HandlerFunc
	asked    []string
}

// newSite serves the pages given, and for any other PDF one that holds its own path.
func newSite(t *testing.T, pages map[string]string) *site {
	s := &site{pages: pages, handlers: map[string]http.HandlerFunc{}}
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	hosts, _ := fetch.ParseHosts(server.Listener.Addr().String())
	web := fetch.Options{Clock: oaitest.NewClock(time.Unix(0, 0)), UserAgent: "marc2dspace/1"}
	s.url, s.Options = server.URL, Options{Options: web, Dir: t.TempDir(), Hosts: hosts, MaxSize: 1 << 20}
	return s
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	s.asked = append(s.asked, strings.TrimSpace(r.URL.Path+" "+r.Header.Get("Range")))
	handler := s.handlers[r.URL.Path]
	delete(s.handlers, r.URL.Path)
	page, found := s.pages[r.URL.Path]
	s.mu.Unlock()
	if !found && strings.HasSuffix(strings.ToLower(r.URL.Path), ".pdf") {
		page, found = pdf(r.URL.Path), true
	}
	switch to, moved := strings.CutPrefix(page, "-> "); {
	case handler != nil:
		handler(w, r)
	case moved:
		http.Redirect(w, r, to, http.StatusFound)
	case found:
		w.Header().Set("ETag", etag(page))
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(page))
	default:
		http.NotFound(w, r)
	}
}

func etag(page string) string { return fmt.Sprintf(`"%x"`, sha256.Sum256([]byte(page))) }

// once lets a handler answer the next request for a path.
func (s *site) once(path string, handler http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.handlers[path] = handler
}

// requests returns what was asked since it was last called, robots.txt aside.
func (s *site) requests() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	asked := slices.DeleteFunc(s.asked, func(path string) bool { return path == "/robots.txt" })
	s.asked = nil
	return strings.ReplaceAll(strings.Join(asked, ", "), folder, "")
}

func (s *site) open(t *testing.T) *Downloader {
	t.Helper()
	d, err := Open(s.Options)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// fetch is a whole run for one open thesis.
func (s *site) fetch(t *testing.T, path string) Outcome {
	t.Helper()
	d := s.open(t)
	defer d.Close()
	outcome, err := d.Fetch(t.Context(), fulltext.Thesis{Key: "a/1", URL: s.url + path, Open: true})
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

// files lists the folder as name=content, without the PDF's two ends.
func (s *site) files() string {
	var files []string
	_ = filepath.WalkDir(s.Dir, func(path string, entry fs.DirEntry, _ error) error {
		if entry.Name() == workFolder {
			return fs.SkipDir
		}
		if data, err := os.ReadFile(path); err == nil {
			files = append(files, entry.Name()+"="+strings.NewReplacer("%PDF-1.4\n", "", "\n%%EOF\n", "", folder, "").Replace(string(data)))
		}
		return nil
	})
	return strings.Join(files, " ")
}

type pages = map[string]string

func TestWaysFromALinkToItsFiles(t *testing.T) {
	const mainText = "0770148.pdf=0770148.pdf"
	tests := []struct {
		name, link string
		pages      pages
		want       string
	}{
		{"direct", main, nil, mainText},
		{"annex as the link", folder + "0770148_A2.pdf", nil, "0770148_A2.pdf=0770148_A2.pdf"},
		{"PDF without an extension", "/get", pages{"/get": pdf("x")}, "a%2F1.pdf=x"},
		{"annexes, a guide and a neighbour", index,
			pages{index: `<a href="/guia.pdf"></a><A HREF=0770148_a1.PDF></A><a href="../0770149/0770149.pdf"></a><a href=" 0770148.pdf#p=1">`},
			mainText + " 0770148_A1.pdf=0770148_a1.PDF"},
		{"frames", index, pages{index: `<frameset><frame src="gone.html"><frame src="menu.html"><frame src="Index.html">`, folder + "menu.html": `<a href="0770148.pdf">`}, mainText},
		{"refresh", index, pages{index: `<meta http-equiv="Refresh" content="0; URL='0770148.pdf'">`}, mainText},
		{"noscript", index, pages{index: `<noscript><a href="0770148.pdf"></a></noscript>`}, mainText},
		{"viewer", index, pages{index: `<iframe src="/js/viewer.html?file=` + main + `">`}, mainText},
		{"base and redirect", index, pages{index: "-> /new/i.html", "/new/i.html": `<base href="x/"><embed src="0770148.pdf">`}, "0770148.pdf=/new/x/0770148.pdf"},
		{"second page", index, pages{index: `<a href="/ayuda.html"></a><a href="2.htm">`, folder + "2.htm": `<object data="0770148.pdf">`}, mainText},
		{"only PDF in its folder", index, pages{index: `<a href="tesis.pdf"></a><a href="tesis.pdf"></a><a href="/guia.pdf">`}, "0770148.pdf=tesis.pdf"},
		{"no number", "/t/i.html", pages{"/t/i.html": `<a href="t.pdf"></a><a href="t_A1.pdf">`}, "a%2F1.pdf=/t/t.pdf a%2F1_A1.pdf=/t/t_A1.pdf"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			s := newSite(t, tt.pages)
			if outcome := s.fetch(t, tt.link); outcome.Status != Downloaded || s.files() != tt.want {
				t.Errorf("%+v, folder %q", outcome, s.files())
			}
			if _, err := os.Stat(filepath.Join(s.Dir, workFolder)); err == nil {
				t.Error("the work folder is left")
			}
			s.requests()
			if outcome, asked := s.fetch(t, tt.link), s.requests(); outcome.Status != Present || asked != "" {
				t.Errorf("second run: %+v after asking for %s", outcome, asked)
			}
		})
	}
}

func TestWhatIsNotTheThesisIsNotKept(t *testing.T) {
	unlisted := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("an unlisted host was asked") }))
	defer unlisted.Close()
	linked := `<a href="0770148.pdf">`
	tests := []struct {
		want  string
		pages pages
	}{
		{"HTTP 404", nil},
		{"no PDF", pages{index: `<a href="/guia.pdf"></a><iframe src="../0770149/0770149.pdf">`}},
		{"no PDF", pages{index: `<a href="cap1.pdf"></a><a href="cap2.pdf">`}},
		{"home page", pages{index: "-> /", "/": `<embed src="guia.pdf">`}},
		{"another thesis's number", pages{index: linked, main: "-> /0770149.pdf"}},
		{"not a PDF", pages{index: linked, main: "<html>No encontrado"}},
		{"cut short", pages{index: linked, main: "%PDF-1.4"}},
		{"larger than", pages{index: linked, main: pdf(strings.Repeat("x", 1<<20))}},
		{"robots.txt", pages{index: linked, "/robots.txt": "User-agent: *\nDisallow: /*.pdf$"}},
		{"robots.txt", pages{index: "-> /privado/1.pdf", "/robots.txt": "User-agent: marc2dspace\nDisallow: /privado"}},
		{"not named", pages{index: "-> " + unlisted.URL + index}},
		{"not named", pages{index: `<a href="` + unlisted.URL + main + `">`}},
		{"not named", pages{index: `<frame src="` + unlisted.URL + index + `">`}},
		{"not named", pages{"/robots.txt": "-> " + unlisted.URL}},
	}
	for _, tt := range tests {
		s := newSite(t, tt.pages)
		outcome := s.fetch(t, index)
		left, _ := os.ReadDir(s.Dir)
		if outcome.Status != Failed || !strings.Contains(fmt.Sprint(outcome.Faults), tt.want) || len(left) > 0 {
			t.Errorf("%s: %+v, leaving %v", tt.want, outcome, left)
		}
	}
}

func TestThesesThatCauseNoRequest(t *testing.T) {
	s := newSite(t, nil)
	s.Hosts = fetch.Hosts{}
	d := s.open(t)
	defer d.Close()
	for thesis, want := range map[fulltext.Thesis]Status{
		{Key: "1", URL: s.url + main}:                NotOpen,
		{Key: "2", Open: true}:                       NoLink,
		{Key: "3", URL: "file:///1.pdf", Open: true}: NoLink,
		{Key: "4", URL: s.url + main, Open: true}:    Unlisted,
	} {
		if outcome, err := d.Fetch(t.Context(), thesis); outcome.Status != want || err != nil || len(s.asked) > 0 {
			t.Errorf("%v: %+v, %v after %v", thesis, outcome, err, s.asked)
		}
	}
	if _, err := Open(s.Options); !strings.Contains(fmt.Sprint(err), "another download") {
		t.Errorf("second download: %v", err)
	}
}

func TestBrokenTransferIsContinuedOnlyIfTheFileIsTheSame(t *testing.T) {
	text, other := strings.Repeat("a", 5000), strings.Repeat("b", 5000)
	ignoreIfRange := func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("If-Range")
		w.Header().Set("ETag", etag(other))
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(pdf(other)))
	}
	tests := []struct {
		name, validator, then string
		answer                http.HandlerFunc
		want                  string
	}{
		{"same", etag(pdf(text)), text, nil, "0770148.pdf bytes=2000-"},
		{"changed", etag(pdf(text)), other, nil, "0770148.pdf bytes=2000-"},
		{"changed, and the server does not look", etag(pdf(text)), other, ignoreIfRange, "0770148.pdf bytes=2000-, 0770148.pdf"},
		{"weak validator", `W/"1"`, other, nil, "0770148.pdf"},
	}
	for _, tt := range tests {
		s := newSite(t, pages{main: pdf(tt.then)})
		s.once(main, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("ETag", tt.validator)
			w.Header().Set("Content-Length", fmt.Sprint(len(pdf(text))))
			fmt.Fprint(w, pdf(text)[:2000])
		})
		if outcome := s.fetch(t, main); outcome.Status != Failed || s.files() != "" {
			t.Errorf("%s: %+v, folder %.40q", tt.name, outcome, s.files())
		}
		s.requests()
		s.once(main, tt.answer)
		outcome := s.fetch(t, main)
		if asked := s.requests(); asked != tt.want || s.files() != "0770148.pdf="+tt.then {
			t.Errorf("%s: %+v after %q, folder %.40q", tt.name, outcome, asked, s.files())
		}
	}
}

func TestADateGoesInIfRangeOnlyWithoutAnEntityTag(t *testing.T) {
	text, modified := strings.Repeat("a", 5000), time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	date := modified.Format(http.TimeFormat)
	for tag, want := range map[string]string{"": date, `"1"`: `"1"`, `W/"1"`: ""} {
		s := newSite(t, nil)
		describe := func(w http.ResponseWriter) {
			if w.Header().Set("Last-Modified", date); tag != "" {
				w.Header().Set("ETag", tag)
			}
		}
		s.once(main, func(w http.ResponseWriter, _ *http.Request) {
			describe(w)
			w.Header().Set("Content-Length", fmt.Sprint(len(pdf(text))))
			fmt.Fprint(w, pdf(text)[:2000])
		})
		s.fetch(t, main)
		s.once(main, func(w http.ResponseWriter, r *http.Request) {
			if got := r.Header.Get("If-Range"); got != want || (r.Header.Get("Range") == "") != (want == "") {
				t.Errorf("ETag %s: If-Range is %q and Range %q", tag, got, r.Header.Get("Range"))
			}
			describe(w)
			http.ServeContent(w, r, "", modified, strings.NewReader(pdf(text)))
		})
		if outcome := s.fetch(t, main); s.files() != "0770148.pdf="+text {
			t.Errorf("ETag %s: %+v, folder %.40q", tag, outcome, s.files())
		}
	}
}

func TestEndlessFileIsCutOff(t *testing.T) {
	s := newSite(t, nil)
	s.once(main, func(w http.ResponseWriter, _ *http.Request) {
		for err := error(nil); err == nil; {
			_, err = fmt.Fprint(w, pdf(strings.Repeat("x", 4096)))
		}
	})
	if outcome := s.fetch(t, main); !strings.Contains(fmt.Sprint(outcome.Faults), "larger than") || s.files() != "" {
		t.Errorf("%+v", outcome)
	}
}

func TestMissedAnnexIsFetchedNextTime(t *testing.T) {
	s := newSite(t, pages{index: `<a href="0770148.pdf"></a><a href="0770148_A1.pdf">`})
	s.once(folder+"0770148_A1.pdf", http.NotFound)
	for _, want := range []string{"Index.html, 0770148.pdf, 0770148_A1.pdf", "Index.html, 0770148_A1.pdf", ""} {
		if outcome, asked := s.fetch(t, index), s.requests(); asked != want {
			t.Errorf("%+v after %q, want %q", outcome, asked, want)
		}
	}
	s.Recheck = true
	if outcome, asked := s.fetch(t, index), s.requests(); outcome.Status != Present || asked != "Index.html" {
		t.Errorf("recheck: %+v after %q", outcome, asked)
	}
}

func TestPauses(t *testing.T) {
	for robots, want := range map[string]int64{"": 2 + 30, "User-agent: *\nCrawl-delay: 5": 10 + 30} {
		s := newSite(t, pages{"/robots.txt": robots, index: `<a href="0770148.pdf">`})
		s.Delay, s.Retries = time.Second, 1
		s.once(main, func(w http.ResponseWriter, r *http.Request) { oaitest.Status(429, "30")(w, r, "") })
		if outcome := s.fetch(t, index); outcome.Status != Downloaded || s.Clock.Now().Unix() != want {
			t.Errorf("%+v after %d s, want %d", outcome, s.Clock.Now().Unix(), want)
		}
	}
}

func TestRunStopsForAServerInTrouble(t *testing.T) {
	for retryAfter, want := range map[string]int{"": maxOutages, "86400": 1} {
		s := newSite(t, nil)
		d := s.open(t)
		theses := 0
		for err := error(nil); err == nil && theses < 10; theses++ {
			s.once(main, func(w http.ResponseWriter, r *http.Request) { oaitest.Status(503, retryAfter)(w, r, "") })
			_, err = d.Fetch(t.Context(), fulltext.Thesis{URL: s.url + main, Open: true})
		}
		if d.Close(); theses != want {
			t.Errorf("Retry-After %q: stopped after %d theses", retryAfter, theses)
		}
	}
}

func TestRobots(t *testing.T) {
	site := parseRobots("\ufeffUser-agent: *\rDisallow: /\r\n\nuser-agent: MARC2DSPACE/1 # us\nUser-agent: other\n"+
		"Disallow:\nDisallow: /a\nAllow: /a/b\nDisallow: /%C3%B1\nDisallow: /*?x=$\nDisallow: /t\nAllow: /t\n"+
		"User-agent: third\nDisallow: /z", "marc2dspace")
	for path, want := range map[string]bool{"/": true, "/ab": false, "/a/b/c": true, "/ñ": false, "/q?x=": false, "/q?x=1": true, "/t": true, "/z": true} {
		if u, _ := url.Parse(path); site.allows(u) != want {
			t.Errorf("%s: allowed is not %v", path, want)
		}
	}
}

func TestAServerErrorForRobotsAllowsNothing(t *testing.T) {
	for code, want := range map[int]string{403: "0770148.pdf", 404: "0770148.pdf", 500: "", 501: "", 503: "", 505: "", 599: ""} {
		s := newSite(t, nil)
		s.once("/robots.txt", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) })
		outcome := s.fetch(t, main)
		if asked := s.requests(); asked != want || want == "" && !strings.Contains(fmt.Sprint(outcome.Faults), fmt.Sprint("robots.txt: HTTP ", code)) {
			t.Errorf("%d: %+v after %q", code, outcome, asked)
		}
	}
}

func FuzzRobots(f *testing.F) {
	f.Add("User-agent: *\nDisallow: /a*%C3$\nAllow: /a\nCrawl-delay: 1.5", "/ab")
	f.Fuzz(func(t *testing.T, text, path string) {
		site := parseRobots(text, "marc2dspace")
		if !site.allows(&url.URL{Path: path}) && !strings.Contains(strings.ToLower(text), "disallow") {
			t.Errorf("%q forbids %q", text, path)
		}
	})
}
