package search

import (
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// valueRange is the gain of the most valuable shift.
const valueRange = 1 << 20

// An objective folds the aims of a roster, envy aside, into one energy to
// lower. Each aim weighs much more than the next. The weights only steer the
// search: finished rosters are ranked by [score], which keeps the aims apart.
type objective struct {
	coverWeight, minWeight, changeWeight, offWeight, spreadWeight int64

	gains    [][]int32 // By doctor and shift: her value, rescaled.
	perGain  float64   // The roster.Value of one unit of gain.
	step     int64     // All gains are multiples of this.
	typical  int64     // The median gap between two doctors' gains for a shift.
	baseline []uint64  // Bit rows by doctor, or nil.

	sets  int
	goals []goal    // By doctor and set.
	paths [][]int32 // By category: the sets around it on which somebody has a goal.
}

// A goal is what a doctor should hold in one set.
type goal struct{ low, high, least int32 }

// off returns the seats by which a count lies outside the band.
func (g goal) off(count int32) int64 { return int64(max(0, g.low-count, count-g.high)) }

// cost grows faster the further a count is off share, which spreads over many
// doctors what cannot be avoided.
func (o *objective) cost(g goal, count int32) int64 {
	off := g.off(count)
	return off*o.offWeight + off*(off-1)/2*o.spreadWeight + int64(max(0, g.least-count))*o.minWeight
}

func newObjective(m *model) objective {
	o := objective{sets: m.in.Sets()}
	o.scaleValues(m)
	const ratio = 16
	o.spreadWeight = valueRange / o.step * o.step * 3
	o.offWeight = 8 * o.spreadWeight
	o.changeWeight = ratio * o.offWeight
	o.minWeight = o.changeWeight
	if base := m.in.Baseline(); base != nil {
		o.minWeight *= 4 * ratio // Filling a seat may take a long chain of changes.
		o.baseline = make([]uint64, m.doctors*m.words)
		for d, held := range base {
			for _, s := range held {
				o.baseline[d*m.words+int(m.position[s]>>6)] |= 1 << (m.position[s] & 63)
			}
		}
	}
	o.coverWeight = 4 * o.minWeight
	o.setGoals(m)
	return o
}

// scaleValues maps values onto gains, exactly unless they have more than
// valueRange levels.
func (o *objective) scaleValues(m *model) {
	in := m.in
	rows := []int{} // The doctors with wishes, and one without.
	plain := -1
	for d := range m.doctors {
		if in.HasWishes(d) || plain < 0 {
			rows = append(rows, d)
		}
		if !in.HasWishes(d) && plain < 0 {
			plain = d
		}
	}
	var top, unit roster.Value
	for _, d := range rows {
		for s := range m.shifts {
			v := in.Value(d, s)
			for top = max(top, v); v != 0; {
				unit, v = v, unit%v
			}
		}
	}
	unit = max(unit, 1, (top+valueRange-1)/valueRange)
	o.step = valueRange / int64(max(1, top/unit))
	o.perGain = float64(unit) / float64(o.step)
	o.gains = make([][]int32, m.doctors)
	for _, d := range rows {
		o.gains[d] = make([]int32, m.shifts)
		for s, original := range m.original {
			o.gains[d][s] = int32(int64(in.Value(d, original)/unit) * o.step)
		}
	}
	for d := range m.doctors {
		if o.gains[d] == nil {
			o.gains[d] = o.gains[plain]
		}
	}
	var gaps []int64
	r := rng(1)
	for range min(2000, 4*m.doctors*m.shifts) {
		s, a, b := r.below(m.shifts), r.below(m.doctors), r.below(m.doctors)
		if gap := o.gains[a][s] - o.gains[b][s]; gap != 0 {
			gaps = append(gaps, int64(max(gap, -gap)))
		}
	}
	if o.typical = valueRange; len(gaps) > 0 {
		slices.Sort(gaps)
		o.typical = gaps[len(gaps)/2]
	}
}

func (o *objective) setGoals(m *model) {
	in, balance := m.in, m.in.Problem().Balance
	none := goal{high: roster.Unlimited}
	o.goals = slices.Repeat([]goal{none}, m.doctors*o.sets)
	used := make([]bool, o.sets)
	for d := range m.doctors {
		goals := o.goals[d*o.sets : (d+1)*o.sets]
		band := func(set, c int) {
			low, high := in.Band(d, c)
			goals[set].low, goals[set].high, used[set] = int32(low), int32(high), true
		}
		if balance != roster.BalanceOff {
			band(o.sets-1, in.Categories())
		}
		for c := 0; balance != roster.BalanceOff && balance != roster.BalanceTotal && c < in.Categories(); c++ {
			band(c, c)
		}
		for _, least := range in.Minimums(d) {
			goals[least.Set].least, used[least.Set] = int32(least.Seats), true
		}
	}
	o.paths = make([][]int32, in.Categories())
	for c := range o.paths {
		for set := c; set >= 0; set = in.Parent(set) {
			if used[set] {
				o.paths[c] = append(o.paths[c], int32(set))
			}
		}
	}
}

// changed reports whether giving the shift to the doctor departs from the baseline.
func (m *model) changed(d, s int32) bool {
	return m.baseline != nil && m.baseline[int(d)*m.words+int(s>>6)]>>(s&63)&1 == 0
}

// gain returns the energy that the doctor's holding the shift takes away.
func (m *model) gain(d, s int32) int64 {
	if m.changed(d, s) {
		return int64(m.gains[d][s]) - m.changeWeight
	}
	return int64(m.gains[d][s])
}
