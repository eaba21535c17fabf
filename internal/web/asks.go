package web

import (
	"net/http"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
)

func asksPathOf(ward string) string { return "/wards/" + ward + "/doctors" }

var askNotices = map[string]string{
	"approved": "The swap is published.",
	"declined": "Declined. The roster is as it was.",
	"wished":   "The wish is entered.",
}

// asksPage shows a coordinator all that doctors have entered.
func asksPage(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	swaps, err := c.service.Swaps(c.ctx, state)
	if err != nil {
		return err
	}
	page := struct {
		Ward, Notice        string
		Leave, EarlierLeave []leaveView
		Agreed              []agreedSwap
		OtherSwaps          []swapView
		Responses           responsesView
	}{Ward: c.ward, Notice: askNotices[c.r.FormValue("done")]}
	for _, ask := range state.Leave {
		if ask.State == store.AskOpen {
			page.Leave = append(page.Leave, c.leaveView(ask))
		} else {
			page.EarlierLeave = slices.Insert(page.EarlierLeave, 0, c.leaveView(ask))
		}
	}
	for _, swap := range swaps {
		if swap.State != store.AskAgreed {
			page.OtherSwaps = slices.Insert(page.OtherSwaps, 0, c.swapView(swap))
			continue
		}
		agreed, err := c.agreedSwap(state, swap)
		if err != nil {
			return err
		}
		page.Agreed = append(page.Agreed, agreed)
	}
	if page.Responses, err = c.responsesView(state, c.r.FormValue("month")); err != nil {
		return err
	}
	if page.Responses.Shifts, err = c.service.ShiftNames(c.ctx, state); err != nil {
		return err
	}
	return render(c, http.StatusOK, "asks", frame{Title: "Doctors' requests", Ward: c.ward}, page)
}
