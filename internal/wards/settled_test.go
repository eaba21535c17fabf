package wards

import (
	"fmt"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// fires runs the schedule on a problem, and says whether it solved and where the period then stands.
func (b *bench) fires(p *roster.Problem) string {
	r := &store.Request{ID: newID(), Ward: "w", Source: store.FromSchedule, Body: wardtest.JSON(p)}
	before := b.state().Commits
	b.check(b.Process(b.t.Context(), r, nil))
	did := "idle"
	if b.state().Commits > before {
		did = "solved"
	}
	period := b.state().Periods[march]
	return fmt.Sprintf("%s: r%d, waiting %v", did, period.Published, period.Waiting)
}

func TestTheScheduleReplacesARosterOnlyForWishesThatChangeIt(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	p := inTurn(1, 8)
	b.equal(b.fires(p), "solved: r1, waiting []")
	b.check(b.wish("a", store.Never, "", 40))
	b.equal(b.fires(p), "idle: r1, waiting []")
	b.check(b.wish("a", store.Never, "", 2))
	b.equal(b.fires(p), "solved: r1, waiting []")
	b.equal(b.fires(p), "idle: r1, waiting []")
	b.check(b.wish("a", store.Never, "", 1))
	b.equal(b.fires(p), "solved: r2, waiting []")
	b.equal(b.fires(p), "idle: r2, waiting []")
	if res := b.report(march, 2).Result; holder(res, dayShift(1)) == "a" {
		t.Errorf("got %v", res.Assignments)
	}

	b.check(b.Withdraw(t.Context(), Ref{"w", march, 2}, "ann"))
	b.check(b.wish("b", store.Never, "", 2))
	b.equal(b.fires(p), "idle: r2, waiting []")
	b.rostered(inTurn(1, 9))
	b.check(b.wish("c", store.Never, "", 3))
	b.equal(b.fires(p), "idle: r3, waiting []")
}

func TestNewWishesDoNotMakeAChangedRosterAnotherInputs(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	p := inTurn(1, 8)
	b.rostered(p)
	storetest.Must(b.Accept(t.Context(), Ref{"w", march, 1}, []roster.Change{{Shift: dayShift(3), From: "c", To: "d"}}, Decision{}))
	b.check(b.wish("a", store.Never, "", 1))
	b.equal(b.fires(p), "solved: r3, waiting []")
}

func TestNewWishesRenewAScheduledRosterThatWaits(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	p := inTurn(1, 8)
	b.rostered(inTurn(1, 9))
	b.equal(b.fires(p), "solved: r1, waiting [2]")
	b.check(b.wish("a", store.Never, "", 1))
	b.equal(b.fires(p), "solved: r1, waiting [2 3]")
	b.equal(b.fires(p), "idle: r1, waiting [2 3]")
}
