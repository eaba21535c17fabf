package wards

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

func TestADamagedResultIsReadFromItsWorkbook(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	first := b.run(store.Request{Body: b.small()})
	b.check(b.Store.RemoveFiles(t.Context(), publish.Objects{JSON: first.Objects.JSON}))
	if res := b.report(march, 1).Result; !slices.Equal(seatsOf(res.Assignments), seatsOf(first.Result.Assignments)) || !warns(res, "damaged") {
		t.Errorf("got %v with %q", res.Assignments, res.Warnings)
	}
	for _, period := range []string{"2027-04", "2027-03"} {
		if e := b.run(store.Request{Period: period, Body: b.small()}); e.Result == nil || len(e.Changes) > 0 {
			t.Errorf("%s gives %+v", period, e)
		}
	}
}

func TestALostRosterHoldsUpOnlyItsNeighboursAndOnlyUntilItIsReplaced(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	b.check(b.Store.RemoveFiles(t.Context(), b.run(store.Request{Body: b.small()}).Objects))
	april := b.run(store.Request{Period: "2027-04", Body: b.small()})
	if kindsOf(april) != "damaged-history" || !strings.Contains(april.Review[0].Message, "March 2027") {
		t.Fatalf("April gives %+v", april)
	}
	if july := b.run(store.Request{Period: "2027-07", Body: b.small()}); july.Result == nil {
		t.Errorf("July gives %+v", july)
	}
	b.publish(b.run(store.Request{Body: b.small()}))
	if april = b.run(store.Request{Period: "2027-04", Body: b.small()}); april.Result == nil {
		t.Errorf("once March is published again, April gives %+v", april)
	}
}

func TestAShortOpeningRunStaysLawfulOnceALaterRosterIsPublished(t *testing.T) {
	t.Parallel()
	for name, later := range map[string]roster.Period{"next": marchDays(6, 9), "overlapping": marchDays(4, 9)} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t)
			whole := &roster.Problem{Doctors: []roster.Doctor{{ID: "a"}, {ID: "b"}, {ID: "c"}}, Envy: roster.EnvyReport}
			whole.Rules.Run = []roster.Run{{Categories: []string{"night"}, Min: new(2)}}
			whole.Shifts = []roster.Shift{wardtest.Shift(inMarch(1), "night", 20, 32), wardtest.Shift(inMarch(3), "day", 8, 17), wardtest.Shift(inMarch(8), "day", 8, 17)}
			seats := b.rostered(partOf(whole, marchDays(1, 5))).Assignments
			b.rostered(partOf(whole, later))
			options, err := b.SwapOptions(t.Context(), b.state(), dr(seats[1].Doctor), seats[1].Shift)
			if err != nil || len(options) == 0 {
				t.Errorf("the day shift has %d swaps: %v", len(options), err)
			}
		})
	}
}
