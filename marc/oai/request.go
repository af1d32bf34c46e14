package oai

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"marc2dspace/marc/oai/fetch"
)

// The protocol's two granularities, as layouts. Times are in UTC.
const (
	days    = "2006-01-02"
	seconds = "2006-01-02T15:04:05Z"
)

// overlap covers records that a server publishes late, and datestamps that
// are in local time although they say UTC.
const overlap = 24 * time.Hour

// A Request says which records to harvest.
type Request struct {
	URL         string    // the repository's base URL
	Prefix      string    // the metadata format; "" to choose MARC 21 among those offered
	Set         string    // "" for all; one that the server lacks is an error
	From, Until time.Time // inclusive; zero for no bound
}

// NextFrom returns the From of the harvest that follows a checkpoint: a day
// before it, or zero if there is none yet.
func NextFrom(checkpoint time.Time) time.Time {
	if checkpoint.IsZero() {
		return checkpoint
	}
	return checkpoint.Add(-overlap)
}

// Check reports what is wrong with the request, without using the network.
func (r Request) Check() error {
	_, err := r.base()
	return err
}

func (r Request) base() (*url.URL, error) {
	base, err := url.Parse(r.URL)
	if err != nil || !fetch.IsWeb(base) {
		return nil, fmt.Errorf("%q is not a web address such as https://example.org/cgi-bin/koha/oai.pl", r.URL)
	}
	if !r.Until.IsZero() && r.From.After(r.Until) {
		return nil, errors.New("from is later than until")
	}
	query := base.Query()
	query.Del("verb") // people copy the address of the Identify page
	for _, name := range []string{"metadataPrefix", "set", "from", "until", "identifier", "resumptionToken"} {
		if query.Has(name) {
			return nil, fmt.Errorf("the address holds the argument %s: give the base URL, which ends before the question mark", name)
		}
	}
	base.RawQuery, base.Fragment = query.Encode(), ""
	return base, nil
}

// arguments returns those of a list's first request. With an empty layout
// the dates are left out.
func (r Request) arguments(layout string) url.Values {
	args := url.Values{"verb": {"ListRecords"}, "metadataPrefix": {r.Prefix}}
	if r.Set != "" {
		args.Set("set", r.Set)
	}
	if layout != "" && !r.From.IsZero() {
		args.Set("from", r.From.UTC().Format(layout))
	}
	if layout != "" && !r.Until.IsZero() {
		args.Set("until", r.Until.UTC().Format(layout))
	}
	return args
}

func (r Request) bounded() bool { return !r.From.IsZero() || !r.Until.IsZero() }

// covers reports whether a datestamp falls on one of the request's days. One
// that cannot be read does, so that its record is not lost.
func (r Request) covers(datestamp string) bool {
	day, err := time.Parse(days, datestamp[:min(len(datestamp), len(days))])
	return err != nil || day.AddDate(0, 0, 1).After(r.From) && (r.Until.IsZero() || !day.After(r.Until))
}

// address adds arguments to a base URL. The protocol wants a space as %20.
func address(base *url.URL, args url.Values) *url.URL {
	u := *base
	u.RawQuery = strings.TrimPrefix(base.RawQuery+"&"+strings.ReplaceAll(args.Encode(), "+", "%20"), "&")
	return &u
}
