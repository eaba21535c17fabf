package web

import (
	"encoding/json"
	"net/http"
	"slices"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

type coverView struct {
	Ward, Path, Title, DoctorID, Doctor string
	// Shifts is offered until Shift has been chosen.
	Shifts  []slot
	Shift   string
	Day     roster.Date
	Options []coverOption
	More    int
	Blocked []allocate.Blocked
	// NeedsReason is true if some option leaves a roster that is not fair.
	NeedsReason     bool
	envyNeedsReason bool
	// Pieces is true if some option moves more than one shift each way, or splits a block.
	Pieces bool
}

type coverOption struct {
	allocate.Option
	Name, Takes, Returns string
	Fairness             string
	Balance              string
	// Changes is the JSON that accepting it posts.
	Changes string
}

func coverPage(c *call) error {
	r, report, err := c.shown()
	if err != nil {
		return err
	}
	in := report.Instance
	d, known := in.FindDoctor(c.r.FormValue("doctor"))
	if !known {
		return wards.ErrNotFound
	}
	v := coverView{Ward: c.ward, Path: pathShowing(r, report), Title: c.titleOf(report), DoctorID: c.r.FormValue("doctor"), Doctor: report.Doctor(d)}
	for _, s := range report.Roster[d] {
		if !in.Frozen(s) {
			v.Shifts = append(v.Shifts, slotOf(report, s))
		}
	}
	if shift := c.r.FormValue("shift"); shift != "" {
		cover, err := c.service.Cover(c.ctx, wards.RefOf(r), v.DoctorID, shift)
		if err != nil {
			return err
		}
		if v.envyNeedsReason, err = c.service.NeedsReason(c.ctx, wards.RefOf(r), roster.Unfair); err != nil {
			return err
		}
		v.describe(report, cover)
	}
	return render(c, http.StatusOK, "cover", frame{Title: "Find cover", Ward: c.ward}, v)
}

func (v *coverView) describe(report *view.Report, cover *allocate.Cover) {
	const most = 25
	s, _ := report.Instance.FindShift(cover.Shift)
	v.Shift = report.Instance.ShiftLabel(s)
	v.Blocked = cover.Blocked
	v.Day = report.Instance.Day(s)
	cover.Options = slices.DeleteFunc(cover.Options, func(o allocate.Option) bool { return bringsForward(report.Instance, cover, o) })
	shortlist := cover.Shortlist(most)
	v.More = len(cover.Options) - len(shortlist)
	v.NeedsReason = report.Result.Status == roster.Incomplete
	for _, k := range shortlist {
		o := cover.Options[k]
		moves := cover.Changes(o)
		changes, _ := json.Marshal(moves)
		shown := coverOption{Option: o, Name: report.Moves(moves)[0].To, Fairness: fairnessOf(o), Balance: balanceOf(o), Changes: string(changes)}
		shown.Takes, shown.Returns = cover.Labels(report.Instance, o)
		v.Options = append(v.Options, shown)
		v.NeedsReason = v.NeedsReason || !o.FEF1 && v.envyNeedsReason || o.Unmet > 0
		v.Pieces = v.Pieces || o.Piece != nil
	}
}

// bringsForward reports whether an option has the doctor who drops out work an
// earlier shift instead, which is of no use to somebody who is sick.
func bringsForward(in *roster.Instance, cover *allocate.Cover, o allocate.Option) bool {
	given, _ := in.FindShift(cover.Shift)
	return slices.ContainsFunc(cover.Changes(o), func(c roster.Change) bool {
		s, _ := in.FindShift(c.Shift)
		return c.To == cover.Doctor && in.Day(s) < in.Day(given)
	})
}

func fairnessOf(o allocate.Option) string {
	text := "Holds"
	if !o.FEF1 {
		text = "Fails in " + words.Count(o.UnfairPairs, "case")
	}
	if o.Unmet > 0 {
		text += "; a minimum is missed"
	}
	return text
}

func balanceOf(o allocate.Option) string {
	switch {
	case o.OffLoad > 0:
		return "Loads less level"
	case o.OffLoad < 0:
		return "Loads more level"
	case o.OffShare > 0:
		return "Shares less even"
	case o.OffShare < 0:
		return "Shares more even"
	}
	return "No change"
}
