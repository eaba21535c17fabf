package wards

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// leastMoves re-plans a problem whose baseline is frozen at now. It moves only
// what the rules demand, and gives absent doctors a shift only if it would otherwise
// be left with nobody. Of two such rosters it prefers one without envy, but it moves
// no further shift for that.
func leastMoves(ctx context.Context, a assembly, now time.Time, options allocate.Options) (*publish.Report, error) {
	began := time.Now()
	in, err := roster.Compile(a.Problem)
	if err != nil {
		return nil, err
	}
	narrow := a.narrowed(in, now, a.withoutMakingUp(a.Baseline.Assignments))
	least, err := a.search(ctx, in, narrow, options)
	if err == nil && slices.ContainsFunc(least.Result.Changes, func(c roster.Change) bool { return c.To == "" }) {
		wider := a.narrowed(in, now, a.Doctors)
		fuller, failed := a.search(ctx, in, wider, job.Spend(options, time.Since(began)))
		if failed == nil && gapsIn(fuller.Result) < gapsIn(least.Result) {
			least = fuller
			narrow = wider
		}
		err = ctx.Err()
	}
	if err != nil || least.Result.Status != roster.Unfair || len(least.Result.Changes) == 0 || a.Envy == roster.EnvyReport {
		return least, err
	}
	narrow.Envy = a.Envy
	fairer, err := a.search(ctx, in, narrow, job.Spend(options, time.Since(began)))
	if err != nil {
		return nil, err
	}
	if fairer.Result.Status == roster.Fair && len(fairer.Result.Changes) <= len(least.Result.Changes) {
		return fairer, nil
	}
	return least, nil
}

// narrowed returns the problem for the search, with the doctors as given. An absent
// doctor's shift that is under way is open again, since the ward needs somebody on it.
// All else that has started stays, and so does a shift that was vacant.
func (a assembly) narrowed(in *roster.Instance, now time.Time, doctors []roster.Doctor) roster.Problem {
	p := *a.Problem
	p.Envy = roster.EnvyReport
	baseline := *p.Baseline
	p.Baseline = &baseline
	holders := in.Baseline().Holders(in.Shifts())
	toCover := make([]bool, in.Shifts())
	for s := range in.Shifts() {
		start, end := in.Span(s)
		toCover[s] = end.After(now) && slices.ContainsFunc(holders[s], func(d int) bool { return a.absentFrom(in, p.Doctors[d].ID, s) })
		if toCover[s] && start.Before(baseline.FrozenBefore.In(in.Zone())) {
			baseline.FrozenBefore = roster.Instant(start)
		}
	}
	thawed := func(s int) bool {
		start, _ := in.Span(s)
		return in.Frozen(s) && !start.Before(baseline.FrozenBefore.In(in.Zone()))
	}
	closed := func(s int) bool { return !toCover[s] && (thawed(s) || len(holders[s]) < in.Need(s)) }
	p.Doctors = slices.Clone(doctors)
	baseline.Agreed = slices.Clone(baseline.Agreed)
	for d := range p.Doctors {
		doctor := &p.Doctors[d]
		doctor.Unavailable = slices.Clone(doctor.Unavailable)
		for s, shift := range p.Shifts {
			holds := slices.Contains(holders[s], d)
			switch {
			case holds && thawed(s) && !a.absentFrom(in, doctor.ID, s):
				baseline.Agreed = append(baseline.Agreed, roster.Change{Shift: shift.ID, To: doctor.ID})
			case !holds && closed(s) && !slices.Contains(shift.Pinned, doctor.ID):
				doctor.Unavailable = append(doctor.Unavailable, shift.ID)
			}
		}
	}
	return p
}

// search solves a narrowed problem, and judges its roster by the whole one.
func (a assembly) search(ctx context.Context, in *roster.Instance, narrow roster.Problem, options allocate.Options) (*publish.Report, error) {
	narrowed, err := roster.Compile(&narrow)
	if err != nil {
		return nil, err
	}
	found, err := allocate.Solve(ctx, narrowed, options)
	if err != nil || ctx.Err() != nil { // A roster cut short by a shutdown is not the request's outcome.
		return nil, errors.Join(err, ctx.Err())
	}
	held, err := in.Roster(found.Assignments)
	if err != nil {
		return nil, err
	}
	changes := in.Changes(in.Baseline(), held)
	whole := *a.Problem
	whole.Baseline = corrected(whole.Baseline, a.coverOfStarted(in, changes))
	report, err := judged(&whole, found.Assignments)
	if err != nil {
		return nil, err
	}
	res := report.Result
	if res.Status == roster.Invalid {
		return nil, roster.Mistakes{{Cause: "no way was found to cover the absence: " + res.Breaches[0].Reason, Remedy: "change the shifts by hand", Personal: true}}
	}
	res.Algorithm = found.Algorithm
	res.Basis = roster.BySearch
	res.Stopped = found.Stopped
	res.Changes = changes
	res.Warnings = append(res.Warnings, a.missedShifts(report)...)
	return report, nil
}

// coverOfStarted returns the changes that relieve an absent doctor of a shift that has started.
func (a assembly) coverOfStarted(in *roster.Instance, changes []roster.Change) []roster.Change {
	return slices.DeleteFunc(slices.Clone(changes), func(c roster.Change) bool {
		s, known := in.FindShift(c.Shift)
		return !known || !in.Frozen(s) || !a.absentFrom(in, c.From, s)
	})
}

// missedShifts warns of the shifts that were over before their doctor's absence was entered.
func (a assembly) missedShifts(report *publish.Report) (warnings []string) {
	in := report.Instance
	for d, held := range report.Roster {
		missed := slices.DeleteFunc(slices.Clone(held), func(s int) bool { return !a.absentFrom(in, a.Doctors[d].ID, s) })
		if len(missed) > 0 {
			warnings = append(warnings, fmt.Sprintf("What is over stays under the name of %s: %s. If somebody else worked it, give it to them by hand.", in.DoctorName(d), in.ShiftsLabel(missed)))
		}
	}
	return warnings
}
