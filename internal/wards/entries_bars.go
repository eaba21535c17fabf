package wards

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A bar is a shift that a doctor has ruled out, by their places in an assembly.
type bar struct{ doctor, shift int }

// addBars makes doctors unavailable for what they have ruled out, as far as their pins allow.
func (a *assembly) addBars(in *roster.Instance, bars []bar, around []roster.Worked) {
	overruled := a.overruled(bars, around)
	for _, b := range overruled {
		a.warn(fmt.Sprintf("%s has ruled out %s, but a shift that is fixed for them needs it. The fixed shift holds.", personOf(a.Doctors[b.doctor]).Label(), in.ShiftLabel(b.shift)))
	}
	bars = slices.DeleteFunc(bars, func(b bar) bool { return slices.Contains(overruled, b) })
	for d, barred := range a.barred(bars) {
		if barred != nil {
			a.Doctors[d].Unavailable = slices.Concat(a.Doctors[d].Unavailable, barred)
			a.entered = append(a.entered, store.Entered{Doctor: a.Doctors[d].ID, Barred: barred})
		}
	}
}

// barred returns the ids of some bars' shifts, by doctor.
func (a *assembly) barred(bars []bar) [][]string {
	ids := make([][]string, len(a.Doctors))
	for _, b := range bars {
		ids[b.doctor] = append(ids[b.doctor], a.Shifts[b.shift].ID)
	}
	return ids
}

// overruled returns the bars that would have the whole input refused, because a pin
// needs their shifts. Only the compiler knows all that rules tie to a pin, so it is
// asked: once as a rule, and about half of the bars at a time if it refuses.
func (a *assembly) overruled(bars []bar, around []roster.Worked) (overruled []bar) {
	hasPin := map[string]bool{}
	for _, shift := range a.Shifts {
		for _, id := range shift.Pinned {
			hasPin[id] = true
		}
	}
	doubtful := slices.DeleteFunc(slices.Clone(bars), func(b bar) bool { return !hasPin[a.Doctors[b.doctor].ID] })
	if len(doubtful) == 0 || a.compilesWith(doubtful, around) || !a.compilesWith(nil, around) {
		return nil
	}
	var kept []bar
	var admit func(some []bar)
	admit = func(some []bar) {
		switch {
		case a.compilesWith(slices.Concat(kept, some), around):
			kept = append(kept, some...)
		case len(some) == 1:
			overruled = append(overruled, some[0])
		default:
			admit(some[:len(some)/2])
			admit(some[len(some)/2:])
		}
	}
	admit(doubtful)
	return overruled
}

func (a *assembly) compilesWith(bars []bar, around []roster.Worked) bool {
	p := *a.Problem
	p.Doctors = slices.Clone(p.Doctors)
	for d, barred := range a.barred(bars) {
		p.Doctors[d].Unavailable = slices.Concat(p.Doctors[d].Unavailable, barred)
	}
	if p.Previous == nil {
		p.Previous = around
	}
	_, err := roster.Compile(&p)
	return err == nil
}

// warnOfLateRuleOuts adds a warning for each shift of a new roster that its doctor
// ruled out while it was being made. The search is not begun again for that.
func (t *task) warnOfLateRuleOuts(ctx context.Context, report *publish.Report) error {
	now, err := t.wishlist(ctx, t.period)
	if err != nil || now.digest() == t.wishes.digest() {
		return err
	}
	in := report.Instance
	known := newVocabulary(in)
	for d, doctor := range in.Problem().Doctors {
		before := known.kinds(t.wishes.diaries.of(personOf(doctor)).Wishes)
		after := known.kinds(now.diaries.of(personOf(doctor)).Wishes)
		for _, s := range report.Roster[d] {
			if after[s] == store.Never && before[s] != store.Never {
				report.Result.Warnings = append(report.Result.Warnings, fmt.Sprintf(
					"%s ruled out %s while this roster was being made, and has that shift. Make the roster again to take it into account.", in.DoctorName(d), in.ShiftLabel(s)))
			}
		}
	}
	return nil
}
