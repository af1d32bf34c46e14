package dc_test

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"marc2dspace/mapping/dc"
)

// Ledgers store digests, so this spells the method out.
func TestTheDigestsMethodIsFixed(t *testing.T) {
	item := dc.Item{Values: []dc.Value{
		{Field: "dc.subject", Text: "b"}, {Field: "dc.subject", Text: "a", Lang: "es"},
		{Field: "dc.date.available", Text: "2026-12-20", RunDate: true},
		{Field: "dc.type", Text: "t"}, {Field: "dc.creator", Text: "c"},
	}}
	sum := sha256.Sum256([]byte("dc.type\x00\x00t\x00dc.creator\x00\x00c\x00dc.subject\x00\x00b\x00dc.subject\x00es\x00a\x00"))
	if got, want := item.Digest(), fmt.Sprintf("%x", sum[:16]); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTheDigestOrdersAnyFieldsByLengthAndThenByName(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		values := make([]dc.Value, random.IntN(100))
		for i := range values {
			values[i] = dc.Value{Field: strings.Repeat("x", random.IntN(50)) + fmt.Sprint(random.IntN(3)), Text: fmt.Sprint(i)}
		}
		got := (&dc.Item{Values: values}).Digest()
		slices.SortStableFunc(values, func(a, b dc.Value) int { return cmp.Or(len(a.Field)-len(b.Field), cmp.Compare(a.Field, b.Field)) })
		hash := sha256.New()
		for _, v := range values {
			fmt.Fprintf(hash, "%s\x00\x00%s\x00", v.Field, v.Text)
		}
		if want := fmt.Sprintf("%x", hash.Sum(nil)[:16]); got != want {
			t.Fatalf("%v: got %s, want %s", values, got, want)
		}
	}
}

func ExampleFinding_Message() {
	finding := dc.MustKind("field-missing").At("dc.date.issued", "")
	fmt.Println(finding.Message(dc.Spanish))
	fmt.Println(finding.Message(dc.English))
	// Output:
	// Falta dc.date.issued, que es obligatorio.
	// dc.date.issued is mandatory and is missing.
}
