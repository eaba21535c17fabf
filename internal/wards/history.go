package wards

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// books is what one roster adds to the ledgers. They are summed afresh for
// every request, so publishing an earlier month again corrects all later ones.
type books struct {
	Loads roster.Ledger `json:"loads"`
	// Opening is the carry that the input stated, which replaces all before it.
	Opening roster.Carry `json:"opening,omitzero"`
}

func booksOf(report *publish.Report, opening roster.Carry) books {
	in := report.Instance
	b := books{roster.Ledger{}, opening}
	for d, loads := range in.Loads(report.Roster) {
		for c, load := range loads {
			b.Loads.Add(in.Problem().Doctors[d].ID, in.SetName(c), load)
		}
	}
	return b
}

// others returns the keys of the ward's other published periods, in order. Of
// two that share a date, only the one published last counts.
func (state *State) others(own roster.Period) []string {
	keys := slices.SortedFunc(maps.Keys(state.Periods), func(a, b string) int {
		return state.Periods[b].PublishedAt.Compare(state.Periods[a].PublishedAt)
	})
	var kept []string
	for _, key := range keys {
		p := state.Periods[key]
		overlaps := func(other string) bool {
			q := state.Periods[other].Period
			return p.Period.From <= q.To && q.From <= p.Period.To
		}
		if p.Published > 0 && !p.Period.IsZero() && p.Period.From != own.From && !slices.ContainsFunc(kept, overlaps) {
			kept = append(kept, key)
		}
	}
	slices.Sort(kept)
	return kept
}

// history gathers what the ward's published rosters mean for an instance.
func (s *Service) history(ctx context.Context, state *State, in *roster.Instance) (h job.History, err error) {
	if in.Period().IsZero() {
		return h, nil
	}
	if h, err = s.neighbours(ctx, state, in); err != nil {
		return h, err
	}
	if err = s.addLedgers(ctx, state, in.Period(), &h); err != nil {
		return h, err
	}
	key := store.PeriodKey(in.Period())
	if state.Periods[key].Published == 0 || in.Problem().Baseline != nil {
		return h, nil
	}
	current, err := s.Revision(ctx, Ref{state.Name, key, state.Periods[key].Published})
	if err != nil {
		return h, err
	}
	res, err := s.result(ctx, current.Objects)
	if err != nil {
		return h, err
	}
	problem, err := readJSON[struct{ Baseline roster.Baseline }](ctx, s.Store, current.Problem)
	h.Baseline = job.BaselineOf(res.Assignments, roster.Instant(s.Now()))
	h.Baseline.Agreed = problem.Baseline.Agreed
	return h, err
}

// neighbours returns the shifts of published periods, earlier or later, that
// the rest and window rules reach.
func (s *Service) neighbours(ctx context.Context, state *State, in *roster.Instance) (h job.History, err error) {
	const longestShift = 31 // Days by which a period's last shift may outlast it.
	reach := job.Reach(in)
	for _, key := range state.others(in.Period()) {
		if p := state.Periods[key]; p.Period.From <= reach.To && p.Period.To+longestShift >= reach.From {
			r, err := s.Revision(ctx, Ref{state.Name, key, p.Published})
			if err != nil {
				return h, err
			}
			res, err := s.result(ctx, r.Objects)
			if err != nil {
				return h, err
			}
			h.AddShifts(in, res.Assignments)
		}
	}
	return h, nil
}

func (s *Service) addLedgers(ctx context.Context, state *State, period roster.Period, h *job.History) error {
	for _, key := range state.others(period) {
		p := state.Periods[key]
		if p.Period.To >= period.From {
			break
		}
		r, err := s.Revision(ctx, Ref{state.Name, key, p.Published})
		if err != nil {
			return err
		}
		b, err := readJSON[books](ctx, s.Store, r.Books)
		if err != nil {
			return err
		}
		if h.Carry == nil {
			h.Carry, h.YearToDate = roster.Carry{}, roster.Ledger{}
		}
		if b.Opening != nil {
			h.Carry = b.Opening
		}
		for doctor, loads := range b.Loads {
			if h.Carry[doctor] == nil {
				h.Carry[doctor] = map[string]float64{}
			}
			for category, load := range loads {
				h.Carry[doctor][category] = math.Round((h.Carry[doctor][category]+float64(load.Seats)-load.Share)*1000) / 1000
				if p.Period.From.Time().Year() == period.From.Time().Year() {
					h.YearToDate.Add(doctor, category, load)
				}
			}
		}
	}
	return nil
}

// refreshed returns a revision's problem with the neighbouring shifts as they
// are published now.
func (s *Service) refreshed(ctx context.Context, state *State, r *store.Revision, report *publish.Report) (*roster.Problem, error) {
	p := *report.Instance.Problem()
	if r.OwnPrevious || r.Period.IsZero() {
		return &p, nil
	}
	h, err := s.neighbours(ctx, state, report.Instance)
	p.Previous = slices.DeleteFunc(h.Previous, func(w roster.Worked) bool {
		_, stays := report.Instance.FindDoctor(w.Doctor)
		return !stays
	})
	return &p, err
}
