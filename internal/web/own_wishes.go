package web

import (
	"net/url"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// A wishBody is what is posted to wish.
type wishBody struct {
	Date   string         `json:"date"`
	Dates  []string       `json:"dates"`
	Wish   store.WishKind `json:"wish"`
	Shift  string         `json:"shift"`
	Weekly bool           `json:"weekly"`
	Until  string         `json:"until"`
}

func wishInForm(form url.Values) wishBody {
	body := wishBody{Dates: form["date"], Wish: store.WishKind(form.Get("wish")), Shift: form.Get("shift"), Until: form.Get("until")}
	body.Weekly = body.Until != ""
	return body
}

func (b wishBody) request() (r wards.WishRequest, err error) {
	r = wards.WishRequest{Shift: b.Shift, Kind: store.WishKind(strings.ToLower(string(b.Wish))), Weekly: b.Weekly}
	texts := b.Dates
	if b.Date != "" {
		texts = append([]string{b.Date}, texts...)
	}
	for _, text := range texts {
		day, err := parseDate("date", text)
		if err != nil {
			return r, err
		}
		r.Dates = append(r.Dates, day)
	}
	if b.Until != "" {
		r.Until, err = parseDate("until", b.Until)
	}
	return r, err
}

// A wishesView is a doctor's wishes for a month, and the terms for them.
type wishesView struct {
	Month    roster.Period `json:"month"`
	Deadline roster.Date   `json:"deadline,omitzero"`
	// Closed is true once the deadline has passed.
	Closed     bool         `json:"closed"`
	Answered   bool         `json:"answered"`
	MayRuleOut int          `json:"rule_out_days"`
	RuledOut   int          `json:"ruled_out"`
	Wishes     []wishView   `json:"wishes"`
	Demand     wards.Demand `json:"in_demand"`
	Shifts     []string     `json:"shifts"`

	Sheet wishSheet `json:"-"`
}

type wishView struct {
	Date  roster.Date    `json:"date"`
	Shift string         `json:"shift,omitempty"`
	Wish  store.WishKind `json:"wish"`
	// ByAdmin is true if it was entered for the doctor.
	ByAdmin bool `json:"by_admin,omitempty"`
}

func wishViews(wishes store.Wishes) []wishView {
	views := []wishView{}
	for _, w := range wishes {
		views = append(views, wishView{w.Date, w.Shift, w.Kind, w.By != ""})
	}
	return views
}

func (c *call) wishesView(month roster.Period) (v wishesView, err error) {
	profile, err := c.service.Profile(c.ctx, c.ward)
	if err != nil {
		return v, err
	}
	diary, err := c.service.Diary(c.ctx, c.ward, c.visitor.Person)
	if err != nil {
		return v, err
	}
	wishes := diary.Wishes.In(month)
	v = wishesView{
		Month:      month,
		Deadline:   profile.Policy.Deadline(month.From),
		Answered:   slices.Contains(diary.Answered, month.From),
		MayRuleOut: profile.Policy.MayRuleOut(),
		RuledOut:   wishes.RuledOut(),
		Wishes:     wishViews(wishes),
	}
	v.Closed = v.Deadline != 0 && v.Deadline < c.today()
	if v.Demand, err = c.service.Demand(c.ctx, c.seen, c.visitor.Person, month); err != nil {
		return v, err
	}
	names, err := c.service.ShiftNames(c.ctx, c.seen)
	v.Shifts = append([]string{}, names...)
	return v, err
}

// showWishes shows a month, with the form as it was posted if that was refused.
func (c *call) showWishes(monthText string, form wishBody, refused error) error {
	head, err := c.ownHead(refused)
	if err != nil {
		return err
	}
	month, err := c.month(c.seen, monthText)
	if err != nil {
		return err
	}
	v, err := c.wishesView(month)
	if err == nil && !c.api {
		v.Sheet, err = c.wishSheet(v, form)
	}
	if err != nil {
		return err
	}
	return showOwn(c, "own_wishes", "Your wishes", head, v)
}

func ownWishes(c *call) error { return c.showWishes(c.r.FormValue("month"), wishBody{}, nil) }

// wishesSaved shows the month of a day.
func (c *call) wishesSaved(day roster.Date, done string) error {
	if c.api {
		return c.showWishes(monthKey(day), wishBody{}, nil)
	}
	return c.redirect(c.visitor.path + "/wishes?month=" + monthKey(day) + "&done=" + done)
}

func enterWish(c *call) error {
	body, err := posted(c, wishInForm)
	if err != nil {
		return err
	}
	request, err := body.request()
	if err == nil {
		err = c.service.Wish(c.ctx, c.ward, c.visitor.Person, request)
	}
	if err != nil {
		return c.showWishes(c.r.PostForm.Get("month"), body, err)
	}
	return c.wishesSaved(request.Dates[0], "wished")
}

type monthBody struct {
	Month string `json:"month"`
}

func finishWishes(c *call) error {
	body, err := posted(c, func(form url.Values) monthBody { return monthBody{form.Get("month")} })
	if err != nil {
		return err
	}
	month, err := c.month(c.seen, body.Month)
	if err != nil {
		return err
	}
	if err := c.service.Answer(c.ctx, c.seen, c.visitor.Person, month.From); err != nil {
		return err
	}
	return c.wishesSaved(month.From, "answered")
}
