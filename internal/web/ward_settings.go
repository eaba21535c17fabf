package web

import (
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// evenIfArchived has the last words of the addresses that an archived ward still takes a POST at.
var evenIfArchived = []string{"archive", "unarchive", "delete", "rename", "erasures", "revoke"}

// checkOpen refuses a change to an archived ward.
func (c *call) checkOpen() error {
	if c.ward == "" || c.r.Method != http.MethodPost || slices.Contains(evenIfArchived, path.Base(c.r.Pattern)) {
		return nil
	}
	return c.service.CheckOpen(c.ctx, c.ward)
}

// wardNotices say what was done to a ward.
var wardNotices = map[string]string{
	"renamed":    "The ward has its new name.",
	"scheduled":  "The schedule is saved.",
	"policy":     "What doctors may do is saved.",
	"off":        "The schedule is off.",
	"archived":   "The ward is archived.",
	"unarchived": "The ward is back.",
	"deleted":    "The ward is deleted.",
	"deleting":   "The ward will be deleted as soon as its last request has ended.",
}

func settingsPage(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	head, err := c.wardHead(state)
	if err != nil {
		return err
	}
	page := struct {
		wardHead
		Policy     policyView
		Mailing    bool
		Form       store.Monthly
		Zone       string
		Configured bool
		Notice     string
	}{
		wardHead:   head,
		Policy:     policyViewOf(head.policy),
		Mailing:    c.service.Mailing,
		Form:       store.Monthly{Day: 15, Time: "06:00"},
		Zone:       c.zoneOf(c.ward).String(),
		Configured: c.service.Setting(c.ward).Name != "",
		Notice:     wardNotices[c.r.FormValue("done")],
	}
	if head.Monthly != nil {
		page.Form = *head.Monthly
	}
	return render(c, http.StatusOK, "settings", frame{Title: "Settings", Ward: c.ward}, page)
}

// changeWard does something to a ward that exists, and then shows the ward.
func (c *call) changeWard(done string, change func() error) error {
	if _, err := c.knownState(); err != nil {
		return err
	}
	if err := change(); err != nil {
		return err
	}
	if !c.api {
		return c.redirect("/wards/" + c.ward + "/settings?done=" + done)
	}
	c.seen = nil
	return getWard(c)
}

func setSchedule(c *call) (err error) {
	var monthly store.Monthly
	if !c.api {
		monthly = store.Monthly{Day: numberOr(c.r.PostFormValue("day"), 0), Time: c.r.PostFormValue("time"), Period: c.r.PostFormValue("period")}
	} else if monthly, err = readBody[store.Monthly](c); err != nil {
		return err
	}
	return c.changeWard("scheduled", func() error { return c.service.SetSchedule(c.ctx, c.ward, &monthly, c.user.name) })
}

func stopSchedule(c *call) error {
	return c.changeWard("off", func() error { return c.service.SetSchedule(c.ctx, c.ward, nil, c.user.name) })
}

// typedName returns the name in the form or in the API's body.
func (c *call) typedName() (string, error) {
	if !c.api {
		return c.r.PostFormValue("name"), nil
	}
	body, err := readBody[struct {
		Name string `json:"name"`
	}](c)
	return body.Name, err
}

func renameWard(c *call) error {
	name, err := c.typedName()
	if err != nil {
		return err
	}
	return c.changeWard("renamed", func() error { return c.service.Rename(c.ctx, c.ward, name) })
}

func archiveWard(c *call) error {
	return c.changeWard("archived", func() error { return c.service.Archive(c.ctx, c.ward, true, c.user.name) })
}

func unarchiveWard(c *call) error {
	return c.changeWard("unarchived", func() error { return c.service.Archive(c.ctx, c.ward, false, c.user.name) })
}

// A deletion says whether a ward is gone, or will be once its queue is empty.
type deletion struct {
	Deleted bool `json:"deleted"`
}

func deleteWard(c *call) error {
	name, err := c.typedName()
	if err != nil {
		return err
	}
	state, err := c.knownState()
	if err != nil {
		return err
	}
	if strings.TrimSpace(name) != state.Title() {
		return roster.Mistakes{{Path: "name", Cause: "what was typed is not the ward's name", Remedy: "type " + state.Title() + " to delete it"}}
	}
	done, err := c.service.Delete(c.ctx, c.ward, c.user.name)
	switch {
	case err != nil:
		return err
	case !c.api && done:
		return c.redirect("/?done=deleted")
	case !c.api:
		return c.redirect("/?done=deleting")
	case done:
		return reply(c, http.StatusOK, deletion{Deleted: true})
	}
	return reply(c, http.StatusAccepted, deletion{})
}
