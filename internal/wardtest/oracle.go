package wardtest

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/rosterd/rosterd/roster"
)

// An Oracle reads the definitions as literally as it can, from the problem
// alone. A Set has bit s for shift s, so problems must be small.
type Oracle struct {
	*roster.Problem
	zone *time.Location
}

// A Set of shifts.
type Set uint32

// Sets turns a roster into sets.
func Sets(r roster.Roster) []Set {
	sets := make([]Set, len(r))
	for d, held := range r {
		for _, s := range held {
			sets[d] |= 1 << s
		}
	}
	return sets
}

// Shifts lists the members.
func (set Set) Shifts() (shifts []int) {
	for ; set != 0; set &= set - 1 {
		shifts = append(shifts, bits.TrailingZeros32(uint32(set)))
	}
	return shifts
}

// RosterOf turns sets into a roster.
func RosterOf(sets []Set) roster.Roster {
	r := make(roster.Roster, len(sets))
	for d, set := range sets {
		r[d] = set.Shifts()
	}
	return r
}

// NewOracle returns the oracle for a problem whose zone is valid.
func NewOracle(p *roster.Problem) Oracle {
	zone, _ := time.LoadLocation(p.Timezone)
	return Oracle{p, zone}
}

func (o Oracle) among(category string, names ...string) bool {
	return len(names) == 0 || slices.ContainsFunc(names, func(name string) bool {
		return name == category || len(o.Groups[name]) > 0 && o.among(category, o.Groups[name]...)
	})
}

func (o Oracle) count(set Set, names ...string) int {
	return len(slices.DeleteFunc(set.Shifts(), func(s int) bool { return !o.among(o.Shifts[s].Category, names...) }))
}

// Worth is the sum of a doctor's values.
func (o Oracle) Worth(d int, set Set) (sum roster.Value) {
	for _, s := range set.Shifts() {
		v, stated := o.Doctors[d].Values[o.Shifts[s].ID]
		if !stated {
			v = *cmp.Or(o.Shifts[s].Value, new(roster.One))
		}
		sum += v
	}
	return sum
}

func (o Oracle) eligible(d, s int) bool {
	doc, shift := o.Doctors[d], o.Shifts[s]
	for _, leave := range doc.Leave {
		for t := shift.Start.In(o.zone); !shift.Start.IsZero() && t.Before(shift.End.In(o.zone)); t = t.Add(30 * time.Minute) {
			if leave.Contains(roster.DateOf(t)) {
				return false
			}
		}
	}
	return !slices.Contains(doc.Unavailable, shift.ID) && (shift.Skill == "" || slices.Contains(doc.Skills, shift.Skill))
}

// couldTake reports whether a doctor is eligible for each shift and they fit her caps.
func (o Oracle) couldTake(d int, set Set) bool {
	doc := o.Doctors[d]
	for name, most := range doc.Caps {
		if o.count(set, name) > most {
			return false
		}
	}
	return (doc.MaxShifts == nil || o.count(set) <= *doc.MaxShifts) && !slices.ContainsFunc(set.Shifts(), func(s int) bool { return !o.eligible(d, s) })
}

type stint struct {
	start, end time.Time
	category   string
	current    bool
}

// Allowed reports whether a doctor's shifts break no rule, pins included.
func (o Oracle) Allowed(d int, set Set) bool {
	doc := o.Doctors[d]
	var line []stint
	var hours float64
	weekends := map[int]bool{}
	for s, shift := range o.Shifts {
		if set>>s&1 == 0 && slices.Contains(shift.Pinned, doc.ID) {
			return false
		} else if set>>s&1 == 1 && !shift.Start.IsZero() {
			t := stint{shift.Start.In(o.zone), shift.End.In(o.zone), shift.Category, true}
			line, hours = append(line, t), hours+t.end.Sub(t.start).Hours()
			if _, week := t.start.ISOWeek(); t.start.Weekday() == time.Saturday || t.start.Weekday() == time.Sunday {
				weekends[week] = true
			}
		}
	}
	for _, w := range o.Previous {
		if w.Doctor == doc.ID {
			line = append(line, stint{w.Start.In(o.zone), w.End.In(o.zone), w.Category, false})
		}
	}
	return o.couldTake(d, set) && (doc.MaxHours == nil || hours <= *doc.MaxHours) && (doc.MaxWeekends == nil || len(weekends) <= *doc.MaxWeekends) &&
		o.rested(line) && o.withinWindows(doc.ID, line)
}

func (o Oracle) rested(line []stint) bool {
	for i, a := range line {
		for j, b := range line {
			for _, rule := range append([]roster.Rest{{}}, o.Rules.Rest...) {
				if i != j && (a.current || b.current) && !b.start.Before(a.start) && b.start.Sub(a.end).Hours() < rule.Hours &&
					o.among(a.category, rule.After...) && o.among(b.category, rule.Before...) {
					return false
				}
			}
		}
	}
	return true
}

func (o Oracle) withinWindows(id string, line []stint) bool {
	for _, w := range o.Rules.Window {
		for _, anchor := range line {
			for back := 0; back < w.Days && anchor.current && o.among(anchor.category, w.Categories...) && (w.Doctors == nil || slices.Contains(w.Doctors, id)); back++ {
				first, shifts, hours := roster.DateOf(anchor.start)-roster.Date(back), 0, 0.0
				for _, t := range line {
					if day := roster.DateOf(t.start); first <= day && day < first+roster.Date(w.Days) && o.among(t.category, w.Categories...) {
						shifts, hours = shifts+1, hours+t.end.Sub(t.start).Hours()
					}
				}
				if w.MaxShifts != nil && shifts > *w.MaxShifts || w.MaxHours != nil && hours > *w.MaxHours {
					return false
				}
			}
		}
	}
	return true
}

// BestSubset returns the most that doctor i could get out of some of the shifts
// of doctor j, who holds whole.
func (o Oracle) BestSubset(i, j int, offered, whole Set) (best roster.Value) {
	ratio := *cmp.Or(o.Doctors[i].FTE, new(1.0)) / *cmp.Or(o.Doctors[j].FTE, new(1.0))
	within := func(subset Set, names ...string) bool {
		return float64(o.count(subset, names...)) <= math.Ceil(ratio*float64(o.count(whole, names...))-1e-9)
	}
	for subset := offered; subset != 0; subset = (subset - 1) & offered {
		if worth := o.Worth(i, subset); worth > best && o.couldTake(i, subset) && within(subset) &&
			!slices.ContainsFunc(subset.Shifts(), func(s int) bool { return !within(subset, o.Shifts[s].Category) }) {
			best = worth
		}
	}
	return best
}

// Envy says whether doctor i envies doctor j at all, after every removal of one
// shift, and after some removal.
func (o Oracle) Envy(i, j int, sets []Set) (envies, beyondOne, beyondAny bool) {
	own := o.Worth(i, sets[i])
	if i == j || o.Worth(i, sets[j]) <= own || o.BestSubset(i, j, sets[j], sets[j]) <= own {
		return false, false, false
	}
	beyondOne = true
	for _, s := range sets[j].Shifts() {
		still := o.BestSubset(i, j, sets[j]&^(1<<s), sets[j]) > own
		beyondOne, beyondAny = beyondOne && still, beyondAny || still
	}
	return true, beyondOne, beyondAny
}

// UnfairPairs counts the ordered pairs beyond F-EF1.
func (o Oracle) UnfairPairs(sets []Set) (pairs int) {
	for i := range sets {
		for j := range sets {
			if _, beyond, _ := o.Envy(i, j, sets); beyond {
				pairs++
			}
		}
	}
	return pairs
}

// Gaps returns the empty seats, and the seats short of minimums.
func (o Oracle) Gaps(sets []Set) (empty, short int) {
	for _, s := range o.Shifts {
		empty += *cmp.Or(s.Need, new(1))
	}
	for d, set := range sets {
		empty -= bits.OnesCount32(uint32(set))
		for name, least := range o.Doctors[d].Mins {
			short += max(0, least-o.count(set, name))
		}
	}
	return empty, short
}

// Each calls visit with every roster that breaks no rule, complete or not.
func (o Oracle) Each(visit func(sets []Set)) {
	allowed := make([][]Set, len(o.Doctors))
	for d := range allowed {
		for set := range Set(1) << len(o.Shifts) {
			if o.Allowed(d, set) {
				allowed[d] = append(allowed[d], set)
			}
		}
	}
	sets, taken := make([]Set, len(o.Doctors)), make([]int, len(o.Shifts))
	var walk func(d int)
	walk = func(d int) {
		if d == len(sets) {
			visit(sets)
			return
		}
		var full Set
		for s, shift := range o.Shifts {
			if shift.Need == nil && taken[s] == 1 || shift.Need != nil && taken[s] == *shift.Need {
				full |= 1 << s
			}
		}
		for _, set := range allowed[d] {
			if set&full != 0 {
				continue
			}
			sets[d] = set
			for s := range taken {
				taken[s] += int(set >> s & 1)
			}
			walk(d + 1)
			for s := range taken {
				taken[s] -= int(set >> s & 1)
			}
		}
	}
	walk(0)
}

// EachComplete is [Oracle.Each] for the rosters that fill every seat and meet every minimum.
func (o Oracle) EachComplete(visit func(sets []Set)) {
	o.Each(func(sets []Set) {
		if empty, short := o.Gaps(sets); empty+short == 0 {
			visit(sets)
		}
	})
}

// Best returns the best status that any roster has, and the fewest empty seats.
func (o Oracle) Best() (status roster.Status, fewestEmpty int) {
	status, fewestEmpty = roster.Incomplete, math.MaxInt
	o.Each(func(sets []Set) {
		empty, short := o.Gaps(sets)
		if fewestEmpty = min(fewestEmpty, empty); empty+short == 0 && status != roster.Fair {
			if status = roster.Unfair; o.UnfairPairs(sets) == 0 {
				status = roster.Fair
			}
		}
	})
	return status, fewestEmpty
}
