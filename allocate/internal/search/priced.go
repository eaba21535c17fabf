package search

import "slices"

// Annealing under prices. Cover is the only thing that ties doctors together,
// and moves that keep it are too rigid: most improvements are long chains
// through many doctors. So cover is relaxed. Each shift pays a price to whoever
// holds it, plus a small penalty for every seat over or under, and each doctor
// rearranges her own shifts. Prices rise on shifts that lack doctors and fall
// on those with too many. Now and then the penalty is raised, until stray
// surpluses and gaps meet and cancel, and the few that remain are mended.

// A market holds what filling or leaving a seat of each shift is worth now.
type market struct {
	prices  []int64
	streak  []int32 // Signed: for how many rounds the shift has been off in one direction.
	penalty int64
	// joining and leaving are the energy that a doctor's doing so adds.
	joining, leaving []int64
}

// These were tuned on month-long wards, and none is sensitive: halving or
// doubling one moves welfare by about 0.05%. The first three are multiples of
// the temperature.
const (
	restingPenalty  = 2
	clearingPenalty = 16
	priceStepInv    = 25
	// clearings is how often the market is cleared, in the last three fifths of a run.
	clearings = 8
)

func (w *worker) quote(mk *market, s int32) {
	under, over := min(mk.prices[s]+mk.penalty, w.coverWeight), mk.penalty-mk.prices[s]
	mk.joining[s], mk.leaving[s] = over, under
	if w.lack[s] > 0 {
		mk.joining[s] = -under
	} else if w.lack[s] < 0 {
		mk.leaving[s] = -over
	}
}

// trade anneals under prices, which it updates. It clears the market several
// times on the way, and ends on the best of those states, or as soon as done.
func (w *worker) trade(prices []int64, hot, cold int64, effort int, done func() bool) {
	mk := &market{prices: prices, streak: make([]int32, w.shifts), joining: make([]int64, w.shifts), leaving: make([]int64, w.shifts)}
	round, interval := max(50, min(2*w.seats, effort/400)), effort*3/5/clearings
	var best candidate
	for start, next := w.work, effort-clearings*interval; !w.stopped(); {
		spent := min(effort, w.work-start)
		temperature := between(hot, cold, spent, max(1, effort))
		mk.penalty = temperature * restingPenalty
		w.reprice(mk, temperature/priceStepInv+1)
		for range round {
			w.rearrange(mk, w.rng.below(w.doctors), -1, -1, w.rng.slack(temperature))
		}
		if w.work += round + w.shifts/4; spent < min(next, effort) {
			continue
		}
		next += interval
		w.clear(mk, temperature, interval*2/5)
		if w.trim(); best.roster == nil || w.energy <= best.energy {
			best = candidate{roster: w.roster(), energy: w.energy}
		}
		if spent == effort || done() {
			break
		}
	}
	if w.trim(); best.roster != nil && best.energy < w.energy {
		w.load(best.roster)
	}
}

// clear raises the penalty, and aims moves at the shifts that are over or
// under, until none is or the effort is spent.
func (w *worker) clear(mk *market, temperature int64, effort int) {
	var off []int32
	for start := w.work; w.work-start < effort && !w.stopped(); {
		mk.penalty = temperature*restingPenalty + int64(float64(temperature*clearingPenalty)*float64(w.work-start)/float64(effort))
		off = off[:0]
		for s, lack := range w.lack {
			if w.quote(mk, int32(s)); lack < 0 || lack > 0 && mk.prices[s]+mk.penalty < w.coverWeight {
				off = append(off, int32(s))
			}
		}
		if len(off) == 0 {
			return
		}
		round := 64 + w.shifts
		for range round {
			switch d, s, slack := w.rng.below(w.doctors), w.rng.pick(off), w.rng.slack(temperature); {
			case w.rng.below(4) == 0 || w.lack[s] == 0:
				w.rearrange(mk, d, -1, -1, slack)
			case w.lack[s] > 0:
				w.rearrange(mk, d, -1, s, slack)
			default:
				w.rearrange(mk, w.rng.pick(w.holders[s]), s, -1, slack)
			}
		}
		w.work += round + w.shifts/4
	}
}

// reprice moves each price against its shift's imbalance, and faster while
// that keeps its direction.
func (w *worker) reprice(mk *market, step int64) {
	for s, lack := range w.lack {
		sign := max(-1, min(1, lack))
		if sign*mk.streak[s] <= 0 {
			mk.streak[s] = 0
		}
		mk.streak[s] += sign
		haste := 1 + min(64, int64(sign*mk.streak[s])/16)
		// A larger shift responds more to its price, and needs a gentler touch.
		change := step * haste * int64(lack) * 8 / int64(7+w.need[s])
		mk.prices[s] = max(-w.coverWeight, min(w.coverWeight, mk.prices[s]+max(-step*haste*4, min(step*haste*4, change))))
		w.quote(mk, int32(s))
	}
}

// rearrange tries one change to a doctor's shifts, in which she gives up old
// and takes s. Either may be -1, to be chosen at random.
func (w *worker) rearrange(mk *market, d, old, s int32, slack int64) {
	kind := w.rng.below(32)
	if held := w.held[d]; old < 0 && len(held) > 0 && kind < 30 {
		if old = w.rng.pick(held); s >= 0 && kind >= 3 {
			old = w.heldLike(d, s)
		}
	}
	var drops dropList
	var change int64
	if old >= 0 {
		drops, change = dropping(old), w.gain(d, old)+mk.leaving[old]
	}
	switch {
	case s >= 0:
	case old >= 0 && kind == 0:
		if change+w.goalChange(d, -1, drops.all()) <= slack {
			w.apply(edit{d, old, -1})
			w.quote(mk, old)
		}
		return
	case old < 0 || kind < 4:
		s = w.rng.below(w.shifts)
	default:
		s = w.rng.pick(w.byCategory[w.category[old]])
	}
	change += mk.joining[s] - w.gain(d, s)
	if old >= 0 && w.category[s] == w.category[old] && change > slack || !w.free(d, s) {
		return
	}
	chosen := drops.n
	if w.work++; !w.makeRoom(d, s, &drops, chosen+3, &w.rng) {
		return
	}
	for _, t := range drops.all()[chosen:] {
		change += w.gain(d, t) + mk.leaving[t]
	}
	if change+w.goalChange(d, s, drops.all()) <= slack {
		w.exchange(d, s, drops.all())
	} else if drops.n > chosen {
		w.replaceEvicted(mk, d, s, &drops, chosen, slack-change)
	}
	for _, e := range w.journal {
		w.quote(mk, e.shift)
	}
	w.journal = w.journal[:0]
}

// replaceEvicted tries a change that pushes other shifts out, together with the
// best replacement for each of those in its own category.
func (w *worker) replaceEvicted(mk *market, d, s int32, drops *dropList, chosen int, slack int64) {
	paid := slices.IndexFunc(drops.all(), func(t int32) bool { return w.category[t] == w.category[s] })
	if paid < 0 {
		paid, slack = chosen-1, slack-w.goalChange(d, s, drops.shifts[:chosen])
		if slack < -w.spreadWeight {
			return
		}
	}
	adds := dropping(s)
	for k, old := range drops.all() {
		if k == paid {
			continue
		}
		// Later replacements are taken to be no better than what they replace.
		bar := slack
		for i, later := range drops.all()[k+1:] {
			if k+1+i != paid {
				bar += w.gain(d, later) + mk.leaving[later]
			}
		}
		best, others := int32(-1), w.byCategory[w.category[old]]
		first, n := int(w.rng.below(len(others))), min(len(others), 48)
		for i := range n {
			if i += first; i >= len(others) {
				i -= len(others)
			}
			t := others[i]
			if change := mk.joining[t] - w.gain(d, t); change <= bar && w.free(d, t) && !w.clashesWith(t, adds.all()) && w.makeRoom(d, t, drops, drops.n, nil) {
				best, bar = t, change-1
			}
		}
		if w.work += n / 6; best < 0 {
			return
		}
		adds.shifts[adds.n], adds.n, slack = best, adds.n+1, slack-(bar+1)
	}
	if slack < 0 {
		return
	}
	w.exchange(d, s, drops.all())
	for _, t := range adds.all()[1:] {
		if !w.fits(d, t) { // Each fitted alone, and together they may not.
			w.undo(0)
			return
		}
		w.give(d, t)
	}
}

func (w *worker) clashesWith(t int32, shifts []int32) bool {
	for _, s := range shifts {
		if s == t || w.clash(s, t) {
			return true
		}
	}
	return false
}

// trim ends overstaffing by releasing the doctors who lose least.
func (w *worker) trim() {
	for s := range int32(w.shifts) {
		for w.lack[s] < 0 {
			loss := func(d int32) int64 { return w.gain(d, s) + w.goalChange(d, -1, []int32{s}) }
			best := w.holders[s][0]
			for _, d := range w.holders[s][1:] {
				if loss(d) < loss(best) {
					best = d
				}
			}
			w.take(best, s)
		}
	}
	w.journal = w.journal[:0]
}
