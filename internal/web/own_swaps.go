package web

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
)

type ownSwapsView struct {
	// Offers and Vacant are what the doctor could lawfully take.
	Offers []swapView `json:"offers"`
	Vacant []swapView `json:"vacant"`
	Swaps  []swapView `json:"swaps"`

	// Shifts are theirs, and still to come.
	Shifts []store.NamedShift `json:"-"`
}

func (c *call) showSwaps(refused error) error {
	head, err := c.ownHead(refused)
	if err != nil {
		return err
	}
	rosters, err := c.ownRosters(1)
	if err != nil {
		return err
	}
	open, err := c.service.Openings(c.ctx, c.seen, c.visitor.Person, rosters)
	if err != nil {
		return err
	}
	swaps, err := c.service.SwapsOf(c.ctx, c.seen, c.visitor.Person)
	if err != nil {
		return err
	}
	hasBegun := func(s store.NamedShift) bool { return !s.Start.After(c.service.Now()) }
	return showOwn(c, "own_swaps", "Your swaps", head, ownSwapsView{
		Offers: c.optionViews(open.Offers),
		Vacant: c.optionViews(open.Vacant),
		Swaps:  c.swapViews(swaps),
		Shifts: slices.DeleteFunc(wards.ShiftsOf(c.visitor.Person, rosters), hasBegun),
	})
}

func ownSwaps(c *call) error { return c.showSwaps(nil) }

// swapped shows what came of an action on a swap.
func (c *call) swapped(id string, status int, refused error) error {
	if refused != nil {
		return c.showSwaps(refused)
	}
	v, err := c.swapNow(id)
	switch {
	case err != nil:
		return err
	case c.api:
		return reply(c, status, v)
	case v.State == store.AskOpen:
		return c.redirect(c.visitor.path + "/swaps?done=offered")
	}
	return c.redirect(c.visitor.path + "/swaps?done=" + string(v.State))
}

type offerBody struct {
	Give string `json:"give"`
	To   string `json:"to"`
	Take string `json:"take"`
}

func offerSwap(c *call) error {
	body, err := posted(c, func(form url.Values) offerBody { return offerBody{form.Get("give"), form.Get("to"), form.Get("take")} })
	if err != nil {
		return err
	}
	swap, err := c.service.OfferSwap(c.ctx, c.ward, c.visitor.Person, wards.Offer(body))
	return c.swapped(swap.ID, http.StatusCreated, err)
}

func acceptSwap(c *call) error {
	id := c.r.PathValue("id")
	return c.swapped(id, http.StatusOK, c.service.AcceptSwap(c.ctx, c.ward, c.visitor.Person, id))
}

func refuseSwap(c *call) error { return c.endSwap(store.AskDeclined) }

func withdrawSwap(c *call) error { return c.endSwap(store.AskWithdrawn) }

func (c *call) endSwap(end store.AskState) error {
	id := c.r.PathValue("id")
	return c.swapped(id, http.StatusOK, c.service.EndSwap(c.ctx, c.ward, c.visitor.Person, id, end))
}

type vacancyBody struct {
	Shift string `json:"shift"`
}

func takeVacant(c *call) error {
	body, err := posted(c, func(form url.Values) vacancyBody { return vacancyBody{form.Get("shift")} })
	if err != nil {
		return err
	}
	id, err := c.service.TakeVacant(c.ctx, c.ward, c.visitor.Person, body.Shift)
	return c.swapped(id, http.StatusCreated, err)
}
