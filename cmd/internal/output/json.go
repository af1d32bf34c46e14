package output

import (
	"math/bits"
	"strconv"
	"unicode/utf8"

	"marc2dspace/mapping/dc"
)

// JSONOptions say how an item is written as JSON.
type JSONOptions struct {
	Lang dc.Language // of the findings' messages
	// Origins adds each value's source and table row.
	Origins bool
}

// AppendJSON appends the item to dst as one line of JSON, newline included.
// It is written by hand because encoding/json would take as long as all the
// rest of a conversion.
func AppendJSON(dst []byte, item *dc.Item, opts JSONOptions) []byte {
	dst = appendJSONText(append(dst, `{"key":"`...), item.Key)
	dst = append(dst, `","values":[`...)
	for i := range item.Values {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendJSONValue(dst, &item.Values[i], opts.Origins)
	}
	dst = append(dst, `],"findings":[`...)
	for i, f := range item.Findings {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendJSONText(append(dst, `{"code":"`...), f.Kind.Code)
		dst = appendJSONText(append(dst, `","severity":"`...), string(f.Severity))
		if f.Place != "" {
			dst = appendJSONText(append(dst, `","place":"`...), f.Place)
		}
		dst = appendJSONText(append(dst, `","message":"`...), f.Message(opts.Lang))
		dst = append(dst, `"}`...)
	}
	return append(dst, "]}\n"...)
}

func appendJSONValue(dst []byte, v *dc.Value, origins bool) []byte {
	dst = appendJSONText(append(dst, `{"field":"`...), v.Field)
	dst = appendJSONText(append(dst, `","value":"`...), v.Text)
	if v.Lang != "" {
		dst = appendJSONText(append(dst, `","lang":"`...), v.Lang)
	}
	if origins && v.Origin != nil {
		dst = appendJSONText(append(dst, `","source":"`...), v.Origin.Source)
		return append(strconv.AppendInt(append(dst, `","row":`...), int64(v.Origin.Row), 10), '}')
	}
	return append(dst, `"}`...)
}

// plainInJSON marks the ASCII bytes that need no escape.
var plainInJSON = func() (plain [256]bool) {
	for b := ' '; b < 0x7f; b++ {
		plain[b] = b != '"' && b != '\\'
	}
	return plain
}()

// plainPrefix returns how many bytes of s are ASCII that needs no escape. It
// takes eight at a time: each subtraction or addition sets the top bit of the
// first byte that it looks for.
func plainPrefix(s string) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	if len(s) < 8 {
		n := 0
		for n < len(s) && plainInJSON[s[n]] {
			n++
		}
		return n
	}
	for i, last := 0, len(s)-8; ; i = min(i+8, last) {
		b := s[i : i+8] // the next lines compile to one load
		w := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
			uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
		if found := (w | (w + ones) | (w - ' '*ones) | ((w ^ '"'*ones) - ones) | ((w ^ '\\'*ones) - ones)) & tops; found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
		if i == last {
			return len(s)
		}
	}
}

// appendJSONText appends what goes between quotes. It also escapes the control
// characters that JSON allows but a terminal would obey, and the two line
// separators that split a line for some readers. Bytes that are not UTF-8 become U+FFFD.
func appendJSONText(dst []byte, s string) []byte {
	const hex = "0123456789abcdef"
	start := 0
	for i := plainPrefix(s); i < len(s); i += plainPrefix(s[i:]) {
		if s[i] == 0xc3 && i+1 < len(s) && !utf8.RuneStart(s[i+1]) { // À to ÿ
			i += 2
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		if r >= 0xa0 && r != '\u2028' && r != '\u2029' && size > 1 {
			i += size
			continue
		}
		dst = append(dst, s[start:i]...)
		switch r {
		case '"', '\\':
			dst = append(dst, '\\', byte(r))
		case '\n':
			dst = append(dst, '\\', 'n')
		default:
			dst = append(dst, '\\', 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		}
		i += size
		start = i
	}
	return append(dst, s[start:]...)
}
