package web

import (
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
)

// A swapView is a swap, or one that could be offered or taken.
type swapView struct {
	ID    string             `json:"id,omitempty"`
	State store.AskState     `json:"state,omitempty"`
	From  store.Person       `json:"from,omitzero"`
	To    store.Person       `json:"to,omitzero"`
	ToAll bool               `json:"to_all,omitempty"`
	Gives []store.NamedShift `json:"gives"`
	Takes []store.NamedShift `json:"takes,omitempty"`
	Made  time.Time          `json:"made,omitzero"`
	// Uneven is true if it takes either doctor further outside a band of load.
	Uneven bool `json:"uneven,omitempty"`
	// Key and Revision name what was made of it, once it is agreed.
	Key      string `json:"period,omitempty"`
	Revision int    `json:"revision,omitempty"`
	// Take is what to post in order to offer it.
	Take string `json:"take,omitempty"`

	// Mine is true if the visitor made it.
	Mine bool `json:"-"`
}

func (c *call) swapView(swap store.Swap) swapView {
	v := swapView{ID: swap.ID, State: swap.State, From: swap.From, To: swap.To, ToAll: swap.ToAll, Gives: swap.Gives, Takes: swap.Takes}
	v.Made = swap.Made.In(c.zoneOf(c.ward))
	v.Key = swap.Proposal.Period
	v.Revision = swap.Proposal.Revision
	v.Mine = c.visitor != nil && swap.Author().Doctor == c.visitor.ID
	return v
}

// swapViews puts the latest first.
func (c *call) swapViews(swaps []store.Swap) []swapView {
	views := []swapView{}
	for _, swap := range slices.Backward(swaps) {
		views = append(views, c.swapView(swap))
	}
	return views
}

func (c *call) optionView(option wards.SwapOption) swapView {
	v := c.swapView(option.Swap)
	v.Uneven = option.Uneven
	return v
}

func (c *call) optionViews(options []wards.SwapOption) []swapView {
	views := []swapView{}
	for _, option := range options {
		views = append(views, c.optionView(option))
	}
	return views
}

// swapNow returns a swap as it stands after a change.
func (c *call) swapNow(id string) (swapView, error) {
	state, err := c.freshState()
	if err != nil {
		return swapView{}, err
	}
	swaps, err := c.service.Swaps(c.ctx, state)
	if err != nil {
		return swapView{}, err
	}
	k := slices.IndexFunc(swaps, func(swap store.Swap) bool { return swap.ID == id })
	if k < 0 {
		return swapView{}, wards.ErrNotFound
	}
	return c.swapView(swaps[k]), nil
}

var swapStandings = map[store.AskState]string{
	store.AskOpen:      "Waits for a colleague",
	store.AskAgreed:    "Waits for the rota office",
	store.AskApproved:  "Done",
	store.AskDeclined:  "Declined",
	store.AskWithdrawn: "Withdrawn",
	store.AskLapsed:    "Lapsed, as the roster changed or the shift started",
}

// Standing words its state.
func (v swapView) Standing() string { return swapStandings[v.State] }
