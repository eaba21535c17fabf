// Package matroid divides items among agents who share one matroid constraint
// (Section 8 of Dror, Feldman and Segal-Halevi, "On Fair Division under
// Heterogeneous Matroid Constraints").
//
// Items are numbered from 0. Values are given by agent and item, and may not be
// negative. An allocation lists each agent's items.
package matroid

import (
	"errors"
	"fmt"
	"slices"
)

// A Matroid says which sets of items one agent may hold. Every subset of an
// independent set must be independent, and a smaller independent set must
// always be able to take some item from a larger one.
type Matroid interface {
	// Size returns the number of items.
	Size() int
	// Independent must not change or keep its argument, which has no repeats.
	Independent(items []int) bool
}

var (
	// ErrInfeasible means that the items cannot all be given out.
	ErrInfeasible = errors.New("the items do not split into one independent set for each agent")
	// ErrNoExchange means that the matroid is not base-orderable.
	ErrNoExchange = errors.New("two bases have no feasible-exchange bijection, so the matroid is not base-orderable")
	// ErrNotMatroid means that an independence test broke the matroid axioms.
	ErrNotMatroid = errors.New("the independence test does not describe a matroid")
	// ErrValues means that the values are malformed, or outside the algorithm's theorem.
	ErrValues = errors.New("unusable values")
)

// Func returns the matroid on size items that a test describes.
func Func(size int, independent func(items []int) bool) Matroid { return oracle{size, independent} }

type oracle struct {
	size int
	test func([]int) bool
}

func (o oracle) Size() int                    { return o.size }
func (o oracle) Independent(items []int) bool { return o.test(items) }

// Transversal returns the matroid in which a set is independent if each of its
// items can have a slot of its own. Item k accepts the slots in slots[k].
func Transversal(slots [][]int) Matroid {
	return Func(len(slots), func(items []int) bool {
		_, ok := match(len(items), func(k int) []int { return slots[items[k]] })
		return ok
	})
}

// match gives each of n left nodes a right node of its own, if it can, and
// returns the left node of each right node that is used.
func match(n int, neighbours func(left int) []int) (leftOf map[int]int, ok bool) {
	leftOf, tried := map[int]int{}, map[int]bool{}
	var place func(left int) bool
	place = func(left int) bool {
		for _, right := range neighbours(left) {
			if tried[right] {
				continue
			}
			tried[right] = true
			if other, used := leftOf[right]; !used || place(other) {
				leftOf[right] = left
				return true
			}
		}
		return false
	}
	for left := range n {
		if clear(tried); !place(left) {
			return nil, false
		}
	}
	return leftOf, true
}

// Rank returns the size of the matroid's bases.
func Rank(m Matroid) int {
	var base []int
	for item := range m.Size() {
		if grown := append(base, item); m.Independent(grown) {
			base = grown
		}
	}
	return len(base)
}

// FreeExtension adds dummy items, numbered from m.Size(), that may join any
// independent set short of a base. The rank stays the same, and the extension
// is base-orderable if and only if m is.
func FreeExtension(m Matroid, dummies int) Matroid {
	size, rank := m.Size(), Rank(m)
	return Func(size+dummies, func(items []int) bool {
		return len(items) <= rank && m.Independent(slices.DeleteFunc(slices.Clone(items), func(item int) bool { return item >= size }))
	})
}

// ExchangeBijection returns, for two disjoint bases a and b, the items of b in
// an order such that swapping a[k] with the k-th leaves both independent. Its
// error is [ErrNoExchange].
func ExchangeBijection(m Matroid, a, b []int) ([]int, error) {
	if len(a) != len(b) {
		return nil, fmt.Errorf("%w: the sets differ in size", ErrNoExchange)
	}
	partners := make([][]int, len(a))
	x, y := slices.Clone(a), slices.Clone(b)
	for i := range a {
		for j := range b {
			x[i], y[j] = b[j], a[i]
			if m.Independent(x) && m.Independent(y) {
				partners[i] = append(partners[i], j)
			}
			x[i], y[j] = a[i], b[j]
		}
	}
	leftOf, ok := match(len(a), func(i int) []int { return partners[i] })
	if !ok {
		return nil, ErrNoExchange
	}
	for j, i := range leftOf {
		y[i] = b[j]
	}
	return y, nil
}

func checkValues(m Matroid, values [][]int64) (identical bool, err error) {
	const most = 1 << 42 // Sums and path lengths then fit an int64.
	if len(values) == 0 {
		return false, fmt.Errorf("%w: there are no agents", ErrValues)
	}
	identical = true
	for agent, row := range values {
		if len(row) != m.Size() {
			return false, fmt.Errorf("%w: agent %d has %d values for %d items", ErrValues, agent, len(row), m.Size())
		}
		if len(row) == 0 || agent > 0 && &row[0] == &values[0][0] {
			continue
		}
		if slices.Min(row) < 0 || slices.Max(row) > most {
			return false, fmt.Errorf("%w: agent %d has a value outside 0 to 2^42", ErrValues, agent)
		}
		identical = identical && slices.Equal(row, values[0])
	}
	return identical, nil
}
