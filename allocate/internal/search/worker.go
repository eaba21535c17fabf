package search

import (
	"cmp"
	"slices"
)

// A worker is one of the search's two lines of attack.
type worker struct {
	*state
	search *search
	rng    rng
	envy   *envyTable
	best   candidate
	pace
}

// watchEnvy brings the envy table up to date with the state.
func (w *worker) watchEnvy() {
	if w.envy == nil {
		w.envy = newEnvyTable(w.state)
	}
	w.envy.reset()
}

func (w *worker) candidate() candidate {
	w.watchEnvy()
	c := candidate{w.roster(), w.score(), w.energy}
	c.score.unfair = len(w.envy.unfair)
	return c
}

// offer keeps the state if it is the worker's best so far.
func (w *worker) offer() {
	if w.score().compare(w.best.score) >= 0 {
		return // Not even without envy.
	}
	if c := w.candidate(); c.score.compare(w.best.score) < 0 {
		w.best = c
	}
}

// fillGreedily gives each empty seat to the doctor whom it suits best.
func (w *worker) fillGreedily() {
	for _, s := range slices.Sorted(slices.Values(w.gaps)) {
		type bid struct {
			doctor int32
			change int64
		}
		var bids []bid
		first := w.rng.below(w.doctors)
		for k := range int32(w.doctors) {
			if d := (first + k) % int32(w.doctors); w.free(d, s) && w.fits(d, s) {
				bids = append(bids, bid{d, w.goalChange(d, s, nil) - w.gain(d, s)})
			}
		}
		slices.SortStableFunc(bids, func(a, b bid) int { return cmp.Compare(a.change, b.change) })
		for _, b := range bids[:min(len(bids), int(w.lack[s]))] {
			w.give(b.doctor, s)
		}
	}
	w.journal = w.journal[:0]
}

// heat returns the temperatures between which an aim of some weight freezes.
func heat(weight int64) (hot, cold int64) { return weight * 3 / 10, weight / 10 }

// valueHeat is heat for welfare, whose steps may be of many sizes.
func (w *worker) valueHeat() (hot, cold int64) {
	return w.typical * 22 / 100, max(w.step, w.typical/20) * 6 / 100
}

// scales lists the weights of the aims below cover, lowest first.
func (w *worker) scales() []int64 {
	scales := []int64{w.typical, w.offWeight, w.offWeight * 4}
	if w.baseline != nil {
		scales = append(scales, w.changeWeight)
	}
	return append(scales, w.coverWeight/2)
}

// mend moves gaps around until they can be filled. It starts cold, to disturb
// the roster as little as it must.
func (w *worker) mend(effort int) {
	w.mendUntil(effort, func() bool { return w.search.covered(w.empty, w.short) })
}

func (w *worker) mendUntil(effort int, done func() bool) {
	w.fillGreedily()
	scales := w.scales()
	for _, weight := range scales {
		if done() {
			return
		}
		hot, cold := heat(weight)
		w.anneal(stage{hot: hot, cold: cold, effort: effort / len(scales), done: done})
	}
}

// recruit seeks cover by trading at the scale of seats, in several tries.
func (w *worker) recruit(effort int) {
	const tries = 3
	hot, cold := heat(w.coverWeight)
	covered := func() bool { return w.search.covered(w.empty, w.short) }
	prices := slices.Repeat([]int64{w.coverWeight / 2}, w.shifts)
	for range tries {
		w.trade(prices, hot, cold, effort/tries*3/4, covered)
		w.mend(effort / tries / 4)
		if w.offer(); covered() {
			return
		}
	}
}

// optimise seeks the best roster for the aims below envy, and then removes
// the envy that this brings in.
func (w *worker) optimise(effort int) {
	relaxed := w.search.relaxed
	if relaxed == nil {
		w.polish(effort / 4)
		return
	}
	if w.load(relaxed.roster); w.energy > relaxed.energy && w.baseline != nil {
		// A re-plan is nearly right already, and prices would only shake it.
		w.load(w.best.roster)
		hot, cold := heat(w.changeWeight)
		w.anneal(stage{hot: hot / 2, cold: cold / 2, effort: effort / 3})
	} else if w.energy > relaxed.energy {
		w.tradeForWelfare(slices.Clone(relaxed.prices), effort)
	}
	w.settle(effort)
}

func (w *worker) tradeForWelfare(prices []int64, effort int) {
	hot, cold := w.valueHeat()
	w.trade(prices, hot, cold, effort, w.atBound)
	w.mendUntil(effort/2, w.coverRegained)
	w.anneal(stage{hot: cold * 2, cold: cold, effort: effort / 20, done: w.atBound})
}

func (w *worker) coverRegained() bool {
	return score{empty: w.empty, short: w.short}.compareCover(w.best.score) <= 0
}

func (w *worker) atBound() bool {
	return w.search.relaxed != nil && w.energy <= w.search.relaxed.energy
}

// settle removes envy from a roster that was optimised without regard to it.
// If that fails, it improves the best roster so far instead.
func (w *worker) settle(effort int) {
	if w.coverRegained() {
		if w.watchEnvy(); len(w.envy.unfair) == 0 {
			return
		}
		w.sootheWatched(effort)
	}
	if !w.coverRegained() || len(w.envy.unfair) > w.best.score.unfair {
		w.load(w.best.roster)
	}
	w.polish(min(effort/2, 50_000_000))
}

// rebalance starts again from the scale of changes or of balance, which the
// cold of welfare is too low to sort out on a tight ward.
func (w *worker) rebalance(effort int) {
	relaxed := w.search.relaxed
	if relaxed == nil {
		return
	}
	if w.baseline != nil {
		hot, cold := heat(w.changeWeight)
		w.trade(slices.Clone(relaxed.prices), hot/2, cold/2, effort/6, w.atBound)
		w.mendUntil(effort/12, w.coverRegained)
		w.settle(effort / 6)
		w.offer()
		w.load(w.best.roster)
		w.polish(effort / 12)
		return
	}
	if w == w.search.workers[0] {
		w.descend(slices.Clone(relaxed.prices), effort)
		return
	}
	balanced := func() bool { return w.coverRegained() && w.score().off <= relaxed.score.off }
	hot, cold := heat(w.offWeight)
	w.trade(slices.Clone(relaxed.prices), hot/2, cold/4, effort/2, balanced)
	w.mendUntil(effort/8, w.coverRegained)
	balancedStart := candidate{roster: w.roster(), energy: w.energy}
	if w.tradeForWelfare(slices.Clone(relaxed.prices), effort/2); w.energy > balancedStart.energy {
		w.load(balancedStart.roster)
		w.polish(effort / 4)
	}
	w.settle(effort / 4)
}

// descend cools through every scale in turn, so that prices learn of shortages
// which the flow does not see, and are then refined down to the size of a wish.
func (w *worker) descend(prices []int64, effort int) {
	top, _ := heat(w.offWeight)
	if !w.best.score.complete() {
		_, top = heat(w.coverWeight)
	}
	bottom, _ := w.valueHeat()
	var steps []int64
	for temperature := top; temperature > bottom; temperature /= 3 {
		steps = append(steps, temperature)
	}
	for _, temperature := range steps {
		w.trade(prices, temperature, temperature/3, effort*2/3/len(steps), w.atBound)
	}
	w.tradeForWelfare(prices, effort/3)
	w.settle(effort / 4)
}

// polish improves a roster by moves that add no envy.
func (w *worker) polish(effort int) {
	w.watchEnvy()
	if w.score().off > 0 && (w.search.relaxed == nil || w.score().off > w.search.relaxed.score.off) {
		hot, cold := heat(w.spreadWeight)
		w.anneal(stage{hot: hot, cold: cold, effort: effort / 2, envyWeight: noEnvy, done: w.atBound})
	}
	hot, cold := w.valueHeat()
	w.anneal(stage{hot: (hot + cold) / 2, cold: cold, effort: effort, envyWeight: noEnvy, done: w.atBound})
}

// soothe removes envy. Its weight starts low and doubles, so that the repairs
// which cost the other aims least are found first.
func (w *worker) soothe(effort int) {
	w.watchEnvy()
	w.sootheWatched(effort)
}

// sootheWatched is soothe for an envy table that is already up to date.
func (w *worker) sootheWatched(effort int) {
	calm := func() bool { return len(w.envy.unfair) == 0 }
	top := 4 * w.offWeight
	if w.baseline != nil {
		top = 4 * w.changeWeight
	}
	var weights []int64
	for weight := int64(8); weight*w.typical/16 < 2*top; weight *= 2 {
		weights = append(weights, weight)
	}
	last := weights[len(weights)-1]
	weights = append(weights, slices.Repeat([]int64{last}, len(weights))...)
	_, cold := w.valueHeat()
	for k, weight := range weights {
		if calm() || w.stopped() {
			return
		}
		hot := max(cold, w.typical/16*weight/40)
		if weight == last {
			w.envy.resent()
			hot *= int64(1 + k%4)
		}
		w.anneal(stage{hot: hot, cold: max(cold, hot/4), effort: effort / len(weights), envyWeight: weight, done: calm})
		if len(w.envy.unfair) <= w.best.score.unfair {
			w.offer()
		}
	}
}
