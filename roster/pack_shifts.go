package roster

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/terms"
	"github.com/rosterd/rosterd/roster/words"
)

// lengthRule bars shifts that are too long. Somebody must work the night on
// which the clocks go back, so the hour that it gains is only a warning.
type lengthRule struct {
	standby bool // Whether it is for standby shifts, or for the others.
	most    int64
}

func (r lengthRule) bars(in *Instance, s int) bool {
	t := in.shifts[s].stint
	return t.standby == r.standby && t.seconds() > r.most && in.rostered(t) > r.most
}

func (r lengthRule) check(in *Instance, h holding, report func(breach)) {
	for _, s := range h.shifts {
		if !r.bars(in, s) {
			continue
		}
		brief := "may not work over " + hoursText(r.most) + " at once"
		report(breach{shifts: []int{s}, brief: alike(brief), explain: func() string {
			return fmt.Sprintf("%s works %s, which lasts %s", in.DoctorName(h.doctor), in.ShiftLabel(s), hoursText(in.shifts[s].seconds()))
		}})
	}
}

func (r lengthRule) lower(in *Instance, l *Limits, _ *terms.Terms) {
	for s := range in.shifts {
		if !r.bars(in, s) {
			continue
		}
		for d := range in.doctors {
			l.Barred[d] = append(l.Barred[d], s)
		}
	}
}

// tooLong names each kind of shift that is barred, once for all its dates.
func (r lengthRule) tooLong(in *Instance, pack string) (sentences []string) {
	type kind struct {
		name   string
		length int64
	}
	var kinds []kind
	shifts := map[kind][]int{}
	for s := range in.shifts {
		if !r.bars(in, s) {
			continue
		}
		k := kind{cmp.Or(in.problem.Shifts[s].Name, in.SetName(in.Category(s))), in.rostered(in.shifts[s].stint)}
		if shifts[k] == nil {
			kinds = append(kinds, k)
		}
		shifts[k] = append(shifts[k], s)
	}
	for _, k := range kinds {
		what := in.ShiftLabel(shifts[k][0])
		if n := len(shifts[k]); n > 1 {
			what = fmt.Sprintf("%s (%s)", k.name, words.Count(n, "shift"))
		}
		sentences = append(sentences, fmt.Sprintf("Nobody may work %s: it lasts %s, and %s allows %s. Shorten it or split it.",
			what, hoursText(k.length), pack, hoursText(r.most)))
	}
	return sentences
}

func (r lengthRule) warn(c *compiler, pack string) {
	for _, sentence := range r.tooLong(c.Instance, pack) {
		c.warn("%s", sentence)
	}
	for s := range c.shifts {
		if t := c.shifts[s].stint; t.standby == r.standby && t.seconds() > r.most && !r.bars(c.Instance, s) {
			c.warn("%s lasts %s because the clocks go back, and %s allows %s. It is judged by its usual length, so arrange relief for the difference.",
				c.ShiftLabel(s), hoursText(t.seconds()), pack, hoursText(r.most))
		}
	}
}

// A pairRule forbids two shifts of which the first is followed too closely by
// the second.
type pairRule struct {
	// reach is a gap at which no two clash.
	reach int64
	// clash is asked about an a that starts no later than b.
	clash func(a, b stint) bool
	brief phrase
	// explain completes "Dr Ash has …".
	explain func(a, b stint) string
}

// restBetween demands rest from the end of a stint of after to any later one of before.
func (c *compiler) restBetween(seconds int64, after, before func(stint) bool) pairRule {
	in := c.Instance
	return pairRule{
		reach: seconds,
		clash: func(a, b stint) bool { return b.start-a.end < seconds && after(a) && before(b) },
		brief: alike("would lack their rest"),
		explain: func(a, b stint) string {
			return fmt.Sprintf("%s between %s and %s", restText(b.start-a.end), in.stintLabel(a), in.stintLabel(b))
		},
	}
}

// afterStandby forbids some stints on the date after a standby shift starts.
func (c *compiler) afterStandby(what string, forbidden func(stint) bool) pairRule {
	in := c.Instance
	return pairRule{
		reach: 49 * hour, // Two dates, of which one may be long.
		clash: func(a, b stint) bool { return a.standby && b.day == a.day+1 && forbidden(b) },
		brief: alike("would have " + what + " the day after standby"),
		explain: func(a, b stint) string {
			return fmt.Sprintf("%s and then %s", in.stintLabel(a), in.stintLabel(b))
		},
	}
}

func (r pairRule) forbids(a, b stint) bool {
	if b.start < a.start {
		a, b = b, a
	}
	return r.clash(a, b) || a.start == b.start && r.clash(b, a)
}

func (r pairRule) check(in *Instance, h holding, report func(breach)) {
	closePairs(h.line, r.reach, func(i, j int) {
		a, b := h.line[i], h.line[j]
		if overlap(a, b) || !r.forbids(a, b) { // An overlap is a breach of its own.
			return
		}
		report(breach{shifts: shiftsOf(a, b), brief: r.brief, explain: func() string {
			return in.DoctorName(h.doctor) + " has " + r.explain(a, b)
		}})
	})
}

func (r pairRule) lower(in *Instance, l *Limits, _ *terms.Terms) {
	others := l.Clash
	l.Reach = max(l.Reach, r.reach)
	l.Clash = func(a, b int) bool { return others(a, b) || r.forbids(in.shifts[a].stint, in.shifts[b].stint) }
	for d := range in.doctors {
		for _, t := range in.doctors[d].previous {
			if t.end+r.reach < (in.period.From - 1).Time().Unix() {
				continue
			}
			for s := range in.shifts {
				if in.shifts[s].day != 0 && r.forbids(t, in.shifts[s].stint) {
					l.Barred[d] = append(l.Barred[d], s)
				}
			}
		}
	}
}

// allOf joins rules into one clause. It leaves out a breach whose shifts an
// earlier rule has all reported.
type allOf []rule

// ifStandby spares the search the rules of standby in a ward that has none.
func (c *compiler) ifStandby(rules ...rule) allOf {
	if !slices.ContainsFunc(c.stints(), onStandby) {
		return nil
	}
	return rules
}

func (rules allOf) check(in *Instance, h holding, report func(breach)) {
	var reported []int
	for _, r := range rules {
		earlier := reported
		r.check(in, h, func(b breach) {
			if slices.ContainsFunc(b.shifts, func(s int) bool { return !slices.Contains(earlier, s) }) {
				reported = append(reported, b.shifts...)
				report(b)
			}
		})
	}
}

func (rules allOf) lower(in *Instance, l *Limits, t *terms.Terms) {
	for _, r := range rules {
		r.lower(in, l, t)
	}
}
