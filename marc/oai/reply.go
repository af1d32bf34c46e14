package oai

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"marc2dspace/marc/oai/fetch"
)

// maxReply bounds one page, decompressed. A thousand long records take 20 MiB.
const maxReply = 64 << 20

var (
	errNotOAI   = errors.New("the reply is not OAI-PMH")
	errCutShort = errors.New("the reply is cut short")
	errTooLong  = fmt.Errorf("the reply is longer than %d MiB", maxReply>>20)
)

// An Error is a server's refusal, in the protocol's terms.
type Error struct {
	Code    string `xml:"code,attr"` // such as "cannotDisseminateFormat"
	Message string `xml:",chardata"`
}

func (e *Error) Error() string {
	if message := strings.TrimSpace(e.Message); message != "" {
		return fmt.Sprintf("the server answers %q: %.300q", e.Code, message)
	}
	return fmt.Sprintf("the server answers %q", e.Code)
}

func hasCode(err error, code string) bool {
	refusal, ok := errors.AsType[*Error](err)
	return ok && refusal.Code == code
}

// A reply is the answer to any verb.
type reply struct {
	Date     string  `xml:"responseDate"`
	Errors   []Error `xml:"error"`
	Identify struct {
		Name          string `xml:"repositoryName"`
		DeletedRecord string `xml:"deletedRecord"`
		Granularity   string `xml:"granularity"`
	}
	Formats []struct {
		Prefix    string `xml:"metadataPrefix"`
		Namespace string `xml:"metadataNamespace"`
	} `xml:"ListMetadataFormats>metadataFormat"`
	Sets      []set  `xml:"ListSets>set"`
	SetsToken string `xml:"ListSets>resumptionToken"`

	records    [][]byte   // as received
	namespaces []xml.Attr // the declarations that the records inherit
	token      string
	listSize   int
}

// refusal returns the reply's errors as one, or nil. The code is that of the
// first real fault: noRecordsMatch beside another error is no quiet night.
func (r *reply) refusal() error {
	if len(r.Errors) == 0 {
		return nil
	}
	at := max(0, slices.IndexFunc(r.Errors, func(e Error) bool { return e.Code != "noRecordsMatch" }))
	err := error(&r.Errors[at])
	for i := range r.Errors {
		if i != at {
			err = fmt.Errorf("%w; %s", err, r.Errors[i].Error())
		}
	}
	return err
}

// ask makes one request, again if its reply is damaged: the protocol makes it
// safe to repeat the latest token. With an *Error it also returns the reply.
func (h *harvest) ask(ctx context.Context, args url.Values) (*reply, error) {
	var answer *reply
	verb := args.Get("verb")
	err := h.web.Get(ctx, fetch.Request{
		URL: address(h.base, args),
		Prepare: func(_ *url.URL, header http.Header) error {
			header.Set("Accept-Encoding", "gzip, identity") // the protocol demands identity
			return nil
		},
		Read: func(response *http.Response) error {
			body, err := readBody(response.Body)
			if err == nil {
				answer, err = parseReply(body, verb)
			}
			// Some servers send the protocol's errors with a 4xx status.
			code := response.StatusCode
			refused := err == nil && len(answer.Errors) > 0 && code != http.StatusForbidden
			if code != http.StatusOK && !refused {
				return fetch.Final(&fetch.StatusError{Code: code})
			}
			if verb == "Identify" && errors.Is(err, errNotOAI) { // a wrong address
				return fetch.Final(err)
			}
			return err
		},
	})
	if err != nil {
		return nil, err
	}
	return answer, answer.refusal()
}

// readBody knows gzip by its first bytes, since servers both send it
// unannounced and announce it falsely.
func readBody(body io.Reader) ([]byte, error) {
	buffered := bufio.NewReader(body)
	body = buffered
	if magic, _ := buffered.Peek(2); bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		body = unzipped
	}
	data, err := io.ReadAll(io.LimitReader(body, maxReply+1))
	if len(data) > maxReply {
		return nil, fetch.Final(errTooLong)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errCutShort
	}
	return data, err
}
