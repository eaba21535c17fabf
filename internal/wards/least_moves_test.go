package wards

import (
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

func TestDoctorsWithLeaveOfTheirOwnCoverWhatNobodyElseCan(t *testing.T) {
	t.Parallel()
	b := swapping(t, store.Policy{})
	for _, doctor := range []string{"b", "c", "d"} {
		storetest.Must(b.Absent(t.Context(), "w", Absence{Doctor: doctor, Dates: marchDays(1, 1)}))
	}
	proposal := b.absent("sick", "a", inMarch(5), inMarch(5))
	if res := b.report(march, proposal.Revision).Result; len(res.Unfilled) > 0 || len(res.Changes) != 1 {
		t.Errorf("the cover is %v", res.Changes)
	}
}
