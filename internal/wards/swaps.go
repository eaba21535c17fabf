package wards

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// What doctors are told when a swap cannot go on. None says anything about a colleague.
const (
	errLapsed   = Conflict("This offer has lapsed, because the roster has changed or the shift has started. It can be offered again if it is still wanted.")
	errTaken    = Conflict("Somebody else was quicker: this shift is taken.")
	errUnsound  = Conflict("The rota office is changing this roster. Try again once it has published the change.")
	errUnlawful = Conflict("This swap would not keep the ward's rules, so nothing was changed.")
)

func swapIn(w *store.Ward, id string) *store.Swap {
	if k := slices.IndexFunc(w.Swaps, func(swap store.Swap) bool { return swap.ID == id }); k >= 0 {
		return &w.Swaps[k]
	}
	return nil
}

// offeredTo reports whether a swap is, or was, there for a doctor to accept.
func offeredTo(swap store.Swap, doctor Person) bool {
	return !doctor.is(swap.From) && (swap.ToAll || doctor.is(swap.To))
}

// Swaps returns a ward's swaps in the states that they have now. One that is agreed
// outlasts other changes to its roster, for as long as its doctors and shifts are as they were.
func (s *Service) Swaps(ctx context.Context, state *State) ([]store.Swap, error) {
	swaps := slices.Clone(state.Swaps)
	for k, swap := range swaps {
		swaps[k].State = swap.StateAt(s.Now())
		if swaps[k].State != store.AskAgreed || state.holdsUnder(swap) {
			continue
		}
		rosters, err := s.Rosters(ctx, state.Name, state.Timeline.Where(func(h store.Holding) bool { return h.Dates.Contains(swap.Dates().From) }))
		if err != nil {
			return nil, err
		}
		if len(rosters) == 0 || rosters[0].Report != nil && !fits(swap, rosters[0].Report) {
			swaps[k].State = store.AskLapsed
		}
	}
	return swaps, nil
}

// SwapsOf is [Service.Swaps] for those that a doctor has offered or agreed to.
func (s *Service) SwapsOf(ctx context.Context, state *State, doctor Person) ([]store.Swap, error) {
	swaps, err := s.Swaps(ctx, state)
	return slices.DeleteFunc(swaps, func(swap store.Swap) bool { return !isParty(swap, doctor) }), err
}

// isParty reports whether a doctor has offered a swap, or has agreed to it.
func isParty(swap store.Swap, doctor Person) bool {
	return doctor.is(swap.From) || doctor.is(swap.To) && swap.Proposal != store.Proposal{}
}

// holdsUnder reports whether the roster in which a swap was offered still holds on its dates.
func (state *State) holdsUnder(swap store.Swap) bool {
	held := state.Timeline.Within(swap.Dates())
	return len(held) == 1 && held[0].Dates == swap.Dates() && len(held.Of(swap.Period, swap.Revision)) == 1
}

// followRosters moves the pending swaps on by what a commit has done to the rosters.
func (s *Service) followRosters(next *State) {
	for k, swap := range next.Swaps {
		agreed := swap.State == store.AskAgreed
		var end store.AskState
		switch {
		case !swap.State.Pending():
			continue
		case agreed && len(next.Timeline.Of(swap.Proposal.Period, swap.Proposal.Revision)) > 0:
			end = store.AskApproved
		case agreed && slices.Contains(next.Periods[swap.Proposal.Period].Discarded, swap.Proposal.Revision):
			end = store.AskDeclined
		case !agreed && !next.holdsUnder(swap), len(next.Timeline.Within(swap.Dates())) == 0, swap.StateAt(s.Now()) == store.AskLapsed:
			end = store.AskLapsed
			next.discardFor(swap)
		default:
			continue
		}
		next.Swaps[k].End(end, store.Stamp{At: s.Now()})
	}
}

// An Offer is a doctor's wish to hand over the shift Give.
type Offer struct {
	Give string
	// To is a colleague's id or name, or "" for whoever accepts first. Take is a
	// shift of that colleague's to have in return.
	To, Take string
}

// choose returns the swap that an offer means, among those that are lawful.
func (o Offer) choose(options []SwapOption) (store.Swap, bool) {
	options = slices.DeleteFunc(slices.Clone(options), func(option SwapOption) bool {
		returns := slices.ContainsFunc(option.Takes, func(s store.NamedShift) bool { return s.ID == o.Take })
		return o.To != "" && option.To.Doctor != o.To || !returns && (o.Take != "" || len(option.Takes) > 0)
	})
	if len(options) == 0 {
		return store.Swap{}, false
	}
	swap := slices.MinFunc(options, func(a, b SwapOption) int { return cmp.Compare(len(a.Changes()), len(b.Changes())) }).Swap
	if o.To == "" {
		swap.To = store.Person{}
		swap.ToAll = true
	}
	return swap, true
}

// ToAll returns what an offer to all would be, given a shift's options.
func ToAll(options []SwapOption) (store.Swap, bool) { return Offer{}.choose(options) }

// colleague returns the id of the doctor whom an offer names, or "" for all.
func (x *exchange) colleague(o Offer, doctor Person) (string, error) {
	to := strings.TrimSpace(o.To)
	if to == "" && o.Take != "" {
		return "", roster.Mistakes{{Path: "take", Cause: "an offer to all can ask for no shift in return", Remedy: "name the colleague whose shift it is"}}
	} else if to == "" {
		return "", nil
	}
	colleague, err := among(peopleOf(x.in), to)
	if err != nil || colleague.ID == doctor.ID {
		return "", roster.Mistakes{{Path: "to", Value: fmt.Sprintf("%.200s", to), Cause: "is not one colleague on this roster", Remedy: "choose one from the list of swaps"}}
	}
	return colleague.ID, nil
}

// OfferSwap records an offer that keeps the rules, and returns it. To offer again
// what is still open does no more.
func (s *Service) OfferSwap(ctx context.Context, ward string, doctor Person, o Offer) (swap store.Swap, err error) {
	err = s.retrying(ctx, ward, func(state *State) error {
		if swap, err = s.recall(state).swapFor(ctx, doctor, o); err != nil {
			return err
		}
		open := slices.DeleteFunc(slices.Clone(state.Swaps), func(old store.Swap) bool {
			return !doctor.is(old.From) || old.StateAt(s.Now()) != store.AskOpen
		})
		if k := slices.IndexFunc(open, func(old store.Swap) bool { return slices.Equal(old.Changes(), swap.Changes()) }); k >= 0 {
			swap = open[k]
			return nil
		}
		if len(open) >= mostPending {
			return Conflict(fmt.Sprintf("You have %d offers open. Withdraw one first.", len(open)))
		}
		if err := state.checkPace(doctor, s.Now()); err != nil {
			return err
		}
		swap.ID = newID()
		swap.State = store.AskOpen
		swap.Made = s.Now()
		return s.commitAside(ctx, state, func(next *State) {
			next.Swaps = append(next.Swaps, swap)
			trimAsks(&next.Ward, roster.DateOf(s.Now()))
		})
	})
	return swap, err
}

func (c *recall) swapFor(ctx context.Context, doctor Person, o Offer) (swap store.Swap, err error) {
	day, err := c.dayOfOwn(ctx, doctor, o.Give)
	if err != nil {
		return swap, err
	}
	err = c.inExchange(ctx, day, func(x *exchange) error {
		if o.To, err = x.colleague(o, doctor); err != nil {
			return err
		}
		options, err := x.options(doctor, o.Give)
		if err != nil {
			return err
		}
		var lawful bool
		swap, lawful = o.choose(options)
		if !lawful {
			return roster.Mistakes{{Cause: "that swap would not keep the ward's rules", Remedy: "choose one from the list of swaps for this shift, or ask the rota office"}}
		}
		return nil
	})
	return swap, err
}

// EndSwap lets a doctor withdraw their own swap until it is approved, or decline
// one that is offered to them alone or that they have accepted.
func (s *Service) EndSwap(ctx context.Context, ward string, doctor Person, id string, end store.AskState) error {
	return s.retrying(ctx, ward, func(state *State) error {
		swap := swapIn(&state.Ward, id)
		if swap == nil {
			return ErrNotFound
		}
		isAuthor := doctor.is(swap.Author())
		mayEnd := end == store.AskWithdrawn && isAuthor || end == store.AskDeclined && !isAuthor && doctor.is(swap.To)
		switch now := swap.StateAt(s.Now()); {
		case !mayEnd:
			return ErrNotFound
		case now == end:
			return nil
		case !now.Pending():
			return endedAs(now)
		}
		return s.endSwap(ctx, state, *swap, end, "")
	})
}

func (s *Service) endSwap(ctx context.Context, state *State, swap store.Swap, end store.AskState, by string) error {
	return s.commitAside(ctx, state, func(next *State) {
		swapIn(&next.Ward, swap.ID).End(end, store.Stamp{By: by, At: s.Now()})
		next.discardFor(swap)
	})
}

// discardFor discards the revision that waits for a swap, if any.
func (state *State) discardFor(swap store.Swap) {
	if proposal, waits := state.WaitingFor(swap); waits {
		discard(&state.Ward, proposal)
	}
}

// WaitingFor returns the revision that was made of a swap, and whether it waits for review.
func (state *State) WaitingFor(swap store.Swap) (Ref, bool) {
	p := swap.Proposal
	return Ref{state.Name, p.Period, p.Revision}, slices.Contains(state.Periods[p.Period].Waiting, p.Revision)
}

func endedAs(state store.AskState) error {
	if state == store.AskLapsed {
		return errLapsed
	}
	return Conflict(fmt.Sprintf("This swap has been %s meanwhile.", state))
}
