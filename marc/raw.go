package marc

import (
	"strings"
	"sync"

	"marc2dspace/marc/charset"
)

// A Raw is a record that has been found but not yet parsed. It does not change
// when its Reader moves on, so it is also the compact way to keep a record:
// set Data to a strings.Clone of itself first, to let go of its neighbours.
type Raw struct {
	Number int   // counting from 1
	Offset int64 // of its first byte in the input
	Format Format
	// Data holds the original bytes; their UTF-8 form if the input is UTF-16,
	// and only their start if they are more than MaxRecordSize.
	Data string

	// What only the surroundings of the record tell.
	forced   *charset.Encoding
	declared *charset.Encoding
	header   oaiHeader
	notice   string // the code of a Notice
	damage   *RecordError
}

// Parse decodes the record. It is safe on any goroutine, and its error is
// always a *RecordError. The record's strings share one allocation: clone one
// that must outlive the rest, such as a key.
func (r Raw) Parse() (*Record, error) {
	p := parsers.Get().(*Parser)
	defer parsers.Put(p)
	r.Data = strings.Clone(r.Data)
	if _, err := p.Parse(r); err != nil {
		return nil, err
	}
	return p.b.detach(), nil
}

var parsers = sync.Pool{New: func() any { return new(Parser) }}

// A Parser parses records into memory that it reuses, for a caller that is
// done with each record before the next. The zero Parser is ready to use.
type Parser struct {
	b builder
}

// Parse is Raw.Parse without the allocations. The record is valid until the
// next call, and its strings may be parts of raw.Data.
func (p *Parser) Parse(raw Raw) (*Record, error) {
	p.b.reset()
	fault := raw.damage
	if fault == nil {
		fault = raw.parse(&p.b)
	}
	if fault == nil {
		fault = p.b.finish()
	}
	if fault != nil {
		return nil, &RecordError{Raw: raw, Code: fault.Code, Err: fault.Err}
	}
	return &p.b.record, nil
}

func (r *Raw) parse(b *builder) *RecordError {
	if r.notice != "" {
		b.notice(r.notice, "", "")
	}
	if r.Format == ISO2709 {
		return parseISO2709(b, r.Data, r.forced)
	}
	text := r.Data
	if r.Format == XML && r.forced == nil && (r.declared == nil || r.declared == charset.UTF8) && isPlain(text, '\n', '\t') {
		b.plain = strings.IndexByte(text, '&') < 0 // an escape may stand for anything
	} else if enc := b.chooseEncoding(text, r.forced, r.declared); enc != nil {
		text = b.decode(enc, text, "")
	}
	if r.Format != XML && r.Format != JSON && strings.Count(text, "\n")+strings.Count(text, "\r") > 2*maxParts {
		return damage(RecordTooLarge, "it has more than %d lines", maxParts)
	}
	switch r.Format {
	case XML:
		r.header.apply(b)
		return parseXML(b, text)
	case JSON:
		return parseJSON(b, text)
	case MRK:
		return parseMRK(b, text)
	case Aleph:
		return parseAleph(b, text)
	case Pasted:
		return parsePasted(b, text)
	}
	return damage(RecordNotMARC, "%q is not a format", r.Format)
}

// OAIIdentifier returns the identifier in the record's OAI-PMH header, if any. It
// names even a record that cannot be parsed.
func (r Raw) OAIIdentifier() string { return r.header.identifier }

// File returns the content of a file that holds this record alone, to be
// mended and read again. Its name should end in Format.Extension.
func (r Raw) File() []byte {
	if r.Format == XML {
		return r.xmlFile()
	}
	return []byte(r.Data)
}
