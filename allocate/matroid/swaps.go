package matroid

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// IteratedSwaps starts from [MaxWelfare] and, while an agent envies another by
// more than one item, swaps two items that a feasible-exchange bijection pairs
// (Algorithm 7).
//
// Guarantee: EF1 and the highest welfare.
//
// Conditions: a base-orderable matroid, such as any partition, laminar or
// transversal one, or else it may return [ErrNoExchange]. Identical values for
// any number of agents, or values of 0 or one common amount for up to three;
// anything else is [ErrValues].
//
// Cost: each swap takes O(r) for a laminar matroid of rank r, and otherwise
// O(r²) independence tests. There are O(m) swaps with binary values, and
// polynomially many with identical ones.
func IteratedSwaps(ctx context.Context, m Matroid, values [][]int64) ([][]int, error) {
	identical, err := checkValues(m, values)
	if err != nil {
		return nil, err
	}
	if !identical && (len(values) > 3 || !binary(values)) {
		return nil, fmt.Errorf("%w: they must be identical, or binary with at most three agents", ErrValues)
	}
	bundles, err := MaxWelfare(ctx, m, values)
	if err != nil {
		return nil, err
	}
	return swapUntilFair(ctx, m, values, bundles, identical)
}

func binary(values [][]int64) bool {
	all := slices.Concat(values...)
	top := slices.Max(all)
	return !slices.ContainsFunc(all, func(v int64) bool { return v != 0 && v != top })
}

// CutAndChoose divides the items between two agents. The first cuts them into
// two bundles, either of which is EF1 for her, and the second chooses.
//
// Guarantee: EF1, and the second agent has no envy.
//
// Conditions and cost: those of [IteratedSwaps] with identical values. The two
// agents' values may differ.
func CutAndChoose(ctx context.Context, m Matroid, values [][]int64) ([][]int, error) {
	if _, err := checkValues(m, values); err != nil {
		return nil, err
	}
	if len(values) != 2 {
		return nil, fmt.Errorf("%w: cut-and-choose needs two agents", ErrValues)
	}
	bundles, err := IteratedSwaps(ctx, m, [][]int64{values[0], values[0]})
	if err != nil {
		return nil, err
	}
	if appraise(values[1], bundles[0]).sum > appraise(values[1], bundles[1]).sum {
		slices.Reverse(bundles)
	}
	return bundles, nil
}

type appraisal struct{ sum, top int64 }

func appraise(value []int64, bundle []int) (a appraisal) {
	for _, item := range bundle {
		a.sum, a.top = a.sum+value[item], max(a.top, value[item])
	}
	return a
}

// dummy stands for an item of the free extension, which is worth nothing.
const dummy = -1

// An exchange is an item of each of two bundles.
type exchange [2]int

func swapUntilFair(ctx context.Context, m Matroid, values [][]int64, bundles [][]int, identical bool) ([][]int, error) {
	viewers := values
	if identical {
		viewers = values[:1]
	}
	views := make([][]appraisal, len(bundles)) // By owner, then viewer.
	look := func(owner int) {
		views[owner] = views[owner][:0]
		for _, value := range viewers {
			views[owner] = append(views[owner], appraise(value, bundles[owner]))
		}
	}
	for owner := range bundles {
		look(owner)
	}
	for swaps := 0; ; swaps++ {
		i, j := worstEnvy(views)
		if i < 0 {
			return bundles, nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// With binary values the total envy, at most 2m, falls with every swap.
		if !identical && swaps > 2*m.Size() {
			return nil, ErrNotMatroid
		}
		pairs, err := exchanges(m, bundles[i], bundles[j])
		if err != nil {
			return nil, err
		}
		worth := func(item int) int64 {
			if item == dummy {
				return 0
			}
			return values[i][item]
		}
		best := slices.MaxFunc(pairs, func(p, q exchange) int {
			return cmp.Compare(worth(p[1])-worth(p[0]), worth(q[1])-worth(q[0]))
		})
		bundles[i], bundles[j] = replace(bundles[i], best[0], best[1]), replace(bundles[j], best[1], best[0])
		look(i)
		look(j)
	}
}

// worstEnvy returns the poorest agent who envies by more than one item, and
// the richest in her eyes whom she so envies, or -1 and -1.
func worstEnvy(views [][]appraisal) (envious, envied int) {
	seen := func(i, j int) appraisal { return views[j][min(i, len(views[j])-1)] }
	poorest := 0
	for i := range views {
		if seen(i, i).sum < seen(poorest, poorest).sum {
			poorest = i
		}
	}
	// With one common view, nobody has more envy than the poorest.
	for k := range len(views[0]) {
		i, richest := (poorest+k)%len(views), -1
		for j := range views {
			if a := seen(i, j); a.sum-a.top > seen(i, i).sum && (richest < 0 || a.sum > seen(i, richest).sum) {
				richest = j
			}
		}
		if richest >= 0 {
			return i, richest
		}
	}
	return -1, -1
}

// exchanges pads two bundles to bases of the free extension, and pairs them.
func exchanges(m Matroid, a, b []int) ([]exchange, error) {
	if l, ok := m.(*laminar); ok {
		return l.exchanges(a, b), nil
	}
	rank, next := Rank(m), m.Size()
	pad := func(bundle []int) []int {
		for bundle = slices.Clone(bundle); len(bundle) < rank; next++ {
			bundle = append(bundle, next)
		}
		return bundle
	}
	a, b = pad(a), pad(b)
	b, err := ExchangeBijection(FreeExtension(m, next-m.Size()), a, b)
	pairs := make([]exchange, len(b))
	for k := range b {
		for side, item := range (exchange{a[k], b[k]}) {
			if pairs[k][side] = item; item >= m.Size() {
				pairs[k][side] = dummy
			}
		}
	}
	return pairs, err
}

// replace swaps one item of a bundle for another. Either may be dummy.
func replace(bundle []int, out, in int) []int {
	bundle = slices.DeleteFunc(bundle, func(item int) bool { return item == out })
	if in != dummy {
		bundle = append(bundle, in)
	}
	return bundle
}
