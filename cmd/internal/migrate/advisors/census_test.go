package advisors

import (
	"fmt"
	"slices"
	"testing"
)

func TestLikelyVariants(t *testing.T) {
	for _, c := range []struct {
		name, other string
		likely      bool
	}{
		{"Quiroz Márquez, Julián", "Quiroz M., Julián", true},
		{"Quiroz Márquez, Julián", "Quiroz, Julián", true},
		{"Quiroz Márquez, Julián", "Quiroz Márquez, J.", true},
		{"Quiroz Márquez, Julián", "Quiroz Marquez, Julian", true},
		{"Quiroz Márquez, Julián", "Quirós Márquez, Julián", true},
		{"Nava Arce, Filomeno Félix", "Nava Arce, Félix", true},
		{"Nava Arce, Filomeno Félix", "Nava Arce, Filomeno F.", true},
		{"Nava Arce, Filomeno Félix", "Nava A., F. Félix", true},
		{"Nava Cervantes, Gerardo", "Nava C., Gerardo", true},
		{"Vázquez de León, María Esther", "Vasquez Leon, Ma. Ester", true},
		{"Quiroz Márquez, Julián", "Quiroz Méndez, Julián", false},
		{"Quiroz Márquez, Julián", "Quiroz Márquez, Julia", false},
		{"Quiroz Márquez, Julián", "Quiroz P., Julián", false},
		{"Quiroz Márquez, Julián", "Quiroz, J.", false},
		{"Quiroz Márquez, Julián", "Márquez Quiroz, Julián", false},
		{"Platón", ", Ana", false},
	} {
		var census Census
		census.Add([]string{c.other, c.name})
		census.Add([]string{c.name})
		for advisor := range census.All() {
			count, likely := 1, []string(nil)
			if advisor.Name == c.name {
				count = 2
				if c.likely {
					likely = []string{c.other}
				}
			}
			if advisor.Count != count || !slices.Equal(advisor.Likely, likely) {
				t.Errorf("%s beside %s: got %+v", c.name, c.other, advisor)
			}
		}
	}
}

// BenchmarkCensus has 100,000 spellings that all share a surname and an initial.
func BenchmarkCensus(b *testing.B) {
	names := make([]string, 100_000)
	for i := range names {
		names[i] = fmt.Sprintf("García Me%x, José Lu%x", i%317, i/317)
	}
	for b.Loop() {
		var census Census
		census.Add(names)
		for range census.All() {
			continue
		}
	}
}
