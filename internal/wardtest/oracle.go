package wardtest

import (
	"cmp"
	"math/bits"
	"slices"
	"time"

	"github.com/rosterd/rosterd/roster"
)

// An Oracle reads the definitions as literally as it can, from the problem
// alone. A Set has bit s for shift s, so problems must be small. It does not
// know packs, changes of FTE or agreed changes.
type Oracle struct {
	*roster.Problem
	zone        *time.Location
	stints      []stint // By shift.
	first, last roster.Date
	frozen      Set
	barred      []Set // By doctor: the shifts for which she is not eligible.
	absent      []Set // Those for which they lack the skill or are on leave.
	leave       []Set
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
	o := Oracle{Problem: p, zone: zone, first: p.Period.From, last: p.Period.To}
	for s, shift := range p.Shifts {
		t := o.stint(shift.Start, shift.End, shift.Credit)
		t.category = shift.Category
		t.standby = shift.Standby
		t.current = true
		t.open = t.day == 0 || p.Baseline == nil || !t.start.Before(p.Baseline.FrozenBefore.In(zone))
		if !t.open {
			o.frozen |= 1 << s
		}
		if t.day != 0 && p.Period.IsZero() {
			o.first = min(cmp.Or(o.first, t.day), t.day)
			o.last = max(o.last, t.day)
		}
		o.stints = append(o.stints, t)
	}
	for _, doc := range p.Doctors {
		leave := o.where(func(s int) bool { return o.onLeave(doc, o.stints[s]) })
		absent := leave | o.where(func(s int) bool { return p.Shifts[s].Skill != "" && !slices.Contains(doc.Skills, p.Shifts[s].Skill) })
		o.leave = append(o.leave, leave)
		o.absent = append(o.absent, absent)
		o.barred = append(o.barred, absent|o.where(func(s int) bool { return slices.Contains(doc.Unavailable, p.Shifts[s].ID) }))
	}
	return o
}

// where returns the shifts that pass a test.
func (o Oracle) where(test func(s int) bool) (set Set) {
	for s := range o.Shifts {
		if test(s) {
			set |= 1 << s
		}
	}
	return set
}

func (set Set) has(s int) bool { return set>>s&1 == 1 }

func (o Oracle) need(s int) int {
	if need := o.Shifts[s].Need; need != nil {
		return *need
	}
	return 1
}

func (o Oracle) room(s int) int {
	if most := o.Shifts[s].Max; most != nil {
		return *most
	}
	return o.need(s)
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

func (o Oracle) onLeave(doc roster.Doctor, shift stint) bool {
	for t := shift.start; t.Before(shift.end); t = t.Add(30 * time.Minute) {
		onLeave := slices.ContainsFunc(doc.Leave, func(leave roster.Period) bool { return leave.Contains(roster.DateOf(t)) })
		away := slices.ContainsFunc(doc.Away, func(a roster.Away) bool {
			return !t.Before(a.Start.In(o.zone)) && t.Before(a.End.In(o.zone))
		})
		if onLeave || away {
			return true
		}
	}
	return false
}

// withinCaps reports whether shifts fit a doctor's caps and max_shifts. Only a
// limit that counts one of the open ones binds.
func (o Oracle) withinCaps(d int, set, open Set) bool {
	doc := o.Doctors[d]
	for name, most := range doc.Caps {
		if o.count(set, name) > most && o.count(open, name) > 0 {
			return false
		}
	}
	return doc.MaxShifts == nil || o.count(set) <= *doc.MaxShifts || open == 0
}

// Allowed reports whether a doctor's shifts break no rule of her own, pins and
// history included.
func (o Oracle) Allowed(d int, set Set) bool {
	for _, block := range o.blocks() {
		if open := block &^ o.frozen; set&open != 0 && set&open != open && !o.splittable(block) {
			return false
		}
	}
	return o.allowedApartFromBlocks(d, set)
}

func (o Oracle) allowedApartFromBlocks(d int, set Set) bool {
	open := set &^ o.frozen
	keepsFixed := o.pins(d)&^set == 0 && set&o.frozen == o.baseline(d)&o.frozen
	if !keepsFixed || open&o.barred[d] != 0 || !o.withinCaps(d, set, open) {
		return false
	}
	return o.keepsTime(d, set)
}

// pins returns the open shifts to which a doctor is pinned.
func (o Oracle) pins(d int) Set {
	return o.where(func(s int) bool { return slices.Contains(o.Shifts[s].Pinned, o.Doctors[d].ID) }) &^ o.frozen
}

func (o Oracle) baseline(d int) Set {
	return o.where(func(s int) bool {
		return o.Baseline != nil && slices.ContainsFunc(o.Baseline.Assignments, func(a roster.Assignment) bool {
			return a.Doctor == o.Doctors[d].ID && a.Shift == o.Shifts[s].ID
		})
	})
}

// holders counts the doctors on shift s.
func holders(sets []Set, s int) (n int) {
	for _, set := range sets {
		n += int(set >> s & 1)
	}
	return n
}

// mixSteps returns by how many doctors shift s is over and under a mix.
func (o Oracle) mixSteps(m roster.Mix, sets []Set, s int) (over, under int) {
	if !o.among(o.Shifts[s].Category, m.Categories...) {
		return 0, 0
	}
	members := 0
	for d, doc := range o.Doctors {
		if sets[d].has(s) && (slices.Contains(m.Doctors, doc.ID) || slices.Contains(doc.Skills, m.Skill)) {
			members++
		}
	}
	if m.Max != nil {
		over = max(0, members-*m.Max)
	}
	if m.Min != nil {
		under = max(0, min(*m.Min, o.need(s))-members)
	}
	return over, under
}

// seated reports whether no open shift has too many doctors, or too many of a mix.
func (o Oracle) seated(sets []Set) bool {
	for s := range o.Shifts {
		overMix := slices.ContainsFunc(o.Rules.Mix, func(m roster.Mix) bool {
			over, _ := o.mixSteps(m, sets, s)
			return over > 0 && m.Weight == nil
		})
		if !o.frozen.has(s) && (overMix || holders(sets, s) > o.room(s)) {
			return false
		}
	}
	return true
}

// Valid reports whether the check should find no breach in a roster. It allows
// more than [Oracle.Each] visits, because leave excuses a split block.
func (o Oracle) Valid(sets []Set) bool {
	for d, set := range sets {
		if !o.allowedApartFromBlocks(d, set) {
			return false
		}
	}
	return o.seated(sets) && o.keepsBlocks(sets)
}

// Bent returns the cost of the preferences that a roster bends.
func (o Oracle) Bent(sets []Set) (cost roster.Value) {
	for d, set := range sets {
		o.timeRules(d, set, func(weight *roster.Value, steps, unfinished int) {
			if weight != nil {
				cost += *weight * roster.Value(steps+unfinished)
			}
		})
	}
	for _, m := range o.Rules.Mix {
		for s := range o.Shifts {
			over, under := o.mixSteps(m, sets, s)
			if m.Weight != nil && !o.frozen.has(s) {
				cost += *m.Weight * roster.Value(over+under)
			}
		}
	}
	return cost
}
