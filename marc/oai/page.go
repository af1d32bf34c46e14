package oai

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// parseReply reads the answer to a verb. It cuts the records out by their tags
// before any parser sees them, so that a malformed one spoils nothing else.
func parseReply(body []byte, verb string) (*reply, error) {
	var root, rootEnd, list, listEnd tag
	for t := range tags(body) {
		switch {
		case t.name == "OAI-PMH" && !t.closes && root.name == "":
			root = t
		case t.name == "OAI-PMH" && t.closes:
			rootEnd = t
		case t.name == verb && !t.closes && list.name == "":
			list, listEnd = t, tag{from: t.to}
		case t.name == verb && t.closes:
			listEnd = t
		}
	}
	if root.name == "" {
		return nil, fmt.Errorf("%w: it begins %.60q", errNotOAI, bytes.TrimSpace(body))
	}
	if rootEnd.from < root.to || list.name != "" && (list.from < root.to || rootEnd.from < listEnd.from) {
		return nil, errCutShort
	}
	r, envelope := &reply{}, body[root.from:rootEnd.to]
	if verb == "ListRecords" && list.name != "" {
		envelope = slices.Concat(body[root.from:list.to], body[listEnd.from:rootEnd.to])
		r.inherit(body[root.from:root.to])
		r.inherit(body[list.from:list.to])
		if err := r.split(body[list.to:listEnd.from]); err != nil {
			return nil, err
		}
	}
	if err := decodeMended(envelope, r); err != nil {
		return nil, fmt.Errorf("the reply is malformed: %w", err)
	}
	if list.name == "" && len(r.Errors) == 0 {
		return nil, fmt.Errorf("the reply holds neither %s nor an error", verb)
	}
	return r, nil
}

func decodeMended(text []byte, into any) error {
	mended, _ := mend(text)
	return xml.Unmarshal(mended, into)
}

// split finds the records and the token in the content of ListRecords. MARCXML
// has record elements too, so one of OAI-PMH's is known by standing outermost
// or, after a record that was left open, by the header that follows it.
func (r *reply) split(content []byte) error {
	var starts []int
	var previous, token tag
	depth, tokenEnd := 0, 0
	for t := range tags(content) {
		switch {
		case t.name == "record" && t.closes:
			depth = max(depth-1, 0)
		case t.name == "record" && !t.empty:
			if depth++; depth == 1 {
				starts = append(starts, t.from)
			}
		case t.name == "header" && !t.closes && depth > 1 && previous.name == "record" && !previous.closes:
			starts, depth = append(starts, previous.from), 1
		case t.name == "resumptionToken":
			if tokenEnd = t.to; !t.closes {
				token = t
			}
		}
		previous = t
	}
	for i, from := range starts {
		to := len(content)
		if i+1 < len(starts) {
			to = starts[i+1]
		}
		if from < token.from && token.from < to {
			to = token.from
		}
		r.records = append(r.records, bytes.TrimSpace(content[from:to]))
	}
	if tokenEnd == 0 {
		return nil
	}
	return r.readToken(content[token.from:tokenEnd])
}

func (r *reply) readToken(element []byte) error {
	var token struct {
		XMLName xml.Name `xml:"resumptionToken"`
		Text    string   `xml:",chardata"`
		Size    string   `xml:"completeListSize,attr"`
	}
	if err := decodeMended(element, &token); err != nil {
		return fmt.Errorf("the resumptionToken is malformed: %w", err)
	}
	r.token = strings.TrimSpace(token.Text)
	r.listSize, _ = strconv.Atoi(token.Size) // optional
	return nil
}

// inherit adds the namespaces that a start tag declares, over any outer ones.
func (r *reply) inherit(startTag []byte) {
	r.namespaces = append(declarations(startTag), r.namespaces...)
}

// declarations returns the xmlns attributes of the tag that text starts with,
// each with its whole name as the local one.
func declarations(text []byte) []xml.Attr {
	token, _ := xml.NewDecoder(bytes.NewReader(text)).RawToken()
	start, _ := token.(xml.StartElement)
	var found []xml.Attr
	for _, a := range start.Attr {
		if a.Name.Space == "xmlns" {
			found = append(found, xml.Attr{Name: xml.Name{Local: "xmlns:" + a.Name.Local}, Value: a.Value})
		} else if a.Name == (xml.Name{Local: "xmlns"}) {
			found = append(found, a)
		}
	}
	return found
}
