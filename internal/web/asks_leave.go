package web

import (
	"net/http"
	"net/url"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
)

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
