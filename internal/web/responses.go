package web

import (
	"net/url"

	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// A responsesView has what each doctor has wished for a month.
type responsesView struct {
	Month    roster.Period  `json:"month"`
	Deadline roster.Date    `json:"deadline,omitzero"`
	Doctors  []responseView `json:"doctors"`

	// Silent names those who have not answered.
	Silent []string `json:"-"`
	Shifts []string `json:"-"`
}

type responseView struct {
	Doctor   string     `json:"doctor"`
	Name     string     `json:"name"`
	Answered bool       `json:"answered"`
	Wishes   []wishView `json:"wishes"`
}

// Earlier and Later name the months around it.
func (v responsesView) Earlier() string { return monthKey(v.Month.From - 1) }
func (v responsesView) Later() string   { return monthKey(v.Month.To + 1) }

func (c *call) responsesView(state *wards.State, monthText string) (v responsesView, err error) {
	if v.Month, err = c.month(state, monthText); err != nil {
		return v, err
	}
	profile, err := c.service.Profile(c.ctx, c.ward)
	if err != nil {
		return v, err
	}
	responses, err := c.service.Responses(c.ctx, state, v.Month)
	if err != nil {
		return v, err
	}
	v.Deadline = profile.Policy.Deadline(v.Month.From)
	v.Doctors = []responseView{}
	for _, r := range responses {
		v.Doctors = append(v.Doctors, responseView{r.ID, r.Label(), r.Answered, wishViews(r.Wishes)})
		if !r.Answered {
			v.Silent = append(v.Silent, r.Label())
		}
	}
	return v, nil
}

func listResponses(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	v, err := c.responsesView(state, c.r.FormValue("month"))
	return answer(c, v, err)
}

// A proxyWish is one that an admin enters for a doctor.
type proxyWish struct {
	wishBody
	Doctor string `json:"doctor"`
}

func wishForDoctor(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	body, err := posted(c, func(form url.Values) proxyWish { return proxyWish{wishInForm(form), form.Get("doctor")} })
	if err != nil {
		return err
	}
	doctor, err := c.service.OnStaff(c.ctx, state, body.Doctor)
	if err != nil {
		return err
	}
	request, err := body.request()
	if err != nil {
		return err
	}
	request.By = c.user.name
	if err := c.service.Wish(c.ctx, c.ward, doctor, request); err != nil {
		return err
	}
	month := monthKey(request.Dates[0])
	if !c.api {
		return c.redirect(asksPathOf(c.ward) + "?month=" + month + "&done=wished")
	}
	v, err := c.responsesView(state, month)
	return answer(c, v, err)
}
