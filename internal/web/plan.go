package web

import (
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// A planView is the planned roster that a revision descends from.
type planView struct {
	Key      string        `json:"key"`
	Revision int           `json:"revision"`
	Status   roster.Status `json:"status"`
	Changes  int           `json:"changes"`
	// Summary is set if it was fair, and the changes have left no gap.
	Summary string `json:"summary,omitempty"`
	// Load is set only where one revision is shown.
	Load []view.LoadChange `json:"load,omitzero"`
	// Uneven is true if the load was not level as planned.
	Uneven bool   `json:"-"`
	Path   string `json:"-"`

	readLoad func() ([]view.LoadChange, error)
}

// ReadLoad works out Load, which takes two rosters and so is left out of lists.
func (v *planView) ReadLoad() ([]view.LoadChange, error) { return v.readLoad() }

func (c *call) planView(r *store.Revision) *planView {
	p := r.Plan
	if p == nil {
		return nil
	}
	v := &planView{Key: p.Period, Revision: p.Revision, Status: p.Status, Changes: p.Changes, Uneven: p.Uneven}
	v.Path = pathOf(wards.Ref{Ward: r.Ward, Period: p.Period, Number: p.Revision})
	v.readLoad = func() ([]view.LoadChange, error) { return c.loadChanges(r) }
	if p.Excuses(r.Status) || p.Status == roster.Fair && r.Status == roster.Fair {
		v.Summary = view.AsPlanned(p.Changes)
	}
	return v
}

// AsPlanned reports whether the revision is shown as "fair as planned".
func (v revisionView) AsPlanned() bool { return v.Plan != nil && v.Plan.Summary != "" }

// NeedsReason reports whether publishing it takes a reason.
func (v revisionView) NeedsReason() bool { return v.Status != roster.Fair && !v.AsPlanned() }

// loadChanges says what a revision's changes since its plan did to the load.
func (c *call) loadChanges(r *store.Revision) ([]view.LoadChange, error) {
	report, err := c.report(r)
	if wards.IsLost(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	planned, err := c.service.Planned(c.ctx, r.Ward, r.Plan, report.Result.Period)
	if planned == nil {
		return nil, err
	}
	return report.LoadChanges((*view.Report)(planned)), nil
}
