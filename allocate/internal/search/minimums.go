package search

import (
	"fmt"

	"github.com/rosterd/rosterd/allocate/internal/flow"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// unreachableMinimums finds minimums that a doctor cannot reach even alone. If
// there are none, it looks for doctors whose minimums compete for too few seats.
func (st *state) unreachableMinimums(options [][]int32) (short int, reasons []string) {
	in, f := st.in, st.byCaps()
	for d := range st.doctors {
		if len(in.Minimums(d)) == 0 {
			continue
		}
		ceilings := st.ceilings(f, int32(d), options[d])
		for _, least := range in.Minimums(d) {
			held, most := int(st.counts[d*st.sets+least.Set]), ceilings[least.Set].most
			for set := least.Set; set >= 0; set = in.Parent(set) {
				most = min(most, ceilings[set].most)
			}
			if missing := least.Seats - held - most; missing > 0 {
				short += missing
				reasons = append(reasons, fmt.Sprintf("%s must have %s, and her limits and absences allow at most %d. Lower her minimum.",
					in.DoctorName(d), words.Count(least.Seats, in.SetName(least.Set)+" shift"), held+most))
			}
		}
	}
	if short == 0 && st.short > 0 {
		return st.competingMinimums(options)
	}
	return short, reasons[:min(len(reasons), maxReasons)]
}

// competingMinimums sends a unit from every seat that a minimum asks for to the
// shifts that could supply it.
func (st *state) competingMinimums(options [][]int32) (short int, reasons []string) {
	var g flow.Network
	g.Nodes(st.shifts)
	source, sink := g.Nodes(1), g.Nodes(1)
	for s, lack := range st.lack {
		g.Arc(s, sink, int(lack), 0)
	}
	firstNode := map[int]int{}
	for d := range st.doctors {
		if len(st.in.Minimums(d)) == 0 {
			continue
		}
		first, inside := g.Nodes(st.sets), make([]int, st.sets)
		firstNode[d] = first
		for set := range st.sets {
			// A seat that counts towards a set's minimum counts towards those around it too.
			more := max(0, int(st.goals[d*st.sets+set].least-st.counts[d*st.sets+set])-inside[set])
			g.Arc(source, first+set, more, 0)
			if short += more; set < st.sets-1 {
				inside[st.in.Parent(set)] += inside[set] + more
				g.Arc(first+st.in.Parent(set), first+set, roster.Unlimited, 0)
			}
		}
		for _, s := range options[d] {
			g.Arc(first+int(st.category[s]), int(s), 1, 0)
		}
	}
	if short -= g.Max(source, sink); short == 0 {
		return 0, nil
	}
	var names []string
	reach := g.Levels(source, -1)
	for d := range st.doctors {
		for _, least := range st.in.Minimums(d) {
			if reach[firstNode[d]+least.Set] > 0 {
				names = append(names, st.in.DoctorName(d))
				break
			}
		}
	}
	return short, []string{fmt.Sprintf("The minimums of %s ask for %s than the shifts open to them have. Lower them, or add seats.",
		words.List(names, 8), words.Count(short, "more seat"))}
}
