package output

import (
	"encoding/binary"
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
	dst = append(append(dst, `{"field":"`...), v.Field...) // a table allows no name that needs escapes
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

// plainPrefix returns how many bytes of s are ASCII that needs no escape.
func plainPrefix(s string) (n int) {
	for ; n < len(s)-7; n += 8 {
		if found := specialInJSON(s[n : n+8]); found != 0 {
			return n + bits.TrailingZeros64(found)/8
		}
	}
	for n < len(s) && plainInJSON[s[n]] {
		n++
	}
	return n
}

// specialInJSON is the opposite of plainInJSON for eight bytes at once. Each
// subtraction or addition sets the top bit of the first byte that it looks for.
func specialInJSON(s string) uint64 {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	w := binary.LittleEndian.Uint64([]byte(s))
	return (w | (w + ones) | ((w ^ 2*ones) - '!'*ones) | ((w ^ '\\'*ones) - ones)) & tops // with bit 1 flipped, a quote is a space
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
