package wards

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// A SwapOption is a swap that keeps the rules, and has not been offered.
type SwapOption struct {
	store.Swap
	// Uneven is true if it takes either doctor further outside a band of load.
	Uneven bool
}

func (x *exchange) swap(from, to store.Person, gives, takes []int) store.Swap {
	return store.Swap{From: from, To: to, Gives: NamedShifts(x.in, gives), Takes: NamedShifts(x.in, takes), Period: x.Period, Revision: x.Revision}
}

func (x *exchange) option(swap store.Swap) SwapOption { return SwapOption{swap, x.uneven(swap)} }

// NamedShifts describes some shifts, in order of time.
func NamedShifts(in *roster.Instance, shifts []int) (named []store.NamedShift) {
	for _, s := range in.InTimeOrder(shifts) {
		start, end := in.Span(s)
		named = append(named, store.NamedShift{ID: in.Problem().Shifts[s].ID, Name: in.ShiftName(s), Start: start, End: end})
	}
	return named
}

func (x *exchange) person(d int) store.Person { return personOf(x.in.Problem().Doctors[d]).stored() }

// options lists the ways in which a doctor could hand over a shift of theirs,
// with whatever the rules tie to it. None splits a block.
func (x *exchange) options(doctor Person, shift string) (options []SwapOption, err error) {
	d, _ := x.in.FindDoctor(doctor.ID)
	s, _ := x.in.FindShift(shift)
	switch {
	case slices.Contains(x.in.Problem().Shifts[s].Pinned, doctor.ID):
		return nil, Conflict("This shift is fixed for you. Ask the rota office to change it.")
	case x.spokenFor([]roster.Change{{Shift: shift, From: doctor.ID}}):
		return nil, Conflict("This shift is in a swap that waits for the rota office.")
	}
	always := func(int) bool { return true }
	for offer := range x.in.Offers(x.held, d, s, always, always) {
		for _, h := range offer.Handovers {
			swap := x.swap(x.person(d), x.person(offer.Doctor), h.Given, h.Taken)
			if x.admits(h, swap) {
				options = append(options, x.option(swap))
			}
		}
	}
	return options, nil
}

// admits is [exchange.allows] for the swap of a handover. The whole roster is
// checked only where the handover leaves a doubt, since there may be hundreds.
func (x *exchange) admits(h roster.Handover, swap store.Swap) bool {
	switch {
	case h.Partial || h.Unmixed != "" || h.Unmet > 0 || x.spokenFor(swap.Changes()):
		return false
	case h.Split != "" || len(x.missing) > 0:
		return x.lawful(swap)
	}
	return x.keepsStretch(swap)
}

// vacant lists the vacant shifts that a doctor could take, each with whatever the rules tie to it.
func (x *exchange) vacant(doctor Person) (options []SwapOption) {
	d, listed := findPerson(x.in, doctor.stored())
	if !listed {
		return nil
	}
	holders := x.held.Holders(x.in.Shifts())
	isFull := func(s int) bool { return len(holders[s]) >= x.in.Need(s) || x.in.Frozen(s) }
	offered := map[int]bool{}
	for s := range x.in.Shifts() {
		if isFull(s) || offered[s] || !x.in.Eligible(d, s) || slices.Contains(holders[s], d) {
			continue
		}
		piece, _ := x.probe.Hindrances(d, x.held[d], s, holders)
		if slices.ContainsFunc(piece, isFull) {
			continue
		}
		if swap := x.swap(store.Person{}, x.person(d), piece, nil); x.allows(swap) {
			options = append(options, x.option(swap))
			for _, taken := range piece {
				offered[taken] = true
			}
		}
	}
	return options
}

// dayOfOwn returns the date of a doctor's published shift that is still to come.
func (c *recall) dayOfOwn(ctx context.Context, doctor Person, shift string) (roster.Date, error) {
	rosters, err := c.Rosters(ctx, c.state.Name, c.Recent(c.state.Timeline, 1))
	if err != nil {
		return 0, err
	}
	cause := "is none of your published shifts"
	for _, own := range ShiftsOf(doctor, rosters) {
		if own.ID == shift && own.Start.After(c.Now()) {
			return own.Day(), nil
		} else if own.ID == shift {
			cause = "has already started"
		}
	}
	return 0, roster.Mistakes{{Path: "give", Value: fmt.Sprintf("%.200s", shift), Cause: cause, Remedy: "choose one of your coming shifts"}}
}

// SwapOptions lists the lawful ways in which a doctor could hand over a shift.
func (s *Service) SwapOptions(ctx context.Context, state *State, doctor Person, shift string) (options []SwapOption, err error) {
	c := s.recall(state)
	day, err := c.dayOfOwn(ctx, doctor, shift)
	if err != nil {
		return nil, err
	}
	err = c.inExchange(ctx, day, func(x *exchange) (err error) {
		options, err = x.options(doctor, shift)
		return err
	})
	return options, err
}

// Openings are what a doctor could lawfully take on.
type Openings struct {
	// Offers are colleagues' open offers, to them or to all.
	Offers []SwapOption
	Vacant []SwapOption
}

// Openings tries the offers and the vacant shifts of some rosters for a doctor.
func (s *Service) Openings(ctx context.Context, state *State, doctor Person, rosters []Current) (open Openings, err error) {
	for _, current := range rosters {
		offers := slices.DeleteFunc(slices.Clone(state.Swaps), func(swap store.Swap) bool {
			return swap.StateAt(s.Now()) != store.AskOpen || !offeredTo(swap, doctor) || !current.Dates.Contains(swap.Dates().From)
		})
		isOver := current.Dates.To < roster.DateOf(s.Now())-1
		if isOver || current.Report == nil || len(offers)+len(current.Report.Result.Unfilled) == 0 {
			continue
		}
		err := s.recall(state).inExchange(ctx, current.Dates.From, func(x *exchange) error {
			for _, swap := range offers {
				swap.To = doctor.stored()
				if x.allows(swap) {
					open.Offers = append(open.Offers, x.option(swap))
				}
			}
			open.Vacant = append(open.Vacant, x.vacant(doctor)...)
			return nil
		})
		if err != nil && !errors.Is(err, errUnsound) {
			return open, err
		}
	}
	return open, nil
}

// Takers returns the doctors who could lawfully accept an open offer.
func (s *Service) Takers(ctx context.Context, state *State, swap store.Swap) (takers []Person, err error) {
	if swap.StateAt(s.Now()) != store.AskOpen {
		return nil, nil
	}
	err = s.recall(state).inExchange(ctx, swap.Dates().From, func(x *exchange) error {
		for _, d := range x.in.Problem().Doctors {
			taken := swap
			taken.To = personOf(d).stored()
			if offeredTo(swap, personOf(d)) && x.allows(taken) {
				takers = append(takers, personOf(d))
			}
		}
		return nil
	})
	if errors.Is(err, errUnsound) {
		return nil, nil
	}
	return takers, err
}
