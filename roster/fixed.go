package roster

import (
	"fmt"
	"slices"
)

// indexBaseline reads the roster to re-plan from, and freezes its past.
func (c *compiler) indexBaseline() {
	b := c.problem.Baseline
	if b == nil {
		return
	}
	c.baseline = make(Roster, len(c.doctors))
	seen := map[[2]int]bool{}
	for _, a := range b.Assignments {
		d, isDoctor := c.doctorOf[a.Doctor]
		if s, isShift := c.shiftOf[a.Shift]; isDoctor && isShift && !seen[[2]int{d, s}] {
			seen[[2]int{d, s}] = true
			c.baseline[d] = append(c.baseline[d], s)
		}
	}
	if !b.FrozenBefore.IsZero() {
		now := b.FrozenBefore.In(c.zone).Unix()
		for s := range c.shifts {
			c.shifts[s].frozen = c.shifts[s].day != 0 && c.shifts[s].start < now
		}
	}
}

// fixSeats gathers the seats that no allocator may move: history, then pins,
// then agreed changes.
func (c *compiler) fixSeats() {
	c.fixed = make(Roster, len(c.doctors))
	for d, held := range c.baseline {
		for _, s := range held {
			if c.shifts[s].frozen {
				c.fixed[d] = append(c.fixed[d], s)
			}
		}
	}
	pinPath := func(s int) string { return fmt.Sprintf("shifts[%d].pinned", s) }
	for s := range c.problem.Shifts {
		ids := c.problem.Shifts[s].Pinned
		if len(ids) == 0 {
			continue
		}
		pinned := c.knownDoctors(ids, pinPath(s))
		if len(pinned) > c.shifts[s].need {
			c.fail(pinPath(s), "", fmt.Sprintf("%s needs %d and has %d pinned: %s",
				c.ShiftLabel(s), c.shifts[s].need, len(pinned), c.doctorList(pinned)), "remove a pin or add a seat")
		}
		for _, d := range pinned {
			c.doctors[d].pins = append(c.doctors[d].pins, s)
			if !c.shifts[s].frozen {
				c.fixed[d] = append(c.fixed[d], s)
			}
		}
	}
	for d, held := range c.fixed {
		if len(c.doctors[d].pins) == 0 {
			continue
		}
		for _, b := range c.breaches(d, held) {
			if k := slices.IndexFunc(b.shifts, func(s int) bool { return !c.shifts[s].frozen }); k >= 0 {
				c.mistakes.Add(Mistake{Path: pinPath(b.shifts[k]), Cause: fmt.Sprintf("the pin of %s breaks a rule: %s", c.DoctorName(d), b.explain()),
					Remedy: "remove the pin or relax the rule", Personal: b.rule == "leave" || b.rule == "unavailable"})
			}
		}
	}
	if c.baseline != nil {
		c.keepAgreed()
	}
}

// keepAgreed fixes the seats that changed hands by agreement. A later change
// overrides an earlier one.
func (c *compiler) keepAgreed() {
	taken := make(Roster, len(c.doctors))
	for _, change := range c.problem.Baseline.Agreed {
		s, ok := c.shiftOf[change.Shift]
		if !ok || c.shifts[s].frozen {
			continue
		}
		if d, ok := c.doctorOf[change.From]; ok {
			taken[d], c.doctors[d].released = without(taken[d], s), append(c.doctors[d].released, s)
		}
		if d, ok := c.doctorOf[change.To]; ok {
			taken[d], c.doctors[d].released = append(taken[d], s), without(c.doctors[d].released, s)
		}
	}
	holders := c.fixed.Holders(len(c.shifts))
	for d, shifts := range taken {
		for _, s := range shifts {
			if slices.Contains(c.fixed[d], s) {
				continue
			}
			if b, blocked := c.obstacle(d, c.fixed[d], s); blocked {
				c.warn("An agreed change cannot stay: %s.", b.explain())
			} else if len(holders[s]) >= c.shifts[s].need {
				c.warn("An agreed change cannot stay: %s has no seat left for %s.", c.ShiftLabel(s), c.DoctorName(d))
			} else {
				c.fixed[d], holders[s] = append(c.fixed[d], s), append(holders[s], d)
			}
		}
	}
}

// without returns a copy of shifts that lacks s.
func without(shifts []int, s int) []int {
	return slices.DeleteFunc(slices.Clone(shifts), func(x int) bool { return x == s })
}
