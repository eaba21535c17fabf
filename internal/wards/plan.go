package wards

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// planOf returns the plan of a revision that is made from another by a change.
func planOf(base *store.Revision) *store.Plan {
	if base.Plan != nil {
		return base.Plan
	}
	uneven := base.Verdict != nil && base.Verdict.Load != nil && !base.Verdict.Load.Fair
	return &store.Plan{Period: store.PeriodKey(base.Period), Revision: base.Number, Status: base.Status, Uneven: uneven}
}

func needsReason(status roster.Status, plan *store.Plan) bool {
	return status != roster.Fair && !plan.Excuses(status)
}

// NeedsReason reports whether changes to a revision that end in a status can be
// published only with a reason.
func (s *Service) NeedsReason(ctx context.Context, ref Ref, status roster.Status) (bool, error) {
	r, err := s.Revision(ctx, ref)
	return needsReason(status, planOf(r)), err
}

// Planned returns a plan's roster on some dates, or nil if it is lost.
func (s *Service) Planned(ctx context.Context, ward string, plan *store.Plan, dates roster.Period) (report *publish.Report, err error) {
	r, err := s.revisionOf(ctx, ward, store.Holding{Period: plan.Period, Revision: plan.Revision})
	if err == nil {
		report, err = s.ReportOn(ctx, r, dates)
	}
	if errors.Is(err, store.ErrDamaged) {
		return nil, nil
	}
	return report, err
}

// compareWithPlan counts a revision's changes since its plan.
func (t *task) compareWithPlan(ctx context.Context, r *store.Revision, report *publish.Report) error {
	if r.Plan == nil {
		return nil
	}
	planned, err := t.Planned(ctx, t.state.Name, r.Plan, report.Result.Period)
	if err != nil || planned == nil {
		return err
	}
	plan := *r.Plan
	plan.Changes = len(differenceOf(planned.Result.Assignments, report, t.Now()).changes)
	r.Plan = &plan
	return nil
}

// replan solves an input. If what is published for its dates has changes or
// absences since a fair plan, it moves no shift to mend the envy that those
// cause, and the outcome keeps that plan.
func (t *task) replan(ctx context.Context, input reading, options allocate.Options) (*publish.Report, *store.Plan, error) {
	began := time.Now()
	base, err := t.soleHolder(ctx, t.period)
	if err != nil {
		return nil, nil, err
	}
	problem := assembly{Problem: input.Instance.Problem(), entered: input.problem.entered}
	changed := base != nil && (base.Plan != nil || base.Absences != t.state.absencesDigest(t.period))
	if changed && planOf(base).Status == roster.Fair && problem.Baseline != nil && input.stated.Baseline == nil {
		report, err := leastMoves(ctx, problem, t.Now(), options)
		if err != nil && !errors.As(err, new(roster.Mistakes)) {
			return nil, nil, err
		}
		complete := err == nil && !worse(report.Result.Status, roster.Unfair)
		if complete && (problem.onlyAbsentEnvy(report.Result) || t.planHolds(ctx, base, input)) {
			report.Result.Warnings = slices.Concat(input.Warnings, input.LocateWarnings(report.Result.Warnings))
			return report, planOf(base), nil
		}
	}
	report, err := job.SolveInput(ctx, input.Input, job.Spend(options, time.Since(began)))
	return report, nil, err
}

// onlyAbsentEnvy reports whether a roster is unfair, and only to doctors who have missed shifts.
func (a assembly) onlyAbsentEnvy(res *roster.Result) bool {
	envy := res.Fairness.Violations
	allListed := len(envy) > 0 && len(envy) == res.Fairness.UnfairPairs
	return allListed && !slices.ContainsFunc(envy, func(v roster.Violation) bool { return !a.isAbsent(v.Doctor) })
}

// planHolds reports whether the roster that was planned for a revision is fair by an input too.
func (t *task) planHolds(ctx context.Context, base *store.Revision, input reading) bool {
	if base.Fingerprint == t.fingerprint && base.Wishes == t.wishes.digest() {
		return true
	}
	planned, err := t.Planned(ctx, t.state.Name, planOf(base), t.period)
	if err != nil || planned == nil {
		return false
	}
	p, _ := asStated(input.Instance.Problem(), input.problem.entered)
	p.Baseline = nil
	report, err := judged(p, planned.Result.Assignments)
	return err == nil && report.Result.Status == roster.Fair
}

// soleHolder returns the revision that holds on all of some dates, or nil.
func (t *task) soleHolder(ctx context.Context, dates roster.Period) (*store.Revision, error) {
	held := t.state.Timeline.Within(dates)
	if dates.IsZero() || len(held) != 1 || held[0].Dates != dates {
		return nil, nil
	}
	r, err := t.revisionOf(ctx, t.state.Name, held[0])
	if errors.Is(err, store.ErrDamaged) {
		return nil, nil
	}
	return r, err
}

// forgive keeps absences from being worked off: the roster adds no less to an
// absent doctor's carry than its plan did, or else the roster that it replaces.
func (t *task) forgive(ctx context.Context, r *store.Revision, report *publish.Report) error {
	res := report.Result
	absent := slices.DeleteFunc(slices.Clone(r.Entered), func(e store.Entered) bool { return len(e.Leave) == 0 })
	if len(absent) == 0 {
		return nil
	}
	measure := r.Plan
	if measure == nil {
		base, err := t.soleHolder(ctx, res.Period)
		if err != nil || base == nil {
			return err
		}
		measure = planOf(base)
	}
	planned, err := t.Planned(ctx, t.state.Name, measure, res.Period)
	if err != nil || planned == nil {
		return err
	}
	before := entryOf(planned.Instance, planned.Result)
	after := entryOf(report.Instance, res)
	for _, e := range absent {
		for category := range report.Instance.Categories() {
			name := report.Instance.SetName(category)
			if owed := before.Carry[e.Doctor][name] - after.Carry[e.Doctor][name]; owed > 0 {
				addCarry(res.Carry, e.Doctor, name, owed)
			}
		}
		if carried, carries := res.LoadCarry[e.Doctor]; carries {
			owed := before.LoadCarry[e.Doctor].Plus(-1, after.LoadCarry[e.Doctor])
			res.LoadCarry[e.Doctor] = carried.Plus(1, roster.Carried{
				Holidays: max(0, owed.Holidays), Weekends: max(0, owed.Weekends), Nights: max(0, owed.Nights), Hours: max(0, owed.Hours)})
		}
	}
	return nil
}
