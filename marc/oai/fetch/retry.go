package fetch

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	firstWait = 2 * time.Second // doubled after each failure
	// maxWait bounds every wait. A server that asks for more is left alone
	// until the next run.
	maxWait = 15 * time.Minute
)

// A StatusError is an HTTP status that is not success.
type StatusError struct {
	Code       int
	RetryAfter time.Duration // 0 if the server named no wait
}

func (e *StatusError) Error() string {
	return strings.TrimSpace(fmt.Sprintf("HTTP %d %s", e.Code, http.StatusText(e.Code)))
}

type finalError struct{ error }

func (e finalError) Unwrap() error { return e.error }

// Final marks an error as one that trying again would not mend.
func Final(err error) error {
	if err == nil {
		return nil
	}
	return finalError{err}
}

// ErrGaveUp reports a failure that might have passed, and did not in time.
var ErrGaveUp = errors.New("gave up")

// Get makes the request, and repeats it after a failure that may pass. It
// waits as long as Retry-After says, or else twice as long each time.
func (c *Client) Get(ctx context.Context, r Request) error {
	backoff := firstWait
	for tries := 1; ; tries++ {
		err := c.try(ctx, r)
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if final, ok := errors.AsType[finalError](err); ok {
			return final.error
		}
		wait := backoff
		if status, ok := errors.AsType[*StatusError](err); ok && status.RetryAfter > 0 {
			wait = status.RetryAfter
		}
		if wait > maxWait {
			return fmt.Errorf("%w; %w, as the server asks to wait %s", err, ErrGaveUp, wait)
		}
		if tries > c.options.Retries {
			return fmt.Errorf("%w; %w at try %d", err, ErrGaveUp, tries)
		}
		if c.options.OnRetry != nil {
			c.options.OnRetry(err, wait)
		}
		if err := c.options.Clock.Sleep(ctx, wait); err != nil {
			return err
		}
		backoff = min(2*backoff, maxWait)
	}
}

// await waits for as long as a redirect's Retry-After asks (RFC 9110, 10.2.3).
// A wait that is too long comes back as an error, on which Get gives up.
func (c *Client) await(ctx context.Context, r redirect) error {
	switch wait := r.status.RetryAfter; {
	case wait > maxWait:
		return &r.status
	case wait > 0:
		return c.options.Clock.Sleep(ctx, wait)
	}
	return nil
}

func mayPass(status int) bool {
	return status == http.StatusRequestTimeout || status == http.StatusTooManyRequests ||
		status >= 500 && status != http.StatusNotImplemented
}

// retryAfter reads Retry-After as seconds or as a date. A date is set against
// the server's own clock where it gives one.
func retryAfter(header http.Header, now time.Time) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return max(time.Duration(seconds)*time.Second, time.Second)
	}
	then, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	if date, err := http.ParseTime(header.Get("Date")); err == nil {
		now = date
	}
	return max(then.Sub(now), time.Second)
}

// transportError drops the address that net/http repeats, and marks as final
// the failures that lie in the address or the certificate.
func transportError(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	dns, lookup := errors.AsType[*net.DNSError](err)
	if untrusted || lookup && dns.IsNotFound || errors.Is(err, http.ErrSchemeMismatch) {
		return Final(err)
	}
	return err
}
