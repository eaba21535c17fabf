package wards

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

func TestWishesCountAsAWorkbooksDoFromEverySource(t *testing.T) {
	t.Parallel()
	const sheet = wardtest.SmallWard + "# Wishes\nDoctor|When|Wish\nDr Ash|2027-03-08|want\nDr Ash|2027-03-10|never\n"
	typed := wardtest.Workbook(t, sheet+"Dr Ash|2027-03-01|want\nDr Ash|2027-03-03|avoid\nDr Ash|2027-03-05|never\n")
	outdated := wardtest.Workbook(t, sheet+"Dr Ash|2027-03-01|avoid\nDr Ash|2027-03-03|9\n")
	b := newBench(t)
	b.run(store.Request{Source: store.FromUpload, Body: typed})
	want := b.report(march, 1).Instance.Problem().Doctors[0]
	b.run(store.Request{Source: store.FromUpload, Body: outdated})
	asJSON := wardtest.JSON(b.report(march, 2).Instance.Problem())
	b.check(b.wish("Dr Ash", store.Want, "", 1, 10))
	want.Values["2027-03-10/Clinic"] = 2 * roster.One // The workbook's "never" holds all the same.
	b.check(b.wish("Dr Ash", store.Avoid, "", 3))
	b.check(b.wish("Dr Ash", store.Never, "", 5))

	for _, r := range []store.Request{{Source: store.FromSchedule, Period: "2027-03", Body: outdated}, {Source: store.FromUpload, Body: outdated}, {Body: asJSON}} {
		report := b.report(march, b.run(r).Revision)
		got := report.Instance.Problem().Doctors[0]
		if !reflect.DeepEqual(got.Values, want.Values) || !slices.Equal(slices.Sorted(slices.Values(got.Unavailable)), want.Unavailable) {
			t.Errorf("from %q came %+v, want %+v", r.Source, got, want)
		}
		if res := report.Result; !worksOn(res, "Dr Ash", inMarch(1), inMarch(1)) || worksOn(res, "Dr Ash", inMarch(3), inMarch(5)) {
			t.Errorf("from %q came %v", r.Source, res.Assignments)
		}
	}
}

func TestWishesGiveUpAnAlgorithmThatCannotTakeThem(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	p := inTurn(1, 4)
	p.Rules = roster.Rules{}
	p.Algorithm = roster.IdenticalValuations
	for k := range p.Doctors {
		p.Doctors[k].Values = nil
	}
	b.check(b.wish("a", store.Want, "", 3))
	if res := b.rostered(p); holder(res, dayShift(3)) != "a" || !warns(res, "does not apply") {
		t.Errorf("got %v with %q", res.Assignments, res.Warnings)
	}
}
