package roster

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/roster/words"
)

// windowRule limits shifts or hours within any run of consecutive dates.
type windowRule []*window

// A window gathers the rules that count the same thing over the same number of
// days, with each doctor's tightest limit.
type window struct {
	days    Date
	hours   bool // It counts seconds, not shifts.
	counted selection
	scope   string // The categories, for messages.
	most    []int64
}

func (c *compiler) windowRule() (r windowRule) {
	for k, raw := range c.problem.Rules.Window {
		path := fmt.Sprintf("rules.window[%d]", k)
		doctors := c.knownDoctors(raw.Doctors, path+".doctors")
		if raw.MaxShifts == nil && raw.MaxHours == nil {
			c.fail(path, "", "the window limits nothing", "give it max_shifts or max_hours")
		}
		if raw.Days < 1 || raw.Days > MaxDays {
			c.fail(path+".days", fmt.Sprint(raw.Days), "is not a usable number of days", fmt.Sprintf("write a number from 1 to %d", MaxDays))
			continue
		}
		limit := func(hours bool, most int64) {
			scope := strings.Join(raw.Categories, ", ")
			at := slices.IndexFunc(r, func(w *window) bool { return w.days == Date(raw.Days) && w.hours == hours && w.scope == scope })
			if at < 0 {
				at = len(r)
				r = append(r, &window{Date(raw.Days), hours, c.selection(raw.Categories), scope, slices.Repeat([]int64{noLimit}, len(c.doctors))})
			}
			for d := range c.doctors {
				if len(raw.Doctors) == 0 || slices.Contains(doctors, d) {
					r[at].most[d] = min(r[at].most[d], most)
				}
			}
		}
		if raw.MaxShifts != nil {
			limit(false, int64(c.count(raw.MaxShifts, path+".max_shifts")))
		}
		if raw.MaxHours != nil {
			limit(true, c.seconds(raw.MaxHours, path+".max_hours"))
		}
	}
	return r
}

func (w *window) amount(t stint) int64 {
	switch {
	case t.day == 0 || !w.counted.has(t.category):
		return 0
	case w.hours:
		return t.seconds()
	}
	return 1
}

func (w *window) text(amount int64) string {
	text := words.Count(int(amount), "shift")
	if w.hours {
		text = hoursText(amount)
	}
	if w.scope != "" {
		text += " of " + w.scope
	}
	return text
}

func (r windowRule) check(in *Instance, h holding, report func(breach)) {
	for _, w := range r {
		most := w.most[h.doctor]
		if most == noLimit {
			continue
		}
		line := slices.DeleteFunc(slices.Clone(h.line), func(t stint) bool { return w.amount(t) == 0 })
		reported := 0 // The end of the last window reported, so that its tails are not.
		for k, first := range line {
			end, total := k, int64(0)
			for ; end < len(line) && line[end].day < first.day+w.days; end++ {
				total += w.amount(line[end])
			}
			if total <= most || end == reported {
				continue
			}
			if inside := shiftsOf(line[k:end]...); len(inside) > 0 {
				reported = end
				limit := fmt.Sprintf("would pass %s in %s", w.text(most), words.Count(int(w.days), "day"))
				report(breach{"window", inside, phrase{limit, limit}, func() string {
					return fmt.Sprintf("%s has %s in the %s from %s, and the limit is %s", in.DoctorName(h.doctor),
						w.text(total), words.Count(int(w.days), "day"), first.day.Label(), w.text(most))
				}})
			}
		}
	}
}

// lower opens an account for every date on which a window can start. Windows
// that stick out beyond all shifts are part of another, and need none.
func (r windowRule) lower(in *Instance, l *Limits) {
	for _, w := range r {
		first, last := in.period.From, in.period.To
		for d := range in.doctors {
			for _, t := range in.doctors[d].previous {
				if in.period.From-w.days < t.day && t.day < in.period.To+w.days {
					first, last = min(first, t.day), max(last, t.day)
				}
			}
		}
		accounts := max(1, int(last-first-w.days)+2)
		l.Budgets = append(l.Budgets, Budget{
			Name:     "limits over " + words.Count(int(w.days), "day"),
			Accounts: accounts,
			Allowance: func(d, account int) int64 {
				left, from := w.most[d], first+Date(account)
				for _, t := range in.doctors[d].previous {
					if from <= t.day && t.day < from+w.days {
						left -= w.amount(t)
					}
				}
				return left
			},
			Charges: func(s int) []Charge {
				t := in.shifts[s].stint
				if w.amount(t) == 0 {
					return nil
				}
				return []Charge{{max(0, int(t.day-first-w.days)+1), min(accounts, int(t.day-first)+1), w.amount(t)}}
			},
		})
	}
}
