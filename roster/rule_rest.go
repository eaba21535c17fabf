package roster

import (
	"fmt"
	"math"
)

// restRule forbids shifts that overlap, or that follow each other too closely.
type restRule struct {
	gaps  []restGap
	reach int64 // The longest of them.
}

type restGap struct {
	seconds       int64
	after, before selection
}

func (c *compiler) restRule() (r restRule) {
	for k, raw := range c.problem.Rules.Rest {
		if !(raw.Hours >= 0 && raw.Hours <= maxHours) {
			c.fail(fmt.Sprintf("rules.rest[%d].hours", k), fmt.Sprint(raw.Hours), "is not a usable rest",
				fmt.Sprintf("write a number of hours from 0 to %d", maxHours))
			continue
		}
		gap := restGap{int64(math.Ceil(raw.Hours*3600 - 1e-5)), c.selection(raw.After), c.selection(raw.Before)}
		r.gaps, r.reach = append(r.gaps, gap), max(r.reach, gap.seconds)
	}
	return r
}

// due returns the rest that must lie between a and the later b.
func (r restRule) due(a, b stint) (seconds int64) {
	for _, gap := range r.gaps {
		if gap.after.has(a.category) && gap.before.has(b.category) {
			seconds = max(seconds, gap.seconds)
		}
	}
	return seconds
}

func (r restRule) clash(a, b stint) bool {
	if b.start < a.start {
		a, b = b, a
	}
	return b.start-a.end < r.reach && b.start-a.end < r.due(a, b)
}

func (r restRule) check(in *Instance, h holding, report func(breach)) {
	for k, a := range h.line {
		for _, b := range h.line[k+1:] {
			gap := b.start - a.end
			if gap >= r.reach {
				break
			}
			switch {
			case a.shift == b.shift || !r.clash(a, b): // Both lie outside the period, or seatRule reports them.
			case gap < 0:
				report(breach{"overlap", shiftsOf(a, b), phrase{"is on another shift then", "are on other shifts then"}, func() string {
					return fmt.Sprintf("%s has %s and %s, which overlap", in.DoctorName(h.doctor), in.stintLabel(a), in.stintLabel(b))
				}})
			default:
				report(breach{"rest", shiftsOf(a, b), phrase{"would lack her rest", "would lack their rest"}, func() string {
					return fmt.Sprintf("%s has %s of rest between %s and %s, and needs %s", in.DoctorName(h.doctor),
						hoursText(gap), in.stintLabel(a), in.stintLabel(b), hoursText(r.due(a, b)))
				}})
			}
		}
	}
}

func (r restRule) lower(in *Instance, l *Limits) {
	l.Reach = r.reach
	l.Clash = func(a, b int) bool { return r.clash(in.shifts[a].stint, in.shifts[b].stint) }
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	for _, s := range in.shifts {
		if s.day != 0 {
			first, last = min(first, s.start), max(last, s.end)
		}
	}
	for d := range in.doctors {
		for _, t := range in.doctors[d].previous {
			if t.end+r.reach <= first || t.start-r.reach >= last {
				continue
			}
			for s := range in.shifts {
				if in.shifts[s].day != 0 && r.clash(t, in.shifts[s].stint) {
					l.Barred[d] = append(l.Barred[d], s)
				}
			}
		}
	}
}
