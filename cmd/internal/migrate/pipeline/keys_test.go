package pipeline

import (
	"strconv"
	"testing"
)

func TestAKeyIsNewOnlyOnceHoweverTheSetHasGrown(t *testing.T) {
	keys := newKeySet()
	for _, wantNew := range []bool{true, false} {
		for i := range 10_000 {
			if keys.add(strconv.Itoa(i)) != wantNew {
				t.Fatalf("key %d: new is not %v", i, wantNew)
			}
		}
	}
}
