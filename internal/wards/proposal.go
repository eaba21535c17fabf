package wards

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// propose answers an absence with a preview for each roster that it touches. The
// last dates go first, so that the request ends with the preview of the earliest,
// and each is planned beside the previews made before it.
func (t *task) propose(ctx context.Context, progress func(string, float64)) error {
	id := cmp.Or(strings.TrimPrefix(string(t.input), absenceMark), t.request.ID)
	absence, exists := t.state.Absence(id)
	if !exists || absence.Withdrawn != nil {
		return t.acknowledge(ctx)
	}
	touched, err := t.touchedBy(ctx, absence)
	if err != nil {
		return err
	}
	if len(touched) == 0 {
		return t.proposeUnpublished(ctx, absence, progress)
	}
	t.absence = absence.ID
	made := t.state.Proposed(absence)
	beside, err := t.supposing(ctx, t.state, made)
	if err != nil {
		return err
	}
	for _, h := range slices.Backward(touched[1:]) {
		if slices.ContainsFunc(made, func(ref Ref) bool { return ref.Period == store.PeriodKey(h.Dates) }) {
			continue
		}
		t.origin.RequestID += "/" + store.PeriodKey(h.Dates)
		if err := t.proposeFor(ctx, h, beside, progress); err != nil {
			return err
		}
		return errStale // The ward has changed by this preview, and the next starts from that.
	}
	return t.proposeFor(ctx, touched[0], beside, progress)
}

// touchedBy returns the holdings that list an absent doctor on their dates, or
// give them a shift that runs into those.
func (c *recall) touchedBy(ctx context.Context, absence store.Entry) (touched store.Timeline, err error) {
	for _, h := range c.state.Timeline {
		if h.Dates.From > absence.Dates.To || h.Dates.To+1 < absence.Dates.From {
			continue
		}
		r, err := c.revisionOf(ctx, c.state.Name, h)
		if err != nil {
			return nil, err
		}
		report, err := c.ReportOn(ctx, r, h.Dates)
		if err != nil {
			return nil, err
		}
		d := slices.IndexFunc(report.Instance.Problem().Doctors, func(d roster.Doctor) bool { return isAbout(absence, d) })
		missed := func(s int) bool { return fallsIn(report.Instance, s, []roster.Period{absence.Dates}) }
		if d >= 0 && (h.Dates.To >= absence.Dates.From || slices.ContainsFunc(report.Roster[d], missed)) {
			touched = append(touched, h)
		}
	}
	return touched, nil
}

// supposing returns the ward as it would be with some more revisions published.
func (s *Service) supposing(ctx context.Context, state *State, refs []Ref) (*State, error) {
	supposed := *state
	supposed.Periods = maps.Clone(state.Periods)
	for _, ref := range refs {
		r, err := s.Revision(ctx, ref)
		if err != nil {
			return nil, err
		}
		supposed.Publish(r.Period, r.Number, s.Now())
	}
	return &supposed, nil
}

func (t *task) proposeFor(ctx context.Context, h store.Holding, beside *State, progress func(string, float64)) error {
	began := time.Now()
	t.period = h.Dates
	base, err := t.revisionOf(ctx, t.state.Name, h)
	if err != nil {
		return err
	}
	old, err := t.ReportOn(ctx, base, h.Dates)
	if err != nil {
		return err
	}
	around := t.Service.recall(beside)
	problem, err := around.refreshed(ctx, base, old, nil, nil)
	if err != nil {
		return err
	}
	t.noShifts = around.noShifts
	problem.Baseline = t.effortBaseline(old, true)
	options, _ := t.Allowance(0)
	options.Progress = progress
	report, err := leastMoves(ctx, problem, t.Now(), job.Spend(options, time.Since(began)))
	if err != nil {
		return err
	}
	t.solving = time.Since(began)
	stated, err := t.opening(ctx, base, h.Dates)
	if err != nil {
		return err
	}
	t.input = nil
	t.fingerprint = base.Fingerprint
	revision := derivedFrom(base)
	revision.Entered = problem.entered
	revision.Plan = planOf(base)
	revision.Review = slices.Concat(t.damagedHistory(), notFair(report.Result, revision.Plan))
	return t.record(ctx, report, revision, stated, false, nil)
}

// proposeUnpublished makes a waiting preview of an absence's dates again, if there is one.
func (t *task) proposeUnpublished(ctx context.Context, absence store.Entry, progress func(string, float64)) error {
	for _, key := range slices.Sorted(maps.Keys(t.state.Periods)) {
		p := t.state.Periods[key]
		if len(p.Waiting) == 0 || p.Period.From > absence.Dates.To || p.Period.To < absence.Dates.From {
			continue
		}
		r, err := t.Revision(ctx, Ref{t.state.Name, key, slices.Max(p.Waiting)})
		if err != nil {
			return err
		} else if !r.HasProblem() {
			continue
		}
		if t.input, err = t.Store.Blob(ctx, r.Input); err != nil {
			return err
		}
		t.request = &store.Request{ID: t.request.ID, Source: store.FromUpload, Period: store.PeriodText(r.Period), Rules: strings.Join(r.Packs, ",")}
		t.origin.Source = store.FromUpload // It stands in for the upload, whose workbook is saved on publishing.
		t.absence = absence.ID
		return t.solve(ctx, progress)
	}
	return t.acknowledge(ctx)
}

// Recorded is the outcome of an absence that touches no roster. It has no event.
const Recorded publish.Outcome = "recorded"

func (t *task) acknowledge(ctx context.Context) error {
	receipt := store.Receipt{Origin: t.origin, Outcome: Recorded}
	if err := store.ReceiptKey(t.state.Name, t.request.ID).Create(ctx, t.Store, receipt); err != nil {
		return fmt.Errorf("recording an absence's outcome: %w", err)
	}
	return nil
}

// noteProposal ties a revision to the absence for which it was made, if any.
func (t *task) noteProposal(w *store.Ward) {
	if e := absenceIn(w, t.absence); e != nil {
		e.Proposals = append([]store.Proposal{{Period: t.made.Period, Revision: t.made.Number}}, e.Proposals...)
	}
}
