package roster

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/terms"
)

// blockRule has a doctor hold all of a block's open shifts or none. What ties
// her to a block that began earlier is among her fixed seats.
type blockRule struct{}

// blocksOf returns the blocks of which some of the shifts are part.
func (in *Instance) blocksOf(shifts []int) (blocks []*block) {
	for _, s := range shifts {
		if b := in.shifts[s].block; b != nil && !slices.Contains(blocks, b) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// divide returns the shifts that are among held, and those that are not.
func divide(shifts, held []int) (has, lacks []int) {
	for _, s := range shifts {
		if slices.Contains(held, s) {
			has = append(has, s)
		} else {
			lacks = append(lacks, s)
		}
	}
	return has, lacks
}

func (blockRule) check(in *Instance, h holding, report func(breach)) {
	for _, b := range in.blocksOf(h.shifts) {
		has, lacks := divide(b.open, h.shifts)
		if len(has) == 0 || len(lacks) == 0 || b.splittable {
			continue
		}
		report(breach{rule: "block", shifts: has, brief: alike("could not work the whole block"),
			explain: func() string { return in.splitText(b, h.doctor, has, lacks) },
			mend:    func() []int { return lacks }})
	}
}

func (in *Instance) splitText(b *block, d int, has, lacks []int) string {
	return fmt.Sprintf("%s has only part of the block %q: they work %s, and not %s", in.DoctorName(d), b.name, in.ShiftsLabel(has), in.ShiftsLabel(lacks))
}

func (blockRule) lower(in *Instance, _ *Limits, t *terms.Terms) {
	for _, b := range in.blocks {
		if len(b.open) > 1 || len(b.open) == 1 && len(b.ahead) > 0 {
			t.Blocks = append(t.Blocks, terms.Block{Shifts: b.open, Splittable: b.splittable, Ahead: stintTerms(b.ahead)})
		}
	}
}

// excused reports whether leave accounts for a doctor's holding only part of a
// block: she is on leave during the rest, or stands in for a colleague who is.
func (in *Instance) excused(b *block, d int, r Roster, holders [][]int) bool {
	var vacated []int
	for _, other := range b.doctors(holders) {
		_, lacks := divide(b.open, r[other])
		if !slices.ContainsFunc(lacks, func(s int) bool { return in.doctors[other].onLeave(in.shifts[s].stint) }) {
			continue
		}
		if other == d {
			return true
		}
		vacated = append(vacated, lacks...)
	}
	has, _ := divide(b.open, r[d])
	_, others := divide(has, vacated)
	return len(others) == 0
}

// partedFrom reports whether the baseline gives a doctor none of a block. A change
// to another shift is then not what withholds it.
func (in *Instance) partedFrom(b *block, d int) bool {
	if in.baseline == nil {
		return false
	}
	has, _ := divide(b.shifts, in.baseline[d])
	return len(has) == 0
}

// judgeBlocks adds what blockRule cannot see from one doctor's open shifts: a
// block that she began and should finish, and the splits that break no rule.
func (v *verdict) judgeBlocks() {
	for _, b := range v.blocks {
		for _, d := range b.owedBy {
			_, lacks := divide(b.open, v.roster[d])
			if len(lacks) > 0 && !b.splittable && !v.partedFrom(b, d) {
				v.breach("block", d, lacks, fmt.Sprintf("%s works another part of the block %q, and could work %s too, but does not",
					v.DoctorName(d), b.name, v.ShiftsLabel(lacks)))
			} else if len(lacks) > 0 && len(b.elsewhere) > 0 {
				v.warn(fmt.Sprintf("The block %q is split: %s works part of it in another period, and not %s.", b.name, v.DoctorName(d), v.ShiftsLabel(lacks)))
			}
		}
		var parts []string
		for _, d := range b.doctors(v.holders) {
			if has, lacks := divide(b.shifts, v.roster[d]); len(lacks) > 0 {
				parts = append(parts, v.DoctorName(d)+" works only "+v.ShiftsLabel(has))
			}
		}
		if len(parts) > 0 && !v.brokenBlocks[b] {
			v.warn(fmt.Sprintf("The block %q is split: %s.", b.name, strings.Join(parts, "; ")))
		}
	}
}
