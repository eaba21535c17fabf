package wards

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// An Absence is a request to record leave for a doctor, given by id or name.
type Absence struct {
	// ID is made up if it is empty.
	ID, Doctor string
	Dates      roster.Period
	Reason, By string
}

func (a Absence) check() error {
	switch {
	case a.Dates.To < a.Dates.From:
		return roster.Mistakes{{Path: "to", Value: a.Dates.To.String(), Cause: "lies before the first day, " + a.Dates.From.String(), Remedy: "give the first and last days in that order"}}
	case a.Dates.Days() > roster.MaxDays:
		return roster.Mistakes{{Path: "to", Value: a.Dates.To.String(), Cause: fmt.Sprintf("makes the absence longer than %d days", roster.MaxDays), Remedy: "check the year, or enter it in parts"}}
	case len(a.Reason) > maxReason:
		return errLongReason
	}
	return nil
}

// ErrKeyReused refuses a request whose id another one has had.
const ErrKeyReused = Conflict("This Idempotency-Key was already used for a different request. Send this one under a new key.")

// Absent records an absence, and queues a proposal for the rosters that it
// touches. It returns the id of both. Sending it again under that id does no more.
func (s *Service) Absent(ctx context.Context, ward string, a Absence) (string, error) {
	if err := a.check(); err != nil {
		return "", err
	}
	id := cmp.Or(a.ID, newID())
	err := s.retrying(ctx, ward, func(state *State) error {
		doctor, err := s.findDoctor(ctx, state, strings.TrimSpace(a.Doctor), a.Dates)
		if err != nil {
			return err
		}
		if first, repeated := state.Absence(id); repeated {
			if first.Doctor != doctor.ID || first.Dates != a.Dates {
				return ErrKeyReused
			}
			return nil
		}
		receipt, err := store.ReceiptKey(ward, id).Get(ctx, s.Store)
		if err != nil {
			return err
		} else if receipt.Version != 0 {
			return ErrKeyReused
		}
		entry := store.Entry{ID: id, Kind: store.Absence, Person: doctor.stored(), Dates: a.Dates,
			Reason: strings.TrimSpace(a.Reason), Made: store.Stamp{By: a.By, At: s.Now()}}
		return s.commit(ctx, state, nil, func(w *store.Ward) { w.Entries = append(w.Entries, entry) })
	})
	if err != nil {
		return "", err
	}
	return s.Submit(ctx, store.Request{ID: id, Ward: ward, Source: store.FromAbsence, By: a.By})
}

// absenceMark comes before an absence's id in the body of a later request for it.
const absenceMark = "absence "

// ProposeAgain queues a new proposal for an absence in place of any that waits,
// and returns the request's id.
func (s *Service) ProposeAgain(ctx context.Context, ward, id, by string) (string, error) {
	err := s.retrying(ctx, ward, func(state *State) error {
		entry, exists := state.Absence(id)
		if !exists {
			return ErrNotFound
		} else if entry.Withdrawn != nil {
			return Conflict("This absence was withdrawn. Enter it again.")
		}
		return s.commit(ctx, state, nil, func(w *store.Ward) { discard(w, state.Proposed(entry)...) })
	})
	if err != nil {
		return "", err
	}
	return s.Submit(ctx, store.Request{Ward: ward, Source: store.FromAbsence, By: by, Body: []byte(absenceMark + id)})
}

// Absence finds an absence by its id, also one that was withdrawn.
func (state *State) Absence(id string) (store.Entry, bool) {
	if e := absenceIn(&state.Ward, id); e != nil {
		return *e, true
	}
	return store.Entry{}, false
}

func absenceIn(w *store.Ward, id string) *store.Entry {
	if k := slices.IndexFunc(w.Entries, func(e store.Entry) bool { return e.Kind == store.Absence && e.ID == id }); k >= 0 {
		return &w.Entries[k]
	}
	return nil
}

// WithdrawAbsence ends an absence's hold on later rosters, forgets its reason,
// and discards what was proposed for it. What is published stays.
func (s *Service) WithdrawAbsence(ctx context.Context, ward, id, by string) error {
	return s.retrying(ctx, ward, func(state *State) error {
		entry, exists := state.Absence(id)
		if !exists {
			return ErrNotFound
		} else if entry.Withdrawn != nil {
			return nil
		}
		return s.commit(ctx, state, nil, func(w *store.Ward) {
			e := absenceIn(w, id)
			e.Withdrawn = &store.Stamp{By: by, At: s.Now()}
			e.Reason = ""
			if k := slices.IndexFunc(w.Leave, func(ask store.LeaveAsk) bool { return ask.Absence == id }); k >= 0 {
				w.Leave[k].End(store.AskWithdrawn, *e.Withdrawn)
			}
			discard(w, state.Proposed(entry)...)
		})
	})
}

// Proposed returns the revisions that were proposed for an absence and wait for review.
func (state *State) Proposed(e store.Entry) (refs []Ref) {
	for _, p := range e.Proposals {
		if slices.Contains(state.Periods[p.Period].Waiting, p.Revision) {
			refs = append(refs, Ref{state.Name, p.Period, p.Revision})
		}
	}
	return refs
}

// Uncovered reports whether a roster of an absence's dates is from before it was entered.
func (state *State) Uncovered(e store.Entry) bool {
	older := func(h store.Holding) bool { return h.Since.Before(e.Made.At) }
	return e.Withdrawn == nil && slices.ContainsFunc(state.Timeline.Within(e.Dates), older)
}

// Together returns the other waiting revisions that are published or discarded
// with one, because the same absence touches their dates.
func (state *State) Together(ref Ref) []Ref {
	for _, e := range state.Entries {
		proposed := state.Proposed(e)
		if k := slices.Index(proposed, ref); k >= 0 {
			return slices.Delete(proposed, k, k+1)
		}
	}
	return nil
}

// Doctors returns those for whom an absence on some dates can be entered: whoever
// is in a roster of those dates, a current one, a preview or the ward's workbook.
func (s *Service) Doctors(ctx context.Context, state *State, dates roster.Period) (doctors []Person, err error) {
	var refs []Ref
	for _, h := range slices.Concat(state.Timeline.Within(dates), s.Recent(state.Timeline, 1)) {
		refs = append(refs, Ref{state.Name, h.Period, h.Revision})
	}
	for _, key := range slices.Sorted(maps.Keys(state.Periods)) {
		if p := state.Periods[key]; p.Latest > 0 && (len(p.Waiting) > 0 || len(state.Timeline) == 0) {
			refs = append(refs, Ref{state.Name, key, p.Latest})
		}
	}
	for _, ref := range refs {
		var people []Person
		r, err := s.revisionOf(ctx, state.Name, store.Holding{Period: ref.Period, Revision: ref.Number})
		if err == nil {
			people, err = s.people(ctx, r)
		}
		if err != nil && !errors.Is(err, store.ErrDamaged) {
			return nil, err
		}
		doctors = append(doctors, slices.DeleteFunc(people, func(p Person) bool { return slices.Contains(r.Leavers, p.ID) })...)
	}
	if len(state.Timeline.Within(dates)) == 0 {
		if in := s.fromWorkbook(ctx, state, roster.Month(dates.From)); in != nil {
			doctors = append(doctors, peopleOf(in)...)
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(doctors, func(p Person) bool {
		again := seen[p.ID]
		seen[p.ID] = true
		return again
	}), nil
}

func (s *Service) findDoctor(ctx context.Context, state *State, doctor string, dates roster.Period) (Person, error) {
	doctors, err := s.Doctors(ctx, state, dates)
	if err != nil {
		return Person{}, err
	}
	return among(doctors, doctor)
}
