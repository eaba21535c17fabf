package roster

import (
	"fmt"
	"slices"
)

// hoursRule holds each doctor to her max_hours, given here in seconds.
type hoursRule []int64

func (c *compiler) hoursRule() hoursRule {
	r := slices.Repeat(hoursRule{noLimit}, len(c.doctors))
	for d, raw := range c.problem.Doctors {
		if raw.MaxHours != nil {
			r[d] = c.seconds(raw.MaxHours, fmt.Sprintf("doctors[%d].max_hours", d))
		}
	}
	return r
}

func (r hoursRule) check(in *Instance, h holding, report func(breach)) {
	var worked int64
	for _, s := range h.shifts {
		worked += in.shifts[s].seconds()
	}
	if worked > r[h.doctor] {
		report(breach{"max_hours", shiftsOf(h.line...), phrase{"is at her limit of hours", "are at their limit of hours"}, func() string {
			return fmt.Sprintf("%s works %s, and her limit is %s", in.DoctorName(h.doctor), hoursText(worked), hoursText(r[h.doctor]))
		}})
	}
}

func (r hoursRule) lower(in *Instance, l *Limits) {
	if slices.Min(r) == noLimit {
		return
	}
	l.Budgets = append(l.Budgets, Budget{
		Name:      "limits on hours",
		Accounts:  1,
		Allowance: func(d, _ int) int64 { return r[d] },
		Charges: func(s int) []Charge {
			if in.shifts[s].day == 0 {
				return nil
			}
			return []Charge{{0, 1, in.shifts[s].seconds()}}
		},
	})
}
