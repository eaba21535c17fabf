package wards

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/roster"
)

// swapping returns a ward whose eight days are published as "abcdabcd".
func swapping(t *testing.T, policy store.Policy) *bench {
	b := newBench(t)
	b.rostered(inTurn(1, 8))
	b.check(b.SetPolicy(t.Context(), "w", policy, "ann"))
	return b
}

// turns returns who holds each published shift, with "-" for none.
func (b *bench) turns() (ids string) {
	for _, current := range b.rosters() {
		for _, shift := range current.Report.Instance.Problem().Shifts {
			id := holder(current.Report.Result, shift.ID) + "-"
			ids += id[:1]
		}
	}
	return ids
}

func (b *bench) rosters() []Current {
	return storetest.Must(b.Rosters(b.t.Context(), "w", b.state().Timeline))
}

// offer offers a day's shift, in return for none if take is 0.
func (b *bench) offer(doctor string, give int, to string, take int) string {
	b.t.Helper()
	o := Offer{Give: dayShift(give), To: to}
	if take != 0 {
		o.Take = dayShift(take)
	}
	swap, err := b.OfferSwap(b.t.Context(), "w", dr(doctor), o)
	b.check(err)
	return swap.ID
}

func (b *bench) agreed(doctor string, give int, to string, take int) string {
	b.t.Helper()
	id := b.offer(doctor, give, to, take)
	b.check(b.AcceptSwap(b.t.Context(), "w", dr(to), id))
	return id
}

// swapStates returns the swaps' states, and March's revisions that wait.
func (b *bench) swapStates() string {
	var states []string
	for _, swap := range storetest.Must(b.Swaps(b.t.Context(), b.state())) {
		states = append(states, string(swap.State))
	}
	return fmt.Sprint(strings.Join(states, " "), " ", b.state().Periods[march].Waiting)
}

// byHand publishes a change to a day's shift.
func (b *bench) byHand(day int, from, to string) {
	b.t.Helper()
	ref := Ref{"w", march, b.state().Periods[march].Published}
	_, err := b.Accept(b.t.Context(), ref, []roster.Change{{Shift: dayShift(day), From: from, To: to}}, Decision{Reason: "it suits"})
	b.check(err)
}

func TestAnOfferIsRefusedWithoutAWordAboutTheColleague(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	p := inTurn(1, 8)
	p.Doctors[1].Leave = []roster.Period{marchDays(1, 1)}
	p.Doctors[2].MaxShifts = new(2)
	p.Shifts[4].Pinned = []string{"a"}
	b.rostered(p)
	b.check(b.wish("d", store.Never, "", 1))
	for _, to := range []string{"b", "c", "d", ""} {
		_, err := b.OfferSwap(ctx, "w", dr("a"), Offer{Give: dayShift(1), To: to})
		b.equal(fmt.Sprint(err), "that swap would not keep the ward's rules; choose one from the list of swaps for this shift, or ask the rota office")
	}
	for says, o := range map[string]Offer{
		"none of your published shifts": {Give: dayShift(2), To: "c"},
		"is fixed for you":              {Give: dayShift(5), To: "b"},
		"is not one colleague":          {Give: dayShift(1), To: "a"},
		"an offer to all":               {Give: dayShift(1), Take: dayShift(3)},
		"would not keep":                {Give: dayShift(1), To: "c", Take: dayShift(2)},
	} {
		_, err := b.OfferSwap(ctx, "w", dr("a"), o)
		b.refused(err, says)
	}
	id := b.offer("a", 1, "c", 3)
	b.equal(b.offer("a", 1, "c", 3), id)
	b.check(b.wish("c", store.Never, "", 1))
	b.equal(fmt.Sprint(b.AcceptSwap(ctx, "w", dr("c"), id)), string(errUnlawful))

	b.absent("sick", "d", inMarch(4), inMarch(4))
	_, err := b.OfferSwap(ctx, "w", dr("b"), Offer{Give: dayShift(2)})
	b.equal(fmt.Sprint(err), string(errUnsound))
	b.at("2027-03-01T08:00:00Z")
	_, err = b.OfferSwap(ctx, "w", dr("a"), Offer{Give: dayShift(1)})
	b.refused(err, "has already started")
}

func TestOnlyItsDoctorsEndASwap(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	toB, toAll, agreed := b.offer("a", 1, "b", 0), b.offer("a", 5, "", 0), b.agreed("c", 3, "d", 4)
	for _, try := range []struct {
		doctor, id string
		end        store.AskState
	}{{"c", toB, store.AskDeclined}, {"b", toB, store.AskWithdrawn}, {"a", toB, store.AskDeclined}, {"b", toAll, store.AskDeclined},
		{"c", agreed, store.AskApproved}, {"a", "none", store.AskWithdrawn}} {
		b.refused(b.EndSwap(ctx, "w", dr(try.doctor), try.id, try.end), "not found")
	}
	b.refused(b.AcceptSwap(ctx, "w", dr("c"), toB), "not found")
	b.refused(b.AcceptSwap(ctx, "w", dr("a"), toAll), "not found")
	b.equal(b.swapStates(), "open open agreed [2]")
	for doctor, want := range map[string]int{"a": 2, "b": 0, "c": 1, "d": 1} {
		if own := storetest.Must(b.SwapsOf(ctx, b.state(), dr(doctor))); len(own) != want {
			t.Errorf("%s has %+v", doctor, own)
		}
	}

	for range 2 {
		b.check(b.EndSwap(ctx, "w", dr("b"), toB, store.AskDeclined))
		b.check(b.EndSwap(ctx, "w", dr("c"), agreed, store.AskWithdrawn))
	}
	b.refused(b.AcceptSwap(ctx, "w", dr("b"), toB), "declined")
	b.refused(b.ApproveSwap(ctx, "w", agreed, Decision{}), "withdrawn")
	b.refused(b.ApproveSwap(ctx, "w", toAll, Decision{}), "No colleague has accepted")
	b.equal(b.swapStates(), "declined open withdrawn []")
}

func TestAnOfferLapsesWithItsRosterAndAnAgreedSwapWithItsShifts(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	open := b.offer("a", 1, "", 0)
	b.agreed("b", 2, "c", 0)
	moved := b.agreed("c", 3, "d", 0)
	retimed := b.agreed("d", 4, "a", 0)
	b.rostered(inTurn(32, 35))
	b.equal(b.swapStates(), "open agreed agreed agreed [2 3 4]")
	b.byHand(3, "c", "a")
	b.equal(b.swapStates(), "lapsed agreed lapsed agreed []")
	b.refused(b.AcceptSwap(ctx, "w", dr("b"), open), "lapsed")
	b.refused(b.ApproveSwap(ctx, "w", moved, Decision{}), "lapsed")

	p := inTurn(1, 8)
	p.Shifts[3].End = inMarch(4).At(20 * time.Hour)
	b.rostered(p)
	b.equal(b.turns()[:4], "abad")
	b.equal(b.swapStates(), "lapsed agreed lapsed lapsed []")
	b.refused(b.ApproveSwap(ctx, "w", retimed, Decision{}), "lapsed")
}

func TestNoRevisionWaitsForASwapThatHasLapsed(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	begun := b.agreed("a", 1, "b", 0)
	b.agreed("c", 7, "d", 0)
	b.at("2027-03-01T08:00:01Z")
	b.refused(b.ApproveSwap(ctx, "w", begun, Decision{}), "lapsed")
	b.refused(b.Publish(ctx, Ref{"w", march, 2}, Decision{}), "no longer keeps the rules")
	b.refused(b.EndSwap(ctx, "w", dr("a"), begun, store.AskWithdrawn), "lapsed")
	b.check(b.Withdraw(ctx, Ref{"w", march, 1}, "ann"))
	b.equal(b.swapStates(), "lapsed lapsed []")
}

func TestADoctorCannotOfferWithoutEnd(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	var ids []string
	for k := range mostPending {
		taken := []int{2, 3, 4, 6, 7}[k/2]
		ids = append(ids, b.offer("a", 1+k%2*4, b.turns()[taken-1:taken], taken))
	}
	again := Offer{Give: dayShift(1)}
	_, err := b.OfferSwap(ctx, "w", dr("a"), again)
	b.refused(err, "10 offers open")
	for _, id := range ids {
		b.check(b.EndSwap(ctx, "w", dr("a"), id, store.AskWithdrawn))
		b.check(b.EndSwap(ctx, "w", dr("a"), b.offer("a", 1, "", 0), store.AskWithdrawn))
	}
	_, err = b.OfferSwap(ctx, "w", dr("a"), again)
	b.refused(err, "Try again tomorrow")
	b.now = b.now.Add(25 * time.Hour)
	b.check(b.EndSwap(ctx, "w", dr("a"), b.offer("a", 1, "", 0), store.AskWithdrawn))
	b.offer("a", 1, "", 0)
	if kept := len(b.state().Swaps); kept != mostEnded+1 {
		t.Errorf("%d swaps are kept", kept)
	}
}
