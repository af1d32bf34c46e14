package output

import (
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"time"

	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

// A Harvest says how a harvester would receive the items that a run added.
type Harvest struct {
	Harvester string `json:"harvester"`
	Taken     int    `json:"taken"`
	NotTaken  int    `json:"not_taken"`
	// Lacks counts the items not taken, by the code of each thing that they lack.
	Lacks map[string]int `json:"lacks"`
}

// OAI returns a harvesting format. Each batch is an OAI-PMH ListRecords
// response, dated on the day of the run, which tools for OAI-PMH can read.
func OAI(table *profile.Format, today time.Time) Format {
	return oaiFormat{table, today.Format(time.DateOnly)}
}

type oaiFormat struct {
	table *profile.Format
	today string
}

func (f oaiFormat) Name() string { return f.table.Name }

func (f oaiFormat) Encode(dst []byte, e *Entry, _ dc.Language) ([]byte, error) {
	dst = append(dst, "<record><header><identifier>oai:marc2dspace:"...)
	dst = append(dst, url.QueryEscape(e.Item.Key)...)
	dst = append(append(dst, "</identifier><datestamp>"...), f.today...)
	dst, findings := f.table.AppendRecord(append(dst, "</datestamp></header><metadata>\n"...), e.Item)
	lacks := e.encoded.lacks[:0]
	for _, finding := range findings {
		e.noteOnce(finding)
		if finding.Severity == dc.Warning && !slices.Contains(lacks, finding.Kind.Code) {
			lacks = append(lacks, finding.Kind.Code)
		}
	}
	e.encoded.lacks = lacks
	return append(dst, "\n</metadata></record>\n"...), nil
}

func (f oaiFormat) NewWriter(dir string) (BatchWriter, error) {
	harvest := Harvest{Harvester: f.table.Harvester, Lacks: map[string]int{}}
	return &oaiWriter{dir: filepath.Join(dir, f.Name()), today: f.today, harvest: harvest}, nil
}

type oaiWriter struct {
	dir, today string
	batch      string
	file       *stream
	harvest    Harvest
}

const responseOpening = `<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
<responseDate>%sT00:00:00Z</responseDate>
<request verb="ListRecords" metadataPrefix="oai_dc"/>
<ListRecords>
`

func (w *oaiWriter) Add(batch string, e *Entry, record []byte) (err error) {
	if batch != w.batch {
		if err := w.Close(); err != nil {
			return err
		}
		if w.file, err = createStream(filepath.Join(w.dir, batch+".xml")); err != nil {
			return err
		}
		w.batch = batch
		w.file.put(fmt.Sprintf(responseOpening, w.today))
	}
	if len(e.encoded.lacks) == 0 {
		w.harvest.Taken++
	} else {
		w.harvest.NotTaken++
	}
	for _, code := range e.encoded.lacks {
		w.harvest.Lacks[code]++
	}
	_, err = w.file.Write(record)
	return err
}

func (w *oaiWriter) Close() error {
	file := w.file
	if w.file = nil; file != nil {
		file.put("</ListRecords>\n</OAI-PMH>\n")
	}
	return file.Close()
}
