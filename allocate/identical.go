package allocate

import (
	"context"

	"github.com/rosterd/rosterd/roster"
)

// identicalValuations runs capped round robin category by category, each time
// in a topological order of the feasible-envy graph (Algorithm 4). With common
// values a doctor envies only those whose shifts are worth more than hers, so
// poorest first is such an order, and the graph need not be built.
//
// Guarantee: F-EF1 (Theorem 4), and Pareto efficiency, which every complete
// roster has when values are identical.
//
// Conditions: identical values. Caps may differ.
//
// Cost: O(m·log m + c·n·log n) for c categories.
func identicalValuations(_ context.Context, m *market) (roster.Roster, error) {
	t, worth, counted := newTable(m), make([]roster.Value, m.doctors), make([]int, m.doctors)
	for _, shifts := range m.categories {
		t.deal(shifts, poorestFirst(m.in.Order(), worth))
		for d, held := range t.roster {
			worth[d], counted[d] = worth[d]+m.in.Worth(d, held[counted[d]:]), len(held)
		}
	}
	return t.roster, nil
}
