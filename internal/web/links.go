package web

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

type linkView struct {
	Doctor   string `json:"doctor"`
	Name     string `json:"name"`
	URL      string `json:"url,omitempty"`
	Calendar string `json:"calendar,omitempty"`
	ReadOnly bool   `json:"read_only,omitempty"`
}

// linkViews lists the doctors of the current rosters. A link is shown under the
// name of the doctor for whom it was made.
func (c *call) linkViews() ([]linkView, error) {
	state, err := c.state()
	if err != nil {
		return nil, err
	}
	staff, err := c.service.Staff(c.ctx, state)
	if err != nil {
		return nil, err
	}
	links, err := c.service.Links(c.ctx, state)
	views := []linkView{}
	for _, p := range staff {
		views = append(views, linkView{Doctor: p.ID, Name: p.Label()})
	}
	for _, l := range links {
		v := linkView{Doctor: l.Doctor, Name: cmp.Or(l.Name, l.Doctor), ReadOnly: !l.Acts}
		v.URL = c.origin() + ownPathOf(c.ward, l.Token)
		v.Calendar = c.feedOf(l)
		if k := slices.IndexFunc(views, func(v linkView) bool { return v.Doctor == l.Doctor }); k >= 0 {
			views[k] = v
		} else {
			views = append(views, v)
		}
	}
	return views, err
}

// feedOf returns the address of a link's calendar, which can do nothing else
// unless the link itself can only read.
func (c *call) feedOf(l store.Link) string {
	return c.origin() + ownPathOf(c.ward, cmp.Or(l.Feed, l.Token)) + "/calendar.ics"
}

func linksPage(c *call) error {
	views, err := c.linkViews()
	if err != nil {
		return err
	}
	mail, err := c.service.MailStatus(c.ctx, c.seen)
	if err != nil {
		return err
	}
	mail.FaultAt = mail.FaultAt.In(c.zoneOf(c.ward))
	page := struct {
		Ward, Warning          string
		Links                  []linkView
		Any, Missing, ReadOnly bool
		Mail                   wards.MailStatus
		// Unaddressed names the doctors to whom no mail can go.
		Unaddressed []string
	}{Ward: c.ward, Warning: reachWarning(c.origin()), Links: views, Mail: mail}
	for _, v := range views {
		page.Any = page.Any || v.URL != ""
		page.Missing = page.Missing || v.URL == ""
		page.ReadOnly = page.ReadOnly || v.ReadOnly
		if !slices.Contains(mail.Addressed, v.Doctor) {
			page.Unaddressed = append(page.Unaddressed, v.Name)
		}
	}
	return render(c, http.StatusOK, "links", frame{Title: "Doctors' links", Ward: c.ward}, page)
}

func listLinks(c *call) error {
	views, err := c.linkViews()
	return answer(c, struct {
		Links   []linkView `json:"links"`
		Warning string     `json:"warning,omitempty"`
	}{views, reachWarning(c.origin())}, err)
}

func createLink(c *call) error {
	views, err := c.linkViews()
	if err != nil {
		return err
	}
	var everybody []string
	for _, v := range views {
		everybody = append(everybody, v.Doctor)
	}
	switch doctor := c.r.FormValue("doctor"); {
	case doctor == "":
		return c.relink(nil, everybody)
	case slices.Contains(everybody, doctor):
		return c.relink([]string{doctor}, []string{doctor})
	default:
		return roster.Mistakes{{Path: "doctor", Value: doctor, Cause: "is not in a current roster of this ward", Remedy: "use the doctor's id, and publish a roster with them first"}}
	}
}

func revokeLink(c *call) error {
	state, err := c.state()
	if err != nil {
		return err
	}
	doctor := c.r.FormValue("doctor")
	links, err := c.service.Links(c.ctx, state)
	if err != nil {
		return err
	} else if !slices.ContainsFunc(links, func(l store.Link) bool { return l.Doctor == doctor }) {
		return refusal{http.StatusNotFound, "That doctor has no link to revoke. Check their id."}
	}
	return c.relink([]string{doctor}, nil)
}

func (c *call) relink(revoke, create []string) error {
	if err := c.service.Relink(c.ctx, c.seen, revoke, create); err != nil {
		return err
	}
	return c.showLinks()
}

func upgradeLinks(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	if err := c.service.UpgradeLinks(c.ctx, state); err != nil {
		return err
	}
	return c.showLinks()
}

func (c *call) showLinks() error {
	if c.api {
		return listLinks(c)
	}
	return c.redirect("/wards/" + c.ward + "/links")
}
