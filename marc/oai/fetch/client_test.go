package fetch_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"marc2dspace/marc/oai/fetch"
	"marc2dspace/marc/oai/oaitest"
)

func serve(t *testing.T, handler http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

// get reads an address with a client that allows its server and the others given.
func get(address string, options fetch.Options, others ...string) (body string, err error) {
	u, _ := url.Parse(address)
	hosts, _ := fetch.ParseHosts(append(others, u.Host)...)
	err = fetch.New(hosts, options).Get(context.Background(), fetch.Request{URL: u, Read: func(r *http.Response) error {
		data, err := io.ReadAll(r.Body)
		body = string(data)
		return err
	}})
	return body, err
}

func TestRedirectsStayOnListedHosts(t *testing.T) {
	other := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("an unlisted server was asked") })
	named := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if to := map[string]string{"/out": other.URL, "/in": "/here", "/round": "/round"}[r.URL.Path]; to != "" {
			http.Redirect(w, r, to, http.StatusFound)
		} else {
			fmt.Fprint(w, r.UserAgent())
		}
	})
	clock := oaitest.NewClock(time.Unix(0, 0))
	options := fetch.Options{UserAgent: "robot", Clock: clock, Delay: time.Second, Retries: 2}
	if body, err := get(named.URL+"/in", options); body != "robot" || clock.Now().Unix() != 1 {
		t.Errorf("got %q, %v at %s", body, err, clock.Now())
	}
	if _, err := get(named.URL+"/out", options); !errors.As(err, new(*fetch.HostError)) {
		t.Errorf("out: %v", err)
	}
	if _, err := get(named.URL+"/round", options); fmt.Sprint(err) != "more than 10 redirects" {
		t.Errorf("round: %v", err)
	}
}

func TestHTTPS(t *testing.T) {
	plain := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("left HTTPS") })
	secure := httptest.NewUnstartedServer(http.RedirectHandler(plain.URL, http.StatusFound))
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	defer secure.Close()
	options := fetch.Options{Retries: 1, OnRetry: func(err error, _ time.Duration) { t.Errorf("retried %v", err) }}
	if _, err := get(secure.URL, options); !strings.Contains(fmt.Sprint(err), "certificate") {
		t.Errorf("unknown certificate: %v", err)
	}
	options.HTTP = secure.Client()
	if _, err := get(secure.URL, options, plain.Listener.Addr().String()); !strings.Contains(fmt.Sprint(err), "from https") {
		t.Errorf("redirect to HTTP: %v", err)
	}
}

func TestSilenceTimesOut(t *testing.T) {
	server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/body" {
			fmt.Fprint(w, strings.Repeat("x", 10000))
		}
		<-r.Context().Done()
	})
	for _, path := range []string{"/header", "/body"} {
		if _, err := get(server.URL+path, fetch.Options{Timeout: 50 * time.Millisecond}); !errors.Is(err, fetch.ErrTimeout) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestRetryAfter(t *testing.T) {
	for value, want := range map[string]int64{"7": 7, "0": 1, "Sun, 01 Mar 2026 02:01:30 GMT": 90, "soon": 2, "-5": 2, "99999999999": 0} {
		server := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Date", "Sun, 01 Mar 2026 02:00:00 GMT")
			w.Header().Set("Retry-After", value)
			w.WriteHeader(http.StatusServiceUnavailable)
		})
		clock := oaitest.NewClock(time.Unix(0, 0))
		if _, err := get(server.URL, fetch.Options{Clock: clock, Retries: 1}); !errors.Is(err, fetch.ErrGaveUp) || clock.Now().Unix() != want {
			t.Errorf("%s: %v after %d s", value, err, clock.Now().Unix())
		}
	}
}

func TestRetryAfterDelaysARedirect(t *testing.T) {
	for value, want := range map[string]int64{"": 0, "soon": 0, "7": 7, "Sun, 01 Mar 2026 02:01:30 GMT": 90, "86400": -1} {
		clock := oaitest.NewClock(time.Unix(0, 0))
		server := serve(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/here" {
				fmt.Fprint(w, clock.Now().Unix())
				return
			}
			w.Header().Set("Date", "Sun, 01 Mar 2026 02:00:00 GMT")
			w.Header().Set("Retry-After", value)
			http.Redirect(w, r, "/here", http.StatusFound)
		})
		body, err := get(server.URL, fetch.Options{Clock: clock})
		if want >= 0 && (err != nil || body != fmt.Sprint(want)) {
			t.Errorf("%q: followed after %s s, want %d: %v", value, body, want, err)
		}
		if status, ok := errors.AsType[*fetch.StatusError](err); want < 0 && (!ok || status.RetryAfter != 24*time.Hour || !errors.Is(err, fetch.ErrGaveUp)) {
			t.Errorf("%q: got %q, %v", value, body, err)
		}
	}
}

func TestParseHostsRefusesWhatIsNoHost(t *testing.T) {
	for _, name := range []string{"", "*", "*.example.org", "https://example.org", "example.org/tesis", "ana@example.org", ":80", "a b"} {
		if _, err := fetch.ParseHosts(name); err == nil {
			t.Errorf("%q passes", name)
		}
	}
}

func ExampleHosts_Allows() {
	hosts, _ := fetch.ParseHosts("example.org", "example.net:443")
	for _, address := range []string{
		"http://EXAMPLE.org:8080/1.pdf",
		"https://example.net/1.pdf",
		"http://example.net/1.pdf",
		"http://tesis.example.org/1.pdf",
		"http://example.org@example.com/1.pdf",
		"ftp://example.org/1.pdf",
	} {
		u, _ := url.Parse(address)
		fmt.Println(hosts.Allows(u), address)
	}
	// Output:
	// true http://EXAMPLE.org:8080/1.pdf
	// true https://example.net/1.pdf
	// false http://example.net/1.pdf
	// false http://tesis.example.org/1.pdf
	// false http://example.org@example.com/1.pdf
	// false ftp://example.org/1.pdf
}
