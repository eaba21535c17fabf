package web

import (
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// An absenceBody is what is posted to record an absence.
type absenceBody struct {
	Doctor string `json:"doctor"`
	From   string `json:"from"`
	To     string `json:"to"`
	Reason string `json:"reason"`
}

func absenceInForm(form url.Values) absenceBody {
	return absenceBody{form.Get("doctor"), form.Get("from"), form.Get("to"), form.Get("reason")}
}

func recordAbsence(c *call) error {
	if _, err := c.knownState(); err != nil {
		return err
	}
	id, err := c.idempotencyKey()
	if err != nil {
		return err
	}
	body, err := posted(c, absenceInForm)
	if err != nil {
		return err
	}
	dates, err := parseDates(body.From, body.To)
	if err != nil {
		return err
	}
	id, err = c.service.Absent(c.ctx, c.ward, wards.Absence{ID: id, Doctor: body.Doctor, Dates: dates, Reason: body.Reason, By: c.user.name})
	if err != nil {
		return err
	}
	return c.showRequest(c.ward, id)
}

type absenceView struct {
	ID        string       `json:"id"`
	Doctor    string       `json:"doctor"`
	Name      string       `json:"name"`
	From      roster.Date  `json:"from"`
	To        roster.Date  `json:"to"`
	Reason    string       `json:"reason,omitempty"`
	By        string       `json:"by"`
	At        time.Time    `json:"at"`
	Withdrawn *store.Stamp `json:"withdrawn,omitempty"`
	// Proposals are the previews that were made for it and still wait.
	Proposals []refView `json:"proposals,omitempty"`

	Dates roster.Period `json:"-"`
	Path  string        `json:"-"`
	// Uncovered is true if a published roster does not know of it yet.
	Uncovered bool `json:"-"`
}

// absenceViews returns a ward's absences, latest first.
func (c *call) absenceViews(state *wards.State) []absenceView {
	views := []absenceView{}
	for _, e := range slices.Backward(state.Entries) {
		if e.Kind != store.Absence {
			continue
		}
		views = append(views, absenceView{
			ID: e.ID, Doctor: e.Doctor, Name: e.Name, From: e.Dates.From, To: e.Dates.To, Reason: e.Reason,
			By: e.Made.By, At: e.Made.At.In(c.zoneOf(c.ward)), Withdrawn: e.Withdrawn, Proposals: refViews(state.Proposed(e)),
			Dates: e.Dates, Path: absencesPathOf(c.ward) + "/" + url.PathEscape(e.ID),
			Uncovered: state.Uncovered(e),
		})
	}
	return views
}

func absencesPathOf(ward string) string { return "/wards/" + ward + "/absences" }

func listAbsences(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, struct {
		Absences []absenceView `json:"absences"`
	}{c.absenceViews(state)})
}

func proposeAgain(c *call) error {
	id, err := c.service.ProposeAgain(c.ctx, c.ward, c.r.PathValue("id"), c.user.name)
	if err != nil {
		return err
	}
	return c.showRequest(c.ward, id)
}

func withdrawAbsence(c *call) error {
	if err := c.service.WithdrawAbsence(c.ctx, c.ward, c.r.PathValue("id"), c.user.name); err != nil {
		return err
	}
	if c.api {
		return listAbsences(c)
	}
	return c.redirect(absencesPathOf(c.ward) + "?done=withdrawn")
}

// An absenceForm asks for a doctor and dates. Doctor and From may be filled in.
type absenceForm struct {
	Ward         string
	Doctors      []wards.Person
	Doctor, From string
}

var absenceNotices = map[string]string{
	"recorded":  "Recorded. No roster has to change for it, and every later one will keep it.",
	"withdrawn": "Withdrawn. Later rosters ignore it. What is published stays as it is: to undo the cover, restore the revision before it.",
}

func absencesPage(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	today := c.today()
	form := absenceForm{Ward: c.ward, Doctor: c.r.FormValue("doctor"), From: c.r.FormValue("from")}
	if form.Doctors, err = c.service.Doctors(c.ctx, state, roster.Period{From: today, To: today}); err != nil {
		return err
	}
	return render(c, http.StatusOK, "absences", frame{Title: "Absences", Ward: c.ward}, struct {
		Form   absenceForm
		Notice string
		All    []absenceView
	}{form, absenceNotices[c.r.FormValue("done")], c.absenceViews(state)})
}
