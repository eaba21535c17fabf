package roster

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/terms"
)

// A block is a set of shifts that the same doctors work.
type block struct {
	name      string
	shifts    []int  // In time order.
	open      []int  // Those that have not started.
	elsewhere []part // Its stints in other periods.
	// owedBy lists the doctors who work another part of it, and to whom its open
	// shifts are therefore fixed.
	owedBy []int
	// splittable is true if sickness or an agreed change has broken into it, so
	// that holding a part is only a warning.
	splittable bool
	ahead      []stint // How it is likely to go on after the period.
}

// A part is one doctor's stint of a block.
type part struct {
	doctor int
	stint
}

// doctors returns, in order, all who hold one of the block's shifts.
func (b *block) doctors(holders [][]int) (doctors []int) {
	for _, s := range b.shifts {
		doctors = append(doctors, holders[s]...)
	}
	slices.Sort(doctors)
	return slices.Compact(doctors)
}

func (c *compiler) indexBlocks() {
	c.blockOf = map[string]*block{}
	for s, raw := range c.problem.Shifts {
		if raw.Block == "" {
			continue
		}
		b := c.blockOf[raw.Block]
		if b == nil {
			b = &block{name: raw.Block}
			c.blockOf[raw.Block] = b
			c.blocks = append(c.blocks, b)
		}
		b.shifts = append(b.shifts, s)
		c.shifts[s].block = b
	}
	for _, b := range c.blocks {
		b.shifts = c.InTimeOrder(b.shifts)
		neediest := slices.MaxFunc(b.shifts, func(s, t int) int { return c.Need(s) - c.Need(t) })
		smallest := slices.MinFunc(b.shifts, func(s, t int) int { return c.Max(s) - c.Max(t) })
		if c.Need(neediest) > c.Max(smallest) {
			c.fail(fmt.Sprintf("shifts[%d].block", smallest), b.name,
				fmt.Sprintf("is worked by the same doctors throughout, but %s needs %d and %s has room for %d",
					c.ShiftLabel(neediest), c.Need(neediest), c.ShiftLabel(smallest), c.Max(smallest)),
				"give its shifts the same need, or make the extra places a shift of their own")
		}
	}
}

// joinBlock records a stint of another period as part of a block, if it is near.
func (c *compiler) joinBlock(name string, d int, t stint) {
	b := c.blockOf[name]
	near := func(s int) bool { return max(t.day-c.Day(s), c.Day(s)-t.day) <= terms.BlockReach }
	if b != nil && slices.ContainsFunc(b.shifts, near) {
		b.elsewhere = append(b.elsewhere, part{d, t})
	}
}

// openBlocks settles what the baseline and the period's end mean for each block.
func (c *compiler) openBlocks() {
	var holders [][]int
	if c.baseline != nil && len(c.blocks) > 0 {
		holders = c.baseline.Holders(len(c.shifts))
	}
	for _, b := range c.blocks {
		b.open = slices.DeleteFunc(slices.Clone(b.shifts), c.Frozen)
		b.splittable = holders != nil && c.brokenInto(b, holders)
		b.ahead = c.ahead(b)
	}
}

// brokenInto reports whether the baseline has the block split, or one of its
// doctors can no longer work part of it or has given part of it up.
func (c *compiler) brokenInto(b *block, holders [][]int) bool {
	for _, d := range b.doctors(holders) {
		_, lacks := divide(b.shifts, c.baseline[d])
		if len(lacks) > 0 || slices.ContainsFunc(b.open, func(s int) bool { return !c.Eligible(d, s) }) {
			return true
		}
	}
	var givenUp, divided bool
	for d := range c.doctors {
		given, kept := divide(b.shifts, c.doctors[d].released)
		taken, left := divide(b.shifts, c.doctors[d].agreed)
		givenUp = givenUp || len(given) > 0
		divided = divided || len(given) > 0 && len(kept) > 0 || len(taken) > 0 && len(left) > 0
	}
	return givenUp && divided
}

// beginners returns the doctors who work a part of a block that no roster can
// change, in the order of their claims to the rest: first those who have it in
// the baseline, and then by their latest part.
func (c *compiler) beginners(b *block) (doctors []int) {
	keeps := func(d int) bool {
		if c.baseline == nil {
			return false
		}
		_, lacks := divide(b.open, c.baseline[d])
		return len(lacks) == 0
	}
	// Who took the block over in a later period does not displace who has it in the baseline.
	isHeld := !b.splittable && slices.ContainsFunc(c.baseline, func(held []int) bool { return slices.Contains(held, b.open[0]) })
	parts := slices.DeleteFunc(slices.Clone(b.elsewhere), func(p part) bool { return isHeld && p.day > c.period.To && !keeps(p.doctor) })
	for _, s := range b.shifts {
		for d := 0; c.Frozen(s) && d < len(c.baseline); d++ {
			// A doctor from whom the baseline has already taken the rest has no claim.
			if slices.Contains(c.baseline[d], s) && keeps(d) {
				parts = append(parts, part{d, c.shifts[s].stint})
			}
		}
	}
	slices.SortStableFunc(parts, func(x, y part) int { return cmp.Compare(y.start, x.start) })
	for _, keeping := range []bool{true, false} {
		for _, p := range parts {
			if keeps(p.doctor) == keeping && !slices.Contains(doctors, p.doctor) {
				doctors = append(doctors, p.doctor)
			}
		}
	}
	return doctors
}

// ahead returns how a block that reaches the period's last date would go on, if
// it is as long as its like a week earlier.
func (c *compiler) ahead(b *block) (stints []stint) {
	last := c.shifts[b.shifts[len(b.shifts)-1]]
	known := slices.ContainsFunc(b.elsewhere, func(p part) bool { return p.day > c.period.To })
	if last.day == 0 || last.day != c.period.To || known {
		return nil
	}
	for _, s := range c.byDay[last.day-7] {
		like := c.shifts[s]
		next := c.weekLater(like.stint)
		if like.block == nil || like.block == b || like.category != last.category || next.start != last.start || next.end != last.end {
			continue
		}
		for _, t := range like.block.shifts {
			if c.Day(t) > like.day {
				stints = append(stints, c.weekLater(c.shifts[t].stint))
			}
		}
		break
	}
	return stints
}

// weekLater returns a stint at the same times on the clock, seven days on.
func (c *compiler) weekLater(t stint) stint {
	later := func(unix int64) time.Time { return time.Unix(unix, 0).In(c.zone).AddDate(0, 0, 7) }
	next := c.place(later(t.start), later(t.end))
	next.shift, next.category, next.standby = outside, t.category, t.standby
	if t.credit != t.seconds() {
		next.credit = t.credit
	}
	return next
}
