package search

import "slices"

// Annealing under prices. Cover is the only thing that ties doctors together,
// and moves that keep it are too rigid: most improvements are long chains
// through many doctors. So cover is relaxed. Each shift pays a price to whoever
// holds it, plus a small penalty for every seat over or under, and each doctor
// rearranges her own shifts. Prices rise on shifts that lack doctors and fall
// on those with too many. As the temperature falls the penalty grows, stray
// surpluses and gaps meet and cancel, and the few that remain are mended.

// A market holds what filling or leaving a seat of each shift is worth now.
type market struct {
	prices  []int64
	streak  []int32 // Signed: for how many rounds the shift has been off in one direction.
	penalty int64
	// joining and leaving are the energy that a doctor's doing so adds.
	joining, leaving []int64
}

var Tune = map[string]float64{"mu0": 0.5, "mu1": 8, "eta": 0.1, "t0": 0.3, "t1": 0.1, "eff": 150, "refill": 8, "round": 2, "p0": 0.3, "p1": 0.1, "tail": 0.8, "cov": 1000}

func (w *worker) quote(mk *market, s int32) {
	under, over := min(mk.prices[s]+mk.penalty, w.coverWeight), mk.penalty-mk.prices[s]
	mk.joining[s], mk.leaving[s] = over, under
	if w.lack[s] > 0 {
		mk.joining[s] = -under
	} else if w.lack[s] < 0 {
		mk.leaving[s] = -over
	}
}

// trade anneals under prices, which it updates, and leaves a valid state.
func (w *worker) trade(prices []int64, hot, cold int64, effort int) {
	mk := &market{prices: prices, streak: make([]int32, w.shifts), joining: make([]int64, w.shifts), leaving: make([]int64, w.shifts)}
	round := max(50, min(int(Tune["round"]*float64(w.seats)), effort/400))
	eta := int64(Tune["eta"] * 256)
	w.refillTries = int(Tune["refill"])
	mu0, mu1, tail := Tune["mu0"], Tune["mu1"], Tune["tail"]
	for start := w.work; w.work-start < effort && !w.stopped(); {
		done := w.work - start
		temperature := between(hot, cold, done, effort)
		part := float64(done) / float64(effort)
		mu := mu0 * (1 + Tune["mug"]*part)
		if part > tail {
			mu += (mu1 - mu) * (part - tail) / (1 - tail)
		}
		mk.penalty = int64(float64(temperature) * mu)
		w.reprice(mk, temperature*eta>>8)
		for range round {
			w.rearrange(mk, w.rng.slack(temperature))
			w.journal = w.journal[:0]
		}
		w.work += round + w.shifts/4
	}
	w.trim()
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

// rearrange tries one change to one doctor's shifts.
func (w *worker) rearrange(mk *market, slack int64) {
	d, kind := w.rng.below(w.doctors), w.rng.below(32)
	var drops dropList
	var s int32
	var change int64
	if held := w.held[d]; len(held) > 0 && kind < 27 {
		old := w.rng.pick(held)
		drops, change = dropping(old), w.gain(d, old)+mk.leaving[old]
		switch {
		case kind == 0:
			if change+w.goalChange(d, -1, drops.all()) <= slack {
				w.take(d, old)
				w.quote(mk, old)
			}
			return
		case kind < 4:
			s = w.rng.below(w.shifts)
		default:
			s = w.rng.pick(w.byCategory[w.category[old]])
		}
	} else {
		s = w.rng.below(w.shifts)
	}
	change += mk.joining[s] - w.gain(d, s)
	if drops.n == 1 && w.category[s] == w.category[drops.shifts[0]] && change > slack || !w.free(d, s) {
		return
	}
	chosen := drops.n
	w.work++
	if !w.makeRoom(d, s, &drops, chosen+2, &w.rng) {
		return
	}
	for _, t := range drops.all()[chosen:] {
		change += w.gain(d, t) + mk.leaving[t]
	}
	if change+w.goalChange(d, s, drops.all()) <= slack {
		w.exchange(d, s, drops.all())
	} else if drops.n > chosen && w.refillTries > 0 && (chosen == 1 && w.category[s] == w.category[drops.shifts[0]] || drops.n > 1) && w.rng.below(4) == 0 {
		w.replaceEvicted(mk, d, s, &drops, change, slack)
	}
	for _, e := range w.journal {
		w.quote(mk, e.shift)
	}
}

// replaceEvicted tries a change that pushed other shifts out, together with a
// replacement for each of those in its own category.
func (w *worker) replaceEvicted(mk *market, d, s int32, drops *dropList, change, slack int64) {
	change += w.goalChange(d, s, drops.all())
	w.exchange(d, s, drops.all())
	paid := slices.IndexFunc(drops.all(), func(t int32) bool { return w.category[t] == w.category[s] })
	for k, old := range drops.all() {
		if k == paid {
			continue
		}
		best, bestChange := int32(-1), int64(0)
		goals := w.goalChange(d, old, nil)
		for range w.refillTries {
			t := w.rng.pick(w.byCategory[w.category[old]])
			if c := goals + mk.joining[t] - w.gain(d, t); c < bestChange && w.free(d, t) && !drops.has(t) && w.fits(d, t) {
				best, bestChange = t, c
			}
		}
		if w.work += w.refillTries / 2; best >= 0 {
			w.give(d, best)
			change += bestChange
		}
	}
	if change > slack {
		w.undo(0)
	}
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
