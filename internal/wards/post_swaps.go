package wards

import (
	"context"
	"fmt"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// tellOfSwaps leaves an approved swap to the letter about the doctor's shifts.
func (d *desk) tellOfSwaps(ctx context.Context) error {
	for _, swap := range d.swaps {
		var err error
		switch {
		case !swap.Start().After(d.now), swap.State == store.AskApproved:
		case swap.State == store.AskOpen:
			err = d.offer(ctx, swap)
		case isParty(swap, d.doctor()):
			err = d.tellOfOutcome(ctx, swap)
		}
		if err != nil && !IsLost(err) {
			return err
		}
	}
	return nil
}

func (d *desk) offer(ctx context.Context, swap store.Swap) error {
	if !offeredTo(swap, d.doctor()) {
		return nil
	}
	// To withdraw an offer and make it again on the same day brings no second letter.
	id, owed := d.owes(fmt.Sprint("offer ", swap.Changes(), swap.Revision, roster.DateOf(swap.Made.UTC())), swap.Made)
	if !owed {
		return nil
	}
	takers, tried := d.takers[swap.ID]
	if !tried {
		var err error
		if takers, err = d.service.Takers(ctx, d.state, swap); err != nil {
			return err
		}
		d.takers[swap.ID] = takers
	}
	if !isAmong(takers, d.to.Person) {
		d.enter(id).Ended = true
		return nil
	}
	lines := []string{swap.From.Name + " offers you a swap that keeps the ward's rules."}
	if swap.ToAll {
		lines = []string{swap.From.Name + " is looking for cover, and you could give it within the ward's rules. The first to accept gets it."}
	}
	lines = append(lines, d.terms(swap, "You would work: ", "You would give up: ")...)
	d.post(draft{id: id, cause: swap.From.Doctor, subject: swap.From.Name + " offers " + Describe(swap.Gives),
		lines: append(lines, "", "Nothing changes unless you accept:", d.page("/swaps"))})
	return nil
}

// terms words a swap from the doctor's side.
func (d *desk) terms(swap store.Swap, gain, lose string) []string {
	gained, lost := swap.Gives, swap.Takes
	if d.doctor().is(swap.From) {
		gained, lost = lost, gained
	}
	lines := []string{""}
	if len(gained) > 0 {
		lines = append(lines, gain+Describe(gained))
	}
	if len(lost) > 0 {
		lines = append(lines, lose+Describe(lost))
	}
	return lines
}

// tellOfOutcome spares doctors a letter about what they have done themselves, where the swap shows who did it.
func (d *desk) tellOfOutcome(ctx context.Context, swap store.Swap) error {
	isAuthor := d.doctor().is(swap.Author())
	subject := "your swap is off"
	var sentence string
	switch {
	case swap.State == store.AskAgreed && d.doctor().is(swap.From):
		subject = swap.To.Name + " has accepted your offer"
		sentence = subject + ". Your shifts stay as they are until the rota office approves the swap."
	case swap.State == store.AskDeclined && swap.Proposal == store.Proposal{}:
		sentence = swap.To.Name + " has declined your offer, so it changes none of your shifts."
	case swap.State == store.AskDeclined:
		sentence = "This swap was declined, so it changes none of your shifts."
	case swap.State == store.AskWithdrawn && !isAuthor:
		sentence = swap.From.Name + " has withdrawn this swap, so it changes none of your shifts."
	case swap.State == store.AskLapsed:
		sentence = "This swap has lapsed, because the roster has changed. It can be offered again if it is still wanted."
	default:
		return nil
	}
	at, err := d.reached(ctx, swap)
	if err != nil {
		return err
	}
	id, owed := d.owes(fmt.Sprint("swap ", swap.ID, swap.State), at)
	if owed {
		lines := append([]string{sentence}, d.terms(swap, "You asked to work: ", "You asked to give up: ")...)
		d.post(draft{id: id, subject: subject, lines: append(lines, "", "Your swaps:", d.page("/swaps"))})
	}
	return nil
}

// reached returns when a swap that is no longer open came to be as it is.
func (r *round) reached(ctx context.Context, swap store.Swap) (time.Time, error) {
	if swap.State == store.AskAgreed {
		proposal, err := r.service.Revision(ctx, Ref{r.ward, swap.Proposal.Period, swap.Proposal.Revision})
		return proposal.Made, err
	}
	if held := r.state.Timeline.Within(swap.Dates()); swap.Ended.At.IsZero() && len(held) > 0 {
		return held[0].Since, nil // Another change has overtaken it.
	}
	return swap.Ended.At, nil
}
