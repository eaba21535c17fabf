package roster

import (
	"fmt"
	"iter"
	"slices"

	"github.com/rosterd/rosterd/internal/terms"
	"github.com/rosterd/rosterd/roster/words"
)

// A runRule bounds the stretches of consecutive dates on which a doctor starts
// a counted shift, and the time after them.
type runRule struct {
	scope
	counted     pick
	off         bool // Least bounds the dates between two runs.
	least, most int  // 0 means no bound.
	rest        int64
	restFrom    int // The shortest run that earns the rest.
}

func (c *compiler) runRules() (rules []rule) {
	for k, raw := range c.problem.Rules.Run {
		path := fmt.Sprintf("rules.run[%d]", k)
		before := len(c.mistakes)
		r := &runRule{scope: c.scope(raw.Doctors, raw.Weight, path), counted: c.pick(raw.Categories), off: raw.Off}
		r.least = c.dates(raw.Min, 0, path+".min")
		r.most = c.dates(raw.Max, 1, path+".max")
		r.restFrom = max(1, c.dates(raw.RestFrom, 0, path+".rest_from"))
		if raw.RestHours != nil {
			r.rest = c.restSeconds(*raw.RestHours, path+".rest_hours")
		}
		switch {
		case raw.Off && (raw.Min == nil || raw.Max != nil || raw.RestHours != nil || raw.RestFrom != nil):
			c.fail(path, "", "a rule on days off takes min, and no other bound", "give it min, and put max and rest_hours in a rule without off")
		case raw.RestFrom != nil && raw.RestHours == nil:
			c.fail(path+".rest_from", fmt.Sprint(*raw.RestFrom), "says when a rest is due, and the rule has no rest", "give it rest_hours")
		case raw.Min == nil && raw.Max == nil && raw.RestHours == nil:
			c.fail(path, "", "the rule on runs limits nothing", "give it min, max or rest_hours")
		case r.most > 0 && r.least > r.most:
			c.fail(path+".min", "", fmt.Sprintf("the rule contradicts itself: it asks for at least %d dates in a row and at most %d", r.least, r.most),
				"lower the minimum or raise the maximum")
		}
		if len(c.mistakes) == before {
			rules = append(rules, r)
		}
	}
	return rules
}

// dates checks a number of dates in a row, and returns 0 if there is none.
func (c *compiler) dates(n *int, least int, path string) int {
	if n == nil {
		return 0
	}
	if *n < least || *n > MaxDays {
		c.fail(path, fmt.Sprint(*n), "is not a usable number of dates in a row", fmt.Sprintf("write a number from 1 to %d", MaxDays))
		return 0
	}
	return *n
}

// openStart reports whether nothing is known of the time before the period.
func (in *Instance) openStart() bool {
	return len(in.problem.Previous) == 0 || in.problem.OpenStart && !in.earlier
}

// A run is stints in order, with no date between them on which none starts.
type run []stint

func (r run) last() stint { return r[len(r)-1] }

func (r run) dates() int { return int(r.last().day-r[0].day) + 1 }

func runsOf(line []stint) iter.Seq[run] {
	return func(yield func(run) bool) {
		first := 0
		for k := range line {
			if k+1 < len(line) && line[k+1].day-line[k].day <= 1 {
				continue
			}
			if !yield(line[first : k+1]) {
				return
			}
			first = k + 1
		}
	}
}

func (r *runRule) check(in *Instance, h holding, report func(breach)) {
	if !r.applies(h) {
		return
	}
	var before run
	for now := range runsOf(r.counted.of(h.line)) {
		if !r.off {
			r.checkLength(in, h, now, report)
			r.checkRest(in, h, now, report)
		} else if before != nil {
			r.checkDaysOff(in, h.doctor, before.last(), now[0], report)
		}
		before = now
	}
}

// text gives "a run of 3 dates of night from Mon 1 Mar".
func (r *runRule) text(now run) string {
	return fmt.Sprintf("a run of %s from %s", r.length(now.dates()), now[0].day.Label())
}

// length gives "3 dates of night" or "3 long shifts".
func (r *runRule) length(dates int) string {
	if r.counted.noun != "" {
		return r.counted.count(dates)
	}
	return words.Count(dates, "date") + r.counted.suffix()
}

func (r *runRule) checkLength(in *Instance, h holding, now run, report func(breach)) {
	first, last := now[0].day, now.last().day
	spared := last == in.period.To || first == in.period.From && in.openStart()
	long := r.most > 0 && now.dates() > r.most
	short := now.dates() < r.least && !spared
	if !long && !short {
		return
	}
	shifts := shiftsOf(now...)
	explain := func(bound string, dates int) func() string {
		return func() string {
			return fmt.Sprintf("%s has %s, and %s is %d", in.DoctorName(h.doctor), r.text(now), r.bound(bound), dates)
		}
	}
	missing := int64(r.least - now.dates())
	switch {
	case short && h.thorough && in.history(shifts) && last >= in.opens-1 && first <= in.period.To+1:
		report(r.stamp(breach{rule: "run", shifts: shifts, explain: explain("minimum", r.least), unfinished: true}, missing))
	case len(shifts) == 0:
	case long:
		report(r.stamp(breach{rule: "run", shifts: shifts, brief: alike("would pass " + r.inARow(r.most)),
			explain: explain("limit", r.most)}, int64(now.dates()-r.most)))
	default:
		report(r.stamp(breach{rule: "run", shifts: shifts, brief: alike("could not make up " + r.inARow(r.least)),
			explain: explain("minimum", r.least),
			mend:    func() []int { return in.shiftsOn(&r.counted, last+1, first-1) }}, missing))
	}
}

func (r *runRule) inARow(dates int) string {
	return r.length(dates) + " in a row"
}

func (r *runRule) checkRest(in *Instance, h holding, now run, report func(breach)) {
	if r.rest == 0 || now.dates() < r.restFrom {
		return
	}
	last := now.last()
	k, _ := slices.BinarySearchFunc(h.line, last.start, func(t stint, start int64) int {
		if t.start <= start {
			return -1
		}
		return 1
	})
	if k == len(h.line) || h.line[k].start-last.end >= r.rest {
		return
	}
	next := h.line[k]
	shifts := append(shiftsOf(now...), shiftsOf(next)...)
	if len(shifts) == 0 {
		return
	}
	rest := next.start - last.end
	report(r.stamp(breach{rule: "run", shifts: shifts, apart: true,
		brief: alike("would lack their rest after a run" + r.counted.suffix()),
		explain: func() string {
			return fmt.Sprintf("%s has %s between %s and %s, and %s %s", in.DoctorName(h.doctor),
				restText(rest), r.text(now), in.stintLabel(next), r.asks(), hoursText(r.rest))
		},
		// The run could go on until it takes in the next shift, or passes it.
		mend: func() []int {
			return slices.DeleteFunc(in.shiftsOn(&r.counted, last.day+1, last.day), func(s int) bool { return byStart(in.shifts[s].stint, last) <= 0 })
		}}, startedHours(r.rest-rest)))
}

func (r *runRule) checkDaysOff(in *Instance, d int, a, b stint, report func(breach)) {
	free := int(b.day-a.day) - 1
	if free >= r.least || a.shift == outside && b.shift == outside {
		return
	}
	report(r.stamp(breach{rule: "run", shifts: shiftsOf(a, b), apart: true, brief: alike(fmt.Sprintf("would lack %d days off in a row", r.least)),
		explain: func() string {
			off := words.Count(free, "day") + " off"
			if r.counted.suffix() != "" {
				off = words.Count(free, "day") + " free" + r.counted.suffix()
			}
			return fmt.Sprintf("%s has %s between %s and %s, and %s %d in a row", in.DoctorName(d), off, in.stintLabel(a), in.stintLabel(b), r.asks(), r.least)
		},
		mend: func() []int { return in.shiftsOn(&r.counted, a.day+1) }}, int64(r.least-free)))
}

func (r *runRule) lower(_ *Instance, _ *Limits, t *terms.Terms) {
	t.Runs = append(t.Runs, terms.Run{Scope: r.terms(), Counts: r.counted.filter(), Off: r.off,
		Min: r.least, Max: r.most, Rest: r.rest, RestFrom: max(1, r.restFrom)})
}
