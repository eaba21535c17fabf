package allocate

import (
	"context"

	"github.com/rosterd/rosterd/allocate/matroid"
	"github.com/rosterd/rosterd/roster"
)

// iteratedSwaps runs [matroid.IteratedSwaps] on the laminar matroid of the
// doctors' common caps (Algorithm 7).
//
// Guarantee: EF1 and the highest welfare, and so Pareto efficiency (Theorem 10).
//
// Conditions: equal caps, which may be nested. Identical values, or three
// doctors with values of 0 or 1.
//
// Cost: one minimum-cost flow unless values are identical, and O(n + m) for
// each swap.
func iteratedSwaps(ctx context.Context, m *market) (roster.Roster, error) {
	return m.divide(ctx, matroid.IteratedSwaps)
}

// A divider shares out the items of a common matroid among agents.
type divider func(context.Context, matroid.Matroid, [][]int64) ([][]int, error)

// divide restates the market with one item for each seat and the agents in the
// order of turns.
func (m *market) divide(ctx context.Context, divide divider) (roster.Roster, error) {
	seats, order := m.seats(m.allShifts()), m.in.Order()
	sets := make([]matroid.Set, m.root+1)
	for item, s := range seats {
		for set := m.in.Category(s); set >= 0; set = m.in.Parent(set) {
			sets[set].Items = append(sets[set].Items, item)
		}
	}
	for set := range sets {
		for _, rank := range m.rank {
			sets[set].Cap = max(sets[set].Cap, rank[set])
		}
	}
	caps, err := matroid.Laminar(len(seats), sets)
	if err != nil {
		return nil, err
	}
	values := make([][]int64, m.doctors)
	for agent, d := range order {
		if values[agent] = values[0]; agent == 0 || !m.identical() {
			values[agent] = make([]int64, len(seats))
			for item, s := range seats {
				values[agent][item] = int64(m.in.Value(d, s))
			}
		}
	}
	bundles, err := divide(ctx, caps, values)
	if err != nil {
		return nil, err
	}
	r := make(roster.Roster, m.doctors)
	for agent, items := range bundles {
		for _, item := range items {
			r[order[agent]] = append(r[order[agent]], seats[item])
		}
	}
	return r, nil
}
