package wards

import (
	"context"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// Demand has the days that many of a doctor's colleagues would like off, and
// those that many would like to work.
type Demand struct {
	Off  []roster.Date `json:"off"`
	Work []roster.Date `json:"work"`
}

// Demand says which days of a month are sought by a quarter of a doctor's
// colleagues, and at least two. It gives no numbers, and nothing at all in a team
// so small that those would have to be everybody else.
func (s *Service) Demand(ctx context.Context, state *State, doctor Person, month roster.Period) (Demand, error) {
	demand := Demand{Off: []roster.Date{}, Work: []roster.Date{}}
	staff, err := s.staffFor(ctx, state, month)
	if err != nil {
		return demand, err
	}
	colleagues := slices.DeleteFunc(staff, func(p Person) bool { return p.ID == doctor.ID || p.Locum })
	many := max(2, (len(colleagues)+3)/4)
	if len(colleagues) <= many {
		return demand, nil
	}
	all, err := s.diaries(ctx, state.Name)
	if err != nil {
		return demand, err
	}
	off := map[roster.Date]int{}
	work := map[roster.Date]int{}
	for _, colleague := range colleagues {
		wishes := all.of(colleague).Wishes.In(month)
		leave := state.leaveAskedBy(colleague)
		for day := month.From; day <= month.To; day++ {
			onLeave := slices.ContainsFunc(leave, func(span roster.Period) bool { return span.Contains(day) })
			if onLeave || wishes.Has(day, store.Avoid) || wishes.Has(day, store.Never) {
				off[day]++
			}
			if wishes.Has(day, store.Want) {
				work[day]++
			}
		}
	}
	for day := month.From; day <= month.To; day++ {
		if off[day] >= many {
			demand.Off = append(demand.Off, day)
		}
		if work[day] >= many {
			demand.Work = append(demand.Work, day)
		}
	}
	return demand, nil
}

// staffFor returns the doctors who have not left before a month, by the published rosters.
func (s *Service) staffFor(ctx context.Context, state *State, month roster.Period) ([]Person, error) {
	staff, err := s.staffing(ctx, state, roster.DateOf(s.Now()))
	if err != nil {
		return nil, err
	}
	for k, c := range slices.Backward(staff.crews) {
		if c.current && !c.aside && !c.damaged && c.Dates.From <= month.From {
			staff.crews = staff.crews[k:]
			break
		}
	}
	return staff.present(), nil
}

// A Response is what one doctor has said about a month.
type Response struct {
	Person
	// Answered is true if they have entered wishes, or said that they have none.
	Answered bool
	Wishes   store.Wishes
}

// Responses returns those of all the doctors who have a share, and of locums who have wishes.
func (s *Service) Responses(ctx context.Context, state *State, month roster.Period) (responses []Response, err error) {
	staff, err := s.staffFor(ctx, state, month)
	if err != nil {
		return nil, err
	}
	all, err := s.diaries(ctx, state.Name)
	for _, p := range staff {
		diary := all.of(p)
		r := Response{Person: p, Answered: slices.Contains(diary.Answered, roster.Month(month.From).From), Wishes: diary.Wishes.In(month)}
		if !p.Locum || len(r.Wishes) > 0 {
			responses = append(responses, r)
		}
	}
	return responses, err
}

// Unanswered returns the doctors who have yet to answer for a month.
func (s *Service) Unanswered(ctx context.Context, state *State, month roster.Period) (silent []Person, err error) {
	responses, err := s.Responses(ctx, state, month)
	for _, r := range responses {
		if !r.Answered && !r.Locum {
			silent = append(silent, r.Person)
		}
	}
	return silent, err
}
