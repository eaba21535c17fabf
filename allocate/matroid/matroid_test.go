package matroid

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// each calls visit with every complete allocation into independent sets.
func each(m Matroid, bundles [][]int, item int, visit func([][]int)) {
	if item == m.Size() {
		visit(bundles)
		return
	}
	for agent, bundle := range bundles {
		if bundles[agent] = append(slices.Clone(bundle), item); m.Independent(bundles[agent]) {
			each(m, bundles, item+1, visit)
		}
		bundles[agent] = bundle
	}
}

func welfare(values [][]int64, bundles [][]int) (sum int64) {
	for agent, bundle := range bundles {
		sum += appraise(values[agent], bundle).sum
	}
	return sum
}

func isEF1(values [][]int64, bundles [][]int) bool {
	for i, value := range values {
		for _, other := range bundles {
			if a := appraise(value, other); a.sum-a.top > appraise(value, bundles[i]).sum {
				return false
			}
		}
	}
	return true
}

// random returns a base-orderable matroid of one of four kinds.
func random(t *testing.T, r *rand.Rand, size int) Matroid {
	category, slots := make([]int, size), make([][]int, size)
	var low []int
	for item := range size {
		if category[item], slots[item] = r.IntN(3), r.Perm(4)[:1+r.IntN(3)]; category[item] < 2 {
			low = append(low, item)
		}
	}
	kind := r.IntN(4)
	m, err := Partition(category, []int{1 + r.IntN(3), 1 + r.IntN(3), r.IntN(4)})
	if kind > 1 {
		m, err = Laminar(size, []Set{{low[:len(low)/2], 1 + r.IntN(2)}, {low, 2 + r.IntN(2)}})
	}
	if err != nil {
		t.Fatal(err)
	}
	return []Matroid{m, Transversal(slots), m, Func(size, m.Independent)}[kind]
}

func TestTheAlgorithmsAgainstBruteForce(t *testing.T) {
	for name, tt := range map[string]struct {
		divide        func(context.Context, Matroid, [][]int64) ([][]int, error)
		agents, top   int
		same          bool
		fair, richest bool
	}{
		"welfare":   {MaxWelfare, 3, 9, false, false, true},
		"worthless": {MaxWelfare, 3, 0, false, false, true},
		"binary":    {IteratedSwaps, 3, 1, false, true, true},
		"identical": {IteratedSwaps, 3, 30, true, true, true},
		"cut":       {CutAndChoose, 2, 9, false, true, false},
	} {
		feasible := 0
		for seed := range 500 {
			r := rand.New(rand.NewPCG(uint64(seed), 0))
			m, values := random(t, r, r.IntN(8)), make([][]int64, tt.agents)
			for agent := range values {
				for item := range m.Size() {
					if values[agent] = append(values[agent], r.Int64N(int64(tt.top)+1)); tt.same || r.IntN(2) == 0 {
						values[agent][item] = values[0][item]
					}
				}
			}
			most := int64(-1)
			each(m, make([][]int, tt.agents), 0, func(bundles [][]int) { most = max(most, welfare(values, bundles)) })
			bundles, err := tt.divide(t.Context(), m, values)
			if most < 0 && errors.Is(err, ErrInfeasible) {
				continue
			}
			items := slices.Sorted(slices.Values(slices.Concat(bundles...)))
			if feasible++; err != nil || len(items) != m.Size() || len(slices.Compact(items)) != m.Size() || slices.ContainsFunc(bundles, func(b []int) bool { return !m.Independent(b) }) ||
				tt.richest && welfare(values, bundles) != most || tt.fair && !isEF1(values, bundles) {
				t.Fatalf("%s, seed %d: %v (%v) for values %v, where the most welfare is %d", name, seed, bundles, err, values, most)
			}
		}
		if feasible < 250 {
			t.Errorf("%s: only %d problems were feasible", name, feasible)
		}
	}
}

// k4 returns the graphic matroid of some copies of K4. The edges of each are
// 12, 23, 34, 13, 14 and 24.
func k4(copies int) Matroid {
	edges := [6][2]int{{0, 1}, {1, 2}, {2, 3}, {0, 2}, {0, 3}, {1, 3}}
	return Func(6*copies, func(items []int) bool {
		joined := map[int]int{}
		root := func(v int) int {
			for next, ok := joined[v]; ok; next, ok = joined[v] {
				v = next
			}
			return v
		}
		for _, item := range items {
			a, b := root(item/6*4+edges[item%6][0]), root(item/6*4+edges[item%6][1])
			if a == b {
				return false
			}
			joined[a] = b
		}
		return true
	})
}

// Example 8.
func TestK4HasNoExchangeBijection(t *testing.T) {
	if _, err := ExchangeBijection(k4(1), []int{0, 1, 2}, []int{3, 4, 5}); !errors.Is(err, ErrNoExchange) {
		t.Errorf("got %v", err)
	}
	value := slices.Repeat([]int64{0, 1, 0, 1, 0, 1}, 2)
	values, m, exists := [][]int64{value, value}, k4(2), false
	if _, err := swapUntilFair(t.Context(), m, values, [][]int{{0, 1, 2, 6, 7, 8}, {3, 4, 5, 9, 10, 11}}, true); !errors.Is(err, ErrNoExchange) {
		t.Errorf("swapping from the paper's allocation: %v", err)
	}
	each(m, make([][]int, 2), 0, func(bundles [][]int) { exists = exists || isEF1(values, bundles) })
	if bundles, err := IteratedSwaps(t.Context(), m, values); !exists || err == nil && !isEF1(values, bundles) || err != nil && !errors.Is(err, ErrNoExchange) {
		t.Errorf("an EF1 allocation exists (%v), and the answer must be one or an error: %v, %v", exists, bundles, err)
	}
}

func TestTheFreeExtensionKeepsTheRankAndTheBijections(t *testing.T) {
	for seed := range 200 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		m := random(t, r, 1+r.IntN(5))
		rank := Rank(m)
		if 2*rank < m.Size() {
			continue
		}
		extended := FreeExtension(m, 2*rank-m.Size())
		each(extended, make([][]int, 2), 0, func(bundles [][]int) {
			if _, err := ExchangeBijection(extended, bundles[0], bundles[1]); err != nil || len(bundles[0]) != rank || Rank(extended) != rank {
				t.Fatalf("seed %d: %v are not two bases with a bijection: %v", seed, bundles, err)
			}
		})
	}
}

func TestBadInputIsAnError(t *testing.T) {
	if _, err := Laminar(3, []Set{{[]int{0, 1}, 1}, {[]int{1, 2}, 1}}); err == nil {
		t.Error("sets that cross were accepted")
	}
	free := Func(2, func([]int) bool { return true })
	for _, values := range [][][]int64{nil, {{1}}, {{1, -1}}, {{1, 2}, {2, 1}}, {{1, 0}, {0, 1}, {1, 1}, {0, 0}}} {
		if _, err := IteratedSwaps(t.Context(), free, values); !errors.Is(err, ErrValues) {
			t.Errorf("%v: %v", values, err)
		}
	}
}
