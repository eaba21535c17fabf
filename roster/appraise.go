package roster

import (
	"cmp"
	"slices"
)

// An Appraisal is what a colleague's shifts are worth to a doctor: the value
// of the best subset that she could take. She could take a subset if she is
// eligible for each shift and it fits her caps and max_shifts. If her FTE is
// lower than the colleague's by the ratio r, she takes at most ⌈r × count⌉ in
// each category and in total.
type Appraisal struct {
	// Best is the worth of all the colleague's shifts.
	Best Value
	// LessOne is the worth once the shift Removed is gone, and the best subset
	// has been chosen again. No other removal lowers it further. F-EF1 asks
	// that her own shifts be worth at least this.
	LessOne Value
	// Removed is -1 if no removal lowers the worth.
	Removed int

	lessTop   Value // The best subset without its most valuable shift.
	lessLeast Value // The worth after the removal that lowers it least.
}

// An Appraiser computes appraisals in scratch space of its own. It is not safe
// for concurrent use.
type Appraiser struct {
	in      *Instance
	offers  []offer
	sets    []setState
	touched []int
}

type offer struct {
	value           Value
	shift, category int32
	taken           bool
}

type setState struct {
	count, room int
	standIn     Value // The best offer left out that only this set, or a larger one, keeps out.
	seen        bool
}

// NewAppraiser returns an Appraiser for the instance.
func (in *Instance) NewAppraiser() *Appraiser {
	return &Appraiser{in: in, sets: make([]setState, in.Sets())}
}

// Appraise returns what the shifts of doctor j are worth to doctor i. It takes
// O(k log k) time for k shifts.
func (a *Appraiser) Appraise(i, j int, shifts []int) Appraisal {
	a.offers = a.offers[:0]
	for _, s := range shifts {
		o := offer{shift: int32(s), category: int32(a.in.shifts[s].category)}
		if a.in.Eligible(i, s) {
			o.value = a.in.Value(i, s)
		}
		a.offers = append(a.offers, o)
	}
	return a.appraise(i, j, false)
}

// appraise values a.offers. Caps form a laminar matroid, so taking the most
// valuable shift that still fits is exact. When a taken shift is removed, the
// best subset of the rest is the old one plus the best offer that the removal
// lets in.
func (a *Appraiser) appraise(i, j int, sorted bool) Appraisal {
	if !sorted {
		slices.SortFunc(a.offers, func(x, y offer) int {
			if x.value != y.value {
				return cmp.Compare(y.value, x.value)
			}
			return int(x.shift - y.shift)
		})
	}
	a.setRoom(i, j)
	parent, sets := a.in.tree.parent, a.sets
	result := Appraisal{Removed: -1}
	for k := range a.offers {
		o := &a.offers[k]
		full := int(o.category)
		for full >= 0 && sets[full].room > 0 {
			full = parent[full]
		}
		if o.taken = full < 0; !o.taken {
			// No set inside a full one can take more, so this stays its smallest full set.
			sets[full].standIn = max(sets[full].standIn, o.value)
			continue
		}
		for set := int(o.category); set >= 0; set = parent[set] {
			sets[set].room--
		}
		result.Best += o.value
	}
	var most, top Value
	least := result.Best
	for _, o := range a.offers {
		var loss Value
		if o.taken {
			var standIn Value
			for set := int(o.category); set >= 0; set = parent[set] {
				standIn = max(standIn, sets[set].standIn)
			}
			loss, top = o.value-standIn, max(top, o.value)
		}
		if least = min(least, loss); loss > most {
			most, result.Removed = loss, int(o.shift)
		}
	}
	result.LessOne, result.lessTop, result.lessLeast = result.Best-most, result.Best-top, result.Best-least
	return result
}

// setRoom resets every set that holds an offer to doctor i's cap on it.
func (a *Appraiser) setRoom(i, j int) {
	for _, set := range a.touched {
		a.sets[set] = setState{}
	}
	a.touched = a.touched[:0]
	caps, parent := a.in.doctors[i].caps, a.in.tree.parent
	for _, o := range a.offers {
		a.sets[o.category].count++
		for set := int(o.category); set >= 0 && !a.sets[set].seen; set = parent[set] {
			a.sets[set].seen, a.sets[set].room = true, caps[set]
			a.touched = append(a.touched, set)
		}
	}
	mine, theirs := a.in.doctors[i].fte, a.in.doctors[j].fte
	if mine >= theirs || len(a.offers) == 0 {
		return
	}
	a.sets[len(a.sets)-1].count = len(a.offers)
	for _, set := range a.touched {
		if state := &a.sets[set]; state.count > 0 {
			state.room = min(state.room, int((mine*int64(state.count)+theirs-1)/theirs))
		}
	}
}
