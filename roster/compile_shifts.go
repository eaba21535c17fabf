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
	holidays := map[Date]bool{}
	for _, day := range p.Holidays {
		holidays[day] = true
	}
	stated := c.period
	for s := range p.Shifts {
		raw := &p.Shifts[s]
		at := func(field string) string { return fmt.Sprintf("shifts[%d].%s", s, field) }
		c.register(c.shiftOf, raw.ID, s, "shift")

		var sh shift
		if !raw.Start.IsZero() || !raw.End.IsZero() {
			sh.stint = c.stint(raw.Start, raw.End, at)
		}
		sh.shift = s
		sh.category = c.tree.add(cmp.Or(raw.Category, raw.Name, "shift"))
		sh.standby = raw.Standby
		sh.holiday = sh.day != 0 && holidays[sh.day]
		c.setCredit(&sh.stint, raw.Credit, at)
		sh.need, sh.most = c.seats(raw, at)
		c.shifts[s] = sh
		c.base[s] = One
		if raw.Value != nil {
			c.base[s] = *raw.Value
		}
		if !c.base[s].valid() {
			c.badValue(at("value"), c.base[s])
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
	c.byDay = map[Date][]int{}
	for s, sh := range c.shifts {
		if sh.day != 0 {
			c.byDay[sh.day] = append(c.byDay[sh.day], s)
		}
	}
	if c.period.Days() > MaxDays {
		c.fail("period", "", fmt.Sprintf("the period has %d days, and the limit is %d", c.period.Days(), MaxDays),
			"check the years of the dates, or split the period")
	}
}

// maxPriority keeps a priority within 32 bits.
const maxPriority = 1_000_000_000

// seats checks a shift's need, max, priority and extra_cost, and returns the first two.
func (c *compiler) seats(raw *Shift, at func(field string) string) (need, most int) {
	need = 1
	if raw.Need != nil && *raw.Need < 0 {
		c.count(raw.Need, at("need"))
	} else if raw.Need != nil {
		need = *raw.Need
	}
	most = need
	if raw.Max != nil && *raw.Max < need {
		c.fail(at("max"), fmt.Sprint(*raw.Max), fmt.Sprintf("is less than the shift's need of %d", need), "raise it, or lower the need")
	} else if raw.Max != nil {
		most = max(need, min(*raw.Max, MaxDoctors))
	}
	if raw.Priority < -maxPriority || raw.Priority > maxPriority {
		c.fail(at("priority"), fmt.Sprint(raw.Priority), "is not a usable priority", "write a small whole number, such as 1")
	}
	if !raw.ExtraCost.valid() {
		c.fail(at("extra_cost"), raw.ExtraCost.String(), "is not a usable cost", fmt.Sprintf("write a number from 0 to %s", maxValue))
	}
	return need, most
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

func (v Value) valid() bool { return 0 <= v && v <= maxValue }

func (c *compiler) badValue(path string, v Value) {
	c.fail(path, v.String(), "is not a usable value", fmt.Sprintf("write a number from 0, for a shift to avoid, to %s", maxValue))
}

func (c *compiler) indexPrevious() {
	for k, w := range c.problem.Previous {
		at := func(field string) string { return fmt.Sprintf("previous[%d].%s", k, field) }
		t := c.stint(w.Start, w.End, at)
		c.earlier = c.earlier || t.day < c.period.From
		t.shift = outside
		t.category = c.tree.index[w.Category]
		t.standby = w.Standby
		c.setCredit(&t, w.Credit, at)
		if d, ok := c.doctorOf[w.Doctor]; !ok {
			c.warn("previous[%s] is left out, because %q is not a doctor of this period.", fmt.Sprint(k), w.Doctor)
		} else if t.day != 0 {
			c.doctors[d].previous = append(c.doctors[d].previous, t)
			c.joinBlock(w.Block, d, t)
		}
	}
}
