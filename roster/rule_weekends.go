package roster

import (
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/roster/words"
)

// weekendRule holds each doctor to her max_weekends. A weekend counts if a
// shift of hers starts on its Saturday or Sunday.
type weekendRule []int

func (c *compiler) weekendRule() weekendRule {
	r := slices.Repeat(weekendRule{Unlimited}, len(c.doctors))
	for d, raw := range c.problem.Doctors {
		if raw.MaxWeekends != nil {
			r[d] = c.count(raw.MaxWeekends, fmt.Sprintf("doctors[%d].max_weekends", d))
		}
	}
	return r
}

// week numbers the weeks of the period, each from Monday to Sunday.
func (in *Instance) week(day Date) int { return int((day-1)/7 - (in.period.From-1)/7) }

func (r weekendRule) check(in *Instance, h holding, report func(breach)) {
	if r[h.doctor] == Unlimited {
		return
	}
	var counted, weeks []int
	for _, t := range h.line {
		if t.shift != outside && t.day.Weekend() {
			counted, weeks = append(counted, t.shift), append(weeks, in.week(t.day))
		}
	}
	if n := len(slices.Compact(weeks)); n > r[h.doctor] {
		report(breach{"max_weekends", counted, phrase{"is at her limit of weekends", "are at their limit of weekends"}, func() string {
			return fmt.Sprintf("%s works %s, and her limit is %d", in.DoctorName(h.doctor), words.Count(n, "weekend"), r[h.doctor])
		}})
	}
}

func (r weekendRule) lower(in *Instance, l *Limits) {
	if slices.Min(r) == Unlimited {
		return
	}
	l.Spreads = append(l.Spreads, Spread{
		Name: "limits on weekends",
		Tags: in.week(in.period.To) + 1,
		Most: func(d int) int { return r[d] },
		Tag: func(s int) int {
			if day := in.Day(s); day != 0 && day.Weekend() {
				return in.week(day)
			}
			return -1
		},
	})
}
