package allocate

import (
	"context"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// backAndForth runs capped round robin on the first category, and on the
// second with the order reversed (Algorithm 3).
//
// Guarantee: F-EF1 (Theorem 3). Of any two doctors, each goes first in one
// category, and gains no envy there.
//
// Conditions: at most two categories. Caps and values may differ.
//
// Cost: O(n·m·log m).
func backAndForth(_ context.Context, m *market) (roster.Roster, error) {
	t, order := newTable(m), slices.Clone(m.in.Order())
	for _, shifts := range m.categories {
		t.deal(shifts, order)
		slices.Reverse(order)
	}
	return t.roster, nil
}
