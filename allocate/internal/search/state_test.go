package search

import (
	"slices"
	"testing"

	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// recompute compares everything that a worker keeps incrementally with a state
// built from nothing, and with the independent check.
func recompute(t *testing.T, w *worker, envy bool) {
	t.Helper()
	r, fresh := w.roster(), newState(w.model)
	fresh.load(r)
	if w.energy != fresh.energy || w.score() != fresh.score() || !slices.Equal(w.left, fresh.left) || !slices.Equal(w.counts, fresh.counts) ||
		!slices.Equal(w.holds, fresh.holds) || !slices.EqualFunc(w.spanned, fresh.spanned, slices.Equal) ||
		!slices.Equal(slices.Sorted(slices.Values(w.gaps)), slices.Sorted(slices.Values(fresh.gaps))) {
		t.Fatalf("the kept scores have drifted: energy %d against %d", w.energy, fresh.energy)
	}
	res, _ := w.in.Judge(r)
	if len(res.Breaches) > 0 || res.EmptySeats() != w.empty || envy && res.Fairness.UnfairPairs != len(w.envy.unfair) {
		t.Fatalf("the check finds %v, %d empty and %d unfair pairs", res.Breaches, res.EmptySeats(), res.Fairness.UnfairPairs)
	}
	if envy {
		kept := w.envy.pressure
		if w.watchEnvy(); kept != w.envy.pressure {
			t.Fatalf("the kept pressure is %d, and recomputed %d", kept, w.envy.pressure)
		}
	}
}

func TestIncrementalScoresEqualRecomputation(t *testing.T) {
	problems := []*roster.Problem{wardtest.Ward(12, wardtest.March, 1), wardtest.Setting{Doctors: 6, Shifts: 30, Categories: 3, Top: 50}.Problem(1)}
	for seed := range 120 {
		problems = append(problems, wardtest.Tiny(seed))
	}
	kept := 0
	for k, p := range problems {
		in, err := roster.Compile(p)
		if err != nil {
			continue
		}
		s := &search{model: newModel(in), ctx: t.Context()}
		w := &worker{state: newState(s.model), search: s, rng: rng(k)}
		w.fillGreedily()
		w.watchEnvy()
		for round := range 4 + 3*len(p.Shifts) {
			mark := len(w.journal)
			for range 40 {
				if w.try(16, w.rng.slack(w.offWeight)) {
					kept++
				}
			}
			recompute(t, w, true)
			if round%4 == 0 {
				w.undo(mark)
				recompute(t, w, false)
				w.journal = w.journal[:0]
				w.trade(make([]int64, w.shifts), w.offWeight, w.typical, 500, func() bool { return false })
				recompute(t, w, false)
				w.fillGreedily()
				w.watchEnvy()
			}
		}
	}
	if kept < 2000 {
		t.Errorf("only %d moves were kept", kept)
	}
}

func TestBoundsNeverExceedWhatBruteForceReaches(t *testing.T) {
	tight := 0
	for seed := range 2500 {
		p := wardtest.Tiny(seed)
		in, err := roster.Compile(p)
		if err != nil {
			continue
		}
		status, empty := wardtest.NewOracle(p).Best()
		m := newModel(in)
		b := findBottleneck(t.Context(), m, nil)
		if b.empty > empty || len(b.reasons) > 0 && status != roster.Incomplete || relax(t.Context(), m).score.empty > empty ||
			status == roster.Fair && len(forcedEnvy(in, in.Fixed())) > 0 {
			t.Fatalf("seed %d: claims %d empty, %q; brute force has %s with %d", seed, b.empty, b.reasons, status, empty)
		}
		if empty > 0 && b.empty == empty {
			tight++
		}
	}
	if tight < 300 {
		t.Errorf("the bound was exact only %d times", tight)
	}
}
