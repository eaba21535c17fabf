package wards

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// AcceptSwap makes a revision of an offer, which waits for review unless the ward
// lets swaps go through. The offer and the revision are one commit, so of two
// doctors who accept at once one gets it.
func (s *Service) AcceptSwap(ctx context.Context, ward string, doctor Person, id string) error {
	return s.retrying(ctx, ward, func(state *State) error {
		offered := swapIn(&state.Ward, id)
		if offered == nil || !offeredTo(*offered, doctor) {
			return ErrNotFound
		}
		swap := *offered
		now := swap.StateAt(s.Now())
		accepted := now == store.AskAgreed || now == store.AskApproved
		switch {
		case accepted && doctor.is(swap.To):
			return nil
		case accepted:
			return errTaken
		case now != store.AskOpen:
			return endedAs(now)
		}
		swap.To = doctor.stored()
		return s.agree(ctx, state, swap)
	})
}

// TakeVacant is [Service.AcceptSwap] for a vacant shift. It returns the id of the
// swap. To take it again while that waits does no more.
func (s *Service) TakeVacant(ctx context.Context, ward string, doctor Person, shift string) (id string, err error) {
	fills := func(swap store.Swap) bool {
		return swap.From == store.Person{} && slices.ContainsFunc(swap.Gives, func(named store.NamedShift) bool { return named.ID == shift })
	}
	err = s.retrying(ctx, ward, func(state *State) error {
		own, err := s.SwapsOf(ctx, state, doctor)
		if err != nil {
			return err
		}
		waiting := slices.DeleteFunc(own, func(old store.Swap) bool { return !doctor.is(old.To) || old.State != store.AskAgreed })
		if k := slices.IndexFunc(waiting, fills); k >= 0 {
			id = waiting[k].ID
			return nil
		}
		if len(waiting) >= mostPending {
			return Conflict(fmt.Sprintf("%d shifts that you have taken wait for the rota office. Wait for its answer first.", len(waiting)))
		}
		if err := state.checkPace(doctor, s.Now()); err != nil {
			return err
		}
		rosters, err := s.Rosters(ctx, ward, s.Recent(state.Timeline, 1))
		if err != nil {
			return err
		}
		open, err := s.Openings(ctx, state, doctor, rosters)
		if err != nil {
			return err
		}
		k := slices.IndexFunc(open.Vacant, func(o SwapOption) bool { return fills(o.Swap) })
		if k < 0 {
			return Conflict("This shift is not vacant, or you cannot take it within the ward's rules.")
		}
		swap := open.Vacant[k].Swap
		swap.ID = newID()
		swap.Made = s.Now()
		id = swap.ID
		return s.agree(ctx, state, swap)
	})
	return id, err
}

func (s *Service) agree(ctx context.Context, state *State, swap store.Swap) error {
	return s.recall(state).inExchange(ctx, swap.Dates().From, func(x *exchange) error {
		if x.spokenFor(swap.Changes()) {
			return errTaken
		}
		decision, err := s.standingDecision(ctx, state, x.Dates)
		if err != nil {
			return err
		}
		return s.recordSwap(ctx, state, x, swap, decision)
	})
}

// standingDecision returns the ward's approval of every lawful swap on some dates, or
// nil. It gives none while another roster of them waits, which a swap would put out of date.
func (s *Service) standingDecision(ctx context.Context, state *State, dates roster.Period) (*Decision, error) {
	profile, err := s.Profile(ctx, state.Name)
	if err != nil || !profile.Policy.AutoSwaps {
		return nil, err
	}
	for key := range state.Periods {
		for _, number := range state.PlansWaiting(key) {
			r, err := s.Revision(ctx, Ref{state.Name, key, number})
			if err != nil {
				return nil, err
			}
			if r.Period.From <= dates.To && dates.From <= r.Period.To && state.mayPublish(r) == nil {
				return nil, nil
			}
		}
	}
	return &Decision{Reason: "The ward lets lawful swaps go through."}, nil
}

// recordSwap stores an agreed swap with its revision, which is published if there is a decision.
func (s *Service) recordSwap(ctx context.Context, state *State, x *exchange, swap store.Swap, d *Decision) error {
	if !x.lawful(swap) {
		return errUnlawful
	}
	b, report, err := x.amended(swap.Changes())
	if err != nil {
		return err
	}
	t := &task{recall: s.recall(state), origin: s.originOf(store.FromSwap, ""), swap: &swap}
	if d != nil {
		t.origin.By = d.By
	}
	if swap.State != store.AskAgreed {
		t.origin.RequestID = swap.ID
	}
	return t.recordChange(ctx, b, report, d)
}

// amended judges lawful changes. Like any change by hand, it keeps the past open
// unless they need it frozen.
func (x *exchange) amended(changes []roster.Change) (basis, *publish.Report, error) {
	for _, b := range []basis{x.unfrozen, x.basis} {
		report, err := job.Amend(b.in, b.report.Result.Assignments, changes)
		if err == nil && len(report.Result.Breaches) == 0 {
			return b, report, nil
		}
	}
	return basis{}, nil, errUnlawful // The check's own words may be about a colleague.
}

// noteSwap stores the swap, if any, for which a revision was made.
func (t *task) noteSwap(w *store.Ward) {
	if t.swap == nil {
		return
	}
	swap := *t.swap
	swap.State = store.AskAgreed
	swap.Proposal = store.Proposal{Period: t.made.Period, Revision: t.made.Number}
	if old := swapIn(w, swap.ID); old != nil {
		*old = swap
	} else {
		w.Swaps = append(w.Swaps, swap)
		trimAsks(w, roster.DateOf(t.Now()))
	}
}

// swapReview is why a swap's revision waits.
func (t *task) swapReview() []publish.ReviewReason {
	if t.swap == nil {
		return nil
	}
	return []publish.ReviewReason{{Kind: publish.ReviewSwap, Message: "It is a swap or a vacant shift that doctors have agreed to, and needs your approval."}}
}
