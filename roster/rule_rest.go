package roster

import (
	"fmt"
	"math"

	"github.com/rosterd/rosterd/internal/terms"
)

// restRule forbids shifts that overlap, or that follow each other too closely.
// It has the rests that bind every doctor firmly, which make shifts clash.
type restRule struct {
	gaps  []*restGap
	reach int64 // The longest of them.
}

// A restGap is the least time between a stint of after and a later one of
// before. As a rule of its own, it is a preference or binds only some doctors.
type restGap struct {
	scope
	seconds       int64
	after, before pick
}

func (c *compiler) restRules() []rule {
	common := &restRule{}
	rules := []rule{common}
	for k, raw := range c.problem.Rules.Rest {
		path := fmt.Sprintf("rules.rest[%d]", k)
		gap := &restGap{scope: c.scope(raw.Doctors, raw.Weight, path), after: c.restSide(raw.After), before: c.restSide(raw.Before)}
		gap.seconds = c.restSeconds(raw.Hours, path+".hours")
		if gap.soft || gap.doctors != nil {
			rules = append(rules, gap)
		} else {
			common.add(gap)
		}
	}
	return rules
}

// restSeconds checks the length of a rest.
func (c *compiler) restSeconds(hours float64, path string) int64 {
	if !(hours >= 0 && hours <= maxHours) {
		c.fail(path, fmt.Sprint(hours), "is not a usable rest", fmt.Sprintf("write a number of hours from 0 to %d", maxHours))
		return 0
	}
	return c.leastSeconds(hours, path)
}

// restSide picks one side of a rest. Without names it passes over standby.
func (in *Instance) restSide(names []string) pick {
	p := in.pick(names)
	if len(names) == 0 {
		p.only = func(t stint) bool { return !t.standby }
	}
	return p
}

// add takes in a rest that is hard and binds every doctor.
func (r *restRule) add(gap *restGap) {
	r.gaps = append(r.gaps, gap)
	r.reach = max(r.reach, gap.seconds)
}

// overlap reports whether a and the later b cannot both be worked, whatever the rules.
func overlap(a, b stint) bool { return b.start < a.end && a.standby == b.standby }

// missed reports whether the later b follows a too closely.
func (g *restGap) missed(a, b stint) bool {
	return b.start-a.end < g.seconds && g.after.has(a) && g.before.has(b)
}

// longestMissed returns the longest rest that a and the later b lack, or nil.
func (r *restRule) longestMissed(a, b stint) (longest *restGap) {
	for _, gap := range r.gaps {
		if (longest == nil || gap.seconds > longest.seconds) && gap.missed(a, b) {
			longest = gap
		}
	}
	return longest
}

func (r *restRule) clash(a, b stint) bool {
	if byStart(a, b) > 0 {
		a, b = b, a
	}
	return b.start-a.end < r.reach && (overlap(a, b) || r.longestMissed(a, b) != nil)
}

// closePairs visits the stints of a line, by position, that lie less than reach apart.
func closePairs(line []stint, reach int64, visit func(earlier, later int)) {
	for i := range line {
		for j := i + 1; j < len(line) && line[j].start-line[i].end < reach; j++ {
			if line[i].shift != line[j].shift { // Else both lie outside the period, or seatRule reports them.
				visit(i, j)
			}
		}
	}
}

func (r *restRule) check(in *Instance, h holding, report func(breach)) {
	closePairs(h.line, r.reach, func(i, j int) {
		a, b := &h.line[i], &h.line[j]
		if overlap(*a, *b) {
			report(breach{rule: "overlap", shifts: shiftsOf(*a, *b), brief: phrase{"is on another shift then", "are on other shifts then"},
				explain: func() string {
					return fmt.Sprintf("%s has %s and %s, which overlap", in.DoctorName(h.doctor), in.stintLabel(*a), in.stintLabel(*b))
				}})
		} else if gap := r.longestMissed(*a, *b); gap != nil {
			report(gap.breach(in, h.doctor, *a, *b))
		}
	})
}

func (g *restGap) check(in *Instance, h holding, report func(breach)) {
	if !g.applies(h) {
		return
	}
	if g.soft {
		g.checkPreference(in, h, report)
		return
	}
	closePairs(h.line, g.seconds, func(i, j int) {
		if a, b := h.line[i], h.line[j]; g.missed(a, b) && !overlap(a, b) {
			report(g.breach(in, h.doctor, a, b))
		}
	})
}

// checkPreference reports each stint once, with the least rest before it.
func (g *restGap) checkPreference(in *Instance, h holding, report func(breach)) {
	closest := make([]*stint, len(h.line))
	closePairs(h.line, g.seconds, func(i, j int) {
		a, b := h.line[i], h.line[j]
		if !g.missed(a, b) || in.settled(a) && in.settled(b) {
			return
		}
		if closest[j] == nil || a.end > closest[j].end {
			closest[j] = &h.line[i]
		}
	})
	for j, a := range closest {
		if a != nil {
			report(g.breach(in, h.doctor, *a, h.line[j]))
		}
	}
}

func (g *restGap) breach(in *Instance, d int, a, b stint) breach {
	rest := b.start - a.end
	return g.stamp(breach{rule: "rest", shifts: shiftsOf(a, b), brief: alike("would lack their rest"),
		explain: func() string {
			return fmt.Sprintf("%s has %s between %s and %s, and %s %s", in.DoctorName(d),
				restText(rest), in.stintLabel(a), in.stintLabel(b), g.asks(), hoursText(g.seconds))
		}}, startedHours(g.seconds-rest))
}

func restText(seconds int64) string {
	if seconds < 0 {
		return "no rest"
	}
	return hoursText(seconds) + " of rest"
}

func (r *restRule) lower(in *Instance, l *Limits, _ *terms.Terms) {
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

func (g *restGap) lower(_ *Instance, _ *Limits, t *terms.Terms) {
	t.Rests = append(t.Rests, terms.Rest{Scope: g.terms(), Seconds: g.seconds, After: g.after.filter(), Before: g.before.filter()})
}
