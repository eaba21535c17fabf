package wards

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/internal/admit"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// An Outlook is what a request for leave would do to the roster of some dates.
type Outlook struct {
	Dates roster.Period `json:"dates"`
	// Published is true if the dates have a roster, in which Moves shifts would change hands.
	Published bool `json:"published"`
	Moves     int  `json:"moves"`
	// Unchecked says why nothing is known, if that is so.
	Unchecked string `json:"unchecked,omitempty"`
	// Gaps counts the seats and minimums that the best roster found leaves open, and
	// GapsWithout those that are open without the leave too.
	Gaps        int `json:"gaps"`
	GapsWithout int `json:"gaps_without"`
	// Reasons are the causes of the gaps.
	Reasons []string `json:"reasons,omitempty"`
	// Away names the colleagues who have leave on some of the days.
	Away []string `json:"away,omitempty"`
}

// The bounds of a trial, for which a person waits.
const (
	trialTime    = 8 * time.Second
	mostOutlooks = 3
)

// Outlooks tries a request for leave on each roster or month that it touches, and stores nothing.
func (s *Service) Outlooks(ctx context.Context, state *State, ask store.LeaveAsk) (outlooks []Outlook, err error) {
	granted := *state
	granted.Entries = append(slices.Clip(state.Entries), absenceFor(ask))
	first := ask.Dates.From
	touched, err := s.recall(state).touchedBy(ctx, absenceFor(ask))
	if err != nil && !errors.Is(err, store.ErrDamaged) {
		return nil, err
	} else if len(touched) > 0 { // A night may run into the leave from the roster before.
		first = min(first, touched[0].Dates.To)
	}
	for day := first; day <= ask.Dates.To; day = outlooks[len(outlooks)-1].Dates.To + 1 {
		o := Outlook{Dates: state.stretchOn(day)}
		held := state.Timeline.Within(o.Dates)
		o.Published = len(held) > 0
		switch {
		case len(outlooks) == mostOutlooks:
			o = Outlook{Dates: roster.Period{From: day, To: ask.Dates.To}, Unchecked: "only the first months are tried"}
		case o.Published:
			err = s.tryCover(ctx, state, &granted, held[0], ask, &o)
		default:
			err = s.tryMonth(ctx, state, &granted, ask, &o)
		}
		switch {
		case errors.Is(err, ErrNotFound), errors.As(err, new(*fs.PathError)):
			o.Unchecked = "the ward has no workbook for these dates"
		case errors.As(err, new(roster.Mistakes)):
			o.Unchecked = "no roster can be made for these dates: " + err.Error()
		case errors.Is(err, store.ErrDamaged):
			o.Unchecked = "what is stored for these dates is damaged"
		case err != nil:
			return nil, err
		}
		outlooks = append(outlooks, o)
	}
	return outlooks, nil
}

// stretchOn returns the dates of the roster that holds on a day, or else those of
// its month that lie between rosters.
func (state *State) stretchOn(day roster.Date) roster.Period {
	stretch := roster.Month(day)
	for _, h := range state.Timeline {
		switch {
		case h.Dates.Contains(day):
			return h.Dates
		case h.Dates.To < day:
			stretch.From = max(stretch.From, h.Dates.To+1)
		default:
			stretch.To = min(stretch.To, h.Dates.From-1)
		}
	}
	return stretch
}

// tryCover makes the proposal that approving would make. What other absences still
// need is not the leave's doing, so if that costs anything, it is tried without too.
func (s *Service) tryCover(ctx context.Context, state, granted *State, h store.Holding, ask store.LeaveAsk, o *Outlook) error {
	p, res, err := s.trialCover(ctx, granted, h)
	if err != nil {
		return err
	}
	o.describe(p, res, ask)
	if o.Gaps+len(res.Changes) == 0 {
		return nil
	}
	_, without, err := s.trialCover(ctx, state, h)
	if err != nil {
		return err
	}
	o.GapsWithout = gapsIn(without)
	for _, c := range res.Changes {
		if !slices.ContainsFunc(without.Changes, func(other roster.Change) bool { return other.Shift == c.Shift && other.From == c.From }) {
			o.Moves++
		}
	}
	return nil
}

// trialCover covers a ward's absences in a published roster.
func (s *Service) trialCover(ctx context.Context, state *State, h store.Holding) (*roster.Problem, *roster.Result, error) {
	t := &task{recall: s.recall(state), period: h.Dates}
	base, err := t.revisionOf(ctx, state.Name, h)
	if err != nil {
		return nil, nil, err
	}
	b, err := t.basisOn(ctx, base, h.Dates, nil, nil)
	if err != nil {
		return nil, nil, err
	}
	leave, err := s.Gate.EnterBriefly(ctx, admit.Cost(b.problem.Problem))
	defer leave()
	if err != nil {
		return nil, nil, err
	}
	b.problem.Baseline = t.effortBaseline(b.report, true)
	report, err := leastMoves(ctx, b.problem, s.Now(), allocate.Options{TimeLimit: trialTime})
	if err != nil {
		return nil, nil, err
	}
	return b.problem.Problem, report.Result, nil
}

// inputFor returns the likeliest input for some dates that have no roster: that of
// a preview of them, or else the workbook in force, or else the last that was used.
func (s *Service) inputFor(ctx context.Context, state *State, dates roster.Period) ([]byte, error) {
	key := store.PeriodKey(dates)
	for _, number := range slices.Backward(state.Periods[key].Waiting) {
		r, err := s.Revision(ctx, Ref{state.Name, key, number})
		if err != nil {
			return nil, err
		} else if r.HasProblem() && r.Period == dates {
			return s.Store.Blob(ctx, r.Input)
		}
	}
	data, _, err := s.Workbook(ctx, state, key)
	if errors.Is(err, ErrNotFound) {
		return s.lastInput(ctx, state)
	}
	return data, err
}

// tryMonth rosters some dates with the leave, and if that has gaps, without.
func (s *Service) tryMonth(ctx context.Context, state, granted *State, ask store.LeaveAsk, o *Outlook) error {
	data, err := s.inputFor(ctx, state, o.Dates)
	if err != nil {
		return err
	}
	p, res, err := s.trialRoster(ctx, granted, data, o.Dates)
	if err != nil {
		return err
	}
	o.describe(p, res, ask)
	if o.Gaps == 0 {
		return nil
	}
	if _, res, err = s.trialRoster(ctx, state, data, o.Dates); err == nil {
		o.GapsWithout = gapsIn(res)
	}
	return err
}

// trialRoster looks for any roster of an input that has no gaps.
func (s *Service) trialRoster(ctx context.Context, state *State, input []byte, dates roster.Period) (*roster.Problem, *roster.Result, error) {
	t := &task{recall: s.recall(state), request: &store.Request{Source: store.FromUpload}, input: input, period: dates}
	read, err := t.read(ctx)
	if err != nil {
		return nil, nil, err
	}
	p := *read.Instance.Problem()
	p.Improve = new(false)
	p.Envy = roster.EnvyReport
	leave, err := s.Gate.EnterBriefly(ctx, admit.Cost(&p))
	defer leave()
	if err != nil {
		return nil, nil, err
	}
	in, err := roster.Compile(&p)
	if err != nil {
		return nil, nil, err
	}
	res, err := allocate.Solve(ctx, in, allocate.Options{TimeLimit: trialTime})
	return &p, res, err
}

func (o *Outlook) describe(p *roster.Problem, res *roster.Result, ask store.LeaveAsk) {
	o.Gaps = gapsIn(res)
	if o.Gaps > 0 {
		o.Reasons = reasonsIn(res)
	}
	if o.Gaps > 0 && res.Stopped {
		o.Unchecked = "the trial ran out of time before it had covered every shift"
	}
	overlaps := func(span roster.Period) bool { return span.From <= ask.Dates.To && ask.Dates.From <= span.To }
	for _, d := range p.Doctors {
		if !personOf(d).is(ask.Person) && slices.ContainsFunc(d.Leave, overlaps) {
			o.Away = append(o.Away, personOf(d).Label())
		}
	}
}

// reasonsIn returns the search's reasons for a roster's gaps, or else the check's first few.
func reasonsIn(res *roster.Result) (reasons []string) {
	const most = 10
	if len(res.Reasons) > 0 {
		return res.Reasons
	}
	for _, u := range res.Unfilled {
		reasons = append(reasons, u.Reason)
	}
	for _, u := range res.Unmet {
		reasons = append(reasons, u.Reason)
	}
	return reasons[:min(len(reasons), most)]
}

func gapsIn(res *roster.Result) (gaps int) {
	gaps = res.EmptySeats()
	for _, u := range res.Unmet {
		gaps += u.Missing
	}
	return gaps
}
