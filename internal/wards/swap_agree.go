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
		for _, number := range plansWaiting(&state.Ward, key) {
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

// agreedSwap returns a swap that waits for the coordinator.
func (s *Service) agreedSwap(state *State, id string) (store.Swap, error) {
	swap := swapIn(&state.Ward, id)
	if swap == nil {
		return store.Swap{}, ErrNotFound
	}
	switch now := swap.StateAt(s.Now()); now {
	case store.AskAgreed:
		return *swap, nil
	case store.AskOpen:
		return *swap, Conflict("No colleague has accepted this offer yet.")
	default:
		return *swap, endedAs(now)
	}
}

// ApproveSwap publishes an agreed swap. It is checked again in the roster that holds
// now, and lapses if it no longer fits.
func (s *Service) ApproveSwap(ctx context.Context, ward, id string, d Decision) error {
	if d.Reason == "" {
		d.Reason = "Doctors agreed this swap."
	}
	return s.retrying(ctx, ward, func(state *State) error {
		swap, err := s.agreedSwap(state, id)
		if swap.State == store.AskApproved {
			return nil
		} else if err != nil {
			return err
		}
		if proposal, waits := state.WaitingFor(swap); waits && state.holdsUnder(swap) {
			err = s.publishWith(ctx, state, proposal, nil, d)
		} else {
			err = s.ifStillLawful(ctx, state, swap, func(x *exchange) error { return s.recordSwap(ctx, state, x, swap, &d) })
		}
		if !errors.Is(err, errOvertaken) {
			return err
		}
		if err := s.endSwap(ctx, state, swap, store.AskLapsed, d.By); err != nil {
			return err
		}
		return errOvertaken + " It has lapsed."
	})
}

// What the coordinator is told when an agreed swap cannot be published.
const (
	errOvertaken = Conflict("Since this swap was agreed, the roster or what its doctors can work has changed, and it no longer keeps the rules.")
	errUncovered = Conflict("The published roster breaks a rule, or one next to it is damaged. Publish the cover for any absence first, and then approve this swap.")
)

// ifStillLawful checks an agreed swap in the roster that holds now, and then does some work there.
func (s *Service) ifStillLawful(ctx context.Context, state *State, swap store.Swap, work func(*exchange) error) error {
	err := s.recall(state).inExchange(ctx, swap.Dates().From, func(x *exchange) error {
		if swap.StateAt(s.Now()) != store.AskAgreed || !x.lawful(swap) {
			return errUnlawful
		}
		return work(x)
	})
	switch {
	case errors.Is(err, errUnsound):
		return errUncovered
	case errors.Is(err, errUnlawful), errors.Is(err, errLapsed):
		return errOvertaken
	}
	return err
}

// recheckSwap returns a [Conflict] if a revision was made of a swap that no longer keeps the rules.
func (s *Service) recheckSwap(ctx context.Context, state *State, ref Ref) error {
	k := slices.IndexFunc(state.Swaps, func(swap store.Swap) bool {
		return swap.Proposal == store.Proposal{Period: ref.Period, Revision: ref.Number}
	})
	if k < 0 {
		return nil
	}
	return s.ifStillLawful(ctx, state, state.Swaps[k], func(*exchange) error { return nil })
}

// DeclineSwap refuses an agreed swap.
func (s *Service) DeclineSwap(ctx context.Context, ward, id, by string) error {
	return s.retrying(ctx, ward, func(state *State) error {
		swap, err := s.agreedSwap(state, id)
		if swap.State == store.AskDeclined {
			return nil
		} else if err != nil {
			return err
		}
		return s.endSwap(ctx, state, swap, store.AskDeclined, by)
	})
}
