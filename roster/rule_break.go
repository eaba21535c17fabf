package roster

import (
	"fmt"

	"github.com/rosterd/rosterd/internal/terms"
	"github.com/rosterd/rosterd/roster/words"
)

// A breakRule asks for a free stretch within every so many seconds of the last.
// Standby is not free time.
type breakRule struct {
	scope
	free, every int64
}

func (c *compiler) breakRules() (rules []rule) {
	for k, raw := range c.problem.Rules.Break {
		path := fmt.Sprintf("rules.break[%d]", k)
		r := &breakRule{scope: c.scope(raw.Doctors, raw.Weight, path), every: int64(raw.EveryDays) * daySeconds}
		if raw.Hours == 0 {
			c.fail(path+".hours", "", "the break has no length", "give it hours, such as 35")
		}
		r.free = c.restSeconds(raw.Hours, path+".hours")
		if c.usableDays(raw.EveryDays, path+".every_days") {
			rules = append(rules, r)
		}
	}
	return rules
}

func (r *breakRule) check(in *Instance, h holding, report func(breach)) {
	if !r.applies(h) {
		return
	}
	first := 0
	var end int64
	for k, t := range h.line {
		if k == first || t.end > end {
			end = t.end
		}
		if k+1 == len(h.line) || h.line[k+1].start-end >= r.free {
			r.checkStretch(in, h.doctor, h.line[first:k+1], end, report)
			first = k + 1
		}
	}
}

// checkStretch checks the stints between two breaks, the latest of which ends at end.
func (r *breakRule) checkStretch(in *Instance, d int, stretch []stint, end int64, report func(breach)) {
	start := stretch[0].start
	if end-start <= r.every {
		return
	}
	// What starts after the last stint that runs over has no part in the breach.
	for stretch[len(stretch)-1].end-start <= r.every {
		stretch = stretch[:len(stretch)-1]
	}
	shifts := shiftsOf(stretch...)
	if len(shifts) == 0 {
		return
	}
	free := hoursText(r.free)
	report(r.stamp(breach{rule: "break", shifts: shifts, brief: alike("would miss their break of " + free),
		explain: func() string {
			return fmt.Sprintf("%s has no break of %s in the %s from the start of %s to the end of %s, and %s one every %s",
				in.DoctorName(d), free, hoursText(end-start), in.stintLabel(stretch[0]), in.stintLabel(stretch[len(stretch)-1]),
				r.asks(), words.Count(int(r.every/daySeconds), "day"))
		}}, startedHours(end-start-r.every)))
}

func (r *breakRule) lower(_ *Instance, _ *Limits, t *terms.Terms) {
	t.Breaks = append(t.Breaks, terms.Break{Scope: r.terms(), Free: r.free, Every: r.every})
}
