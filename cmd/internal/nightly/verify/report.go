package verify

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
)

// A Report holds the differences, in temporary files. The zero value is empty.
type Report struct {
	Checked int // items
	lists   map[Kind]*list
	err     error
}

type list struct {
	file        *os.File
	buffer      *bufio.Writer
	n, unmended int
}

func (r *Report) add(d Difference) {
	l := r.lists[d.Kind]
	if l == nil {
		file, err := os.CreateTemp("", "marc2dspace-verify-")
		if r.err = cmp.Or(r.err, err); err != nil {
			return
		}
		if r.lists == nil {
			r.lists = map[Kind]*list{}
		}
		l = &list{file: file, buffer: bufio.NewWriter(file)}
		r.lists[d.Kind] = l
	}
	if l.n++; !d.Mended {
		l.unmended++
	}
	r.err = cmp.Or(r.err, json.NewEncoder(l.buffer).Encode(d))
}

// Count returns how many differences there are of any of the kinds.
func (r *Report) Count(kinds ...Kind) (n int) {
	for _, kind := range kinds {
		if l := r.lists[kind]; l != nil {
			n += l.n
		}
	}
	return n
}

// Unmended returns how many differences of a kind are left.
func (r *Report) Unmended(kind Kind) int {
	if l := r.lists[kind]; l != nil {
		return l.unmended
	}
	return 0
}

// InStep reports whether no difference is left.
func (r *Report) InStep() bool {
	for kind := range r.lists {
		if r.Unmended(kind) > 0 {
			return false
		}
	}
	return r.err == nil
}

// Each visits the differences of a kind, until visit returns false.
func (r *Report) Each(kind Kind, visit func(Difference) bool) error {
	l := r.lists[kind]
	if l == nil {
		return r.err
	}
	if err := cmp.Or(r.err, l.buffer.Flush()); err != nil {
		return err
	}
	decoder := json.NewDecoder(io.NewSectionReader(l.file, 0, math.MaxInt64))
	for range l.n {
		d := Difference{Kind: kind}
		if err := decoder.Decode(&d); err != nil || !visit(d) {
			return err
		}
	}
	return nil
}

// WriteJSON writes one object, with a list for each kind.
func (r *Report) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"checked":%d,"in_step":%t`, r.Checked, r.InStep())
	for _, k := range Kinds {
		fmt.Fprintf(out, ",%q:[", k.Kind)
		comma := ""
		err := r.Each(k.Kind, func(d Difference) bool {
			text, _ := json.Marshal(d) // it was read from JSON
			fmt.Fprintf(out, "%s%s", comma, text)
			comma = ","
			return true
		})
		if err != nil {
			return err
		}
		fmt.Fprint(out, "]")
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// Close removes the temporary files.
func (r *Report) Close() (err error) {
	for _, l := range r.lists {
		err = errors.Join(err, l.file.Close(), os.Remove(l.file.Name()))
	}
	return err
}
