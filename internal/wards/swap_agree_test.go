package wards

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

func TestOfDoctorsWhoAcceptAtOnceOneGetsIt(t *testing.T) {
	t.Parallel()
	for _, auto := range []bool{false, true} {
		b, ctx := swapping(t, store.Policy{AutoSwaps: auto}), t.Context()
		id := b.offer("a", 1, "", 0)
		rivals := []string{"b", "c", "d"}
		answers := make([]error, len(rivals))
		var taps sync.WaitGroup
		for k, rival := range rivals {
			taps.Go(func() { answers[k] = b.AcceptSwap(ctx, "w", dr(rival), id) })
		}
		taps.Wait()
		winner := b.state().Swaps[0].To.Doctor
		for k, err := range answers {
			if rivals[k] == winner && err != nil || rivals[k] != winner && !errors.Is(err, errTaken) {
				t.Errorf("%s got it, and %s was told %v", winner, rivals[k], err)
			}
		}
		b.check(b.AcceptSwap(ctx, "w", dr(winner), id))
		want := map[bool]string{false: "abcdabcd agreed [2]", true: winner + "bcdabcd approved []"}
		b.equal(b.turns()+" "+b.swapStates(), want[auto])
	}
}

func TestAShiftIsInOneAgreedSwapAtATime(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	rival := b.offer("c", 3, "b", 2)
	b.agreed("a", 1, "b", 2)
	b.refused(b.AcceptSwap(ctx, "w", dr("b"), rival), "is taken")
	_, err := b.OfferSwap(ctx, "w", dr("b"), Offer{Give: dayShift(2)})
	b.refused(err, "waits for the rota office")
}

func TestASwapOutlastsReplansAndCanBeSwappedBack(t *testing.T) {
	t.Parallel()
	b := swapping(t, store.Policy{AutoSwaps: true})
	p := inTurn(1, 8)
	b.agreed("a", 1, "b", 2)
	b.agreed("a", 5, "b", 6)
	b.equal(b.fires(p), "idle: r3, waiting []")
	b.check(b.wish("a", store.Want, "", 1))
	b.equal(b.fires(p), "solved: r3, waiting []")
	p.Doctors[2].Name = "Dr Cork"
	b.rostered(p)
	b.equal(b.turns(), "bacdbacd")

	b.agreed("b", 1, "a", 2)
	b.rostered(p)
	b.equal(b.turns(), "abcdbacd")
	p.Doctors[1].Leave = []roster.Period{marchDays(5, 5)}
	if res := b.rostered(p); holder(res, dayShift(5)) == "b" || !warns(res, "An agreed change cannot stay") {
		t.Errorf("got %s with %q", b.turns(), res.Warnings)
	}
}

func TestSwapsDoNotDisplaceARosterThatWaits(t *testing.T) {
	t.Parallel()
	b := swapping(t, store.Policy{AutoSwaps: true})
	b.run(store.Request{Source: store.FromUpload, Body: wardtest.JSON(inTurn(1, 9))})
	b.agreed("a", 1, "b", 0)
	b.equal(b.swapStates(), "agreed [2 3]")

	w := b.state().Ward
	for number := 4; number < 40; number++ {
		enter(&w, &store.Revision{Period: marchDays(1, 8), Number: number})
		w.Swaps = append(w.Swaps, store.Swap{Proposal: store.Proposal{Period: march, Revision: number}})
	}
	if waiting := w.Periods[march].Waiting; len(waiting) != 20 || !slices.Contains(waiting, 2) {
		t.Errorf("after many swaps, %v wait", waiting)
	}
}

func TestAVacantShiftGoesToOneDoctorWhoMayWorkIt(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	p := inTurn(1, 8)
	p.Shifts[0].Max = new(2)
	p.Shifts[0].ExtraCost = 50 * roster.One
	b.rostered(p)
	b.byHand(1, "a", "")
	b.check(b.wish("d", store.Never, "", 1))
	take := func(doctor string, day int) (string, error) { return b.TakeVacant(ctx, "w", dr(doctor), dayShift(day)) }
	_, err := take("d", 1)
	b.refused(err, "cannot take it")
	_, err = take("d", 2)
	b.refused(err, "is not vacant")
	overtaken := storetest.Must(take("b", 1))
	again, err := take("b", 1)
	b.equal(fmt.Sprint(again, err), overtaken+"<nil>")
	_, err = take("c", 1)
	b.refused(err, "is not vacant")

	b.byHand(1, "", "c")
	b.equal(b.swapStates(), "lapsed []")
	b.refused(b.ApproveSwap(ctx, "w", overtaken, Decision{}), "lapsed")
	b.byHand(3, "c", "")
	b.check(b.ApproveSwap(ctx, "w", storetest.Must(take("a", 3)), Decision{}))
	if r := b.rosters()[0]; b.turns() != "cbadabcd" || r.Made.Status == roster.Incomplete {
		t.Errorf("%s is %s", b.turns(), r.Made.Status)
	}
}

func TestASwapInWhatIsLeftOfARosterLeavesTheRest(t *testing.T) {
	t.Parallel()
	b := swapping(t, store.Policy{AutoSwaps: true})
	b.rostered(inTurn(1, 4))
	b.agreed("a", 5, "d", 8)
	b.equal(b.turns(), "abcddbca")
}
