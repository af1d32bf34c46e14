package download

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"

	"marc2dspace/marc/oai/fetch"
)

// sourceVersion is the format of the note beside a partial file. With any
// other, the file is fetched from its start.
const sourceVersion = 2

// A partial is a PDF on its way, in the work folder.
type partial struct {
	path    string
	maxSize int64
	source  source
	offset  int64 // where the request in flight asked to go on; 0 if it asked for all
}

// A source says which file a partial is the start of. A file is continued
// only if the server shows that it has not changed.
type source struct {
	Version   int    `json:"version"`
	URL       string `json:"url"`
	Validator string `json:"validator"` // for If-Range
	Size      int64  `json:"size"`      // of the whole file; -1 if unknown
}

func (p *partial) notePath() string { return p.path + ".json" }

func (p *partial) drop() {
	os.Remove(p.notePath())
	os.Remove(p.path)
}

// askForRest adds a range to the request if an earlier one for the same address was cut short.
func (p *partial) askForRest(u *url.URL, header http.Header) {
	p.offset, p.source = 0, source{}
	info, err := os.Stat(p.path)
	note, _ := os.ReadFile(p.notePath()) // without it, the file starts again
	if err != nil || json.Unmarshal(note, &p.source) != nil {
		return
	}
	if s := p.source; s.Version == sourceVersion && s.URL == u.Redacted() && isStrong(s.Validator) && 0 < info.Size() && info.Size() < s.Size {
		p.offset = info.Size()
		header.Set("Range", fmt.Sprintf("bytes=%d-", p.offset))
		header.Set("If-Range", s.Validator)
	}
}

// validator returns what tells one version of a file from the next. A date
// serves only where there is no entity tag, not even a weak one (RFC 9110, 13.1.5).
func validator(header http.Header) string {
	return cmp.Or(header.Get("ETag"), header.Get("Last-Modified"))
}

// isStrong reports whether a validator may go in If-Range. A weak entity tag
// makes no promise about the bytes.
func isStrong(validator string) bool { return validator != "" && !strings.HasPrefix(validator, "W/") }

// start writes the file from its first byte.
func (p *partial) start(reply *http.Response, body io.Reader) error {
	p.drop() // first, so that the new note never stands beside old bytes
	p.offset = 0
	p.source = source{sourceVersion, reply.Request.URL.Redacted(), validator(reply.Header), reply.ContentLength}
	note, err := json.Marshal(p.source)
	if err == nil {
		err = os.WriteFile(p.notePath(), note, 0o666)
	}
	if err != nil {
		return fetch.Final(err)
	}
	return p.append(body)
}

// resume appends a reply to a range, if it is exactly the rest of the same file.
func (p *partial) resume(reply *http.Response) error {
	rest := fmt.Sprintf("bytes %d-%d/%d", p.offset, p.source.Size-1, p.source.Size)
	now := validator(reply.Header) // a server that honours If-Range need not repeat it
	if reply.StatusCode != http.StatusPartialContent || reply.Header.Get("Content-Range") != rest ||
		now != "" && now != p.source.Validator {
		p.drop()
		return fetch.Final(errWrongRange)
	}
	return p.append(reply.Body)
}

func (p *partial) append(body io.Reader) error {
	size := p.source.Size
	if size <= p.maxSize {
		file, err := os.OpenFile(p.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
		if err != nil {
			return fetch.Final(err)
		}
		written, err := io.Copy(file, io.LimitReader(body, p.maxSize-p.offset+1))
		if err = errors.Join(err, file.Sync(), file.Close()); endsRun(err) {
			return fetch.Final(err)
		} else if err != nil {
			return err
		}
		size = p.offset + written
	}
	if size > p.maxSize {
		p.drop()
		return fetch.Final(fmt.Errorf("the file is larger than the limit of %d bytes", p.maxSize))
	}
	if size < p.source.Size {
		return io.ErrUnexpectedEOF
	}
	return nil
}
