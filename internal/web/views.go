package web

import (
	"net/url"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// The views here are the API's bodies, and the pages are built from them too.

// zoneOf returns the zone in which a ward's times are shown.
func (c *call) zoneOf(ward string) *time.Location {
	if c.zones[ward] == nil {
		c.zones[ward] = c.service.Zone(c.ctx, ward)
	}
	return c.zones[ward]
}

type revisionView struct {
	Ward        string                 `json:"ward"`
	Key         string                 `json:"key"`
	Period      roster.Period          `json:"period,omitzero"`
	Number      int                    `json:"revision"`
	State       string                 `json:"state"`
	Status      roster.Status          `json:"status"`
	Verdict     *publish.Verdict       `json:"verdict,omitempty"`
	RequestID   string                 `json:"request_id"`
	Source      store.Source           `json:"source"`
	By          string                 `json:"requested_by,omitempty"`
	RequestedAt time.Time              `json:"requested_at"`
	Made        time.Time              `json:"made"`
	InputSHA256 string                 `json:"input_sha256,omitempty"`
	Version     string                 `json:"version"`
	BasedOn     int                    `json:"based_on,omitempty"`
	Changes     int                    `json:"changes"`
	Approval    *approvalView          `json:"approval,omitempty"`
	Review      []publish.ReviewReason `json:"review,omitempty"`
	Doubts      []store.Doubt          `json:"doubts,omitempty"`
	// Holds says on which dates it is the ward's roster.
	Holds []holdingView `json:"holds,omitempty"`
	// Discarded and Withdrawn say why it is closed, if it was not replaced.
	Discarded bool      `json:"discarded,omitempty"`
	Withdrawn bool      `json:"withdrawn,omitempty"`
	Restores  int       `json:"restores,omitempty"`
	Plan      *planView `json:"plan,omitempty"`
	// Together are the previews that are published or discarded with it.
	Together []refView `json:"together,omitempty"`

	// on is set if the page shows only the holding that starts then.
	on roster.Date
}

type approvalView struct {
	By     string    `json:"by"`
	At     time.Time `json:"at"`
	Reason string    `json:"reason,omitempty"`
}

type refView struct {
	Key      string `json:"key"`
	Revision int    `json:"revision"`
	Path     string `json:"-"`
}

func refViews(refs []wards.Ref) (views []refView) {
	for _, ref := range refs {
		views = append(views, refView{ref.Period, ref.Number, pathOf(ref)})
	}
	return views
}

// Label gives the revision's state for a person.
func (v revisionView) Label() string {
	switch {
	case v.State == "published":
		return "published"
	case v.State == "waiting":
		return "preview"
	case v.Discarded:
		return "discarded"
	case v.Withdrawn:
		return "withdrawn"
	}
	return "not current"
}

// Path returns the revision's page.
func (v revisionView) Path() string {
	return pathOn(wards.Ref{Ward: v.Ward, Period: v.Key, Number: v.Number}, v.on)
}

// Cut reports whether it holds on only some of its dates.
func (v revisionView) Cut() bool { return len(v.Holds) > 0 && v.Holds[0].Dates != v.Period }

// AnswerPath returns the page with a doctor's answer to "was I treated fairly?".
func (v revisionView) AnswerPath(doctor string) string {
	return v.Path() + "/answer?doctor=" + url.QueryEscape(doctor)
}

func (c *call) revisionView(state *wards.State, r *store.Revision) (revisionView, error) {
	key, zone := store.PeriodKey(r.Period), c.zoneOf(r.Ward)
	v := revisionView{
		Ward: r.Ward, Key: key, Period: r.Period, Number: r.Number, State: "closed", Status: r.Status, Verdict: r.Verdict,
		RequestID: r.RequestID, Source: r.Source, By: r.By, RequestedAt: r.At.In(zone), Made: r.Made.In(zone),
		InputSHA256: r.InputSHA256, Version: r.Version, BasedOn: r.BasedOn, Changes: r.Changes, Review: r.Review, Doubts: r.Doubts,
	}
	v.Discarded = slices.Contains(state.Periods[key].Discarded, r.Number)
	v.Withdrawn = len(store.Timeline(state.Withdrawn).Of(key, r.Number)) > 0
	v.Restores = r.Restores
	v.Plan = c.planView(r)
	v.Together = refViews(state.Together(wards.RefOf(r)))
	v.Holds = holdingViews(state.Name, state.Timeline.Of(key, r.Number))
	if len(v.Holds) > 0 {
		v.State = "published"
	} else if slices.Contains(state.Periods[key].Waiting, r.Number) {
		v.State = "waiting"
	}
	approval, err := store.ApprovalKey(r.Ward, key, r.Number).Get(c.ctx, c.service.Store)
	if a := approval.Value; approval.Version != 0 {
		v.Approval = &approvalView{a.By, a.At.In(zone), a.Reason}
	}
	return v, err
}

// revisionViews returns a period's latest revisions, newest first. It passes over
// numbers that damage has left without one.
func (c *call) revisionViews(state *wards.State, key string, most int) ([]revisionView, error) {
	views := []revisionView{}
	for number := state.Periods[key].Latest; number > 0 && len(views) < most; number-- {
		r, err := c.service.Revision(c.ctx, wards.Ref{Ward: state.Name, Period: key, Number: number})
		if wards.IsLost(err) {
			continue
		} else if err != nil {
			return nil, err
		}
		v, err := c.revisionView(state, r)
		if err != nil {
			return nil, err
		}
		views = append(views, v)
	}
	return views, nil
}

type requestView struct {
	ID       string               `json:"id"`
	Ward     string               `json:"ward"`
	State    publish.Outcome      `json:"state"`
	Ahead    int                  `json:"ahead,omitempty"`
	Phase    string               `json:"phase,omitempty"`
	Done     float64              `json:"done,omitempty"`
	Period   string               `json:"period,omitempty"`
	Revision int                  `json:"revision,omitempty"`
	Errors   []publish.EventError `json:"errors,omitempty"`

	// Markable is true if there is a workbook in which to mark the errors.
	Markable bool `json:"-"`
	// Edited is the page of the revision, if the request was an edited copy of one.
	Edited string `json:"-"`
	// Absence is true if the request was for one.
	Absence bool `json:"-"`
}

// queued is the state of a request that has no outcome yet.
const queued publish.Outcome = "queued"

func (c *call) requestView() (requestView, error) {
	id := c.r.PathValue("id")
	p, err := c.service.Progress(c.ctx, c.ward, id)
	v := requestView{ID: id, Ward: c.ward, State: queued, Ahead: p.Ahead, Phase: p.Phase, Done: p.Done}
	if r := p.Receipt; r != nil {
		v.State, v.Period, v.Revision, v.Errors = r.Outcome, r.Period, r.Revision, withMessages(r.Mistakes)
		v.Absence = r.Source == store.FromAbsence
		v.Edited = c.editedBy(r)
		v.Markable = !r.Input.IsZero() && slices.ContainsFunc(r.Mistakes, func(m roster.Mistake) bool { return m.Cell != "" })
	}
	return v, err
}

// editedBy returns the page of the revision that a request edited, or "".
func (c *call) editedBy(r *store.Receipt) string {
	if r.Source != store.FromEdit || r.Options == nil {
		return ""
	}
	period, _ := (&store.Request{Period: r.Options.Period}).ParsedPeriod() // The page wrote it.
	return pathOf(wards.Ref{Ward: c.ward, Period: store.PeriodKey(period), Number: r.Options.Base})
}
