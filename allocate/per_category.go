package allocate

import (
	"context"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// perCategoryRoundRobin is the algorithm of Biswas and Barman (Algorithm 1).
// After round robin on each category, doctors pass their bundles round every
// cycle of envy, and the next category goes in a topological order of the rest.
//
// Guarantee: EF1, which with equal caps is F-EF1.
//
// Conditions: equal caps. Values may differ.
//
// Cost: O(n·m·log m), and O(n²) for each category and each cycle.
func perCategoryRoundRobin(ctx context.Context, m *market) (roster.Roster, error) {
	t, g, order := newTable(m), newBundleGraph(m), m.in.Order()
	for _, shifts := range m.categories {
		clear(t.roster)
		t.deal(shifts, order)
		for d, dealt := range t.roster {
			g.add(d, dealt...)
		}
		for {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if order = enviersFirst(m.in.Order(), g.envies); len(order) == m.doctors {
				break
			}
			stuck := slices.Repeat([]bool{true}, m.doctors)
			for _, d := range order {
				stuck[d] = false
			}
			g.breakCycle(slices.Index(stuck, true), func(d int) bool { return stuck[d] })
		}
	}
	return g.roster, nil
}
