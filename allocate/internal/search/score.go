package search

import (
	"cmp"

	"github.com/rosterd/rosterd/roster"
)

// A score ranks rosters by the aims, in their order.
type score struct {
	empty, short int
	unfair       int // Ordered pairs beyond F-EF1.
	changes      int
	off, uneven  int64 // Seats off share, and how much they pile up on a few doctors.
	welfare      roster.Value
}

func (a score) compareCover(b score) int { return cmp.Or(a.empty-b.empty, a.short-b.short) }

// compare is negative if a is the better.
func (a score) compare(b score) int {
	return cmp.Or(a.compareCover(b), a.unfair-b.unfair, a.changes-b.changes,
		cmp.Compare(a.off, b.off), cmp.Compare(a.uneven, b.uneven), cmp.Compare(b.welfare, a.welfare))
}

func (a score) complete() bool { return a.empty == 0 && a.short == 0 }

func (a score) fair() bool { return a.complete() && a.unfair == 0 }

// score measures everything but envy.
func (st *state) score() score {
	sc := score{empty: st.empty, short: st.short}
	for d := range int32(st.doctors) {
		for _, s := range st.held[d] {
			if sc.welfare += st.in.Value(int(d), st.original[s]); st.changed(d, s) {
				sc.changes++
			}
		}
	}
	for k, g := range st.goals {
		off := g.off(st.counts[k])
		sc.off, sc.uneven = sc.off+off, sc.uneven+off*(off-1)/2
	}
	return sc
}

// A candidate is a finished roster.
type candidate struct {
	roster roster.Roster
	score  score
	energy int64
}
