package output

import (
	"strconv"

	"marc2dspace/mapping/dc"
)

// findingsHeader opens with a byte order mark: without it Excel reads the
// file in the system's code page and garbles every accent.
const findingsHeader = "\ufefffile,record,offset,key,code,severity,place,message\r\n"

// appendFindingRows appends a row of findings.csv for each finding. A place
// without a record number leaves the number and the offset empty.
func (enc *encoding) appendFindingRows(place Place, key string, findings []dc.Finding, lang dc.Language) {
	rows := enc.rows
	for _, f := range findings {
		rows = append(appendCell(rows, place.File), ',')
		if place.Number > 0 {
			rows = append(strconv.AppendInt(rows, int64(place.Number), 10), ',')
			rows = append(strconv.AppendInt(rows, place.Offset, 10), ',')
		} else {
			rows = append(rows, ",,"...)
		}
		rows = append(appendCell(rows, key), ',')
		rows = append(appendCell(rows, f.Kind.Code), ',')
		rows = append(append(rows, f.Severity...), ',')
		rows = append(appendCell(rows, f.Place), ',')
		enc.scratch = f.AppendMessage(enc.scratch[:0], lang)
		rows = append(appendCell(rows, enc.scratch), '\r', '\n')
	}
	enc.rows = rows
}

// specialInCell marks the bytes that a bare cell cannot hold. The semicolon
// is among them because it is Excel's separator in many countries.
var specialInCell = controlsAnd("\",;\x7f")

// appendCell appends text as a CSV cell that a spreadsheet shows as text.
// Control characters become spaces, so that a row is always one line.
func appendCell[T string | []byte](dst []byte, text T) []byte {
	quoted := hasAny(specialInCell, text)
	if quoted {
		dst = append(dst, '"')
	}
	if looksLikeFormula(text) {
		dst = append(dst, '\'')
	}
	if !quoted {
		return append(dst, text...)
	}
	start := 0
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case b == ';' && looksLikeFormula(text[i+1:min(i+2, len(text))]):
			// Where the separator is a semicolon, a cell starts here in spite of the quotes.
			dst, start = append(append(dst, text[start:i+1]...), '\''), i+1
		case !specialInCell.has(b) || b == ',' || b == ';':
		case b == '"':
			dst, start = append(append(dst, text[start:i]...), '"', '"'), i+1
		default:
			dst, start = append(append(dst, text[start:i]...), ' '), i+1
		}
	}
	return append(append(dst, text[start:]...), '"')
}

// looksLikeFormula reports whether a spreadsheet would calculate the text.
// Some ignore leading blanks.
func looksLikeFormula[T string | []byte](text T) bool {
	for i := 0; i < len(text); i++ {
		if text[i] > ' ' && text[i] != 0x7f {
			return text[i] == '=' || text[i] == '+' || text[i] == '-' || text[i] == '@'
		}
	}
	return false
}
