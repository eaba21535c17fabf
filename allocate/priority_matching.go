package allocate

import (
	"context"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// priorityMatching is Iterated Priority Matching (Algorithm 5). Category by
// category and round by round, it matches doctors to shifts that they want,
// with priority in a topological order of that round's feasible-envy graph.
// Shifts that nobody with room wants are then dealt out in turn.
//
// Guarantee: F-EF1 (Theorem 6). If every cap is 0 or 1, the roster also has the
// highest welfare, and so is Pareto efficient.
//
// Conditions: values of 0 or 1. Caps may differ.
//
// Cost: O(n·m), and for each round O(n²) plus O(n³) at worst for the matching.
func priorityMatching(ctx context.Context, m *market) (roster.Roster, error) {
	n := m.doctors
	p := &matcher{table: newTable(m), worth: make([]int32, n*n), wanted: make([]int32, n*n)}
	for c, shifts := range m.categories {
		p.open(c, shifts)
		for p.round() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		before := make([]int, n)
		for d, held := range p.roster {
			before[d] = len(held)
		}
		p.deal(slices.DeleteFunc(slices.Clone(shifts), func(s int) bool { return p.left[s] == 0 }), m.in.Order())
		for d, held := range p.roster {
			for _, s := range held[before[d]:] {
				p.notice(d, s)
			}
		}
	}
	return p.roster, nil
}

type matcher struct {
	*table
	// By owner, then by who looks: the feasible worth of her shifts, and how
	// many of them in the open category are wanted.
	worth, wanted []int32

	category int
	caps     []int32
	seats    []int  // The open category's, as shifts.
	taken    []bool // By seat: given out, or matched in this round.
	next     []int  // By doctor: she wants no free seat before this one.
	match    []int  // By doctor: her seat in this round, or -1.
	matched  []int
	tried    []bool
}

func (p *matcher) open(c int, shifts []int) {
	p.category, p.seats = c, p.market.seats(shifts)
	p.taken, p.next, p.tried = make([]bool, len(p.seats)), make([]int, p.doctors), make([]bool, p.doctors)
	p.caps = p.caps[:0]
	for d := range p.doctors {
		p.caps = append(p.caps, int32(p.cap(d, c)))
	}
	clear(p.wanted)
}

func (p *matcher) wants(d, seat int) bool { return p.offered(d, p.seats[seat]) > 0 }

// notice updates everybody's view of doctor j, who has been given shift s.
func (p *matcher) notice(j, s int) {
	for i := range p.doctors {
		if k := j*p.doctors + i; p.wanted[k] < p.caps[i] && p.offered(i, s) > 0 {
			p.wanted[k]++
			p.worth[k]++
		}
	}
}

// round gives out one priority matching, and reports whether it had any pair.
// Matching the doctors in order, each along a path that keeps those before her
// matched, gives the lexicographically best set of doctors.
func (p *matcher) round() bool {
	n := p.doctors
	order := enviersFirst(p.in.Order(), func(i, j int) bool { return p.worth[j*n+i] > p.worth[i*n+i] })
	if len(order) < n { // Only outside the theorem can envy have a cycle.
		order = append(order, slices.DeleteFunc(slices.Clone(p.in.Order()), func(d int) bool { return slices.Contains(order, d) })...)
	}
	p.match, p.matched = slices.Repeat([]int{-1}, n), p.matched[:0]
	clear(p.tried)
	for _, d := range order {
		if p.hasRoom(d, p.category) && p.augment(d) {
			p.matched = append(p.matched, d)
			clear(p.tried)
		}
	}
	for _, d := range p.matched {
		p.give(d, p.seats[p.match[d]])
		p.notice(d, p.seats[p.match[d]])
	}
	return len(p.matched) > 0
}

// augment finds the doctor a seat, moving others to different seats if it must.
func (p *matcher) augment(d int) bool {
	p.tried[d] = true
	for ; p.next[d] < len(p.seats); p.next[d]++ {
		if seat := p.next[d]; !p.taken[seat] && p.wants(d, seat) {
			p.match[d], p.taken[seat] = seat, true
			for p.next[d]+1 < len(p.seats) && p.seats[p.next[d]+1] == p.seats[seat] {
				p.next[d]++ // One seat of a shift is enough for her.
			}
			return true
		}
	}
	for _, other := range p.matched {
		if seat := p.match[other]; !p.tried[other] && p.wants(d, seat) && p.augment(other) {
			p.match[d] = seat
			return true
		}
	}
	return false
}
