package wards

import (
	"context"
	"errors"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
)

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
