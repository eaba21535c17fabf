package roster

import (
	"math"
	"slices"

	"github.com/rosterd/rosterd/internal/terms"
)

// Probe returns what the search for cures, and a doctor's own page, ask of the
// check. Like [Instance.Terms], it is outside the promise of compatibility.
func (in *Instance) Probe() terms.Probe {
	p := terms.Probe{
		Hindrances: in.hindrances,
		Broken:     in.brokenRules,
		Check:      in.checkQuietly,
		Minimums:   in.checkMinimums,
		Unworkable: map[int]bool{},
		TellMissed: in.tellMissed,
	}
	for _, r := range in.rules {
		packed, _ := r.(packRule)
		length, ok := packed.rule.(lengthRule)
		if !ok {
			continue
		}
		p.Why = append(p.Why, length.tooLong(in, packed.pack)...)
		for s := range in.shifts {
			if length.bars(in, s) {
				p.Unworkable[s] = true
			}
		}
	}
	return p
}

func (in *Instance) brokenRules(d int, held []int) (rules []string) {
	for _, b := range in.breaches(d, held) {
		rules = append(rules, b.rule)
	}
	return rules
}

func (in *Instance) checkQuietly(r [][]int) (lawful bool, unmet int) {
	lawful, missing := in.checkMinimums(r)
	for _, seats := range missing {
		unmet += seats
	}
	return lawful, unmet
}

func (in *Instance) checkMinimums(r [][]int) (lawful bool, missing map[terms.Minimum]int) {
	why := explainer{Instance: in, roster: r, holders: Roster(r).Holders(len(in.shifts)), work: math.MaxInt32}
	res := &Result{}
	why.judgeRules(res)
	missing = map[terms.Minimum]int{}
	for _, u := range res.Unmet {
		missing[terms.Minimum{Rule: u.Rule, Doctor: u.Doctor, Category: u.Category, Shift: u.Shift}] += u.Missing
	}
	return len(res.Breaches) == 0, missing
}

// hindrances grows a piece from shift s for as long as a rule ties more to it.
// It takes the likeliest way each time, since a trial has the last word.
func (in *Instance) hindrances(d int, held []int, s int, holders [][]int) (piece []int, found []terms.Hindrance) {
	const longestPiece = 8
	var ties []terms.Hindrance
	piece = []int{s}
	for {
		all := slices.Concat(held, piece)
		var tied []int
		found, tied = in.hindrancesOf(d, all, piece)
		if len(piece) == 1 && !slices.ContainsFunc(found, func(h terms.Hindrance) bool { return !h.Tie }) {
			ties = slices.Clone(found)
		}
		tied = slices.DeleteFunc(tied, func(t int) bool { return slices.Contains(all, t) || !in.workable(t) })
		if len(tied) == 0 || len(piece) >= longestPiece {
			break
		}
		vacant := slices.IndexFunc(tied, func(t int) bool { return len(holders[t]) < in.Need(t) })
		piece = append(piece, tied[max(0, vacant)])
	}
	// A tie is missed only by what the grown piece still lacks.
	for k, tie := range ties {
		ties[k].Excess = 1
		if left := slices.IndexFunc(found, func(h terms.Hindrance) bool { return h.Tie && h.Path == tie.Path }); left >= 0 {
			ties[k].Excess = found[left].Excess
		}
	}
	found = append(slices.DeleteFunc(found, func(h terms.Hindrance) bool { return h.Tie }), ties...)
	if b, over := in.crowded(s, holders[s], d); over {
		found = append(found, terms.Hindrance{Rule: b.rule, Path: b.scope.path, Bound: "max", Brief: b.brief.many})
	}
	return piece, found
}

// hindrancesOf returns the breaches of some shifts in which a piece of them has
// a part, and shifts that could mend the first tie.
func (in *Instance) hindrancesOf(d int, all, piece []int) (found []terms.Hindrance, tied []int) {
	h := in.holding(d, all)
	for _, r := range in.rules {
		r.check(in, h, func(b breach) {
			if !slices.ContainsFunc(b.shifts, func(s int) bool { return slices.Contains(piece, s) }) {
				return
			}
			hindrance := in.hindrance(r, b, h)
			if hindrance.Tie && tied == nil {
				tied = slices.Clone(b.mend())
			}
			found = append(found, hindrance)
		})
	}
	return found, tied
}

// hindrance says which bound of its rule a breach passes.
func (in *Instance) hindrance(r rule, b breach, h holding) terms.Hindrance {
	found := terms.Hindrance{Rule: b.rule, Excess: int(b.steps), Shifts: b.shifts, Tie: b.mend != nil && !b.apart, Brief: b.brief.many}
	if b.scope != nil {
		found.Path = b.scope.path
	}
	switch r := r.(type) {
	case packRule:
		found.Pack = r.pack
	case capRule:
		found.Set = in.cappedSet(b, h)
		found.Excess = len(b.shifts) - in.Cap(h.doctor, found.Set)
	case hoursRule:
		found.Excess = int(startedHours(in.credit(h.shifts) - r[h.doctor]))
	case *window:
		found.Bound = "max_shifts"
		found.Excess = len(b.shifts) - int(r.most[h.doctor])
		if r.hours {
			found.Bound = "max_hours"
			found.Excess = int(startedHours(in.credit(b.shifts) - r.most[h.doctor]))
		}
	case *weekendWindow:
		found.Bound = "max_weekends"
	case *runRule:
		switch {
		case r.off || found.Tie:
			found.Bound = "min"
		case b.apart:
			found.Bound = "rest_hours"
		default:
			found.Bound = "max"
		}
	}
	found.Excess = max(1, found.Excess) // Shifts of other periods are not counted above.
	return found
}

// cappedSet returns the set whose cap a breach passes.
func (in *Instance) cappedSet(b breach, h holding) int {
	counts := in.counts(h.shifts)
	set := in.Category(b.shifts[0])
	for in.Parent(set) >= 0 {
		if b.rule == "cap" && counts[set] == len(b.shifts) && counts[set] > in.Cap(h.doctor, set) {
			break
		}
		set = in.Parent(set)
	}
	return set
}
