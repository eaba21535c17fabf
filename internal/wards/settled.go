package wards

import (
	"context"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
)

// When the schedule leaves a period alone.

// inputs returns what the schedule has seen of the task's period.
func (t *task) inputs() store.Inputs { return t.state.Periods[store.PeriodKey(t.period)].Inputs }

// seenBefore reports whether this is a scheduled run in which nothing is new,
// except perhaps doctors' wishes.
func (t *task) seenBefore() bool {
	inputs := t.inputs()
	return t.request.Source == store.FromSchedule && inputs.Has(t.fingerprint) && inputs.Absences == t.state.absencesDigest(t.period)
}

// settled reports whether this is a scheduled run of an input that needs none.
func (t *task) settled() bool {
	return t.seenBefore() && (t.inputs().Wishes == t.wishes.digest() || t.setAside())
}

// setAside reports whether the input's roster was withdrawn, or replaced by another
// input's. New wishes are no reason to bring it back.
func (t *task) setAside() bool {
	inputs := t.inputs()
	waits := len(t.state.PlansWaiting(store.PeriodKey(t.period))) > 0
	return inputs.Published != "" && inputs.Rejected != t.fingerprint && !t.isPublished() && !waits
}

// isPublished reports whether the period's roster was made from the task's input.
func (t *task) isPublished() bool {
	return t.inputs().Published == t.fingerprint && len(t.state.Timeline.Within(t.period)) > 0
}

// needless reports whether the schedule has made the published roster again, for
// wishes that change nothing in it. A new revision would end doctors' open offers.
func (t *task) needless(report *publish.Report) bool {
	return t.seenBefore() && t.isPublished() && len(report.Result.Changes) == 0
}

// settleWishes notes that the published roster stands with the task's wishes, and ends the run.
func (t *task) settleWishes(ctx context.Context) error {
	key := store.PeriodKey(t.period)
	err := t.commit(ctx, t.state, nil, func(w *store.Ward) {
		p := w.Periods[key]
		p.Inputs.Wishes = t.wishes.digest()
		w.Periods[key] = p
	})
	if err != nil {
		return err
	}
	return errUnchanged
}
