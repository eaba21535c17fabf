package search

// Moves that never overstaff a shift. Each edits the state only if it may stay
// within the slack, and leaves the last word to [worker.try].

// fill gives a doctor a seat that is empty, in place of whatever is in its way.
func (w *worker) fill(slack int64) {
	d, s := w.rng.below(w.doctors), w.rng.pick(w.gaps)
	if !w.free(d, s) {
		return
	}
	var drops dropList
	if len(w.held[d]) > 0 && w.rng.below(2) == 0 {
		drops = dropping(w.rng.pick(w.held[d]))
	}
	if !w.makeRoom(d, s, &drops, 2, &w.rng) {
		return
	}
	change := int64(drops.n-1)*w.coverWeight - w.gain(d, s) + w.goalChange(d, s, drops.all())
	for _, t := range drops.all() {
		change += w.gain(d, t)
	}
	if change <= slack || drops.n == 2 {
		w.exchange(d, s, drops.all())
		if drops.n == 2 {
			w.fillAnother(d, drops)
		}
	}
}

// fillAnother gives the doctor one more empty seat that fits, if there is one
// among a few.
func (w *worker) fillAnother(d int32, except dropList) {
	first := int(w.rng.below(len(w.gaps)))
	for k := range min(len(w.gaps), 24) {
		if s := w.gaps[(first+k)%len(w.gaps)]; w.free(d, s) && !except.has(s) && w.fits(d, s) {
			w.give(d, s)
			return
		}
	}
}

// transfer passes shift s from doctor a to doctor b.
func (w *worker) transfer(a, s, b int32, slack int64) {
	if w.free(b, s) && w.gain(a, s)-w.gain(b, s)+w.goalChange(a, -1, []int32{s})+w.goalChange(b, s, nil) <= slack && w.fits(b, s) {
		w.take(a, s)
		w.give(b, s)
	}
}

// swap exchanges doctor a's shift s for doctor b's shift t.
func (w *worker) swap(a, s, b, t int32, slack int64) {
	if !w.free(a, t) || !w.free(b, s) {
		return
	}
	hers, theirs := dropping(s), dropping(t)
	change := w.gain(a, s) + w.gain(b, t) - w.gain(a, t) - w.gain(b, s)
	if w.category[s] != w.category[t] {
		w.work++
		change += w.goalChange(a, t, hers.all()) + w.goalChange(b, s, theirs.all())
	}
	if change <= slack && w.makeRoom(a, t, &hers, 1, nil) && w.makeRoom(b, s, &theirs, 1, nil) {
		w.exchange(a, t, hers.all())
		w.exchange(b, s, theirs.all())
	}
}

// swapSpan exchanges all that two doctors hold in a stretch of time around
// shift s, so that weekends and runs of nights move as one.
func (w *worker) swapSpan(a, s, b int32) {
	if a == b {
		return
	}
	perDay := max(1, w.shifts/w.in.Period().Days())
	reach := min(7*perDay, 64)
	from, to := s-w.rng.below(reach), s+w.rng.below(reach)
	mark := len(w.journal)
	for _, pair := range [2][2]int32{{a, b}, {b, a}} {
		for k := len(w.held[pair[0]]) - 1; k >= 0; k-- {
			if t := w.held[pair[0]][k]; from <= t && t <= to && w.free(pair[1], t) {
				w.take(pair[0], t)
			}
		}
	}
	for _, e := range w.journal[mark:] {
		if other := a + b - e.doctor; w.free(other, e.shift) && w.fits(other, e.shift) {
			w.give(other, e.shift)
		} else if w.fits(e.doctor, e.shift) {
			w.give(e.doctor, e.shift)
		}
	}
}

// chain frees a seat of doctor a and passes the gap on: a doctor takes the
// seat and gives up another, until a takes one or nothing needs giving up.
// If doctor first is not -1, she is the first to take.
func (w *worker) chain(a, s, first int32, slack int64) {
	const links, tries = 4, 6
	limit, lost := w.energy+slack, s
	w.take(a, s)
	for range links {
		best, bestChange := int32(-1), int64(0)
		var bestDrops dropList
		for range tries {
			d := first
			if d < 0 {
				d = w.rng.below(w.doctors)
			}
			if w.work++; d == a || !w.free(d, s) {
				continue
			}
			var drops dropList
			if len(w.held[d]) > 0 && w.rng.below(3) > 0 {
				drops = dropping(w.heldLike(d, s))
			}
			if !w.makeRoom(d, s, &drops, 1, &w.rng) {
				continue
			}
			change := w.goalChange(d, s, drops.all()) - w.gain(d, s)
			if drops.n == 1 {
				change += w.gain(d, drops.shifts[0]) + w.goalChange(a, lost, nil) - w.gain(a, drops.shifts[0])
			}
			if best < 0 || change < bestChange {
				best, bestChange, bestDrops = d, change, drops
			}
		}
		if best < 0 {
			return
		}
		if w.exchange(best, s, bestDrops.all()); bestDrops.n == 0 {
			return
		}
		s, first = bestDrops.shifts[0], -1
		if w.free(a, s) && w.energy-w.coverWeight-w.gain(a, s)+w.goalChange(a, s, nil) <= limit && w.fits(a, s) {
			w.give(a, s)
			return
		}
	}
}

// heldLike picks one of the doctor's shifts, and favours the category of s.
func (w *worker) heldLike(d, s int32) (t int32) {
	for range 4 {
		if t = w.rng.pick(w.held[d]); w.category[t] == w.category[s] {
			break
		}
	}
	return t
}

// propose makes one random move between doctors a and b, in which a gives up a
// shift. If aimed is false, b may be replaced.
func (w *worker) propose(a, b int32, aimed bool, slack int64) {
	if len(w.held[a]) == 0 {
		return
	}
	s := w.rng.pick(w.held[a])
	switch kind := w.rng.below(128); {
	case kind == 0 && w.clashing:
		w.swapSpan(a, s, b)
	case kind < 3 || aimed && kind < 16:
		if !aimed {
			b = -1
		}
		w.chain(a, s, b, slack)
	case kind < 36 || len(w.held[b]) == 0:
		w.transfer(a, s, b, slack)
	case kind < 64:
		w.swap(a, s, b, w.rng.pick(w.held[b]), slack)
	case aimed:
		w.swap(a, s, b, w.heldLike(b, s), slack)
	default:
		if t := w.rng.pick(w.byCategory[w.category[s]]); len(w.holders[t]) > 0 {
			w.swap(a, s, w.rng.pick(w.holders[t]), t, slack)
		}
	}
}
