package flow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// cheapest assigns each row a column of its own by trying every way.
func cheapest(cost [][]int64, used int) int64 {
	if len(cost) == 0 {
		return 0
	}
	best := int64(math.MaxInt64)
	for column, c := range cost[0] {
		if used>>column&1 == 0 {
			best = min(best, c+cheapest(cost[1:], used|1<<column))
		}
	}
	return best
}

func TestMinCostSolvesAssignmentsExactly(t *testing.T) {
	for seed := range 300 {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		rows := 1 + r.IntN(5)
		columns, cost, arcs := rows+r.IntN(3), make([][]int64, rows), map[int]int64{}
		var g Network
		g.Nodes(rows)
		sink, first := g.Nodes(1), g.Nodes(columns)
		for column := range columns {
			g.Arc(first+column, sink, 1, 0)
			for row := range rows {
				c := r.Int64N(41)<<(seed%30) - 20
				cost[row], arcs[g.Arc(row, first+column, 1, c)] = append(cost[row], c), c
			}
		}
		if _, err := g.MinCost(t.Context(), append(slices.Repeat([]int{1}, rows), -rows)); err != nil {
			t.Fatal(err)
		}
		var total int64
		for arc, c := range arcs {
			total += int64(g.Flow(arc)) * c
		}
		if want := cheapest(cost, 0); total != want {
			t.Fatalf("seed %d: cost %d, want %d", seed, total, want)
		}
	}
}

func TestMaxFlowEqualsTheCutThatItLeaves(t *testing.T) {
	for seed := range 300 {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		var g Network
		g.Nodes(8)
		var arcs [][3]int
		for range 25 {
			if a := [3]int{r.IntN(8), r.IntN(8), r.IntN(6)}; a[0] != a[1] {
				g.Arc(a[0], a[1], a[2], 0)
				arcs = append(arcs, a)
			}
		}
		sent, reach, cut := g.Max(0, 7), g.Levels(0, -1), 0
		for _, a := range arcs {
			if reach[a[0]] > 0 && reach[a[1]] == 0 {
				cut += a[2]
			}
		}
		if sent != cut || reach[7] > 0 {
			t.Fatalf("seed %d: sent %d across a cut of %d", seed, sent, cut)
		}
	}
}
