package roster

import (
	"cmp"
	"fmt"
)

func (c *compiler) indexShifts() {
	p := c.problem
	if len(p.Shifts) == 0 {
		c.fail("shifts", "", "there are no shifts", "list at least one")
	}
	c.shifts, c.base = make([]shift, len(p.Shifts)), make([]Value, len(p.Shifts))
	c.shiftOf, c.tree.index = make(map[string]int, len(p.Shifts)), map[string]int{}
	stated := c.period
	for s := range p.Shifts {
		raw := &p.Shifts[s]
		at := func(field string) string { return fmt.Sprintf("shifts[%d].%s", s, field) }
		c.register(c.shiftOf, raw.ID, s, "shift")

		sh := shift{need: 1}
		if !raw.Start.IsZero() || !raw.End.IsZero() {
			sh.stint = c.stint(raw.Start, raw.End, at)
		}
		sh.shift, sh.category = s, c.tree.add(cmp.Or(raw.Category, raw.Name, "shift"))
		if raw.Need != nil {
			if sh.need = *raw.Need; sh.need < 0 {
				sh.need = min(1, c.count(raw.Need, at("need")))
			}
		}
		c.shifts[s], c.base[s] = sh, One
		if raw.Value != nil {
			if c.base[s] = *raw.Value; !raw.Value.valid() {
				c.badValue(at("value"), *raw.Value)
			}
		}

		switch {
		case sh.day == 0:
		case stated.IsZero():
			c.period = Period{min(cmp.Or(c.period.From, sh.day), sh.day), max(c.period.To, sh.day)}
		case !stated.Contains(sh.day):
			c.fail(at("start"), raw.Start.String(), "is outside the period, "+stated.String(),
				`widen the period, or move the shift to "previous"`)
		}
	}
	if c.period.Days() > MaxDays {
		c.fail("period", "", fmt.Sprintf("the period has %d days, and the limit is %d", c.period.Days(), MaxDays),
			"check the years of the dates, or split the period")
	}
}

// register enters the id of a doctor or shift in its index.
func (c *compiler) register(index map[string]int, id string, number int, kind string) {
	switch first, twice := index[id]; {
	case id == "":
		c.fail(fmt.Sprintf("%ss[%d].id", kind, number), "", "the "+kind+" has no id", "give it one")
	case twice:
		c.fail(fmt.Sprintf("%ss[%d].id", kind, number), id, fmt.Sprintf("is also the id of %ss[%d]", kind, first),
			"give each "+kind+" its own")
	default:
		index[id] = number
	}
}

// stint places a start and an end in the ward's zone. After a mistake the
// stint is undated.
func (c *compiler) stint(from, to Moment, at func(field string) string) stint {
	if from.IsZero() || to.IsZero() {
		missing := "end"
		if from.IsZero() {
			missing = "start"
		}
		c.fail(at(missing), "", "the shift has no "+missing, "give both a start and an end")
		return stint{}
	}
	start, end := from.In(c.zone), to.In(c.zone)
	switch {
	case !end.After(start):
		c.fail(at("end"), to.String(), "is not after the start, "+from.String(), "a night ends on the next date")
	case end.Sub(start).Hours() > maxHours:
		c.fail(at("end"), to.String(), fmt.Sprintf("is more than %d days after the start", MaxDays), "check its year")
	default:
		return stint{start: start.Unix(), end: end.Unix(), day: DateOf(start)}
	}
	return stint{}
}

func (v Value) valid() bool { return 0 <= v && v <= maxValue }

func (c *compiler) badValue(path string, v Value) {
	c.fail(path, v.String(), "is not a usable value", fmt.Sprintf("write a number from 0, for a shift to avoid, to %s", maxValue))
}

func (c *compiler) indexPrevious() {
	for k, w := range c.problem.Previous {
		t := c.stint(w.Start, w.End, func(field string) string { return fmt.Sprintf("previous[%d].%s", k, field) })
		t.shift, t.category = outside, c.tree.index[w.Category]
		if d, ok := c.doctorOf[w.Doctor]; !ok {
			c.warn("previous[%s] is left out, because %q is not a doctor of this period.", fmt.Sprint(k), w.Doctor)
		} else if t.day != 0 {
			c.doctors[d].previous = append(c.doctors[d].previous, t)
		}
	}
}
