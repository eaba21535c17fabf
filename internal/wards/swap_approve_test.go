package wards

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

func TestASwapWaitsWithAnHonestVerdictAndIsThenPublished(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	first, second := b.agreed("a", 1, "b", 0), b.agreed("a", 5, "b", 0)
	r := storetest.Must(b.Revision(ctx, Ref{"w", march, 2}))
	if b.turns() != "abcdabcd" || len(r.Review) != 1 || r.Review[0].Kind != publish.ReviewSwap {
		t.Errorf("%s is published, and the swap waits for %+v", b.turns(), r.Review)
	}
	for _, id := range []string{first, second, first} {
		b.check(b.ApproveSwap(ctx, "w", id, Decision{By: "ann"}))
	}
	b.equal(b.turns()+" "+b.swapStates(), "bbcdbbcd approved approved []")

	r = storetest.Must(b.Revision(ctx, Ref{"w", march, 4}))
	seats := b.report(march, 4).Result.Assignments
	independent := storetest.Must(judged(inTurn(1, 8), seats))
	if r.Status != roster.Unfair || r.Verdict.Wishes.Fair || r.Verdict.Load.Fair || !reflect.DeepEqual(*r.Verdict, independent.Verdict()) {
		t.Errorf("the revision is %s with %+v, want %+v", r.Status, r.Verdict, independent.Verdict())
	}
	exported := storetest.Must(ingest.ReadPast(storetest.Must(os.ReadFile(filepath.Join(b.OutDir, "w", march+".xlsx")))))
	b.equal(holder(&roster.Result{Assignments: exported.Assignments}, dayShift(5)), "b")
	b.checkSound()
}

func TestPublishingOrDiscardingItsRevisionAnswersASwap(t *testing.T) {
	t.Parallel()
	b, ctx := swapping(t, store.Policy{}), t.Context()
	b.agreed("a", 1, "b", 2)
	b.agreed("c", 3, "d", 4)
	declined := b.agreed("a", 5, "d", 8)
	b.check(b.Discard(ctx, Ref{"w", march, 3}))
	b.check(b.DeclineSwap(ctx, "w", declined, "ann"))
	b.check(b.DeclineSwap(ctx, "w", declined, "ann"))
	b.equal(b.swapStates(), "agreed declined declined [2]")
	b.check(b.Publish(ctx, Ref{"w", march, 2}, Decision{By: "ann"}))
	b.equal(b.turns()+" "+b.swapStates(), "bacdabcd approved declined declined []")
}

func TestAnAgreedSwapIsCheckedAgainOnApproval(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	p := inTurn(1, 8)
	p.Doctors[1].MaxShifts = new(3)
	b.rostered(p)
	ruledOut, first, tooMany, late := b.agreed("d", 4, "c", 0), b.agreed("a", 1, "b", 0), b.agreed("c", 3, "b", 0), b.agreed("d", 8, "a", 0)
	b.check(b.wish("c", store.Never, "", 4))
	b.refused(b.ApproveSwap(ctx, "w", ruledOut, Decision{}), "It has lapsed")
	b.check(b.ApproveSwap(ctx, "w", first, Decision{}))
	b.refused(b.ApproveSwap(ctx, "w", tooMany, Decision{}), "It has lapsed")

	proposal := b.absent("sick", "c", inMarch(7), inMarch(7))
	b.refused(b.ApproveSwap(ctx, "w", late, Decision{}), "Publish the cover")
	b.check(b.Publish(ctx, Ref{"w", march, proposal.Revision}, Decision{}))
	b.check(b.ApproveSwap(ctx, "w", late, Decision{}))
	b.equal(b.swapStates(), "lapsed approved lapsed approved []")
}
