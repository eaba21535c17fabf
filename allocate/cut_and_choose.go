package allocate

import (
	"context"

	"github.com/rosterd/rosterd/allocate/matroid"
	"github.com/rosterd/rosterd/roster"
)

// cutAndChoose runs [matroid.CutAndChoose] on the laminar matroid of the
// doctors' common caps (Section 8.4). The first doctor in the order cuts.
//
// Guarantee: EF1, and the chooser has no envy at all.
//
// Conditions: two doctors with equal caps, which may be nested.
//
// Cost: O(m·log m), and O(m) for each swap.
func cutAndChoose(ctx context.Context, m *market) (roster.Roster, error) {
	return m.divide(ctx, matroid.CutAndChoose)
}
