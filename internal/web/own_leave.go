package web

import (
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// A leaveView is a request for leave, for its doctor or an admin.
type leaveView struct {
	ID     string         `json:"id"`
	Doctor string         `json:"doctor"`
	Name   string         `json:"name"`
	From   roster.Date    `json:"from"`
	To     roster.Date    `json:"to"`
	Note   string         `json:"note,omitempty"`
	Reply  string         `json:"reply,omitempty"`
	State  store.AskState `json:"state"`
	Made   time.Time      `json:"made"`

	Dates roster.Period `json:"-"`
}

func (c *call) leaveView(ask store.LeaveAsk) leaveView {
	return leaveView{
		ID: ask.ID, Doctor: ask.Doctor, Name: ask.Name, From: ask.Dates.From, To: ask.Dates.To, Dates: ask.Dates,
		Note: ask.Note, Reply: ask.Reply, State: ask.State, Made: ask.Made.In(c.zoneOf(c.ward)),
	}
}

// leaveViews puts the latest first.
func (c *call) leaveViews(asks []store.LeaveAsk) []leaveView {
	views := []leaveView{}
	for _, ask := range slices.Backward(asks) {
		views = append(views, c.leaveView(ask))
	}
	return views
}

type leaveBody struct {
	From string `json:"from"`
	To   string `json:"to"`
	Note string `json:"note"`
}

type ownLeaveView struct {
	Requests []leaveView     `json:"requests"`
	Leave    []roster.Period `json:"leave"`

	Form  leaveBody     `json:"-"`
	Ahead roster.Period `json:"-"`
}

func (c *call) showLeave(form leaveBody, refused error) error {
	head, err := c.ownHead(refused)
	if err != nil {
		return err
	}
	rosters, err := c.ownRosters(1)
	if err != nil {
		return err
	}
	return showOwn(c, "own_leave", "Your leave", head, ownLeaveView{
		Requests: c.leaveViews(c.seen.LeaveAsksOf(c.visitor.Person)),
		Leave:    append([]roster.Period{}, c.seen.LeaveOf(c.visitor.Person, rosters, c.today())...),
		Form:     form,
		Ahead:    c.seen.Ahead(c.today()),
	})
}

func ownLeave(c *call) error { return c.showLeave(leaveBody{}, nil) }

func askForLeave(c *call) error {
	body, err := posted(c, func(form url.Values) leaveBody { return leaveBody{form.Get("from"), form.Get("to"), form.Get("note")} })
	if err != nil {
		return err
	}
	dates, err := parseDates(body.From, body.To)
	if err != nil {
		return c.showLeave(body, err)
	}
	ask, err := c.service.AskForLeave(c.ctx, c.ward, c.visitor.Person, dates, body.Note)
	if err != nil {
		return c.showLeave(body, err)
	}
	if c.api {
		return reply(c, http.StatusCreated, c.leaveView(ask))
	}
	return c.redirect(c.visitor.path + "/leave?done=asked")
}

func withdrawLeave(c *call) error {
	if err := c.service.WithdrawLeave(c.ctx, c.ward, c.visitor.Person, c.r.PathValue("id")); err != nil {
		return c.showLeave(leaveBody{}, err)
	}
	if c.api {
		return c.replyWithLeave()
	}
	return c.redirect(c.visitor.path + "/leave?done=withdrawn")
}

// replyWithLeave answers with the request in the path, as it is now.
func (c *call) replyWithLeave() error {
	state, err := c.freshState()
	if err != nil {
		return err
	}
	ask, err := state.LeaveAsk(c.r.PathValue("id"))
	return answer(c, c.leaveView(ask), err)
}
