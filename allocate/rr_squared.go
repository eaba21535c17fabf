package allocate

import (
	"cmp"
	"context"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// rrSquared has two doctors take turns at choosing a category, which capped
// round robin then deals with the chooser first (Algorithm 6). Each chooses
// the category in which going first gives her the largest surplus over the
// other. Ties go to the category listed first.
//
// Guarantee: F-EF1, and the first chooser has no envy at all (Theorem 8).
//
// Conditions: two doctors. Caps and values may differ.
//
// Cost: O(m·log m).
func rrSquared(_ context.Context, m *market) (roster.Roster, error) {
	first, second := m.in.Order()[0], m.in.Order()[1]
	orders := [2][]int{{first, second}, {second, first}}
	appraiser := m.in.NewAppraiser()

	// Categories do not affect each other, so both deals of each are made up front.
	var deals [2][]roster.Roster
	var choices [2][]int
	for turn, order := range orders {
		t, me, other := newTable(m), order[0], order[1]
		surplus := make([]roster.Value, len(m.categories))
		for c, shifts := range m.categories {
			t.roster = make(roster.Roster, 2)
			t.deal(shifts, order)
			surplus[c] = m.in.Worth(me, t.roster[me]) - appraiser.Appraise(me, other, t.roster[other]).Best
			deals[turn], choices[turn] = append(deals[turn], t.roster), append(choices[turn], c)
		}
		slices.SortStableFunc(choices[turn], func(a, b int) int { return cmp.Compare(surplus[b], surplus[a]) })
	}

	r, dealt := make(roster.Roster, 2), make([]bool, len(m.categories))
	for k := range m.categories {
		turn := k % 2
		for dealt[choices[turn][0]] {
			choices[turn] = choices[turn][1:]
		}
		c := choices[turn][0]
		dealt[c] = true
		for d := range r {
			r[d] = append(r[d], deals[turn][c][d]...)
		}
	}
	return r, nil
}
