package wards

import (
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// twoSites has on each day an early and a late shift of the category Ward, and two that are called Clinic.
func twoSites(first, last int) *roster.Problem {
	p := inTurn(first, last)
	p.Shifts = nil
	for k := range p.Doctors {
		p.Doctors[k].Values = nil
	}
	for day := first; day <= last; day++ {
		for _, kind := range [][3]string{{"early", "Early", "Ward"}, {"late", "Late", "Ward"}, {"north", "Clinic"}, {"south", "Clinic"}} {
			s := wardtest.Shift(inMarch(day), kind[0], 8, 16)
			s.Name = kind[1]
			s.Category = kind[2]
			s.Need = new(0)
			p.Shifts = append(p.Shifts, s)
		}
	}
	return p
}

func TestAWishNamesADayAShiftACategoryOrAnID(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	b.rostered(twoSites(1, 7))
	b.equal(strings.Join(storetest.Must(b.ShiftNames(t.Context(), b.state())), " "), "Early Late Clinic")
	b.check(b.wish("a", store.Never, "", 1))
	b.check(b.wish("a", store.Never, " EARLY", 2))
	b.check(b.wish("a", store.Never, "ward", 3))
	b.check(b.wish("a", store.Never, "2027-03-04/south", 4))
	b.check(b.wish("a", store.Never, "2027-04-01/Late", 32))
	b.refused(b.wish("a", store.Never, "Erly", 5), `"Early"`)
	b.refused(b.wish("a", store.Never, "2027-03-04/south", 4, 5), "only one day")

	b.check(b.wish("b", store.Never, "", 1))
	b.check(b.wish("b", store.NoWish, "Clinic", 1))
	b.check(b.wish("b", store.Never, "Ward", 2))
	b.check(b.wish("b", store.NoWish, "Late", 2))
	b.check(b.wish("b", store.Never, "Late", 3))
	b.check(b.wish("b", store.Avoid, "Clinic", 3))
	b.check(b.wish("b", store.NoWish, "Ward", 3))
	b.equal(b.wishesOf(dr("b")), "03-01 never, 03-01 Clinic ok, 03-02 Ward never, 03-02 Late ok, 03-03 Clinic avoid")

	b.rostered(twoSites(1, 7))
	barred := func(d int) string {
		return strings.ReplaceAll(strings.Join(b.report(march, 2).Instance.Problem().Doctors[d].Unavailable, " "), "2027-03-0", "")
	}
	b.equal(barred(0), "1/early 1/late 1/north 1/south 2/early 3/early 3/late 4/south")
	b.equal(barred(1), "1/early 1/late 2/early")

	renamed := twoSites(32, 32)
	renamed.Shifts[1].Name = "Evening"
	if res := b.rostered(renamed); !warns(res, `about "Late", and no shift is called that any more`) {
		t.Errorf("got %q", res.Warnings)
	}
}
