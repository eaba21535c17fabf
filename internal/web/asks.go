package web

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
)

func asksPathOf(ward string) string { return "/wards/" + ward + "/doctors" }

var askNotices = map[string]string{
	"approved": "The swap is published.",
	"declined": "Declined. The roster is as it was.",
	"wished":   "The wish is entered.",
}

// An agreedSwap waits for the coordinator.
type agreedSwap struct {
	swapView
	// Preview is nil if the roster has changed since it was made.
	Preview *revisionView
}

func (c *call) agreedSwap(state *wards.State, swap store.Swap) (agreedSwap, error) {
	agreed := agreedSwap{swapView: c.swapView(swap)}
	ref, waits := state.WaitingFor(swap)
	if !waits {
		return agreed, nil
	}
	r, err := c.service.Revision(c.ctx, ref)
	if isLost(err) {
		return agreed, nil
	} else if err != nil {
		return agreed, err
	}
	preview, err := c.revisionView(state, r)
	agreed.Preview = &preview
	return agreed, err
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
	return render(c, http.StatusOK, "asks", frame{Title: "Doctors' requests", Ward: c.ward}, page)
}

func listLeave(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, struct {
		Requests []leaveView `json:"requests"`
	}{c.leaveViews(state.Leave)})
}

// A weighedLeave has outlooks while it waits.
type weighedLeave struct {
	Request  leaveView       `json:"request"`
	Outlooks []wards.Outlook `json:"outlooks,omitempty"`

	Ward string `json:"-"`
}

func weighLeave(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	ask, err := state.LeaveAsk(c.r.PathValue("id"))
	if err != nil {
		return err
	}
	v := weighedLeave{Request: c.leaveView(ask), Ward: c.ward}
	if ask.State == store.AskOpen {
		if v.Outlooks, err = c.service.Outlooks(c.ctx, state, ask); err != nil {
			return err
		}
	}
	if c.api {
		return reply(c, http.StatusOK, v)
	}
	return render(c, http.StatusOK, "leave", frame{Title: "A request for leave", Ward: c.ward}, v)
}

type replyBody struct {
	Reply string `json:"reply"`
}

func (c *call) leaveDecision() (wards.Decision, error) {
	body, err := posted(c, func(form url.Values) replyBody { return replyBody{form.Get("reply")} })
	return wards.Decision{By: c.user.name, Reason: body.Reply}, err
}

func approveLeave(c *call) error {
	decision, err := c.leaveDecision()
	if err != nil {
		return err
	}
	request, err := c.service.ApproveLeave(c.ctx, c.ward, c.r.PathValue("id"), decision)
	if err != nil {
		return err
	}
	return c.showRequest(c.ward, request)
}

func declineLeave(c *call) error {
	decision, err := c.leaveDecision()
	if err != nil {
		return err
	}
	if err := c.service.DeclineLeave(c.ctx, c.ward, c.r.PathValue("id"), decision); err != nil {
		return err
	}
	if c.api {
		return c.replyWithLeave()
	}
	return c.redirect(asksPathOf(c.ward) + "?done=declined")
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
