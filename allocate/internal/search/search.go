// Package search turns a draft into the best roster that it can find under all
// of a ward's rules, and proves, where it can, that none has a better status.
//
// Effort is counted in work, and the two workers meet only between phases, so
// the outcome does not depend on the machine unless a deadline cuts it short.
package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/rosterd/rosterd/roster"
)

// Options steer one search.
type Options struct {
	// Improve goes on from the first fair roster to balance and welfare.
	Improve bool
	// Progress, if set, is told the phase and the part of it that is done.
	Progress func(phase string, done float64)
}

// An Outcome is a roster that breaks no rule.
type Outcome struct {
	Roster roster.Roster
	// Proof says why the roster cannot be complete, or fair if it is
	// complete. It is empty unless that was shown.
	Proof []string
	// Stopped is true if the context or its deadline cut the search short.
	Stopped bool
}

// A search holds what the workers share between phases.
type search struct {
	*model
	ctx     context.Context
	options Options
	workers [2]*worker
	best    candidate
	floor   bottleneck  // What counting shows about cover.
	relaxed *relaxation // Nil if there is none.
}

// Run mends and improves a draft, of which it keeps what breaks no rule.
func Run(ctx context.Context, in *roster.Instance, draft roster.Roster, options Options) Outcome {
	s := &search{model: newModel(in), ctx: ctx, options: options}
	for k := range s.workers {
		s.workers[k] = &worker{state: newState(s.model), search: s, rng: rng(uint64(in.Seed())*2 + uint64(k)*0x9e3779b97f4a7c15)}
	}
	s.start(draft)
	if !s.best.score.complete() {
		s.cover()
	}
	if s.best.score.unfair > 0 {
		s.phase("removing envy", s.effort(20), (*worker).soothe)
	}
	if options.Improve || !s.best.score.fair() {
		s.improve()
	}
	if s.best.score.unfair > 0 {
		s.insist()
	}
	proof := s.prove()
	return Outcome{Roster: s.best.roster, Proof: proof, Stopped: slices.ContainsFunc(s.workers[:], func(w *worker) bool { return w.halted || w.hurried })}
}

// effort returns the work for a phase that looks at every plausible exchange
// of one shift for another so many times. Large problems get fewer looks: they
// have more freedom, and need fewer.
func (s *search) effort(looks int) int {
	exchanges := 2*s.pairs + s.seats*s.shifts/len(s.byCategory)
	const usual = 16_000 // Small wards are the tightest, and get more.
	if exchanges < usual {
		exchanges = min(4*exchanges, int(math.Sqrt(float64(exchanges*usual))))
	}
	for _, knee := range []int{100_000, 400_000, 1_000_000} {
		if exchanges > knee {
			exchanges = knee + (exchanges-knee)/3
		}
	}
	return looks * min(exchanges, 1_500_000)
}

// start makes the first candidate. It runs to its end whatever the context
// says, so that even a cancelled search has a roster worth returning.
func (s *search) start(draft roster.Roster) {
	w := s.workers[0]
	w.load(draft)
	w.fillGreedily()
	s.best = w.candidate()
}

// phase has each worker go on from the best candidate in its own way, and
// keeps the best outcome. Ties go to the older candidate, then the first worker.
func (s *search) phase(name string, effort int, run func(w *worker, effort int)) {
	var found [len(s.workers)]candidate
	var wg sync.WaitGroup
	for k, w := range s.workers {
		wg.Go(func() {
			if w.best = s.best; !w.stopped() {
				w.begin(name, effort)
				w.load(s.best.roster)
				run(w, effort)
				w.offer()
				w.end()
			}
			found[k] = w.best
		})
	}
	wg.Wait()
	s.best = slices.MinFunc(found[:], func(a, b candidate) int { return a.score.compare(b.score) })
}

// covered reports whether a score has all the cover that may be possible.
func (s *search) covered(empty, short int) bool {
	return empty <= s.floor.empty && short <= s.floor.short
}

// cover fills seats and meets minimums, with more effort each time it fails.
func (s *search) cover() {
	const name = "filling seats"
	s.phase(name, s.effort(5), (*worker).mend)
	if s.best.score.complete() {
		return
	}
	s.floor = findBottleneck(s.ctx, s.model, s.best.roster)
	for _, looks := range []int{30, 1000} {
		if s.covered(s.best.score.empty, s.best.score.short) {
			return
		}
		s.phase(name, min(s.effort(looks), 100_000_000), (*worker).recruit)
	}
}

// optimal reports whether the flow bound shows that nothing beats the best.
func (s *search) optimal() bool {
	return s.relaxed != nil && s.best.score.unfair == 0 && s.best.energy <= s.relaxed.energy
}

// improve seeks fewer changes, better balance and more welfare.
func (s *search) improve() {
	if s.workers[0].stopped() {
		return
	}
	s.report("bounding", 0)
	if s.relaxed = relax(s.ctx, s.model); s.optimal() {
		return
	}
	s.phase("improving", s.effort(150), (*worker).optimise)
	if !s.optimal() && s.behindOnBalance() {
		s.phase("balancing", max(s.effort(100), min(s.effort(700), 12_000_000)), (*worker).rebalance)
	}
	if effort := s.effort(500); s.tight() && effort <= 12_000_000 {
		s.phase("improving", effort, (*worker).optimise)
	}
}

// tight reports whether the rules on time cost so much welfare that good
// rosters are few, and a slower search finds better ones.
func (s *search) tight() bool {
	return s.relaxed != nil && s.baseline == nil && s.best.score.fair() && s.best.score.welfare < s.relaxed.score.welfare/100*91
}

// behindOnBalance reports whether changes or balance may still be bettered.
func (s *search) behindOnBalance() bool {
	var bound score
	if s.relaxed != nil {
		bound = s.relaxed.score
	}
	got := s.best.score
	return got.empty > bound.empty || got.changes > bound.changes || got.off > bound.off || got.uneven > bound.uneven
}

// insist gives envy that has survived so far much more effort.
func (s *search) insist() {
	looks := 300
	if len(forcedEnvy(s.in, s.best.roster)) > 0 {
		looks = 30
	}
	before := s.best.score
	s.phase("removing envy", s.effort(looks), (*worker).soothe)
	if s.options.Improve && s.best.score.compare(before) < 0 {
		s.phase("improving", s.effort(60), (*worker).polish)
	}
}

// prove settles a small problem by exhaustive search, and returns the reasons
// why no roster has a better status than the best, if it finds any.
func (s *search) prove() (proof []string) {
	proof = s.floor.reasons
	if s.best.score.complete() && s.best.score.unfair > 0 {
		proof = forcedEnvy(s.in, s.best.roster)
	}
	if !(s.optimal() && s.best.score.fair()) && s.pairs <= maxExhaustivePairs {
		if settled := s.exhaust(len(proof) > 0); settled && len(proof) == 0 && !s.best.score.fair() {
			proof = []string{"Every possible roster was tried, and none that keeps the rules is complete."}
			if s.best.score.complete() {
				proof = []string{"Every possible roster was tried, and none that is complete and keeps the rules is fair."}
			}
		}
	}
	if history := pastGaps(s.in); len(history) > 0 {
		return append(history, s.floor.reasons...)
	}
	return proof
}

func (s *search) report(phase string, done float64) {
	if s.options.Progress != nil {
		s.options.Progress(phase, min(1, done))
	}
}
