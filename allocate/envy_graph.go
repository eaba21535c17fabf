package allocate

import (
	"github.com/rosterd/rosterd/roster"
)

// A bundleGraph is the envy graph of doctors who may trade whole bundles,
// which they can when their caps are equal.
type bundleGraph struct {
	*market
	roster roster.Roster
	worth  [][]roster.Value // By owner, then by who looks at the bundle.
	envied []int            // By doctor: how many envy her.
}

func newBundleGraph(m *market) *bundleGraph {
	g := &bundleGraph{market: m, roster: make(roster.Roster, m.doctors), worth: make([][]roster.Value, m.doctors), envied: make([]int, m.doctors)}
	for d := range g.worth {
		g.worth[d] = make([]roster.Value, m.doctors)
	}
	return g
}

func (g *bundleGraph) envies(i, j int) bool { return g.worth[j][i] > g.worth[i][i] }

// count adds (+1) or removes (-1) doctor i's envy of others in the tally.
func (g *bundleGraph) count(i, sign int) {
	for j := range g.envied {
		if g.envies(i, j) {
			g.envied[j] += sign
		}
	}
}

// add puts shifts into doctor j's bundle.
func (g *bundleGraph) add(j int, shifts ...int) {
	g.count(j, -1)
	g.roster[j] = append(g.roster[j], shifts...)
	g.envied[j] = 0
	for i := range g.worth[j] {
		for _, s := range shifts {
			g.worth[j][i] += g.offered(i, s)
		}
		if g.envies(i, j) {
			g.envied[j]++
		}
	}
	g.count(j, +1)
}

// breakCycle walks from a doctor to one who envies her, and so on, until the
// walk meets itself. Everybody on that cycle then takes the bundle that she
// envies. Each doctor who passes the test must be envied by another who does.
func (g *bundleGraph) breakCycle(start int, among func(d int) bool) {
	step := make([]int, g.doctors)
	var walk []int
	j := start
	for step[j] == 0 {
		walk = append(walk, j)
		step[j] = len(walk)
		// Choosing the envier who gains most leaves fewer cycles to break later.
		next, gain := -1, roster.Value(0)
		for i := range g.doctors {
			if more := g.worth[j][i] - g.worth[i][i]; more > gain && among(i) {
				next, gain = i, more
			}
		}
		j = next
	}
	cycle := walk[step[j]-1:]
	for _, i := range cycle {
		g.count(i, -1)
	}
	for k := len(cycle) - 1; k > 0; k-- {
		a, b := cycle[k], cycle[k-1]
		g.roster[a], g.roster[b] = g.roster[b], g.roster[a]
		g.worth[a], g.worth[b] = g.worth[b], g.worth[a]
		g.envied[a], g.envied[b] = g.envied[b], g.envied[a]
	}
	for _, i := range cycle {
		g.count(i, +1)
	}
}

// enviersFirst returns the doctors in a topological order of an envy graph, in
// which the doctor who envies goes first, and otherwise as near to the given
// order as it can. If the graph has a cycle, it returns just those that no
// cycle leads to.
func enviersFirst(order []int, envies func(i, j int) bool) []int {
	envied := make([]int, len(order))
	for j := range envied {
		for i := range envied {
			if envies(i, j) {
				envied[j]++
			}
		}
	}
	sorted := make([]int, 0, len(order))
	for k := 0; k < len(order); k++ {
		i := order[k]
		if envied[i] != 0 {
			continue
		}
		sorted, envied[i], k = append(sorted, i), -1, -1
		for j := range envied {
			if envies(i, j) {
				envied[j]--
			}
		}
	}
	return sorted
}
