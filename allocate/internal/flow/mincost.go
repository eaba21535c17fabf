package flow

import (
	"context"
	"math"
)

// MinCost routes each node's supply to the nodes whose supply is negative, at
// least cost, by Goldberg and Tarjan's cost scaling. Such a routing must exist,
// and nodes² × the largest cost should fit an int64.
//
// It returns node prices: an arc from v to w that has room left costs at least
// price[w] − price[v], less rounding. Its only error is the context's.
func (g *Network) MinCost(ctx context.Context, supply []int) (price []int64, err error) {
	g.build()
	scale, tolerance := int64(g.nodes+1), int64(1)
	for k := range g.arcs {
		g.arcs[k].cost *= scale
		tolerance = max(tolerance, g.arcs[k].cost)
	}
	s := scaler{Network: g, price: make([]int64, g.nodes), excess: make([]int64, g.nodes), next: make([]int32, g.nodes)}
	for v, amount := range supply {
		s.excess[v] = int64(amount)
	}
	for first := true; first || tolerance > 1; first = false {
		tolerance = max(1, tolerance/12)
		if err := s.refine(ctx, tolerance); err != nil {
			return nil, err
		}
	}
	for v := range s.price {
		s.price[v] /= scale
	}
	return s.price, nil
}

type scaler struct {
	*Network
	price, excess []int64
	next          []int32
}

// refine restores a flow in which no arc with room is cheaper than its price
// difference by more than the tolerance.
func (s *scaler) refine(ctx context.Context, tolerance int64) error {
	for v := range s.nodes {
		for k := s.first[v]; k < s.first[v+1]; k++ {
			if a := &s.arcs[k]; a.room > 0 && a.cost+s.price[v]-s.price[a.to] < -tolerance {
				s.excess[v] -= int64(a.room)
				s.excess[a.to] += int64(a.room)
				s.push(a, a.room)
			}
		}
	}
	copy(s.next, s.first)
	var active, coming []int32
	for v, e := range s.excess {
		if e > 0 {
			active = append(active, int32(v))
		}
	}
	for len(active) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, v := range active {
			coming = s.discharge(v, tolerance, coming)
		}
		active, coming = coming, active[:0]
	}
	return nil
}

// discharge pushes away all of v's excess, and appends the nodes that it wakes.
func (s *scaler) discharge(v int32, tolerance int64, woken []int32) []int32 {
	for s.excess[v] > 0 {
		if !s.advance(v) {
			s.relabel(v, tolerance)
			continue
		}
		a := &s.arcs[s.next[v]]
		// Flow sent to a node with no way on would only come back.
		if s.excess[a.to] >= 0 && !s.advance(a.to) && s.relabel(a.to, tolerance) {
			continue
		}
		amount := min(s.excess[v], int64(a.room))
		s.push(a, int32(amount))
		s.excess[v] -= amount
		if s.excess[a.to] += amount; s.excess[a.to] > 0 && s.excess[a.to] <= amount {
			woken = append(woken, a.to)
		}
	}
	return woken
}

// advance moves to v's next arc that is worth pushing on, if it has one.
func (s *scaler) advance(v int32) bool {
	k, end, own := s.next[v], s.first[v+1], s.price[v]
	for ; k < end; k++ {
		if a := &s.arcs[k]; a.room > 0 && a.cost+own < s.price[a.to] {
			break
		}
	}
	s.next[v] = k
	return k < end
}

// relabel lowers v's price as far as the tolerance allows. It reports false if
// no arc leaves v.
func (s *scaler) relabel(v int32, tolerance int64) bool {
	best := int64(math.MinInt64)
	for _, a := range s.arcs[s.first[v]:s.first[v+1]] {
		if a.room > 0 {
			best = max(best, s.price[a.to]-a.cost)
		}
	}
	if best == math.MinInt64 {
		return false
	}
	s.price[v], s.next[v] = best-tolerance, s.first[v]
	return true
}
