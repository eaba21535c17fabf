package web

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
)

// An optionsView has the lawful ways to hand over one shift.
type optionsView struct {
	Give string `json:"give"`
	// ToAll is set if anybody could take it and give nothing back.
	ToAll   *swapView  `json:"to_all,omitempty"`
	Options []swapView `json:"options"`

	// Shift is the one to give, and Colleague the one whose options are shown, if that is not everybody.
	Shift     []store.NamedShift `json:"-"`
	Colleague string             `json:"-"`
}

func (c *call) optionsPath(shift string) string {
	return c.visitor.path + "/swaps/options?give=" + url.QueryEscape(shift)
}

func swapOptions(c *call) error {
	give := c.r.FormValue("give")
	options, err := c.service.SwapOptions(c.ctx, c.seen, c.visitor.Person, give)
	if err != nil {
		return c.showSwaps(err)
	}
	rosters, err := c.ownRosters(1)
	if err != nil {
		return err
	}
	v := optionsView{Give: give, Options: []swapView{}}
	v.Shift = slices.DeleteFunc(wards.ShiftsOf(c.visitor.Person, rosters), func(s store.NamedShift) bool { return s.ID != give })
	if swap, possible := wards.ToAll(options); possible {
		v.ToAll = new(c.swapView(swap))
	}
	if to := c.r.FormValue("to"); to != "" {
		options = slices.DeleteFunc(options, func(o wards.SwapOption) bool { return o.To.Doctor != to })
		if len(options) > 0 {
			v.Colleague = options[0].To.Name
		}
	}
	for _, choice := range wards.Choices(options) {
		option := c.optionView(choice.SwapOption)
		option.Take = choice.Take
		v.Options = append(v.Options, option)
	}
	head, _ := c.ownHead(nil)
	return showOwn(c, "own_options", "Offer a shift", head, v)
}

// A partner is a colleague with whom there is a swap.
type partner struct {
	store.Person
	// Outright is true if they could take the shift and give nothing back.
	Outright bool
	// Returns counts what they could give in return.
	Returns int
}

// Partners sums up the options by colleague.
func (v optionsView) Partners() (partners []partner) {
	for _, option := range v.Options {
		if len(partners) == 0 || partners[len(partners)-1].Person != option.To {
			partners = append(partners, partner{Person: option.To})
		}
		last := &partners[len(partners)-1]
		if len(option.Takes) == 0 {
			last.Outright = true
		} else {
			last.Returns++
		}
	}
	slices.SortStableFunc(partners, func(a, b partner) int { return cmp.Compare(a.Name, b.Name) })
	return partners
}
