// Package oai harvests a catalogue's MARC records by OAI-PMH 2.0.
//
// A harvest is one well-formed ListRecords reply that holds the records of
// every page, deleted headers included. marc.NewReader reads it.
package oai

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"marc2dspace/marc/oai/fetch"
)

const marcNamespace = "http://www.loc.gov/MARC21/slim"

// marcPrefixes are the usual names of MARCXML, the likeliest first.
var marcPrefixes = []string{"marc21", "marcxml"}

// A Client harvests. The zero value works, without retries.
type Client struct {
	// Options hold the HTTP client, the clock, the time-out and the retries.
	// Requests and redirects go only to the host of the Request's URL.
	fetch.Options
	// OnWarning, if set, is told of each repair and each way round a server's fault.
	OnWarning func(message string)
	// OnPage, if set, is told after each page how many records there are so
	// far, and how many the server expects in all, or 0.
	OnPage func(records, expected int)
}

// A Result describes a complete harvest.
type Result struct {
	Repository string // its name
	Prefix     string // the metadata format harvested
	// KeepsDeletions is true if the server promises to report every deletion.
	// If not, only comparing a whole harvest finds them all.
	KeepsDeletions bool

	Records    int // in the file; 0 on a quiet night
	Deleted    int // of those, deleted headers
	Repaired   int // of those, mended to make them XML
	Unreadable int // of those, kept as a header and the text received

	// Checkpoint is the server's time when the list began, or Until if that
	// is earlier. Save it once the records are safe, and give it to NextFrom.
	Checkpoint time.Time
}

// A harvest is the state of one call to Harvest.
type harvest struct {
	*Client
	request Request
	base    *url.URL
	web     *fetch.Client
	file    *file
	result  Result

	// What has been learnt of the server.
	layouts         []string // the ways left to send dates; "" is not at all
	prefixWithToken bool     // it wants metadataPrefix beside a token
	endedShortAt    int      // the records received when a list last ended early
}

// Harvest writes the records that r asks for to the file at path, replacing
// it. The file appears only when the list is complete: after an error, path is
// as it was.
func (c *Client) Harvest(ctx context.Context, r Request, path string) (Result, error) {
	base, err := r.base()
	if err != nil {
		return Result{}, fmt.Errorf("oai: %w", err)
	}
	out, err := createFile(path)
	if err != nil {
		return Result{}, fmt.Errorf("oai: %w", err)
	}
	defer out.discard()
	h := &harvest{Client: c, request: r, base: base, file: out, web: fetch.New(fetch.HostOf(base), c.Options)}
	if err := h.run(ctx); err != nil {
		return Result{}, fmt.Errorf("oai: %s: %w", base.Redacted(), err)
	}
	return h.result, nil
}

func (h *harvest) run(ctx context.Context) (err error) {
	if err := h.identify(ctx); err != nil {
		return fmt.Errorf("Identify: %w", err) //nolint:staticcheck // the verb's name
	}
	if h.request.Prefix == "" {
		if h.request.Prefix, err = h.choosePrefix(ctx); err != nil {
			return fmt.Errorf("ListMetadataFormats: %w", err)
		}
	}
	h.result.Prefix = h.request.Prefix
	if h.request.Set != "" {
		if err := h.checkSet(ctx); err != nil {
			return err
		}
	}
	if err := h.listRecords(ctx); err != nil {
		return err
	}
	return h.file.publish()
}

func (h *harvest) warn(format string, args ...any) {
	if h.OnWarning != nil {
		h.OnWarning(fmt.Sprintf(format, args...))
	}
}

func (h *harvest) identify(ctx context.Context) error {
	reply, err := h.ask(ctx, url.Values{"verb": {"Identify"}})
	if err != nil {
		return err
	}
	h.result.Repository = strings.TrimSpace(reply.Identify.Name)
	h.result.KeepsDeletions = strings.TrimSpace(reply.Identify.DeletedRecord) == "persistent"
	h.layouts = []string{days, seconds, ""}
	if strings.Contains(reply.Identify.Granularity, "hh") {
		h.layouts = []string{seconds, days, ""}
	}
	return nil
}

// choosePrefix finds MARCXML among the formats offered, by name or else by namespace.
func (h *harvest) choosePrefix(ctx context.Context) (string, error) {
	reply, err := h.ask(ctx, url.Values{"verb": {"ListMetadataFormats"}})
	if _, refused := errors.AsType[*Error](err); refused {
		h.warn("the server does not list its formats (%v); asking for %s", err, marcPrefixes[0])
		return marcPrefixes[0], nil
	} else if err != nil {
		return "", err
	}
	var offered []string
	for _, format := range reply.Formats {
		offered = append(offered, strings.TrimSpace(format.Prefix))
	}
	for _, prefix := range marcPrefixes {
		if slices.Contains(offered, prefix) {
			return prefix, nil
		}
	}
	for i, format := range reply.Formats {
		if strings.HasPrefix(strings.TrimSpace(format.Namespace), marcNamespace) {
			return offered[i], nil
		}
	}
	return "", fmt.Errorf("none of the formats offered is MARC 21: %q", offered)
}
