package allocate

import (
	"context"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// envyCycle is the envy-cycle elimination of Lipton, Markakis, Mossel and
// Saberi. Each shift in turn goes to a doctor whom nobody envies, the one with
// fewest shifts if there are several. While there is none, bundles are passed
// round a cycle of envy.
//
// Guarantee: EF1.
//
// Conditions: no caps. Values may differ.
//
// Cost: O(n·m), and O(n) for each doctor on the way to a cycle.
func envyCycle(ctx context.Context, m *market) (roster.Roster, error) {
	g := newBundleGraph(m)
	for _, s := range m.seats(m.allShifts()) {
		for !slices.Contains(g.envied, 0) {
			g.breakCycle(m.in.Order()[0], func(int) bool { return true })
		}
		taker := -1
		for _, d := range m.in.Order() {
			if g.envied[d] == 0 && (taker < 0 || len(g.roster[d]) < len(g.roster[taker])) {
				taker = d
			}
		}
		if g.add(taker, s); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return g.roster, nil
}
