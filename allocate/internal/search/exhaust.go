package search

import (
	"cmp"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// maxExhaustivePairs is the size, in doctor and shift pairs, up to which an
// exhaustive search is tried. It gives up when its effort is spent.
const maxExhaustivePairs = 400

// An enumerator walks all rosters, seat by seat, leaving out those that a
// bound shows not to be wanted.
type enumerator struct {
	*worker
	order   []int32 // The shifts, those with fewest candidates first.
	wanted  func(bound score) bool
	limit   int
	welfare roster.Value
	changes int
	hope    []roster.Value // The most welfare that the shifts from each place in order can add.
}

// exhaust makes the best candidate optimal if its effort suffices. It reports
// whether it showed that no roster has a better status.
func (s *search) exhaust(proven bool) (settled bool) {
	w := s.workers[0]
	w.best = s.best
	defer func() { s.best = w.best }()
	if !w.best.score.fair() && !proven {
		settled = w.enumerate(12_000_000, func(bound score) bool {
			return bound.complete() && (!w.best.score.complete() || bound.unfair == 0 && w.best.score.unfair > 0)
		})
	}
	if !s.covered(w.best.score.empty, w.best.score.short) {
		w.enumerate(4_000_000, func(bound score) bool { return bound.compareCover(w.best.score) < 0 })
	}
	if s.options.Improve || !w.best.score.fair() {
		w.enumerate(600_000, func(bound score) bool { return bound.compare(w.best.score) < 0 })
	}
	return settled
}

// enumerate keeps each wanted roster as the worker's best, and reports whether
// it got through them all.
func (w *worker) enumerate(effort int, wanted func(bound score) bool) bool {
	w.load(nil)
	e := &enumerator{worker: w, wanted: wanted, limit: w.work + effort, order: slices.Clone(w.gaps)}
	spare := func(s int32) int32 { return e.takers(s, roster.Unlimited) - w.lack[s] }
	slices.SortFunc(e.order, func(a, b int32) int { return int(cmp.Or(spare(a)-spare(b), a-b)) })
	e.hope = make([]roster.Value, len(e.order)+1)
	for k, s := range slices.Backward(e.order) {
		var values []roster.Value
		for d := range int32(w.doctors) {
			if w.free(d, s) {
				values = append(values, w.in.Value(int(d), w.original[s]))
			}
		}
		slices.Sort(values)
		e.hope[k] = e.hope[k+1]
		for _, v := range values[max(0, len(values)-int(w.lack[s])):] {
			e.hope[k] += v
		}
	}
	return e.visit(0, 0)
}

// takers counts, up to most, the doctors who could add shift s now.
func (e *enumerator) takers(s, most int32) (n int32) {
	for d := int32(0); int(d) < e.doctors && n < most; d++ {
		if e.work++; e.free(d, s) && e.fits(d, s) {
			n++
		}
	}
	return n
}

// visit decides the shifts from place k on, with the given seats left empty
// before it. It returns false if it ran out of effort.
func (e *enumerator) visit(k, empty int) bool {
	if e.work++; e.work > e.limit || e.stopped() {
		return false
	}
	if k < len(e.order) {
		return !e.wanted(e.bound(k, empty)) || e.staff(k, 0, empty)
	}
	sc := e.score()
	if e.work += e.doctors; e.wanted(sc) {
		e.work += e.doctors * e.doctors * 2
		if c := e.candidate(); e.wanted(c.score) {
			e.best = c
		}
	}
	return true
}

// staff tries every set of doctors, numbered from first on, for the rest of
// the seats of the shift at place k.
func (e *enumerator) staff(k int, first int32, empty int) bool {
	s := e.order[k]
	for d := first; int(d) < e.doctors && e.lack[s] > 0; d++ {
		if !e.free(d, s) || !e.fits(d, s) {
			continue
		}
		welfare, changes := e.welfare, e.changes
		if e.welfare += e.in.Value(int(d), e.original[s]); e.changed(d, s) {
			e.changes++
		}
		e.give(d, s)
		finished := e.staff(k, d+1, empty)
		e.undo(len(e.journal) - 1)
		if e.welfare, e.changes = welfare, changes; !finished {
			return false
		}
	}
	return e.visit(k+1, empty+int(e.lack[s]))
}

// bound returns a score that no way of deciding the remaining shifts beats.
func (e *enumerator) bound(k, empty int) score {
	b := score{empty: empty, changes: e.changes, welfare: e.welfare + e.hope[k]}
	for _, s := range e.order[k:] {
		b.empty += int(e.lack[s] - e.takers(s, e.lack[s]))
	}
	b.empty = max(b.empty, e.search.floor.empty)
	if e.short > 0 {
		b.short = e.shortAtLeast(k)
	}
	for at, g := range e.goals {
		b.off += int64(max(0, e.counts[at]-g.high))
	}
	return b
}

// shortAtLeast counts the seats of minimums that the remaining shifts cannot supply.
func (e *enumerator) shortAtLeast(k int) (short int) {
	for d := range int32(e.doctors) {
		for _, least := range e.in.Minimums(int(d)) {
			missing := least.Seats - int(e.counts[int(d)*e.sets+least.Set])
			for _, s := range e.order[k:] {
				if missing > 0 && e.in.Within(int(e.category[s]), least.Set) && e.free(d, s) && e.fits(d, s) {
					missing--
				}
			}
			short += max(0, missing)
		}
	}
	return short
}
