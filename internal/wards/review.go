package wards

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A Decision is a person's wish to publish.
type Decision struct {
	By, Reason string
	// Locums names those to whom changes give shifts, and who are new to the roster.
	Locums []string
}

const maxReason = 2000

var errLongReason = roster.Mistakes{{Path: "reason", Cause: "the reason is too long", Remedy: fmt.Sprintf("keep it under %d characters", maxReason)}}

// approve checks that a roster which is not fair is published knowingly.
func (s *Service) approve(d Decision, status roster.Status, plan *store.Plan) (*store.Approval, error) {
	reason := strings.TrimSpace(d.Reason)
	if needsReason(status, plan) && reason == "" {
		return nil, roster.Mistakes{{Path: "reason", Cause: "the roster is " + string(status), Remedy: "say why it should be published all the same"}}
	} else if len(reason) > maxReason {
		return nil, errLongReason
	}
	return &store.Approval{By: d.By, At: s.Now(), Reason: reason}, nil
}

// Publish makes a revision that waits for review the ward's roster for its
// dates, with those that go [State.Together] with it. If it was an uploaded
// workbook, that comes into force for its period.
func (s *Service) Publish(ctx context.Context, ref Ref, d Decision) error {
	var left []Ref
	return s.retrying(ctx, ref.Ward, func(state *State) error {
		if left == nil {
			left = append([]Ref{ref}, state.Together(ref)...)
		}
		if err := s.publishWith(ctx, state, left[0], left[1:], d); err != nil {
			return err
		}
		left = left[1:]
		if len(left) > 0 {
			return errStale // The next starts from the ward as it is with this one.
		}
		return nil
	})
}

// publishWith publishes a revision, if those that are to follow it can be published too.
func (s *Service) publishWith(ctx context.Context, state *State, ref Ref, following []Ref, d Decision) (err error) {
	all := append([]Ref{ref}, following...)
	var r *store.Revision
	var approval *store.Approval
	for k := range slices.Backward(all) {
		if r, approval, err = s.vet(ctx, state, all[k], slices.Concat(all[:k], all[k+1:]), d); err != nil {
			return err
		}
	}
	err = s.commit(ctx, state, nil, func(w *store.Ward) {
		s.publishing(w, r, d.By, approval.At)
		w.Pending = &store.Commit{Outcome: publish.Published, Event: eventOf(r, publish.Published, approval.At), Approval: approval}
	})
	if err == nil {
		s.Log.Info().Str("ward", r.Ward).Str("request_id", r.RequestID).Str("period", approval.Period).Int("revision", r.Number).Str("by", d.By).Msg("roster approved")
	}
	return err
}

// vet returns a revision and its approval, if it can be published beside some others.
func (s *Service) vet(ctx context.Context, state *State, ref Ref, others []Ref, d Decision) (*store.Revision, *store.Approval, error) {
	r, err := s.Revision(ctx, ref)
	if err != nil {
		return nil, nil, err
	}
	if err := state.mayPublish(r); err != nil {
		return nil, nil, err
	}
	if err := s.recheckSwap(ctx, state, ref); err != nil {
		return nil, nil, err
	}
	approval, err := s.approve(d, r.Status, r.Plan)
	if err != nil {
		return nil, nil, err
	}
	approval.Period = ref.Period
	approval.Revision = ref.Number
	beside, err := s.supposing(ctx, state, others)
	if err != nil {
		return nil, nil, err
	}
	return r, approval, s.recheck(ctx, beside, r)
}

// mayPublish returns a [Conflict] unless a revision waits, and would replace
// only what it was made from.
func (state *State) mayPublish(r *store.Revision) error {
	key := store.PeriodKey(r.Period)
	if len(state.Timeline.Of(key, r.Number)) > 0 {
		return Conflict("This revision is already published.")
	}
	for _, h := range state.Timeline.Within(r.Period) {
		isBase := h.Period == key && h.Revision == r.BasedOn
		if !isBase && len(r.Replaces.Of(h.Period, h.Revision)) == 0 {
			return Conflict(fmt.Sprintf("Revision %d was published for %s after this one was made, and this one would undo it. Make the roster again from the same input.", h.Revision, h.Dates))
		}
	}
	if !slices.Contains(state.Periods[key].Waiting, r.Number) {
		return Conflict("This revision was discarded. Make the roster again from the same input.")
	}
	return nil
}

// recheck judges a waiting revision against what has happened since it was
// made: a neighbouring period may have been published, and shifts have started.
func (s *Service) recheck(ctx context.Context, state *State, r *store.Revision) error {
	report, err := s.Report(ctx, r)
	if err != nil {
		return err
	}
	p, err := s.recall(state).refreshed(ctx, r, report, nil, nil)
	if err != nil {
		return err
	}
	if p.Baseline != nil && len(state.Timeline.Within(r.Period)) > 0 && r.Source != store.FromEdit {
		// Cover for an absent doctor is welcome also once the shift has started.
		cover := slices.DeleteFunc(slices.Clone(report.Result.Changes), func(c roster.Change) bool {
			shift, known := report.Instance.FindShift(c.Shift)
			if !known {
				return true
			}
			_, end := report.Instance.Span(shift)
			return !end.After(s.Now()) || !p.absentFrom(report.Instance, c.From, shift)
		})
		p.Baseline = corrected(p.Baseline, cover)
		p.Baseline.FrozenBefore = roster.Instant(s.Now())
	}
	const remedy = " Make the roster again from the same input."
	in, err := roster.Compile(p.Problem)
	if err != nil {
		return Conflict("Since this roster was made, its input has come to clash with a published one: " + err.Error() + "." + remedy)
	}
	held, err := in.Roster(report.Result.Assignments)
	if err != nil {
		return err
	}
	res, err := in.Judge(held)
	if err == nil && res.Status == roster.Invalid {
		err = Conflict("Since this roster was made, it has come to break a rule: " + res.Breaches[0].Reason + "." + remedy)
	}
	return err
}

// Discard takes a revision off the list of those that wait. It stays in the history.
func (s *Service) Discard(ctx context.Context, ref Ref) error {
	return s.retrying(ctx, ref.Ward, func(state *State) error {
		if !slices.Contains(state.Periods[ref.Period].Waiting, ref.Number) {
			return Conflict("This revision is not waiting for review.")
		}
		return s.commit(ctx, state, nil, func(w *store.Ward) { discard(w, append(state.Together(ref), ref)...) })
	})
}

func discard(w *store.Ward, refs ...Ref) {
	for _, ref := range refs {
		stopWaiting(w, ref)
		period := w.Periods[ref.Period]
		period.Discarded = append(slices.Clip(period.Discarded), ref.Number)
		w.Periods[ref.Period] = period
	}
}

func stopWaiting(w *store.Ward, ref Ref) {
	if period, exists := w.Periods[ref.Period]; exists {
		period.Waiting = slices.DeleteFunc(slices.Clone(period.Waiting), func(n int) bool { return n == ref.Number })
		w.Periods[ref.Period] = period
	}
}

// Again queues a revision's input once more, as a preview, and returns the request's id.
func (s *Service) Again(ctx context.Context, ref Ref, by string) (string, error) {
	r, err := s.Revision(ctx, ref)
	if err != nil {
		return "", err
	} else if !r.HasProblem() {
		return "", Conflict("This revision has no input to roster again: it is a change made by hand, or its input was erased. Start from the current roster.")
	}
	request := store.Request{Ward: ref.Ward, Source: store.FromUpload, By: by, Period: store.PeriodText(r.Period)}
	request.Rules = strings.Join(r.Packs, ",")
	if request.Body, err = s.Store.Blob(ctx, r.Input); err != nil {
		return "", err
	}
	return s.Submit(ctx, request)
}

// Submit queues a request, and returns its id, which it makes up if there is none.
func (s *Service) Submit(ctx context.Context, r store.Request) (string, error) {
	if r.ID == "" {
		r.ID = newID()
	}
	return r.ID, s.Store.Submit(ctx, r)
}

// Progress is how far a request has come.
type Progress struct {
	// Receipt is nil until the request has ended.
	Receipt *store.Receipt
	// Ahead counts the ward's requests before it in the queue.
	Ahead int
	Phase string
	Done  float64
}

// Progress finds a request in the queue or among those that have ended.
func (s *Service) Progress(ctx context.Context, ward, id string) (p Progress, err error) {
	// The queue is searched first, since a request leaves it only after it has a receipt.
	var r *store.Request
	for after := uint64(0); ; after, p.Ahead = r.Sequence, p.Ahead+1 {
		if r, err = s.Store.Next(ctx, ward, after); err != nil || r == nil || r.ID == id {
			break
		}
	}
	receipt, failed := store.ReceiptKey(ward, id).Get(ctx, s.Store)
	switch err = errors.Join(err, failed); {
	case err != nil:
		return p, err
	case receipt.Version != 0:
		_, err = s.State(ctx, ward) // Its revision may still be on its way.
		return Progress{Receipt: &receipt.Value}, err
	case r == nil:
		return p, ErrNotFound
	}
	claim, err := store.ClaimKey(ward).Get(ctx, s.Store)
	if claim.Value.Sequence == r.Sequence {
		p.Phase, p.Done = claim.Value.Phase, claim.Value.Done
	}
	return p, err
}
