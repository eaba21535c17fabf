package web

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A wardHead is what is said of a ward wherever it is shown.
type wardHead struct {
	Name        string         `json:"name"`
	Title       string         `json:"display_name"`
	Schedule    string         `json:"schedule,omitempty"`
	NextRun     time.Time      `json:"next_run,omitzero"`
	LastFailure *store.Failure `json:"last_failure,omitempty"`
	// Monthly is the schedule, if it was set on the page.
	Monthly        *store.Monthly `json:"monthly,omitempty"`
	ScheduleInFile bool           `json:"schedule_in_settings,omitempty"`
	NextRuns       []runView      `json:"next_runs,omitempty"`
	Archived       bool           `json:"archived,omitempty"`
	Deleting       bool           `json:"deleting,omitempty"`
	// Error is set in a list, for a ward that cannot be read.
	Error string `json:"error,omitempty"`

	policy store.Policy
}

// A runView is a coming run of a schedule.
type runView struct {
	At     time.Time     `json:"at"`
	Period roster.Period `json:"period,omitzero"`
}

// A wardView is a ward in the API.
type wardView struct {
	wardHead
	Periods  []periodView  `json:"periods"`
	Timeline []holdingView `json:"timeline"`
}

type periodView struct {
	Key       string           `json:"key"`
	Period    roster.Period    `json:"period,omitzero"`
	Latest    int              `json:"latest"`
	Published int              `json:"published,omitempty"`
	Status    roster.Status    `json:"status,omitempty"`
	Verdict   *publish.Verdict `json:"verdict,omitempty"`
	Waiting   []int            `json:"waiting"`
}

type holdingView struct {
	Dates    roster.Period `json:"dates,omitzero"`
	Key      string        `json:"key"`
	Revision int           `json:"revision"`
	Path     string        `json:"-"`
	Cut      bool          `json:"-"`
}

func holdingViews(ward string, holdings store.Timeline) []holdingView {
	views := []holdingView{}
	for _, h := range holdings {
		var on roster.Date
		if h.Cut {
			on = h.Dates.From
		}
		views = append(views, holdingView{h.Dates, h.Period, h.Revision, pathOn(wards.Ref{Ward: ward, Period: h.Period, Number: h.Revision}, on), h.Cut})
	}
	return views
}

// wardTitle returns what people call the ward in the path.
func (c *call) wardTitle() string {
	if state, err := c.state(); err == nil {
		return state.Title()
	}
	return c.ward
}

// knownState returns the ward in the path, if it is configured or has had a request.
func (c *call) knownState() (*wards.State, error) {
	state, err := c.state()
	if err == nil && state.Commits == 0 && c.service.Setting(c.ward).Name == "" {
		err = wards.ErrNotFound
	}
	return state, err
}

func (c *call) wardHead(state *wards.State) (wardHead, error) {
	const runsShown = 3
	head := wardHead{Name: state.Name, Title: state.Title()}
	if state.LastFailure != nil {
		head.LastFailure = new(*state.LastFailure)
		head.LastFailure.At = head.LastFailure.At.In(c.zoneOf(state.Name))
	}
	profile, err := c.service.Profile(c.ctx, state.Name)
	if err != nil {
		return head, err
	}
	head.policy = profile.Policy
	head.Archived = profile.Archived
	head.Deleting = !profile.Deleting.IsZero()
	s, err := c.service.ScheduleOf(c.ctx, state.Name, profile)
	if s == nil {
		return head, err
	}
	head.ScheduleInFile = c.service.Setting(state.Name).Schedule != nil
	if !head.ScheduleInFile {
		head.Monthly = profile.Schedule
	}
	head.Schedule = s.Spec
	head.NextRun = s.Next(c.service.Now())
	for at := head.NextRun; !at.IsZero() && len(head.NextRuns) < runsShown; at = s.Next(at) {
		head.NextRuns = append(head.NextRuns, runView{at, s.Period(at)})
	}
	return head, nil
}

// periodKeys returns the periods that have a revision, latest first.
func periodKeys(state *wards.State) []string {
	keys := slices.SortedFunc(maps.Keys(state.Periods), func(a, b string) int { return cmp.Compare(b, a) })
	return slices.DeleteFunc(keys, func(key string) bool { return state.Periods[key].Latest == 0 })
}

// periodViewOf leaves out the status, which takes a read of its own.
func periodViewOf(state *wards.State, key string) periodView {
	p := state.Periods[key]
	v := periodView{Key: key, Period: p.Period, Latest: p.Latest, Waiting: append([]int{}, p.Waiting...)}
	if len(state.Timeline.Of(key, p.Published)) > 0 {
		v.Published = p.Published
	}
	return v
}

func (c *call) wardView(state *wards.State) (wardView, error) {
	head, err := c.wardHead(state)
	if err != nil {
		return wardView{}, err
	}
	v := wardView{head, []periodView{}, holdingViews(state.Name, state.Timeline)}
	for _, key := range periodKeys(state) {
		p := periodViewOf(state, key)
		if p.Published > 0 {
			r, err := c.service.Revision(c.ctx, wards.Ref{Ward: state.Name, Period: key, Number: p.Published})
			if err != nil && !wards.IsLost(err) {
				return v, err
			}
			p.Status = r.Status
			p.Verdict = r.Verdict
		}
		v.Periods = append(v.Periods, p)
	}
	return v, nil
}

// eachWard shows the caller's wards. One that cannot be read gets a head that
// says so, and does not keep the others from being shown.
func eachWard[View any](c *call, show func(*wards.State) (View, error), failed func(wardHead) View) ([]View, error) {
	names, err := c.service.Names(c.ctx)
	if err != nil {
		return nil, err
	}
	views := []View{}
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return !c.user.may(name) }) {
		var v View
		state, err := c.service.Glance(c.ctx, name)
		if err == nil {
			v, err = show(state)
		}
		if err != nil {
			c.Log.Error().Str("ward", name).Err(err).Msg("cannot read the ward")
			v = failed(wardHead{Name: name, Title: state.Title(), Error: "This ward cannot be read just now. The daemon's log has the cause."})
		}
		views = append(views, v)
	}
	return views, nil
}

func listWards(c *call) error {
	views, err := eachWard(c, c.wardView, func(head wardHead) wardView { return wardView{head, []periodView{}, []holdingView{}} })
	return answer(c, struct {
		Wards []wardView `json:"wards"`
	}{views}, err)
}

func getWard(c *call) error {
	state, err := c.knownState()
	if err != nil {
		return err
	}
	v, err := c.wardView(state)
	return answer(c, v, err)
}
