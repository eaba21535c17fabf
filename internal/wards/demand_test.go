package wards

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

func TestDemandTakesAQuarterOfColleaguesAndAtLeastTwo(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	b.check(b.wish("a", store.Never, "", 1, 2, 3))
	b.check(b.wish("b", store.Never, "", 1, 2, 3))
	b.check(b.wish("c", store.Avoid, "", 2, 3))
	b.check(b.wish("b", store.Want, "", 9))
	b.check(b.wish("c", store.Want, "", 9))
	storetest.Must(b.AskForLeave(ctx, "w", dr("d"), marchDays(3, 4), ""))
	withdrawn := storetest.Must(b.AskForLeave(ctx, "w", dr("d"), marchDays(1, 2), ""))
	b.check(b.WithdrawLeave(ctx, "w", dr("d"), withdrawn.ID))
	for doctors, want := range map[int]string{3: "{[] []}", 9: "{[2027-03-02 2027-03-03] [2027-03-09]}", 10: "{[2027-03-03] []}"} {
		p := inTurn(0, 0)
		p.Doctors = nil
		for k := range doctors {
			p.Doctors = append(p.Doctors, roster.Doctor{ID: string(rune('a' + k))})
		}
		b.rostered(p)
		b.equal(fmt.Sprint(storetest.Must(b.Demand(ctx, b.state(), dr("a"), wardtest.March))), want)
	}
}

func TestOnlyThoseWhoWillHaveAShareAreAwaited(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	p := inTurn(-40, -37)
	p.Doctors = append(p.Doctors, roster.Doctor{ID: "leaver"})
	b.rostered(p)
	p = inTurn(-3, 0)
	p.Doctors = append(p.Doctors, roster.Doctor{ID: "locum", Locum: true})
	b.rostered(p)
	b.check(b.wish("a", store.Want, "", 1, 32))
	b.check(b.Answer(ctx, b.state(), dr("b"), inMarch(20)))
	b.check(b.Answer(ctx, b.state(), dr("c"), inMarch(32)))
	b.refused(b.Answer(ctx, b.state(), dr("c"), inMarch(-90)), "is over")
	for _, id := range []string{"d", "locum"} {
		b.check(b.Wish(ctx, "w", dr(id), WishRequest{Dates: []roster.Date{inMarch(1)}, Kind: store.Avoid, By: "ann"}))
	}

	var got []string
	for _, r := range storetest.Must(b.Responses(ctx, b.state(), wardtest.March)) {
		got = append(got, fmt.Sprint(r.ID, " ", r.Answered, len(r.Wishes)))
	}
	b.equal(fmt.Sprint(got), "[a true 1 b true 0 c false 0 d false 1 locum false 1]")
	if silent := storetest.Must(b.Unanswered(ctx, b.state(), wardtest.March)); !slices.Equal(silent, []Person{dr("c"), dr("d")}) {
		t.Errorf("got %v", silent)
	}
}
