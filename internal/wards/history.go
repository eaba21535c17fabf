package wards

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A recall reads a ward's published rosters for one piece of work. It goes on
// without those that are damaged, and remembers which they were.
type recall struct {
	*Service
	state *State
	// noShifts and noBooks have the dates whose shifts or ledgers could not be read.
	noShifts, noBooks []roster.Period
}

func (s *Service) recall(state *State) *recall { return &recall{Service: s, state: state} }

// noting returns an error unless it is damage, whose dates it adds to a list.
func noting(list *[]roster.Period, dates roster.Period, err error) error {
	if !errors.Is(err, store.ErrDamaged) {
		return err
	}
	if !slices.Contains(*list, dates) {
		*list = append(*list, dates)
	}
	return nil
}

func (c *recall) withoutShifts(dates roster.Period, err error) error {
	return noting(&c.noShifts, dates, err)
}

func (c *recall) withoutBooks(dates roster.Period, err error) error {
	return noting(&c.noBooks, dates, err)
}

// warnings says what the damage that was met means for the roster being made.
func (c *recall) warnings() (warnings []string) {
	const remedy = " Run rosterd verify, or publish a roster for those dates again."
	for _, dates := range c.noShifts {
		warnings = append(warnings, fmt.Sprintf("The stored roster of %s is damaged, so this one was not checked against its shifts.", dates)+remedy)
	}
	for _, dates := range c.noBooks {
		warnings = append(warnings, fmt.Sprintf("The stored figures of %s are damaged, so the carry and the year to date leave them out.", dates)+remedy)
	}
	return warnings
}

// history gathers what the ward's published rosters mean for an instance.
func (c *recall) history(ctx context.Context, in *roster.Instance) (h job.History, err error) {
	period := in.Period()
	if period.IsZero() {
		return h, nil
	}
	if h, err = c.neighbours(ctx, in); err != nil {
		return h, err
	}
	sum, err := c.balanceBefore(ctx, period.From)
	if err != nil {
		return h, err
	}
	sum.turnTo(period.From)
	h.Carry, h.YearToDate = sum.Carry, sum.YearToDate
	h.LoadCarry, h.LoadYearToDate = sum.LoadCarry, sum.LoadYearToDate
	if in.Problem().Baseline == nil {
		err = c.addBaseline(ctx, period, &h)
	}
	return h, err
}

// addBaseline adds what is published for some dates, and the changes agreed to it.
func (c *recall) addBaseline(ctx context.Context, dates roster.Period, h *job.History) error {
	replaced := c.state.Timeline.Within(dates)
	published, err := c.assignments(ctx, replaced)
	if err != nil || len(replaced) == 0 || len(published) == 0 && len(c.noShifts) > 0 {
		return err
	}
	h.Baseline = job.BaselineOf(published, roster.Instant(c.Now()))
	for _, holding := range replaced {
		var p roster.Problem
		r, err := c.revisionOf(ctx, c.state.Name, holding)
		if err == nil {
			p, err = readJSON[roster.Problem](ctx, c.Store, r.Problem)
		}
		if err = c.withoutShifts(holding.Dates, err); err != nil {
			return err
		}
		h.Doctors = append(h.Doctors, p.Doctors...)
		if p.Baseline != nil {
			h.Baseline.Agreed = append(h.Baseline.Agreed, agreedOn(&p, holding.Dates)...)
		}
	}
	return nil
}

// assignments returns the seats that some holdings give on their dates.
func (c *recall) assignments(ctx context.Context, holdings store.Timeline) (all []roster.Assignment, err error) {
	for _, h := range holdings {
		var res *roster.Result
		r, err := c.revisionOf(ctx, c.state.Name, h)
		if err == nil {
			res, err = c.result(ctx, r)
		}
		if err == nil {
			all = append(all, assignmentsOn(res.Assignments, h.Dates)...)
		}
		if err = c.withoutShifts(h.Dates, err); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// neighbours returns the published shifts on other dates, earlier or later,
// that the instance's rules reach.
func (c *recall) neighbours(ctx context.Context, in *roster.Instance) (h job.History, err error) {
	const longestShift = 31 // Days by which a period's last shift may outlast it.
	reach := job.Reach(in)
	for _, holding := range c.state.Timeline.Outside(in.Period()) {
		if holding.Dates.From > reach.To || holding.Dates.To+longestShift < reach.From {
			continue
		}
		assignments, err := c.assignments(ctx, store.Timeline{holding})
		if err != nil {
			return h, err
		}
		h.AddShifts(in, assignments)
	}
	return h, nil
}

// refreshed returns a revision's problem with the entries and the neighbouring
// shifts as they are now. Changes are those about to be made, perhaps to new locums.
func (c *recall) refreshed(ctx context.Context, r *store.Revision, report *publish.Report, changes []roster.Change, newLocums []string) (a assembly, err error) {
	p, locums := asStated(report.Instance.Problem(), r.Entered)
	held := slices.Clone(report.Result.Assignments)
	for _, change := range changes {
		held = append(held, roster.Assignment{Shift: change.Shift, Doctor: change.To})
	}
	wishes, err := c.ruledOut(ctx, report.Instance.Period())
	if err != nil {
		return a, err
	}
	a = c.state.assemble(p, report.Instance, held, slices.Concat(locums, newLocums), wishes)
	if r.Period.IsZero() || r.OwnPrevious && r.Period == report.Result.Period {
		return a, nil
	}
	h, err := c.neighbours(ctx, report.Instance)
	a.OpenStart = true // To publish the next month must not make a breach of how this one opens.
	a.Previous = slices.DeleteFunc(h.Previous, func(w roster.Worked) bool {
		return !slices.ContainsFunc(a.Doctors, func(d roster.Doctor) bool { return d.ID == w.Doctor })
	})
	return a, err
}
