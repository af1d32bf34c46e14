package output

import (
	"crypto/sha256"
	"encoding/hex"
	"unicode/utf8"

	"marc2dspace/marc"
)

// RecordVersion returns 005, yyyymmddhhmmss.f, as a number, or 0 if the record has
// none that can be trusted. Digits missing at the end count as zeros.
func RecordVersion(record *marc.Record) int64 {
	const dateDigits, allDigits = 8, 15
	for i := 0; record != nil && i < len(record.Fields); i++ {
		if record.Fields[i].Tag != "005" {
			continue
		}
		var version int64
		digits := 0
		for _, c := range []byte(record.Fields[i].Value) {
			if '0' <= c && c <= '9' && digits < allDigits {
				version, digits = version*10+int64(c-'0'), digits+1
			}
		}
		if digits < dateDigits {
			return 0
		}
		for ; digits < allDigits; digits++ {
			version *= 10
		}
		return version
	}
	return 0
}

// RecordDigest identifies what a record says, whatever form it came in and
// whenever it was saved. Ledgers store it: the method must not change.
func RecordDigest(record *marc.Record) string {
	const kindFrom, kindTo = 6, 9 // of the leader
	var buffer [3072]byte
	text := append(buffer[:0], record.Leader[min(kindFrom, len(record.Leader)):min(kindTo, len(record.Leader))]...)
	for i := range record.Fields {
		if field := &record.Fields[i]; field.Tag != "005" {
			text = append(append(append(text, 0), field.Tag...), field.Value...)
			if len(field.Subfields) > 0 {
				text = append(text, field.Ind1, field.Ind2)
			}
			for _, s := range field.Subfields {
				text = append(utf8.AppendRune(append(text, 1), s.Code), s.Value...)
			}
		}
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}
