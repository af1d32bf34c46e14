// Package oaitest runs an OAI-PMH server on loopback, for tests. It is strict
// about its arguments, can take on Koha's habits, and fails on demand.
package oaitest

import (
	"cmp"
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"sync"
	"time"
)

const (
	days    = "2006-01-02"
	seconds = "2006-01-02T15:04:05Z"
)

// Options say what kind of server to be.
type Options struct {
	PageSize int              // 50 if it is 0
	Now      func() time.Time // for datestamps and replies; nil for the system's time
	Days     bool             // datestamps are days, and finer dates are refused
	// Koha lists deleted records first, names no list size, leaves the token
	// out of the last page, and offers marcxml instead of marc21. Asked for a
	// set that it lacks, it answers noRecordsMatch, even if it has no sets.
	Koha bool
}

// A Server is a catalogue of numbered records. It is safe for concurrent use.
type Server struct {
	URL string // the base URL

	options Options
	http    *httptest.Server

	mu       sync.Mutex
	records  map[int]record
	sets     map[string][]int // the numbers of each one's records
	faults   []Fault
	requests []url.Values
}

type record struct {
	number    int
	marcXML   string
	deleted   bool
	datestamp time.Time
}

// NewServer starts an empty catalogue. Close it when done.
func NewServer(options Options) *Server {
	options.PageSize = cmp.Or(options.PageSize, 50)
	if options.Now == nil {
		options.Now = time.Now
	}
	s := &Server{options: options, records: map[int]record{}, sets: map[string][]int{}}
	s.http = httptest.NewServer(http.HandlerFunc(s.serve))
	s.URL = s.http.URL + "/oai"
	return s
}

// Close stops the server.
func (s *Server) Close() {
	s.http.CloseClientConnections()
	s.http.Close()
}

// Identifier returns the OAI identifier of the record with this number.
func (s *Server) Identifier(number int) string {
	if s.options.Koha {
		return fmt.Sprintf("KOHA-OAI-TEST:%d", number)
	}
	return fmt.Sprintf("oai:example.org:TES01-%09d", number)
}

// Put adds or replaces a record, dated now. Its MARCXML record element is
// served as it is, even if malformed.
func (s *Server) Put(number int, marcXML string) {
	s.store(record{number: number, marcXML: marcXML})
}

// Delete leaves a deleted header in a record's place, dated now.
func (s *Server) Delete(number int) { s.store(record{number: number, deleted: true}) }

// Forget drops a record without a trace, as Koha may do with a suppressed one.
func (s *Server) Forget(number int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.records, number)
}

func (s *Server) store(r record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r.datestamp = s.options.Now().UTC().Truncate(time.Second)
	s.records[r.number] = r
}

// Inject makes the next ListRecords requests meet these faults, one each and
// in order; a nil one lets its request pass. It replaces any still waiting.
func (s *Server) Inject(faults ...Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = faults
}

// Requests returns the arguments of every request so far.
func (s *Server) Requests() []url.Values {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	reply, fault := s.answer(r.URL.Query())
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	if fault != nil {
		fault(w, r, reply)
	} else {
		fmt.Fprint(w, reply)
	}
}

func (s *Server) answer(args url.Values) (reply string, fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests = append(s.requests, args)
	content := refusal("badVerb")
	switch args.Get("verb") {
	case "Identify":
		content = s.identify()
	case "ListMetadataFormats":
		content = fmt.Sprintf(formats, s.prefix())
	case "ListSets":
		content = s.listSets(args)
	case "ListRecords":
		content = s.listRecords(args)
		if len(s.faults) > 0 {
			fault, s.faults = s.faults[0], s.faults[1:]
		}
	}
	return fmt.Sprintf(envelope, s.options.Now().UTC().Format(seconds), html.EscapeString(s.URL), content), fault
}

func (s *Server) identify() string {
	if s.options.Days {
		return fmt.Sprintf(identity, s.URL, "2000-01-01", "YYYY-MM-DD")
	}
	return fmt.Sprintf(identity, s.URL, "2000-01-01T00:00:00Z", "YYYY-MM-DDThh:mm:ssZ")
}

func (s *Server) prefix() string {
	if s.options.Koha {
		return "marcxml"
	}
	return "marc21"
}

func refusal(code string) string { return fmt.Sprintf("<error code=%q/>", code) }

const envelope = `<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<responseDate>%s</responseDate><request>%s</request>
%s
</OAI-PMH>
`

const identity = `<Identify><repositoryName>Catálogo de prueba</repositoryName><baseURL>%s</baseURL>
<protocolVersion>2.0</protocolVersion><adminEmail>catalogo@example.org</adminEmail>
<earliestDatestamp>%s</earliestDatestamp><deletedRecord>persistent</deletedRecord>
<granularity>%s</granularity></Identify>`

const formats = `<ListMetadataFormats>
<metadataFormat><metadataPrefix>oai_dc</metadataPrefix><schema>http://www.openarchives.org/OAI/2.0/oai_dc.xsd</schema>
<metadataNamespace>http://www.openarchives.org/OAI/2.0/oai_dc/</metadataNamespace></metadataFormat>
<metadataFormat><metadataPrefix>%s</metadataPrefix><schema>http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd</schema>
<metadataNamespace>http://www.loc.gov/MARC21/slim</metadataNamespace></metadataFormat>
</ListMetadataFormats>`
