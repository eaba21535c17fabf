package matroid

import (
	"context"
	"math"
	"slices"
)

// MaxWelfare returns a complete allocation into independent sets that has the
// highest sum of values (Theorem 9). It works for any matroid.
//
// Cost: one minimum-cost flow for a laminar matroid. Otherwise it is weighted
// matroid intersection, with O(m³) independence tests for m items.
func MaxWelfare(ctx context.Context, m Matroid, values [][]int64) ([][]int, error) {
	identical, err := checkValues(m, values)
	if err != nil {
		return nil, err
	}
	if l, ok := m.(*laminar); ok {
		bundles, err := l.deal(len(values), values[0])
		if err != nil || identical {
			return bundles, err
		}
		var top int64
		for _, row := range values {
			top = max(top, slices.Max(row))
		}
		if nodes := float64(m.Size() + len(values)*len(l.caps) + 2); float64(top)*nodes*nodes < 1<<60 {
			return l.maxWelfare(ctx, values)
		}
	}
	u := union{m: m, values: values, bundles: make([][]int, len(values)), owner: make([]int, m.Size())}
	for item := range m.Size() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := u.insert(item); err != nil {
			return nil, err
		}
	}
	return u.bundles, nil
}

// A union is a best allocation of the items so far.
type union struct {
	m       Matroid
	values  [][]int64
	bundles [][]int
	owner   []int
}

// A path is a chain in which each item takes the place of the next.
type path struct {
	gain     int64
	length   int
	previous int
}

func (p path) beats(q path) bool { return p.gain > q.gain || p.gain == q.gain && p.length < q.length }

// insert adds an item along the chain that gains most, and among those the
// shortest. Such a chain keeps every bundle independent and the welfare highest.
func (u *union) insert(item int) error {
	u.owner[item] = -1
	unreached := path{gain: math.MinInt64}
	best := slices.Repeat([]path{unreached}, item+1)
	best[item] = path{previous: -1}
	end, taker := unreached, -1
	type options struct{ joins, replaces []int }
	known := make([]*options, item+1)
	for queue := []int{item}; len(queue) > 0; queue = queue[1:] {
		x := queue[0]
		if best[x].length > item {
			return ErrNotMatroid
		}
		if known[x] == nil {
			known[x] = &options{}
			known[x].joins, known[x].replaces = u.options(x)
		}
		for _, agent := range known[x].joins {
			if p := (path{best[x].gain + u.values[agent][x], best[x].length + 1, x}); p.beats(end) {
				end, taker = p, agent
			}
		}
		for _, y := range known[x].replaces {
			value := u.values[u.owner[y]]
			if p := (path{best[x].gain + value[x] - value[y], best[x].length + 1, x}); p.beats(best[y]) {
				if best[y] = p; !slices.Contains(queue[1:], y) {
					queue = append(queue, y)
				}
			}
		}
	}
	if taker < 0 {
		return ErrInfeasible
	}
	for x := end.previous; x >= 0; x = best[x].previous {
		loser := u.owner[x]
		if loser >= 0 {
			u.bundles[loser] = replace(u.bundles[loser], x, dummy)
		}
		u.bundles[taker], u.owner[x], taker = append(u.bundles[taker], x), taker, loser
	}
	if slices.ContainsFunc(u.bundles, func(b []int) bool { return !u.m.Independent(b) }) {
		return ErrNotMatroid
	}
	return nil
}

// options returns the other agents who could add item x, and the items whose
// place it could take with those who could not.
func (u *union) options(x int) (joins, replaces []int) {
	for agent, bundle := range u.bundles {
		if agent == u.owner[x] {
			continue
		}
		trial := append(slices.Clone(bundle), x)
		if u.m.Independent(trial) {
			joins = append(joins, agent)
			continue
		}
		for k, y := range bundle {
			if trial[k] = x; u.m.Independent(trial[:len(bundle)]) {
				replaces = append(replaces, y)
			}
			trial[k] = y
		}
	}
	return joins, replaces
}
