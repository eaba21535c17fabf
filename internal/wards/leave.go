package wards

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

func leaveIn(w *store.Ward, id string) *store.LeaveAsk {
	if k := slices.IndexFunc(w.Leave, func(ask store.LeaveAsk) bool { return ask.ID == id }); k >= 0 {
		return &w.Leave[k]
	}
	return nil
}

// LeaveAsk finds a request for leave by its id.
func (state *State) LeaveAsk(id string) (store.LeaveAsk, error) {
	if ask := leaveIn(&state.Ward, id); ask != nil {
		return *ask, nil
	}
	return store.LeaveAsk{}, ErrNotFound
}

// LeaveAsksOf returns a doctor's requests for leave.
func (state *State) LeaveAsksOf(doctor Person) []store.LeaveAsk {
	return slices.DeleteFunc(slices.Clone(state.Leave), func(ask store.LeaveAsk) bool { return !doctor.is(ask.Person) })
}

func stands(ask store.LeaveAsk) bool {
	return ask.State == store.AskOpen || ask.State == store.AskApproved
}

// leaveAskedBy returns the dates of a doctor's requests that wait or were approved.
func (state *State) leaveAskedBy(doctor Person) (spans []roster.Period) {
	for _, ask := range state.LeaveAsksOf(doctor) {
		if stands(ask) {
			spans = append(spans, ask.Dates)
		}
	}
	return spans
}

const longestNote = 500

func checkNote(path, note string) error {
	if utf8.RuneCountInString(note) > longestNote {
		return roster.Mistakes{{Path: path, Cause: "the " + path + " is too long", Remedy: fmt.Sprintf("keep it to %d characters", longestNote)}}
	}
	return nil
}

// AskForLeave records a doctor's request, and returns it. To ask again for dates
// that wait or were approved does no more.
func (s *Service) AskForLeave(ctx context.Context, ward string, doctor Person, dates roster.Period, note string) (ask store.LeaveAsk, err error) {
	if err := (Absence{Dates: dates}).check(); err != nil {
		return ask, err
	}
	if err := checkNote("note", note); err != nil {
		return ask, err
	}
	today := s.Today(ctx, ward)
	err = s.retrying(ctx, ward, func(state *State) error {
		if ahead := state.Ahead(today); !ahead.Contains(dates.From) {
			return roster.Mistakes{notAhead("from", dates.From, ahead)}
		}
		own := state.LeaveAsksOf(doctor)
		if k := slices.IndexFunc(own, func(old store.LeaveAsk) bool { return old.Dates == dates && stands(old) }); k >= 0 {
			ask = own[k]
			return nil
		}
		waiting := slices.DeleteFunc(own, func(old store.LeaveAsk) bool { return old.State != store.AskOpen })
		if len(waiting) >= mostPending {
			return Conflict(fmt.Sprintf("You have %d requests for leave waiting. Withdraw one, or wait for an answer.", len(waiting)))
		}
		if err := state.checkPace(doctor, s.Now()); err != nil {
			return err
		}
		ask = store.LeaveAsk{ID: newID(), Person: doctor.stored(), Dates: dates, Note: strings.TrimSpace(note), Course: store.Course{State: store.AskOpen, Made: s.Now()}}
		return s.commitAside(ctx, state, func(next *State) {
			next.Leave = append(next.Leave, ask)
			trimAsks(&next.Ward, today)
		})
	})
	return ask, err
}

// WithdrawLeave takes back a doctor's own request while it waits.
func (s *Service) WithdrawLeave(ctx context.Context, ward string, doctor Person, id string) error {
	return s.retrying(ctx, ward, func(state *State) error {
		ask, err := state.LeaveAsk(id)
		switch {
		case err != nil || !doctor.is(ask.Person):
			return ErrNotFound
		case ask.State == store.AskWithdrawn:
			return nil
		case ask.State != store.AskOpen:
			return Conflict("This request has been answered. Ask the rota office if you no longer need the leave.")
		}
		return s.commitAside(ctx, state, func(next *State) {
			leaveIn(&next.Ward, id).End(store.AskWithdrawn, store.Stamp{At: s.Now()})
		})
	})
}

// answerLeave ends a request that waits, unless it has that answer already.
func (s *Service) answerLeave(ctx context.Context, ward, id string, answer store.AskState, d Decision) (ask store.LeaveAsk, err error) {
	if err := checkNote("reply", d.Reason); err != nil {
		return ask, err
	}
	err = s.retrying(ctx, ward, func(state *State) error {
		ask, err = state.LeaveAsk(id)
		if err != nil || ask.State == answer {
			return err
		} else if ask.State != store.AskOpen {
			return Conflict(fmt.Sprintf("This request has been %s meanwhile.", ask.State))
		}
		ask.End(answer, store.Stamp{By: d.By, At: s.Now()})
		ask.Reply = strings.TrimSpace(d.Reason)
		if answer == store.AskApproved {
			ask.Absence = newID() // Not the request's id, by which events would show whose leave it is.
		}
		return s.commit(ctx, state, nil, func(w *store.Ward) {
			*leaveIn(w, id) = ask
			if ask.Absence != "" {
				w.Entries = append(w.Entries, absenceFor(ask))
			}
		})
	})
	return ask, err
}

func absenceFor(ask store.LeaveAsk) store.Entry {
	return store.Entry{ID: ask.Absence, Kind: store.Absence, Person: ask.Person, Dates: ask.Dates, Made: ask.Ended}
}

// ApproveLeave enters a request as an absence, and returns the id under which its
// proposal is queued. The decision's reason is a reply to the doctor.
func (s *Service) ApproveLeave(ctx context.Context, ward, id string, d Decision) (string, error) {
	ask, err := s.answerLeave(ctx, ward, id, store.AskApproved, d)
	if err != nil {
		return "", err
	}
	return s.Submit(ctx, store.Request{ID: ask.Absence, Ward: ward, Source: store.FromAbsence, By: d.By})
}

// DeclineLeave refuses a request. The decision's reason is a reply to the doctor.
func (s *Service) DeclineLeave(ctx context.Context, ward, id string, d Decision) error {
	_, err := s.answerLeave(ctx, ward, id, store.AskDeclined, d)
	return err
}

// LeaveOf returns a doctor's days off from today on, by some rosters and by the
// ward's entries, with those that touch joined.
func (state *State) LeaveOf(doctor Person, rosters []Current, today roster.Date) (joined []roster.Period) {
	var spans []roster.Period
	for _, current := range rosters {
		if current.Report == nil {
			continue
		}
		stated, _ := asStated(current.Report.Instance.Problem(), current.Made.Entered)
		if k := slices.IndexFunc(stated.Doctors, func(d roster.Doctor) bool { return personOf(d).is(doctor.stored()) }); k >= 0 {
			spans = append(spans, stated.Doctors[k].Leave...)
		}
	}
	for _, e := range state.Entries {
		if e.Kind == store.Absence && e.Withdrawn == nil && doctor.is(e.Person) {
			spans = append(spans, e.Dates)
		}
	}
	slices.SortFunc(spans, func(a, b roster.Period) int { return int(a.From - b.From) })
	for _, span := range spans {
		if last := len(joined) - 1; last >= 0 && span.From <= joined[last].To+1 {
			joined[last].To = max(joined[last].To, span.To)
		} else {
			joined = append(joined, span)
		}
	}
	return slices.DeleteFunc(joined, func(span roster.Period) bool { return span.To < today })
}
