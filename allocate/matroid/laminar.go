package matroid

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/allocate/internal/flow"
)

// A Set is some items, of which an agent may hold at most Cap.
type Set struct {
	Items []int
	Cap   int
}

// Partition returns the matroid in which item k is in category[k], and an agent
// may hold at most caps[c] of category c.
func Partition(category, caps []int) (Matroid, error) {
	sets := make([]Set, len(caps))
	for c := range sets {
		sets[c].Cap = caps[c]
	}
	for item, c := range category {
		if c < 0 || c >= len(caps) {
			return nil, fmt.Errorf("item %d is in category %d, which has no cap", item, c)
		}
		sets[c].Items = append(sets[c].Items, item)
	}
	return Laminar(len(category), sets)
}

// Laminar returns the matroid on size items with a cap on each set. Any two
// sets must be nested or disjoint. The algorithms of this package are much
// faster on it than on an independence test.
func Laminar(size int, sets []Set) (Matroid, error) {
	l := &laminar{leaf: make([]int, size), parent: []int{-1}, caps: []int{size}}
	for _, set := range slices.SortedStableFunc(slices.Values(sets), func(a, b Set) int { return len(b.Items) - len(a.Items) }) {
		if set.Cap < 0 || len(set.Items) > 0 && (slices.Min(set.Items) < 0 || slices.Max(set.Items) >= size) {
			return nil, fmt.Errorf("a set has a negative cap, or an item outside 0 to %d", size-1)
		}
		if len(set.Items) == 0 {
			continue
		}
		parent := l.leaf[set.Items[0]]
		for _, item := range set.Items {
			if l.leaf[item] != parent {
				return nil, fmt.Errorf("the set with item %d repeats it, or overlaps another only in part", item)
			}
			l.leaf[item] = len(l.parent)
		}
		l.parent, l.caps = append(l.parent, parent), append(l.caps, min(size, set.Cap))
	}
	return l, nil
}

// A laminar matroid is a tree of sets. Set 0 holds all items, and a parent has
// a lower number than its children.
type laminar struct {
	leaf         []int // By item: its smallest set.
	parent, caps []int
}

func (l *laminar) Size() int { return len(l.leaf) }

func (l *laminar) Independent(items []int) bool {
	counts := make([]int, len(l.caps))
	for _, item := range items {
		for set := l.leaf[item]; set >= 0; set = l.parent[set] {
			if counts[set]++; counts[set] > l.caps[set] {
				return false
			}
		}
	}
	return true
}

// deal hands out the items like cards, set by set and best first. No agent gets
// more of any set than its size over the agents, rounded up, so if this
// allocation breaks a cap, every one does.
func (l *laminar) deal(agents int, value []int64) ([][]int, error) {
	items := make([][]int, len(l.caps))
	for item, set := range l.leaf {
		items[set] = append(items[set], item)
	}
	for _, own := range items {
		slices.SortStableFunc(own, func(a, b int) int { return cmp.Compare(value[b], value[a]) })
	}
	for set := len(items) - 1; set >= 0; set-- {
		if (len(items[set])+agents-1)/agents > l.caps[set] {
			return nil, ErrInfeasible
		}
		if set > 0 {
			items[l.parent[set]] = append(items[l.parent[set]], items[set]...)
		}
	}
	bundles := make([][]int, agents)
	for k, item := range items[0] {
		bundles[k%agents] = append(bundles[k%agents], item)
	}
	return bundles, nil
}

// maxWelfare is a minimum-cost flow from the items through each agent's tree.
// The allocation must be feasible.
func (l *laminar) maxWelfare(ctx context.Context, values [][]int64) ([][]int, error) {
	var g flow.Network
	size := l.Size()
	g.Nodes(size)
	sink := g.Nodes(1)
	arcs := make([]int, len(values)) // By agent: the arc of her first item.
	for agent, value := range values {
		first := g.Nodes(len(l.caps))
		arcs[agent] = g.Arc(first, sink, size, 0) + 1
		for item, set := range l.leaf {
			g.Arc(item, first+set, 1, -value[item])
		}
		for set := 1; set < len(l.caps); set++ {
			g.Arc(first+set, first+l.parent[set], l.caps[set], 0)
		}
	}
	if _, err := g.MinCost(ctx, append(slices.Repeat([]int{1}, size), -size)); err != nil {
		return nil, err
	}
	bundles := make([][]int, len(values))
	for agent, first := range arcs {
		for item := range size {
			if g.Flow(first+item) > 0 {
				bundles[agent] = append(bundles[agent], item)
			}
		}
	}
	return bundles, nil
}

// exchanges pairs the items of two bundles within the smallest set that has
// one of each left. An item that leaves a set unpaired comes from the bundle
// with more of it, so the other has room.
func (l *laminar) exchanges(a, b []int) (pairs []exchange) {
	left := make([][2][]int, len(l.caps))
	for side, bundle := range [2][]int{a, b} {
		for _, item := range bundle {
			left[l.leaf[item]][side] = append(left[l.leaf[item]][side], item)
		}
	}
	for set := len(left) - 1; set > 0; set-- {
		paired := min(len(left[set][0]), len(left[set][1]))
		for k := range paired {
			pairs = append(pairs, exchange{left[set][0][k], left[set][1][k]})
		}
		for side, items := range left[set] {
			left[l.parent[set]][side] = append(left[l.parent[set]][side], items[paired:]...)
		}
	}
	for k := range max(len(left[0][0]), len(left[0][1])) {
		pair := exchange{dummy, dummy}
		for side, items := range left[0] {
			if k < len(items) {
				pair[side] = items[k]
			}
		}
		pairs = append(pairs, pair)
	}
	return pairs
}
