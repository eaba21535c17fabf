package roster

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rosterd/rosterd/roster/words"
)

// A rule is one hard limit on what a single doctor may hold. To add one, write
// its two methods and list it in compileRules: the check, the explanations and
// the search all follow from that.
type rule interface {
	// check reports what a doctor's shifts break, straight from the definition.
	check(in *Instance, h holding, report func(breach))
	// lower restates the rule in the few forms that a search can track.
	lower(in *Instance, l *Limits)
}

func (c *compiler) compileRules() []rule {
	return []rule{seatRule{}, eligibilityRule{}, capRule{}, c.hoursRule(), c.weekendRule(), c.restRule(), c.windowRule()}
}

// A holding is one doctor's shifts.
type holding struct {
	doctor int
	shifts []int
	line   []stint // Her dated shifts, those outside the period included, by start.
}

// A breach is a broken rule. Its text is written only on demand, because most
// are found while asking whether a doctor could take one more shift.
type breach struct {
	rule    string
	shifts  []int
	brief   phrase
	explain func() string
}

// A phrase completes "1 …" and "4 …" in a tally of why doctors cannot work.
type phrase struct{ one, many string }

func (p phrase) of(n int) string {
	if n == 1 {
		return "1 " + p.one
	}
	return fmt.Sprintf("%d %s", n, p.many)
}

func (in *Instance) breaches(d int, held []int) (found []breach) {
	h := holding{doctor: d, shifts: held, line: slices.Clone(in.doctors[d].previous)}
	for _, s := range held {
		if in.shifts[s].day != 0 {
			h.line = append(h.line, in.shifts[s].stint)
		}
	}
	slices.SortFunc(h.line, func(a, b stint) int { return cmp.Or(cmp.Compare(a.start, b.start), a.shift-b.shift) })
	for _, r := range in.rules {
		r.check(in, h, func(b breach) { found = append(found, b) })
	}
	return found
}

// obstacle returns the first rule that stops the doctor from adding shift s.
func (in *Instance) obstacle(d int, held []int, s int) (breach, bool) {
	for _, b := range in.breaches(d, append(slices.Clip(held), s)) {
		if slices.Contains(b.shifts, s) {
			return b, true
		}
	}
	return breach{}, false
}

// Obstacle says which rule stops doctor d, who holds the given shifts, from
// adding shift s. It returns "" if none does.
func (in *Instance) Obstacle(d int, held []int, s int) string {
	if b, blocked := in.obstacle(d, held, s); blocked {
		return b.explain()
	}
	return ""
}

// Limits restates every hard rule for an allocator. A doctor's shifts keep all
// the rules if she is eligible for each, none is barred to her, no two clash,
// and they stay within every budget and spread.
type Limits struct {
	// Barred lists, by doctor, shifts that she may not be given although she
	// is eligible.
	Barred [][]int
	// Clash reports whether nobody may hold both of two dated shifts, of which
	// a starts no later than b. No two clash that lie Reach seconds or more
	// apart.
	Clash   func(a, b int) bool
	Reach   int64
	Budgets []Budget
	Spreads []Spread
}

// noLimit is an allowance that no roster can use up.
const noLimit = math.MaxInt64 / 4

// A Budget is a row of accounts, each of which a doctor may not overdraw.
type Budget struct {
	// Name says what runs out, such as "hours".
	Name     string
	Accounts int
	// Allowance may be negative, in which case the account admits no charge.
	Allowance func(d, account int) int64
	Charges   func(s int) []Charge
}

// A Charge takes Amount from each of the accounts From to To-1.
type Charge struct {
	From, To int
	Amount   int64
}

// A Spread limits the number of different tags among a doctor's shifts.
type Spread struct {
	// Name says what the tags are, such as "weekends".
	Name string
	Tags int
	// Tag returns -1 for a shift that has none.
	Tag  func(s int) int
	Most func(d int) int
}

// Limits returns the instance's rules in the form for allocators.
func (in *Instance) Limits() Limits {
	l := Limits{Barred: make([][]int, len(in.doctors))}
	for _, r := range in.rules {
		r.lower(in, &l)
	}
	return l
}

func (in *Instance) stintLabel(t stint) string {
	if t.shift == outside {
		return "her shift of " + t.day.Label() + " in another period"
	}
	return in.ShiftLabel(t.shift)
}

func (in *Instance) doctorList(doctors []int) string {
	names := make([]string, len(doctors))
	for k, d := range doctors {
		names[k] = in.DoctorName(d)
	}
	return words.List(names, 6)
}

// shiftsOf returns the numbers of the stints that belong to this period.
func shiftsOf(stints ...stint) (shifts []int) {
	for _, t := range stints {
		if t.shift != outside {
			shifts = append(shifts, t.shift)
		}
	}
	return shifts
}

func hoursText(seconds int64) string { return words.Number(float64(seconds)/3600) + " h" }
