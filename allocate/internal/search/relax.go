package search

import (
	"context"

	"github.com/rosterd/rosterd/allocate/internal/flow"
	"github.com/rosterd/rosterd/roster"
)

// maxFlowPairs bounds the doctor and shift pairs of a flow network, which
// takes about 100 bytes for each.
const maxFlowPairs = 2_500_000

// A relaxation is the best roster under eligibility and caps alone, found by
// minimum-cost flow. No real roster has a lower energy, and without rules on
// time it is a real roster.
type relaxation struct {
	candidate
	// prices is what one more doctor on each shift would be worth.
	prices []int64
}

// relax returns nil if the problem is too large or the context ends.
func relax(ctx context.Context, m *model) *relaxation {
	if m.pairs > maxFlowPairs || m.doctors*m.sets > maxFlowPairs {
		return nil
	}
	st := newState(m)
	var g flow.Network
	g.Nodes(m.shifts)
	sink := g.Nodes(1)
	supply := make([]int, sink+1)
	for s, lack := range st.lack {
		supply[s], supply[sink] = int(lack), supply[sink]-int(lack)
		g.Arc(s, sink, int(lack), m.coverWeight/m.step)
	}
	type choice struct {
		doctor, shift int32
		arc           int
	}
	choices := make([]choice, 0, m.pairs)
	for d := range int32(m.doctors) {
		node, offered := make([]int, m.sets), make([]int, m.sets)
		nodeOf := func(set int) int {
			if set < 0 {
				return sink
			}
			if node[set] == 0 {
				node[set] = g.Nodes(1)
			}
			return node[set]
		}
		for s := range int32(m.shifts) {
			if c := int(m.category[s]); st.free(d, s) && st.fits(d, s) {
				offered[c]++
				choices = append(choices, choice{d, s, g.Arc(int(s), nodeOf(c), 1, -m.gain(d, s)/m.step)})
			}
		}
		fixed := make([]int, m.sets)
		for _, s := range m.in.Fixed()[d] {
			fixed[m.in.Category(s)]++
		}
		for set := range m.sets {
			parent, most := m.in.Parent(set), max(0, min(offered[set], m.in.Cap(int(d), set)-fixed[set]))
			if most > 0 {
				m.goalArcs(&g, nodeOf(set), nodeOf(parent), m.goals[int(d)*m.sets+set], int32(fixed[set]), int32(most))
			}
			if parent >= 0 {
				offered[parent], fixed[parent] = offered[parent]+most, fixed[parent]+fixed[set]
			}
		}
	}
	price, err := g.MinCost(ctx, supply)
	if err != nil {
		return nil
	}
	for _, c := range choices {
		if g.Flow(c.arc) > 0 {
			st.apply(edit{c.doctor, c.shift, 1})
		}
	}
	r := &relaxation{candidate{st.roster(), st.score(), st.energy}, make([]int64, m.shifts)}
	for s := range r.prices {
		r.prices[s] = min(m.coverWeight, (price[sink]-price[s])*m.step)
	}
	return r
}

// goalArcs joins two nodes by arcs for up to most further seats, each costing
// what it adds to the goal's cost. That is convex, so the cheap arcs fill first.
func (o *objective) goalArcs(g *flow.Network, from, to int, goal goal, held, most int32) {
	marginal := func(k int32) int64 { return o.cost(goal, held+k+1) - o.cost(goal, held+k) }
	for k := int32(0); k < most; {
		run := int32(1)
		// Far above the band one arc serves for all seats. It is too cheap,
		// which weakens the bound only for rosters that are far off share.
		for far := goal.high < roster.Unlimited && held+k > 3*goal.high+8; k+run < most && (far || marginal(k+run) == marginal(k)); {
			run++
		}
		g.Arc(from, to, int(run), marginal(k)/o.step)
		k += run
	}
}
