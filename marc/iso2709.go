package marc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"marc2dspace/marc/charset"
	"marc2dspace/marc/internal/wordscan"
)

// An entry is a field as the directory lists it.
type entry struct {
	tag         string
	start, size int // in the data area; size counts the terminator
	index       int // in the directory; set by rebuild
}

// read takes an entry as MARC 21 writes it: a tag, four digits and five.
func (e *entry) read(s string) {
	e.tag = s[:3]
	if digits, ok := wordscan.EightDigits(s[3:]); ok && isDigit(s[11]) {
		e.size, e.start = digits/10000, digits%10000*10+int(s[11]-'0')
	} else {
		e.size, e.start = number(s[3:7]), number(s[7:])
	}
}

// isOverwritten reports whether even the tag is not to be trusted.
func (e entry) isOverwritten() bool { return (e.start < 0 || e.size < 0) && !isNumber(e.tag) }

func parseISO2709(b *builder, data string, forced *charset.Encoding) *RecordError {
	record, terminated := strings.CutSuffix(data, string(recordTerminator))
	head, area, found := strings.Cut(record, string(fieldTerminator))
	switch {
	case !found && !terminated && number(data[:min(len(data), 5)]) >= 0:
		return damage(RecordCutShort, "it ends after %d bytes, before its first field", len(data))
	case !found || len(head) < leaderSize-1:
		return damage(RecordNotMARC, "there is no leader and directory in %q", excerpt(data))
	}
	if len(head) > maxParts*entrySize {
		return tooManyParts()
	}
	var buffer [64]entry
	leader, entries := readDirectory(head, buffer[:0])
	if leader == "" {
		return damage(DirectoryDamaged, "its directory of %d bytes is not a list of tags and lengths", len(head)-leaderSize)
	}
	if !terminated {
		area = strings.TrimRight(area, "\r\n")
	}
	if !fitsDirectory(area, entries) {
		if fault := rebuild(area, entries, terminated); fault != nil {
			return fault
		}
		b.notice(LengthsRebuilt, "", leader[:5])
	} else if terminated && number(leader[:5]) != len(data) {
		b.notice(LengthsRebuilt, "", leader[:5])
	}
	if !terminated {
		b.notice(TerminatorMissing, "", "")
	}
	addISOFields(b, leader, area, entries, forced)
	return nil
}

func addISOFields(b *builder, leader, area string, entries []entry, forced *charset.Encoding) {
	b.leader(leader)
	declared := charset.MARC8
	if fitLeader(leader)[leaderCoding] == 'a' {
		declared = charset.UTF8
	}
	b.plain = forced == nil && declared == charset.UTF8 && isPlain(area, fieldTerminator, subfieldDelimiter) &&
		strings.Count(area, string(fieldTerminator)) == len(entries)
	var enc *charset.Encoding
	if !b.plain {
		enc = b.chooseEncoding(area, forced, declared)
	}
	for i := range entries {
		e := &entries[i]
		content := area[e.start : e.start+e.size-1]
		if enc != nil {
			content = norm.NFC.String(b.decode(enc, content, e.tag))
		}
		b.field(e.tag, content)
	}
}

// readDirectory parts the leader from the directory. The leader is empty if
// that cannot be done.
func readDirectory(head string, entries []entry) (string, []entry) {
	for _, size := range [...]int{leaderSize, leaderSize - 1, leaderSize + 1} {
		if len(head) < size || (len(head)-size)%entrySize != 0 {
			continue
		}
		for d := head[size:]; d != ""; d = d[entrySize:] {
			entries = append(entries, entry{})
			entries[len(entries)-1].read(d[:entrySize])
		}
		if size == leaderSize || len(entries) > 0 && chained(entries) {
			return head[:size], entries
		}
		entries = entries[:0]
	}
	return readWideDirectory(head, entries)
}

// readWideDirectory reads a directory in which the lengths over 9,999 and the
// offsets over 99,999 were written out in full, as Perl's MARC::Record does.
// Each offset is the sum of the lengths before it, which tells the widths.
func readWideDirectory(head string, entries []entry) (string, []entry) {
	if len(head) < leaderSize {
		return "", nil
	}
	start := 0
	for d := head[leaderSize:]; d != ""; {
		offset := fmt.Sprintf("%05d", start)
		width := 4
		for width <= 7 && 3+width <= len(d) && !strings.HasPrefix(d[3+width:], offset) {
			width++
		}
		if width > 7 || 3+width > len(d) || number(d[3:3+width]) < 0 {
			return "", nil
		}
		size := number(d[3 : 3+width])
		entries = append(entries, entry{tag: d[:3], start: start, size: size})
		start, d = start+size, d[3+width+len(offset):]
	}
	return head[:leaderSize], entries
}

// fitsDirectory reports whether the entries cut the data area into its fields.
func fitsDirectory(area string, entries []entry) bool {
	total := 0
	for i := range entries {
		e := &entries[i]
		end := e.start + e.size
		if e.start < 0 || e.size < 1 || end > len(area) || area[end-1] != fieldTerminator ||
			e.start > 0 && area[e.start-1] != fieldTerminator {
			return false
		}
		total += e.size
	}
	return total == len(area) && (chained(entries) || chained(storedOrder(entries)))
}

// rebuild takes the entries' places from the field terminators.
func rebuild(area string, entries []entry, terminated bool) *RecordError {
	if i := slices.IndexFunc(entries, entry.isOverwritten); i >= 0 {
		return damage(DirectoryDamaged, "entry %d of its directory is not a tag and two numbers", i+1)
	}
	fields := strings.Count(area, string(fieldTerminator))
	rest := area[strings.LastIndexByte(area, fieldTerminator)+1:]
	if terminated && strings.Trim(rest, " \r\n\x00") != "" {
		fields++ // the record's terminator stands for the last field's
	}
	switch {
	case fields < len(entries) && !terminated:
		return damage(RecordCutShort, "it ends after %d of its %d fields", fields, len(entries))
	case fields != len(entries):
		return damage(DirectoryDamaged, "its directory lists %d fields, but it has %d", len(entries), fields)
	}
	start := 0
	for i := range entries {
		entries[i].index = i
	}
	for _, e := range storedOrder(entries) {
		content, _, _ := strings.Cut(area[start:], string(fieldTerminator))
		entries[e.index].start, entries[e.index].size = start, len(content)+1
		start += len(content) + 1
	}
	return nil
}

// storedOrder returns the entries in the order of their data. That is the
// directory's order, unless the offsets, stale as they are, fit together in
// another.
func storedOrder(entries []entry) []entry {
	sorted := slices.Clone(entries)
	slices.SortFunc(sorted, func(a, b entry) int { return cmp.Compare(a.start, b.start) })
	if chained(sorted) {
		return sorted
	}
	return entries
}

// chained reports whether each entry starts where the one before it ends.
func chained(entries []entry) bool {
	next := 0
	for _, e := range entries {
		if e.start != next || e.size < 1 {
			return false
		}
		next += e.size
	}
	return true
}
