// Package fetch makes GET requests as a well-mannered robot does: only to
// listed hosts, with pauses, time-outs and a bounded number of retries.
package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"time"
)

// DefaultTimeout is how long a server may stay silent, unless a Client says otherwise.
const DefaultTimeout = 2 * time.Minute

const (
	maxRedirects = 10
	// minProgress is how many bytes must arrive within each time-out, so that
	// a server that drips cannot hold a run for ever.
	minProgress = 1024
)

// ErrTimeout reports a server that stayed silent, or nearly, for too long.
var ErrTimeout = errors.New("the server timed out")

// A Clock tells the time and waits. Tests supply one that need not wait.
type Clock interface {
	Now() time.Time
	// Sleep waits for d, or returns the context's error as soon as it ends.
	Sleep(ctx context.Context, d time.Duration) error
}

// Options say how a Client behaves. The zero value neither pauses nor retries.
type Options struct {
	HTTP      *http.Client // nil for the default one, which checks certificates
	Clock     Clock        // nil for the system's
	UserAgent string
	Delay     time.Duration // from the end of one reply to the next request
	Timeout   time.Duration // of silence; 0 for DefaultTimeout
	Retries   int           // further tries after a failure that may pass
	// OnRetry, if set, is told of each failure before the wait that follows it.
	OnRetry func(cause error, wait time.Duration)
}

// A Client makes one request at a time: it is not safe for concurrent use.
type Client struct {
	options Options
	hosts   Hosts
	http    http.Client
	last    time.Time // when the last exchange ended
}

// New returns a client that talks to these hosts and no others.
func New(hosts Hosts, options Options) *Client {
	options.Clock = cmp.Or[Clock](options.Clock, systemClock{})
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	c := &Client{options: options, hosts: hosts, http: *cmp.Or(options.HTTP, http.DefaultClient)}
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c
}

// Now returns the time on the client's clock.
func (c *Client) Now() time.Time { return c.options.Clock.Now() }

// SlowTo raises the pause between requests to d, if it is shorter.
func (c *Client) SlowTo(d time.Duration) { c.options.Delay = max(c.options.Delay, d) }

// A Request is one address and what to do with its reply.
type Request struct {
	URL *url.URL
	// Prepare, if set, is called before every try and every redirect. It may
	// add headers, or refuse the address with an error, which is final.
	Prepare func(*url.URL, http.Header) error
	// Read is given each reply that is neither a redirect nor a status worth
	// retrying. An error from it brings another try, unless it is Final.
	Read func(*http.Response) error
}

// A redirect is the next address to request, and the reply that named it.
type redirect struct {
	to     *url.URL
	status StatusError
}

// try follows redirects until a reply has been read.
func (c *Client) try(ctx context.Context, r Request) error {
	hop := redirect{to: r.URL}
	for range maxRedirects + 1 {
		at := hop.to
		if !c.hosts.Allows(at) {
			return Final(&HostError{URL: at})
		}
		if err := c.await(ctx, hop); err != nil {
			return err
		}
		header := http.Header{"User-Agent": {c.options.UserAgent}}
		if r.Prepare != nil {
			if err := r.Prepare(at, header); err != nil {
				return Final(err)
			}
		}
		next, err := c.exchange(ctx, at, header, r.Read)
		if next == nil {
			return err
		}
		if at.Scheme == "https" && next.to.Scheme == "http" {
			return Final(fmt.Errorf("refused a redirect from https to %s", next.to.Redacted()))
		}
		hop = *next
	}
	return Final(fmt.Errorf("more than %d redirects", maxRedirects))
}

// exchange sends one request, and returns where it is redirected, if anywhere.
func (c *Client) exchange(ctx context.Context, at *url.URL, header http.Header, read func(*http.Response) error) (*redirect, error) {
	if wait := c.last.Add(c.options.Delay).Sub(c.Now()); wait > 0 {
		if err := c.options.Clock.Sleep(ctx, min(wait, c.options.Delay)); err != nil {
			return nil, err
		}
	}
	defer func() { c.last = c.Now() }()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timeout := c.options.Timeout
	timer := time.AfterFunc(timeout, func() { cancel(fmt.Errorf("%w after %s", ErrTimeout, timeout)) })
	defer timer.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, at.String(), nil)
	if err != nil {
		return nil, Final(err)
	}
	maps.Copy(request.Header, header)
	reply, err := c.http.Do(request)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), transportError(err))
	}
	defer reply.Body.Close()
	if next, err := reply.Location(); err == nil && reply.StatusCode/100 == 3 {
		return &redirect{next, StatusError{Code: reply.StatusCode, RetryAfter: retryAfter(reply.Header, c.Now())}}, nil
	}
	if mayPass(reply.StatusCode) {
		return nil, &StatusError{Code: reply.StatusCode, RetryAfter: retryAfter(reply.Header, c.Now())}
	}
	reply.Body = &watchedBody{ReadCloser: reply.Body, progress: func() { timer.Reset(timeout) }}
	if err := read(reply); err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	return nil, nil
}

// A watchedBody calls progress for every minProgress bytes read.
type watchedBody struct {
	io.ReadCloser
	progress func()
	count    int
}

func (b *watchedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if b.count += n; b.count >= minProgress {
		b.count = 0
		b.progress()
	}
	return n, err
}

type systemClock struct{}

func (systemClock) Now() time.Time { return time.Now() }

func (systemClock) Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
