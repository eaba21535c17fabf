package web

import (
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// An agreedSwap waits for the coordinator.
type agreedSwap struct {
	swapView
	// Preview is its revision's page, or "" if the roster has changed since.
	Preview string
	// Load is what it would do to its doctors, and Outside names those whom it would leave outside a band.
	Load    []view.LoadChange
	Outside []string
	// Envy is true if the roster is fair on wishes now, and would not be.
	Envy bool
}

func (c *call) agreedSwap(state *wards.State, swap store.Swap) (agreedSwap, error) {
	agreed := agreedSwap{swapView: c.swapView(swap)}
	ref, waits := state.WaitingFor(swap)
	if !waits {
		return agreed, nil
	}
	before, after, err := c.aroundSwap(swap, ref)
	if wards.IsLost(err) {
		return agreed, nil
	} else if err != nil {
		return agreed, err
	}
	agreed.Preview = pathOf(ref)
	agreed.Load = after.LoadChanges(before)
	agreed.Envy = before.Result.Fairness.FEF1 && !after.Result.Fairness.FEF1
	for _, doctor := range []store.Person{swap.From, swap.To} {
		isTheirs := func(off roster.OffBand) bool { return off.Doctor == doctor.Doctor }
		if after.Load() != nil && slices.ContainsFunc(after.Load().Outside, isTheirs) {
			agreed.Outside = append(agreed.Outside, doctor.Name)
		}
	}
	return agreed, nil
}

// aroundSwap returns the roster without a swap and with it, on the same dates.
func (c *call) aroundSwap(swap store.Swap, proposal wards.Ref) (before, after *view.Report, err error) {
	made, err := c.service.Revision(c.ctx, proposal)
	if err != nil {
		return nil, nil, err
	}
	base, err := c.service.Revision(c.ctx, wards.Ref{Ward: c.ward, Period: swap.Period, Number: swap.Revision})
	if err != nil {
		return nil, nil, err
	}
	without, err := c.service.ReportOn(c.ctx, base, made.Period)
	if err != nil {
		return nil, nil, err
	}
	with, err := c.service.ReportOn(c.ctx, made, made.Period)
	return (*view.Report)(without), (*view.Report)(with), err
}

func listSwaps(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	swaps, err := c.service.Swaps(c.ctx, state)
	return answer(c, struct {
		Swaps []swapView `json:"swaps"`
	}{c.swapViews(swaps)}, err)
}

func approveSwap(c *call) error {
	if err := c.service.ApproveSwap(c.ctx, c.ward, c.r.PathValue("id"), wards.Decision{By: c.user.name}); err != nil {
		return err
	}
	return c.swapDecided("approved")
}

func declineSwap(c *call) error {
	if err := c.service.DeclineSwap(c.ctx, c.ward, c.r.PathValue("id"), c.user.name); err != nil {
		return err
	}
	return c.swapDecided("declined")
}

func (c *call) swapDecided(done string) error {
	if !c.api {
		return c.redirect(asksPathOf(c.ward) + "?done=" + done)
	}
	v, err := c.swapNow(c.r.PathValue("id"))
	return answer(c, v, err)
}
