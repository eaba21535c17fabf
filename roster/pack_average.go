package roster

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/terms"
	"github.com/rosterd/rosterd/roster/words"
)

// A measure is what an average counts: hours, or shifts of some kind.
type measure struct {
	name   string // A plural, for the search's messages.
	amount func(stint) int64
	text   func(amount int64) string
}

func hoursWorked() measure {
	return measure{"hours", func(t stint) int64 { return t.credit }, hoursText}
}

func counted(noun string, amount func(stint) int64) measure {
	return measure{noun + "s", amount, func(n int64) string { return words.Count(int(n), noun) }}
}

// A stretches is a row of spans of dates, each beginning a date after the last.
type stretches struct {
	first Date
	count int
	days  Date
}

// shortestAverage is the fewest dates over which an average is taken. One heavy
// week is lawful, so a shorter period is judged with the dates around it.
const shortestAverage = 28

// averagedOver returns the stretches of at most so many days in the period. If
// it is short or across is set, they also take in the shifts around it.
func (in *Instance) averagedOver(longest Date, across bool) stretches {
	first, last := in.period.From, in.period.To
	days := min(longest, max(shortestAverage, Date(in.period.Days())))
	if across || in.period.Days() < shortestAverage {
		for _, t := range in.stints() {
			if in.period.From-days < t.day && t.day < in.period.To+days {
				first = min(first, t.day)
				last = max(last, t.day)
			}
		}
	}
	first = min(first, last-days+1)
	return stretches{first, int(last-first-days) + 2, days}
}

func (w stretches) at(k int) Period {
	return Period{w.first + Date(k), w.first + Date(k) + w.days - 1}
}

// holding returns the range of stretches that have a date.
func (w stretches) holding(day Date) (from, to int) {
	return max(0, int(day-w.first-w.days)+1), min(w.count, int(day-w.first)+1)
}

// averageRule allows so much of a measure for every so many days that a doctor
// is not on leave. A shift counts on the date on which it starts.
type averageRule struct {
	measure
	stretches
	most, perDays int64
	leave         [][]stint // By doctor, in wall time, with no two overlapping.
}

func (c *compiler) average(m measure, most, perDays int64, over stretches) averageRule {
	r := averageRule{m, over, most, perDays, make([][]stint, len(c.doctors))}
	for d := range c.doctors {
		sorted := slices.SortedFunc(slices.Values(c.doctors[d].leave), func(a, b stint) int { return cmp.Compare(a.start, b.start) })
		for _, away := range sorted {
			away = stint{start: c.wall(away.start), end: c.wall(away.end)}
			if last := len(r.leave[d]) - 1; last >= 0 && away.start <= r.leave[d][last].end {
				r.leave[d][last].end = max(r.leave[d][last].end, away.end)
			} else {
				r.leave[d] = append(r.leave[d], away)
			}
		}
	}
	return r
}

// allowed returns a doctor's limit in a stretch, and her seconds of leave in
// it. The limit is never less than a week's, or she could not work on the one
// day that she is there.
func (r averageRule) allowed(d int, dates Period) (limit, away int64) {
	from, to := dates.From.Time().Unix(), (dates.To + 1).Time().Unix()
	for _, t := range r.leave[d] {
		away += max(0, min(to, t.end)-max(from, t.start))
	}
	return r.most * max(weekSeconds, to-from-away) / (r.perDays * daySeconds), away
}

// left returns what a doctor's limit leaves after her stints of other periods.
func (r averageRule) left(d int, dates Period, outside []stint) int64 {
	left, _ := r.allowed(d, dates)
	for _, t := range outside {
		if dates.Contains(t.day) {
			left -= r.amount(t)
		}
	}
	return left
}

func (r averageRule) check(in *Instance, h holding, report func(breach)) {
	line := slices.DeleteFunc(slices.Clone(h.line), func(t stint) bool { return r.amount(t) == 0 })
	reported := 0 // The end of the last stretch reported, so that its tails are not.
	begin, end, total := 0, 0, int64(0)
	for k := range r.count {
		dates := r.at(k)
		for ; end < len(line) && line[end].day <= dates.To; end++ {
			total += r.amount(line[end])
		}
		for ; begin < end && line[begin].day < dates.From; begin++ {
			total -= r.amount(line[begin])
		}
		limit, away := r.allowed(h.doctor, dates)
		if total <= limit || end == reported {
			continue
		}
		inside := shiftsOf(line[begin:end]...)
		if len(inside) == 0 {
			continue
		}
		reported = end
		worked := total
		report(breach{shifts: inside, brief: alike("would pass their average of " + r.name), explain: func() string {
			text := fmt.Sprintf("%s has %s in the %d days from %s, and their limit is %s",
				in.DoctorName(h.doctor), r.text(worked), r.days, dates.From.Label(), r.text(limit))
			if away > 0 {
				text += " with their leave allowed for"
			}
			return text
		}})
	}
}

func (r averageRule) lower(in *Instance, l *Limits, _ *terms.Terms) {
	if !slices.ContainsFunc(in.shifts, func(s shift) bool { return s.day != 0 && r.amount(s.stint) > 0 }) {
		return
	}
	l.Budgets = append(l.Budgets, Budget{
		Name:      "limits on average " + r.name,
		Accounts:  r.count,
		Allowance: func(d, account int) int64 { return r.left(d, r.at(account), in.doctors[d].previous) },
		Charges: func(s int) []Charge {
			t := in.shifts[s].stint
			if t.day == 0 || r.amount(t) == 0 {
				return nil
			}
			from, to := r.holding(t.day)
			return []Charge{{from, to, r.amount(t)}}
		},
	})
}

// datesRule is an average that counts each date once, however many shifts start on it.
type datesRule struct{ averageRule }

func sameDay(a, b stint) bool { return a.day == b.day }

func (r datesRule) check(in *Instance, h holding, report func(breach)) {
	h.line = slices.CompactFunc(slices.Clone(h.line), sameDay)
	r.averageRule.check(in, h, report)
}

func (r datesRule) lower(in *Instance, l *Limits, _ *terms.Terms) {
	outsideDates := make([][]stint, len(in.doctors))
	for d := range in.doctors {
		outsideDates[d] = slices.CompactFunc(in.holding(d, nil).line, sameDay)
	}
	for k := range r.count {
		dates := r.at(k)
		l.Spreads = append(l.Spreads, Spread{
			Name: "limits on average " + r.name,
			Tags: dates.Days(),
			Tag: func(s int) int {
				if !dates.Contains(in.Day(s)) {
					return -1
				}
				return int(in.Day(s) - dates.From)
			},
			Most: func(d int) int { return int(max(0, r.left(d, dates, outsideDates[d]))) },
		})
	}
}
