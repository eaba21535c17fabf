package wards

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/publish"
)

// kindsSince returns the last tokens of the subjects of the events after the first few.
func (b *bench) kindsSince(skip int) string {
	var kinds []string
	for _, e := range storetest.Must(storetest.Events(b.t, b.conn, skip)) {
		kinds = append(kinds, strings.TrimPrefix(e.NATSSubject, "roster.event.w."))
	}
	return strings.Join(kinds, " ")
}

// EventsOfEveryAction does all that has a notice, checks which events each step
// gives, and returns them. It is exported for the test of the schema.
func EventsOfEveryAction(t *testing.T) []storetest.Event {
	b, ctx := swapping(t, store.Policy{}), t.Context()
	seen := 1
	gave := func(want string) {
		t.Helper()
		b.equal(b.kindsSince(seen), want)
		seen = len(b.events())
	}
	b.check(b.wish("a", store.Never, "", 20, 21))
	b.refused(b.wish("a", store.Never, "", 22, 23, 24, 25), "allows 5")
	b.check(b.Answer(ctx, b.state(), dr("b"), inMarch(1)))
	storetest.Must(b.Look(ctx, "w", dr("a"), b.rosters()))
	gave("wishes-changed wishes-changed")

	first, second, third := b.askLeave("a", 20, 20), b.askLeave("a", 21, 21), b.askLeave("a", 22, 22)
	gave("leave-asked leave-asked leave-asked")
	for range 2 {
		storetest.Must(b.ApproveLeave(ctx, "w", first.ID, Decision{}))
		b.check(b.DeclineLeave(ctx, "w", second.ID, Decision{}))
		b.check(b.WithdrawLeave(ctx, "w", dr("a"), third.ID))
	}
	gave("leave-approved leave-declined leave-withdrawn")

	b.check(b.EndSwap(ctx, "w", dr("a"), b.offer("a", 1, "b", 0), store.AskWithdrawn))
	b.check(b.EndSwap(ctx, "w", dr("b"), b.offer("a", 1, "b", 0), store.AskDeclined))
	gave("swap-offered swap-withdrawn swap-offered swap-declined")
	b.agreed("a", 1, "b", 0)
	b.check(b.Discard(ctx, Ref{"w", march, 2}))
	gave("swap-offered review swap-agreed swap-declined")
	b.offer("c", 3, "", 0)
	b.check(b.ApproveSwap(ctx, "w", b.agreed("a", 1, "b", 0), Decision{}))
	gave("swap-offered swap-offered review swap-agreed published swap-approved")
	b.check(b.SetPolicy(ctx, "w", store.Policy{AutoSwaps: true}, "ann"))
	b.agreed("c", 3, "d", 0)
	gave("swap-offered published swap-approved")
	return b.events()
}

func TestAnInterruptedSwapIsAnnouncedOnceAndIsNoDamage(t *testing.T) {
	t.Parallel()
	for _, step := range []string{"objects", "commit", "records", "event", "finished"} {
		t.Run(step, func(t *testing.T) {
			t.Parallel()
			b, ctx := swapping(t, store.Policy{AutoSwaps: true}), t.Context()
			killed := errors.New("killed")
			interrupted := func(act func() error) {
				b.interrupt = func(now string) error { return map[string]error{step: killed}[now] }
				if err := act(); !errors.Is(err, killed) {
					t.Fatalf("the step was not reached: %v", err)
				}
				b.interrupt = nil
				b.checkSound()
				if found := storetest.Must(b.Store.CatchUp(ctx, false)); len(found) > 0 {
					t.Errorf("catching up found %v", found)
				}
				b.check(act())
			}
			interrupted(func() error {
				_, err := b.OfferSwap(ctx, "w", dr("a"), Offer{Give: dayShift(1)})
				return err
			})
			interrupted(func() error { return b.AcceptSwap(ctx, "w", dr("b"), b.state().Swaps[0].ID) })
			b.equal(b.kindsSince(1)+" "+b.turns(), "swap-offered published swap-approved bbcdabcd")
		})
	}
}

func TestANoticeIsNotRepeatedWhenTheRecordGoesBackInTime(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	var old store.Ward
	b.interrupt = func(step string) error {
		if step == "event" {
			old = storetest.Must(store.WardKey("w").Get(ctx, b.Store)).Value
		}
		return nil
	}
	b.askLeave("a", 1, 1)
	b.interrupt = nil
	b.askLeave("b", 1, 1)
	storetest.Must(b.Store.PutWard(ctx, "w", old, storetest.Must(store.WardKey("w").Get(ctx, b.Store))))
	repair := storetest.Must(b.Store.Repair(ctx, store.Remedies{}))
	if len(repair.Mended) != 1 || !strings.Contains(repair.Mended[0].Text, "went back in time") || storetest.Must(b.Glance(ctx, "w")).Pending != nil {
		t.Errorf("got %+v", repair)
	}
}

func TestDoctorsWhoActAtOnceLoseNothing(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	var taps sync.WaitGroup
	for day := range 12 {
		taps.Go(func() {
			_, err := b.AskForLeave(t.Context(), "w", dr(fmt.Sprint(day)), marchDays(1, 1), "")
			if err := errors.Join(err, b.wish("a", store.Want, "", day)); err != nil {
				t.Error(err)
			}
		})
	}
	taps.Wait()
	if wishes, asks := strings.Count(b.wishesOf(dr("a")), "want"), len(b.state().Leave); wishes != 12 || asks != 12 || len(b.events()) != 24 {
		t.Errorf("%d wishes and %d requests gave %s", wishes, asks, b.kindsSince(0))
	}
}

func TestDoctorsActionsDoNotRestartASolve(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	solves := 0
	request := &store.Request{ID: "slow", Ward: "w", Body: wardtest.JSON(inTurn(1, 8))}
	b.check(b.attempt(ctx, request, func(task *task) error {
		solves++
		if solves == 1 {
			b.askLeave("a", 20, 20)
			b.check(b.wish("d", store.Want, "", 4))
			b.check(b.EndSwap(ctx, "w", dr("a"), b.agreed("a", 1, "b", 0), store.AskWithdrawn))
			b.agreed("c", 3, "d", 0)
		}
		return task.solve(ctx, nil)
	}))
	last := b.events()[len(b.events())-1]
	if solves != 1 || last.Data.Revision != 4 || last.Type != "rosterd.roster."+string(publish.Published) || len(b.state().Leave) != 1 {
		t.Errorf("%d solves gave %s", solves, last.Raw)
	}
	b.equal(b.swapStates(), "withdrawn agreed []")
	b.checkSound()
}
