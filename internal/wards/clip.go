package wards

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// startsOn reports whether a seat belongs to some dates. A result gives its
// times in the ward's zone, and an undated seat belongs to any dates.
func startsOn(a roster.Assignment, dates roster.Period) bool {
	return a.Start.IsZero() || dates.Contains(roster.DateOf(a.Start))
}

func assignmentsOn(assignments []roster.Assignment, dates roster.Period) []roster.Assignment {
	return slices.DeleteFunc(slices.Clone(assignments), func(a roster.Assignment) bool { return !startsOn(a, dates) })
}

// shiftsOff returns the ids of a problem's shifts that start outside some dates.
func shiftsOff(p *roster.Problem, dates roster.Period) map[string]bool {
	off := map[string]bool{}
	zone, err := roster.LoadZone(p.Timezone)
	for _, s := range p.Shifts {
		if err == nil && !s.Start.IsZero() && !dates.Contains(roster.DateOf(s.Start.In(zone))) {
			off[s.ID] = true
		}
	}
	return off
}

// agreedOn returns the changes that were agreed to a problem's shifts on some dates.
func agreedOn(p *roster.Problem, dates roster.Period) []roster.Change {
	off := shiftsOff(p, dates)
	return slices.DeleteFunc(slices.Clone(p.Baseline.Agreed), func(c roster.Change) bool { return off[c.Shift] })
}

// clip returns a problem and its roster for only some of their dates. The seats
// on the others become previous shifts, and use up the doctors' limits. Minimums
// are for the whole period, and are dropped.
func clip(whole *roster.Problem, assignments []roster.Assignment, dates roster.Period) (*roster.Problem, []roster.Assignment) {
	off := shiftsOff(whole, dates)
	p := *whole
	p.Period = dates
	p.Shifts = nil
	p.Categories = slices.Clone(p.Categories)
	for _, s := range whole.Shifts {
		if !off[s.ID] {
			p.Shifts = append(p.Shifts, s)
		} else if category := categoryOf(s); !slices.Contains(p.Categories, category) {
			p.Categories = append(p.Categories, category)
		}
	}
	if p.Baseline != nil {
		p.Baseline = &roster.Baseline{Assignments: assignmentsOn(assignments, dates), FrozenBefore: p.Baseline.FrozenBefore, Agreed: agreedOn(whole, dates)}
	}

	elsewhere := map[string][]roster.Assignment{}
	p.OpenStart = p.OpenStart || len(p.Previous) == 0
	p.Previous = slices.Clone(p.Previous)
	for _, a := range assignments {
		if !startsOn(a, dates) {
			elsewhere[a.Doctor] = append(elsewhere[a.Doctor], a)
			p.Previous = append(p.Previous, roster.Worked{Doctor: a.Doctor, Category: a.Category, Start: roster.Instant(a.Start), End: roster.Instant(a.End),
				Block: a.Block, Standby: a.Standby, Credit: a.Credit})
		}
	}
	p.Doctors = slices.Clone(p.Doctors)
	for k := range p.Doctors {
		d := &p.Doctors[k]
		d.Mins = nil
		d.MinHours = nil
		d.Unavailable = slices.DeleteFunc(slices.Clone(d.Unavailable), func(id string) bool { return off[id] })
		d.Values = maps.Clone(d.Values)
		maps.DeleteFunc(d.Values, func(id string, _ roster.Value) bool { return off[id] })
		spend(d, elsewhere[d.ID], p.Groups)
	}
	return &p, assignmentsOn(assignments, dates)
}

func categoryOf(s roster.Shift) string { return cmp.Or(s.Category, s.Name, "shift") }

// spend takes some seats off a doctor's limits on shifts and hours.
func spend(d *roster.Doctor, seats []roster.Assignment, groups map[string][]string) {
	d.Caps = maps.Clone(d.Caps)
	for _, a := range seats {
		for set, most := range d.Caps {
			if inSet(a.Category, set, groups) {
				d.Caps[set] = max(0, most-1)
			}
		}
		if d.MaxShifts != nil {
			d.MaxShifts = new(max(0, *d.MaxShifts-1))
		}
		if d.MaxHours != nil {
			hours := cmp.Or(a.Credit, new(a.End.Sub(a.Start).Hours()))
			d.MaxHours = new(max(0, *d.MaxHours-*hours))
		}
	}
}

// inSet reports whether a category is a set, or lies in that group.
func inSet(category, set string, groups map[string][]string) bool {
	return category == set || slices.ContainsFunc(groups[set], func(member string) bool { return inSet(category, member, groups) })
}
