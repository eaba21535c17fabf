package allocate

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// nashExactLimit is the number of rosters, doctors to the power of shifts, up
// to which Nash welfare is maximised exactly.
const nashExactLimit = 1 << 22

// nashWelfare maximises the number of doctors whose shifts are worth more than
// nothing, and then the product of those worths. The first part matters: when
// one doctor can get nothing, every product is 0, and Theorem 5 fails as the
// paper states it. Beyond [nashExactLimit] it returns a roster that no move or
// swap improves, which is all that the theorem's proof uses.
//
// Guarantee: F-EF1 (Theorem 5) and Pareto efficiency.
//
// Conditions: identical values. Caps may differ.
//
// Cost: O(nᵐ) when exact, else O(n·m·log m) for each sweep over all pairs.
func nashWelfare(ctx context.Context, m *market) (roster.Roster, error) {
	start, _ := identicalValuations(ctx, m)
	n := &nash{table: newTable(m), worth: make([]roster.Value, m.doctors)}
	if nashIsExact(m) && m.onlyCaps() {
		if n.enumerate(m.allShifts()); n.best != nil {
			return n.best, nil
		}
	}
	for d, held := range start {
		for _, s := range held {
			n.add(d, s)
		}
	}
	for improved := true; improved; {
		improved = false
		order := poorestFirst(m.in.Order(), n.worth)
		for k, poor := range order {
			for _, rich := range slices.Backward(order[k+1:]) {
				for n.narrow(poor, rich) {
					improved = true
				}
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	return n.roster, nil
}

func nashIsExact(m *market) bool {
	rosters := 1
	for range m.size[m.root] {
		if rosters *= m.doctors; rosters > nashExactLimit {
			return false
		}
	}
	return true
}

// nash keeps each doctor's shifts sorted by value, lowest first.
type nash struct {
	*table
	worth []roster.Value

	best      roster.Roster
	bestWorth []roster.Value
}

func (n *nash) value(s int) roster.Value { return n.in.Value(0, s) }

// from returns the place of the doctor's first shift worth at least v.
func (n *nash) from(d int, v roster.Value) int {
	k, _ := slices.BinarySearchFunc(n.roster[d], v, func(s int, v roster.Value) int { return cmp.Compare(n.value(s), v) })
	return k
}

func (n *nash) add(d, s int) {
	n.roster[d] = slices.Insert(n.roster[d], n.from(d, n.value(s)), s)
	n.count(d, s, 1)
}

func (n *nash) remove(d, s int) {
	k := slices.Index(n.roster[d], s)
	n.roster[d] = slices.Delete(n.roster[d], k, k+1)
	n.count(d, s, -1)
}

func (n *nash) count(d, s, sign int) {
	n.worth[d] += roster.Value(sign) * n.value(s)
	n.useRoom(d, s, sign)
}

func (n *nash) enumerate(shifts []int) {
	if len(shifts) == 0 {
		if n.best == nil || compareNash(n.worth, n.bestWorth) > 0 {
			n.best, n.bestWorth = n.roster.Clone(), slices.Clone(n.worth)
		}
		return
	}
	for _, d := range n.in.Order() {
		if s := shifts[0]; n.hasRoom(d, n.in.Category(s)) {
			n.add(d, s)
			n.enumerate(shifts[1:])
			n.remove(d, s)
		}
	}
}

// compareNash is positive if a has more positive worths than b, or as many and
// a larger product. Floats settle all but near ties.
func compareNash(a, b []roster.Value) int {
	rough := func(worths []roster.Value) (positive int, product float64) {
		product = 1
		for _, w := range worths {
			if w > 0 {
				positive, product = positive+1, product*float64(w)
			}
		}
		return positive, product
	}
	countA, productA := rough(a)
	countB, productB := rough(b)
	if countA != countB || math.Abs(productA-productB) > 1e-9*productB || productB < 1<<52 {
		return cmp.Or(countA-countB, cmp.Compare(productA, productB))
	}
	exact := func(worths []roster.Value) *big.Int {
		product := big.NewInt(1)
		for _, w := range worths {
			product.Mul(product, big.NewInt(int64(max(1, w))))
		}
		return product
	}
	return exact(a).Cmp(exact(b))
}

// narrow makes the move or swap that brings two doctors' worths closest, and
// reports whether there was one. Passing on z raises their product exactly when
// z lies strictly between 0 and the gap between them.
func (n *nash) narrow(poor, rich int) bool {
	gap := n.worth[rich] - n.worth[poor]
	give, get, left := -1, -1, gap
	try := func(g, b int, z roster.Value) {
		if after := max(gap-2*z, 2*z-gap); after < left {
			give, get, left = g, b, after
		}
	}
	for _, g := range n.roster[rich] {
		if left <= 0 {
			break
		}
		c, v := n.in.Category(g), n.value(g)
		room := n.hasRoom(poor, c)
		if room {
			try(g, -1, v)
		}
		// Only a partner worth about v less half the gap can do better than the best so far.
		for _, b := range n.roster[poor][n.from(poor, v-(gap+left)/2):] {
			if 2*(v-n.value(b)) <= gap-left {
				break
			}
			if other := n.in.Category(b); other == c || room && n.hasRoom(rich, other) {
				try(g, b, v-n.value(b))
			}
		}
	}
	if give < 0 {
		return false
	}
	n.remove(rich, give)
	n.add(poor, give)
	if get >= 0 {
		n.remove(poor, get)
		n.add(rich, get)
	}
	return true
}
