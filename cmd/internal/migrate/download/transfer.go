package download

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"marc2dspace/cmd/internal/migrate/fulltext"
	"marc2dspace/marc/oai/fetch"
)

var errWrongRange = errors.New("the server did not continue the file where it stopped")

// get requests one address. A PDF is saved as the given part, unless the
// folder has that part; a page, if one may be there, gives its links.
func (v *visit) get(ctx context.Context, at *url.URL, annex int, mayBePage bool) (links []link, err error) {
	p := &partial{path: v.workPath(v.thesis.FileName(annex) + ".part"), maxSize: v.options.MaxSize}
	request := fetch.Request{URL: at}
	request.Prepare = func(u *url.URL, header http.Header) error {
		header.Set("Accept-Encoding", "identity") // ranges count the bytes as sent
		p.askForRest(u, header)
		return v.obeyRobots(ctx, u)
	}
	request.Read = func(reply *http.Response) error {
		here, body := reply.Request.URL, bufio.NewReader(reply.Body)
		if p.offset > 0 && reply.StatusCode != http.StatusOK {
			return v.finish(p, annex, p.resume(reply))
		}
		if reply.StatusCode != http.StatusOK {
			return fetch.Final(&fetch.StatusError{Code: reply.StatusCode})
		}
		head, err := body.Peek(1024)
		switch isPDF := fulltext.StartsAsPDF(head); {
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case isPDF && v.has(annex):
			return nil
		case isPDF && v.isAnothers(link{url: here}):
			return fetch.Final(fmt.Errorf("it leads to %s, which has another thesis's number", here.Redacted()))
		case isPDF:
			return v.finish(p, annex, p.start(reply, body))
		case !mayBePage:
			return fetch.Final(fulltext.ErrNotPDF)
		case strings.Trim(here.Path, "/") == "" && strings.Trim(at.Path, "/") != "":
			return fetch.Final(errors.New("it leads to the site's home page"))
		}
		links, err = readLinks(body, here)
		return err
	}
	err = v.web.Get(ctx, request)
	if errors.Is(err, errWrongRange) { // the part has been dropped
		err = v.web.Get(ctx, request)
	}
	return links, err
}

// finish gives a file its name if its transfer went well and it is a whole PDF.
func (v *visit) finish(p *partial, annex int, transfer error) error {
	if transfer != nil {
		return transfer
	}
	defer p.drop()
	if _, err := fulltext.Check(p.path); err != nil {
		return fetch.Final(err)
	}
	final := v.finalPath(annex)
	if err := os.MkdirAll(filepath.Dir(final), 0o777); err != nil {
		return fetch.Final(err)
	}
	if err := os.Rename(p.path, final); err != nil {
		return fetch.Final(err)
	}
	v.held[annex] = true
	v.outcome.Saved = append(v.outcome.Saved, v.thesis.FileName(annex))
	return nil
}
