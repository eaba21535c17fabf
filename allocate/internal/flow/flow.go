// Package flow finds maximum and minimum-cost flows in whole numbers.
package flow

// A Network is a directed graph. Add all nodes and arcs, then call one of
// [Network.Max] and [Network.MinCost], once.
type Network struct {
	nodes int
	added []edge
	// Once built, the arcs out of node v are arcs[first[v]:first[v+1]].
	first []int32
	arcs  []arc
	place []int32 // Where each added arc went.
}

type edge struct {
	from, to, capacity int32
	cost               int64
}

type arc struct {
	to, back, room int32
	cost           int64
}

// Nodes adds n nodes and returns the number of the first.
func (g *Network) Nodes(n int) int {
	g.nodes += n
	return g.nodes - n
}

// Arc adds an arc and returns its number.
func (g *Network) Arc(from, to, capacity int, cost int64) int {
	g.added = append(g.added, edge{int32(from), int32(to), int32(capacity), cost})
	return len(g.added) - 1
}

// Flow returns the flow on an arc.
func (g *Network) Flow(arc int) int { return int(g.arcs[g.arcs[g.place[arc]].back].room) }

func (g *Network) build() {
	g.first = make([]int32, g.nodes+1)
	for _, e := range g.added {
		g.first[e.from+1]++
		g.first[e.to+1]++
	}
	for v := range g.nodes {
		g.first[v+1] += g.first[v]
	}
	next := append([]int32(nil), g.first...)
	g.arcs, g.place = make([]arc, 2*len(g.added)), make([]int32, len(g.added))
	for k, e := range g.added {
		out, back := next[e.from], next[e.to]
		next[e.from]++
		next[e.to]++
		g.arcs[out], g.arcs[back] = arc{e.to, back, e.capacity, e.cost}, arc{e.from, out, 0, -e.cost}
		g.place[k] = out
	}
	g.added = nil
}

func (g *Network) push(a *arc, amount int32) {
	a.room -= amount
	g.arcs[a.back].room += amount
}
