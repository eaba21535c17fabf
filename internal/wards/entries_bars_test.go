package wards

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

func TestAPinBeatsARuleOutOnlyWhereItMust(t *testing.T) {
	t.Parallel()
	for name, tt := range map[string]struct {
		change    func(p *roster.Problem)
		never     []int
		works     []int
		overruled bool
	}{
		"itself":                 {func(*roster.Problem) {}, []int{3, 5}, []int{3}, true},
		"its block":              {func(p *roster.Problem) { p.Shifts[2].Block, p.Shifts[3].Block = "b", "b" }, []int{4, 5}, []int{4}, true},
		"a run that ends there":  {inPairs, []int{4}, nil, false},
		"a run that begins":      {inPairs, []int{2}, nil, false},
		"a run with one way out": {func(p *roster.Problem) { inPairs(p); p.Shifts[1].Pinned = []string{"b"} }, []int{4}, []int{4}, true},
		"a run hemmed in":        {func(p *roster.Problem) { inPairs(p); p.Doctors[0].Leave = []roster.Period{marchDays(2, 2)} }, []int{4}, []int{4}, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := newBench(t)
			p := inTurn(1, 8)
			p.Shifts[2].Pinned = []string{"a"}
			tt.change(p)
			b.check(b.wish("a", store.Never, "", tt.never...))
			res := b.rostered(p)
			works := slices.DeleteFunc(tt.never, func(day int) bool { return holder(res, dayShift(day)) != "a" })
			if !slices.Equal(works, tt.works) || warns(res, "The fixed shift holds") != tt.overruled {
				t.Errorf("works on %v, with %q", works, res.Warnings)
			}
			for _, e := range b.events() {
				if bytes.Contains(e.Raw, []byte("ruled out")) {
					t.Errorf("an event tells: %s", e.Raw)
				}
			}
		})
	}
}

func inPairs(p *roster.Problem) { p.Rules.Run = []roster.Run{{Min: new(2)}} }

func TestARuleOutBindsChangesAndTakesNoShiftUntilAReplan(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	b.rostered(inTurn(1, 8))
	b.check(b.wish("a", store.Never, "", 1, 2))
	_, err := b.Accept(ctx, Ref{"w", march, 1}, []roster.Change{{Shift: dayShift(2), From: "b", To: "a"}}, Decision{})
	b.refused(err, "breaks a rule")
	storetest.Must(b.Accept(ctx, Ref{"w", march, 1}, []roster.Change{{Shift: dayShift(3), From: "c", To: "d"}}, Decision{}))
	b.absent("sick", "b", inMarch(2), inMarch(2))
	if res := b.report(march, 3).Result; holder(res, dayShift(1)) != "a" || holder(res, dayShift(2)) == "a" {
		t.Errorf("the cover is %v", res.Changes)
	}
	b.check(b.Publish(ctx, Ref{"w", march, 3}, Decision{}))

	b.check(b.wish("a", store.NoWish, "", 2))
	cover := holder(b.report(march, 3).Result, dayShift(2))
	storetest.Must(b.Accept(ctx, Ref{"w", march, 3}, []roster.Change{{Shift: dayShift(2), From: cover, To: "a"}}, Decision{}))
	if res := b.rostered(inTurn(1, 8)); holder(res, dayShift(1)) == "a" || len(res.Unfilled) > 0 {
		t.Errorf("the re-plan is %v", res.Assignments)
	}
}

func TestAPreviewThatBreaksALaterRuleOutIsNotPublished(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	b.run(store.Request{Source: store.FromUpload, Body: wardtest.JSON(inTurn(1, 8))})
	b.check(b.wish("a", store.Never, "", 1))
	b.refused(b.Publish(ctx, Ref{"w", march, 1}, Decision{}), "Make the roster again")
	storetest.Must(b.TryHarder(ctx, Ref{"w", march, 1}, 20*time.Millisecond, "ann"))
	b.work()
	storetest.Must(b.Again(ctx, Ref{"w", march, 1}, "ann"))
	b.work()
	for _, number := range []int{2, 3} {
		if res := b.report(march, number).Result; holder(res, dayShift(1)) == "a" {
			t.Errorf("revision %d is %v", number, res.Assignments)
		}
	}
	b.check(b.wish("b", store.Avoid, "", 2))
	b.check(b.Publish(ctx, Ref{"w", march, 3}, Decision{}))
}

func TestARuleOutDuringASolveIsWarnedOf(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	tapped := false
	b.Now = func() time.Time { // The clock is first read once the roster has been found.
		if !tapped {
			tapped = true
			b.check(b.wish("a", store.Never, "", 1, 2))
		}
		return b.now
	}
	b.check(b.Process(t.Context(), &store.Request{ID: "slow", Ward: "w", Body: wardtest.JSON(inTurn(1, 8))}, nil))
	if res := b.report(march, 1).Result; !warns(res, "a ruled out Mon 1 Mar, day while this roster was being made") || warns(res, "2 Mar") {
		t.Errorf("got %q", res.Warnings)
	}
}
