package roster

import (
	"cmp"
	"slices"
)

// Worth returns the sum of the doctor's values for the shifts.
func (in *Instance) Worth(d int, shifts []int) (sum Value) {
	for _, s := range shifts {
		sum += in.Value(d, s)
	}
	return sum
}

// envy calls visit for every pair in which i envies j, in order, until it
// returns false. A pair is passed over if skip, given an upper bound on the
// appraisal's LessOne, says that it cannot matter.
func (in *Instance) envy(r Roster, skip func(own, lessOneAtMost Value) bool, visit func(i, j int, own Value, a Appraisal) bool) {
	plain := make([]plainBundle, len(r))
	for j, held := range r {
		plain[j] = in.plainBundle(held)
	}
	a, row := in.NewAppraiser(), make([]Value, len(in.shifts))
	for i := range r {
		own, special := in.Worth(i, r[i]), in.HasWishes(i) || !in.AlwaysEligible(i)
		if special {
			in.doctors[i].values.fill(in.base, row)
			for s := 0; !in.AlwaysEligible(i) && s < len(row); s++ {
				if !in.Eligible(i, s) {
					row[s] = 0
				}
			}
		}
		for j, b := range plain {
			var best, lessOne Value
			if special {
				var top Value
				for _, s := range r[j] {
					best, top = best+row[s], max(top, row[s])
				}
				lessOne = best - top
			} else {
				best, lessOne = b.bounds(in.doctors[i].caps)
			}
			if i == j || best <= own || skip != nil && skip(own, lessOne) {
				continue
			}
			a.offers = append(a.offers[:0], b.offers...)
			for k := 0; special && k < len(a.offers); k++ {
				a.offers[k].value = row[a.offers[k].shift]
			}
			if worth := a.appraise(i, j, !special); worth.Best > own && !visit(i, j, own, worth) {
				return
			}
		}
	}
}

// A plainBundle is one doctor's shifts as every colleague without wishes or
// absences sees them.
type plainBundle struct {
	offers []offer // Most valuable first.
	runs   []categoryRun
}

type categoryRun struct {
	category int32
	sums     []Value // sums[k] is the worth of the k most valuable shifts.
}

func (in *Instance) plainBundle(held []int) plainBundle {
	b := plainBundle{offers: make([]offer, len(held))}
	for k, s := range held {
		b.offers[k] = offer{value: in.base[s], shift: int32(s), category: int32(in.shifts[s].category)}
	}
	slices.SortStableFunc(b.offers, func(x, y offer) int { return cmp.Compare(y.value, x.value) })
	runOf := map[int32]int{}
	for _, o := range b.offers {
		k, known := runOf[o.category]
		if !known {
			k, runOf[o.category] = len(b.runs), len(b.runs)
			b.runs = append(b.runs, categoryRun{o.category, []Value{0}})
		}
		run := &b.runs[k]
		run.sums = append(run.sums, run.sums[len(run.sums)-1]+o.value)
	}
	return b
}

// bounds returns upper bounds on an appraisal's Best and LessOne: their values
// if the caps on single categories were the only limits.
func (b plainBundle) bounds(caps []int) (best, lessOne Value) {
	var loss Value
	for _, run := range b.runs {
		count := len(run.sums) - 1
		taken := min(count, caps[run.category])
		best += run.sums[taken]
		withoutTop := run.sums[min(count, taken+1)] - run.sums[1]
		loss = max(loss, run.sums[taken]-withoutTop)
	}
	return best, best - loss
}

// holds reports whether no doctor values her shifts below the given measure of
// a colleague's.
func (in *Instance) holds(r Roster, measure func(Appraisal) Value) bool {
	ok := true
	in.envy(r, nil, func(_, _ int, own Value, a Appraisal) bool {
		ok = own >= measure(a)
		return ok
	})
	return ok
}

// IsFEF reports whether the roster is free of feasible envy.
func (in *Instance) IsFEF(r Roster) bool {
	return in.holds(r, func(a Appraisal) Value { return a.Best })
}

// IsFEF1 reports whether all feasible envy ends when some one shift is removed
// from the envied doctor's whole bundle.
func (in *Instance) IsFEF1(r Roster) bool {
	return in.holds(r, func(a Appraisal) Value { return a.LessOne })
}

// IsWeakFEF1 reports whether all feasible envy ends when one shift is removed
// from the best subset, which is not then chosen again.
func (in *Instance) IsWeakFEF1(r Roster) bool {
	return in.holds(r, func(a Appraisal) Value { return a.lessTop })
}

// IsEFX reports whether all feasible envy ends when any one shift, even a
// worthless one, is removed from the envied doctor's bundle.
func (in *Instance) IsEFX(r Roster) bool {
	return in.holds(r, func(a Appraisal) Value { return a.lessLeast })
}

// EnvyGraph lists, for each doctor, the colleagues whom she feasibly envies.
func (in *Instance) EnvyGraph(r Roster) [][]int {
	graph := make([][]int, len(r))
	in.envy(r, nil, func(i, j int, _ Value, _ Appraisal) bool {
		graph[i] = append(graph[i], j)
		return true
	})
	return graph
}
