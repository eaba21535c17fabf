package wards

import (
	"context"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
)

// ownWorkDelay is how long a coordinator has to deal with what they did on the
// page, and are looking at, before it is worth a letter.
const ownWorkDelay = 10 * time.Minute

// The causes of the letters about requests, of which a program can send any number.
const (
	failedRequests  = "failed requests"
	waitingRequests = "waiting requests"
)

// toCoordinator quotes no mistake, doubt or note, since any of them may say why somebody is away.
func (d *desk) toCoordinator(ctx context.Context) error {
	d.tellOfLeaveAsked()
	for _, tell := range []func(context.Context) error{d.tellOfAgreedSwaps, d.tellOfReviews, d.tellOfFailure} {
		if err := tell(ctx); err != nil {
			return err
		}
	}
	return nil
}

// wardPage returns the address of one of the ward's pages.
func (d *desk) wardPage(path string) string {
	return d.settings.HTTP.PublicURL + "/wards/" + d.ward + path
}

func (d *desk) tellOfLeaveAsked() {
	for _, ask := range d.state.Leave {
		if ask.State != store.AskOpen {
			continue
		}
		if id, owed := d.owes("leave "+ask.ID, ask.Made); owed {
			d.post(draft{id: id, cause: ask.Doctor, subject: ask.Name + " asks for leave", lines: []string{
				fmt.Sprintf("%s asks for leave for %s.", ask.Name, DescribeDates(ask.Dates)),
				"",
				"See whether the ward can still be staffed, and answer:",
				d.wardPage("/leave/" + ask.ID),
			}})
		}
	}
}

func (d *desk) tellOfAgreedSwaps(ctx context.Context) error {
	for _, swap := range d.swaps {
		if swap.State != store.AskAgreed {
			continue
		}
		at, err := d.reached(ctx, swap)
		if err != nil && !IsLost(err) {
			return err
		}
		id, owed := d.owes("swap "+swap.ID, at)
		if !owed {
			continue
		}
		lines := []string{fmt.Sprintf("%s and %s have agreed a swap.", swap.From.Name, swap.To.Name), ""}
		if swap.From == (store.Person{}) {
			lines[0] = swap.To.Name + " would like to fill a vacancy."
		}
		lines = append(lines, swap.To.Name+" would work: "+Describe(swap.Gives))
		if len(swap.Takes) > 0 {
			lines = append(lines, swap.From.Name+" would work: "+Describe(swap.Takes))
		}
		d.post(draft{id: id, cause: swap.Author().Doctor, subject: "a swap waits for your approval",
			lines: append(lines, "", "It keeps the rules. Approve or decline it:", d.wardPage("/doctors"))})
	}
	return nil
}

// tellOfReviews writes of each period's latest revision that waits and is no swap.
func (d *desk) tellOfReviews(ctx context.Context) error {
	for _, period := range slices.Sorted(maps.Keys(d.state.Periods)) {
		for _, number := range slices.Backward(d.state.Periods[period].Waiting) {
			r, err := d.service.Revision(ctx, Ref{d.ward, period, number})
			if err != nil && !IsLost(err) {
				return err
			}
			if err == nil && r.Source != store.FromSwap {
				d.tellOfReview(r)
				break
			}
		}
	}
	return nil
}

func (d *desk) tellOfReview(r *store.Revision) {
	id, owed := d.owes(fmt.Sprint("review ", RefOf(r), r.Made.UnixMilli()), r.Made)
	if !owed || d.isInHand(r.Source, r.Made) {
		return
	}
	name := "roster for " + r.Period.String()
	if r.Period.IsZero() {
		name = "undated roster"
	}
	var cause string
	if r.Source == store.FromNATS {
		cause = waitingRequests + " " + store.PeriodKey(r.Period)
	}
	d.post(draft{id: id, cause: cause, subject: "the " + name + " waits for review", lines: []string{
		fmt.Sprintf("Revision %d of the %s is %s. It is not published until you approve it.", r.Number, name, r.Status),
		"",
		"See why it waits, and publish or discard it:",
		d.wardPage(fmt.Sprintf("/rosters/%s/%d", store.PeriodKey(r.Period), r.Number)),
	}})
}

// isInHand reports whether a person may still be looking at what they asked for.
func (r *round) isInHand(source store.Source, made time.Time) bool {
	until := made.Add(ownWorkDelay)
	if source == store.FromSchedule || source == store.FromNATS || !until.After(r.now) {
		return false
	}
	r.wakeAt(until)
	return true
}

func (d *desk) tellOfFailure(ctx context.Context) error {
	f := d.state.LastFailure
	if f == nil {
		return nil
	}
	id, owed := d.owes(fmt.Sprint("failure ", f.At.UnixNano()), f.At)
	if !owed {
		return nil
	}
	receipt, err := store.ReceiptKey(d.ward, f.RequestID).Get(ctx, d.service.Store)
	if err != nil && !IsLost(err) {
		return err
	}
	if d.isInHand(receipt.Value.Source, f.At) {
		return nil
	}
	what := "a request"
	if receipt.Value.Source == store.FromSchedule {
		what = "the scheduled run"
	}
	d.post(draft{id: id, cause: failedRequests, subject: what + " has failed", lines: []string{
		fmt.Sprintf("On %[2]s, %[1]s failed and made no roster. What is published has not changed.", what, f.At.In(d.now.Location()).Format("Mon 2 Jan at 15:04")),
		"",
		"See what went wrong, and how to put it right:",
		d.wardPage("/requests/" + url.PathEscape(f.RequestID)),
	}})
	return nil
}
