package web

import (
	"bytes"
	"encoding/json"
	"net/http"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// checkRequest returns why the caller cannot send a request, if so.
func (c *call) checkRequest(r store.Request) error {
	if _, err := r.ParsedPeriod(); err != nil {
		return roster.Mistakes{{Path: "period", Value: r.Period, Cause: "is not a period", Remedy: "write a month, such as 2027-04, or leave it empty"}}
	} else if !roster.ValidWard(r.Ward) {
		return roster.Mistakes{{Path: "ward", Value: r.Ward, Cause: "is not a usable ward name", Remedy: "use up to 64 of the letters A to Z, digits, - and _"}}
	} else if !c.user.may(r.Ward) {
		return errOtherWard
	} else if store.IsReference(r.Body) { // The object could be another ward's.
		return roster.Mistakes{{Cause: "the upload only names an object", Remedy: "upload the file itself"}}
	}
	return nil
}

// enqueue sends a request through the queue, and points the caller to its progress.
func (c *call) enqueue(r store.Request) error {
	if err := c.checkRequest(r); err != nil {
		return err
	}
	r.By = c.user.name
	id, err := c.service.Submit(c.ctx, r)
	if err != nil {
		return err
	}
	return c.showRequest(r.Ward, id)
}

func (c *call) showRequest(ward, id string) error {
	if !c.api {
		return c.redirect(requestPathOf(ward, id))
	}
	c.w.Header().Set("Location", apiRoot+requestPathOf(ward, id))
	return reply(c, http.StatusAccepted, requestView{ID: id, Ward: ward, State: queued})
}

// showRevision answers with a revision, or leads to its page with a notice of what was done.
func (c *call) showRevision(ref wards.Ref, status int, done string) error {
	if !c.api {
		return c.redirect(pathOf(ref) + "?done=" + done)
	}
	state, err := c.service.State(c.ctx, ref.Ward)
	if err != nil {
		return err
	}
	r, err := c.service.Revision(c.ctx, ref)
	if err != nil {
		return err
	}
	v, err := c.revisionView(state, r)
	if err == nil && v.Plan != nil {
		v.Plan.Load, err = v.Plan.ReadLoad()
	}
	if err != nil {
		return err
	}
	return reply(c, status, v)
}

// exampleWard is the ward that the template names.
const exampleWard = "example"

func tryExample(c *call) error {
	var workbook bytes.Buffer
	if err := publish.WriteTemplate(&workbook, job.NextMonth(c.service.Now()).From); err != nil {
		return err
	}
	return c.enqueue(store.Request{Ward: exampleWard, Source: store.FromUpload, Body: workbook.Bytes()})
}

// act does something to the revision in the path, and then shows it.
func (c *call) act(done string, action func(wards.Ref) error) error {
	ref, err := c.ref()
	if err == nil {
		err = action(ref)
	}
	if err != nil {
		return err
	}
	return c.showRevision(ref, http.StatusOK, done)
}

// A decision is the body of publish and of changes.
type decision struct {
	Reason  string          `json:"reason"`
	Changes []roster.Change `json:"changes"`
	Locums  []string        `json:"locums"`
}

func (c *call) decision() (d decision, err error) {
	if c.api {
		return readBody[decision](c)
	}
	if changes := c.r.PostFormValue("changes"); changes != "" && json.Unmarshal([]byte(changes), &d.Changes) != nil {
		err = errDamagedForm
	}
	d.Reason = c.r.PostFormValue("reason")
	d.Locums = c.r.PostForm["locums"]
	return d, err
}

func publishRevision(c *call) error {
	return c.act("published", func(ref wards.Ref) error {
		d, err := c.decision()
		if err != nil {
			return err
		}
		return c.service.Publish(c.ctx, ref, wards.Decision{By: c.user.name, Reason: d.Reason})
	})
}

func discardRevision(c *call) error {
	return c.act("discarded", func(ref wards.Ref) error { return c.service.Discard(c.ctx, ref) })
}

func saveWorkbook(c *call) error {
	return c.act("saved", func(ref wards.Ref) error { return c.service.SaveWorkbook(c.ctx, ref, c.user.name) })
}

func solveAgain(c *call) error {
	ref, err := c.ref()
	if err != nil {
		return err
	}
	id, err := c.service.Again(c.ctx, ref, c.user.name)
	if err != nil {
		return err
	}
	return c.showRequest(c.ward, id)
}

// An effortBody is the body of harder.
type effortBody struct {
	Effort string `json:"effort"`
}

// effort returns the time asked for, or 0 for the default.
func (c *call) effort() (time.Duration, error) {
	if !c.api {
		return (&store.Request{Effort: c.r.PostFormValue("effort")}).ParsedEffort()
	}
	body, err := readBody[effortBody](c)
	if err != nil {
		return 0, err
	}
	return (&store.Request{Effort: body.Effort}).ParsedEffort()
}

func tryHarder(c *call) error {
	ref, err := c.ref()
	if err != nil {
		return err
	}
	effort, err := c.effort()
	if err != nil {
		return err
	}
	id, err := c.service.TryHarder(c.ctx, ref, effort, c.user.name)
	if err != nil {
		return err
	}
	if c.api {
		return c.showRequest(c.ward, id)
	}
	return c.redirect(requestPathOf(c.ward, id) + sinceQuery(ref.Number))
}

func uploadEdit(c *call) error {
	r, err := c.revision()
	if err != nil {
		return err
	}
	data, err := c.file()
	if err != nil {
		return err
	}
	return c.enqueue(store.Request{Ward: c.ward, Source: store.FromEdit, Period: store.PeriodText(r.Period), Base: r.Number, Body: data})
}

func acceptChanges(c *call) error {
	ref, err := c.ref()
	if err != nil {
		return err
	}
	d, err := c.decision()
	if err == nil {
		ref, err = c.service.Accept(c.ctx, ref, d.Changes, wards.Decision{By: c.user.name, Reason: d.Reason, Locums: d.Locums})
	}
	if err != nil {
		return err
	}
	return c.showRevision(ref, http.StatusCreated, "published")
}
