package wards

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// What keeps doctors' requests from growing the ward's record.
const (
	// mostPending bounds one doctor's requests for leave that wait, and their offers.
	mostPending = 10
	// mostEnded bounds those of each kind that are kept for one doctor after they have
	// ended, and so also those that they can be seen to have made within a day.
	mostEnded = 20
	// askDays is how long a request is kept after its dates.
	askDays = 35
)

// checkPace refuses a doctor who has made many requests within a day. Each may
// store a revision and send mail, also if it is withdrawn at once.
func (state *State) checkPace(doctor Person, now time.Time) error {
	made := 0
	count := func(author store.Person, course store.Course) {
		if doctor.is(author) && now.Sub(course.Made) < 24*time.Hour {
			made++
		}
	}
	for _, ask := range state.Leave {
		count(ask.Person, ask.Course)
	}
	for _, swap := range state.Swaps {
		count(swap.Author(), swap.Course)
	}
	if made >= mostEnded {
		return Conflict(fmt.Sprintf("You have made %d offers and requests within a day. Try again tomorrow, or ask the rota office.", made))
	}
	return nil
}

// trimAsks drops the requests that nobody will look at again. The absences and
// revisions that came of them stay.
func trimAsks(w *store.Ward, today roster.Date) {
	dropAsksBefore(w, today-askDays)
	w.Leave = latestEnded(w.Leave, func(ask store.LeaveAsk) (string, bool) { return ask.Doctor, ask.State.Pending() })
	w.Swaps = latestEnded(w.Swaps, func(swap store.Swap) (string, bool) { return swap.Author().Doctor, swap.State.Pending() })
}

func dropAsksBefore(w *store.Ward, day roster.Date) {
	w.Leave = slices.DeleteFunc(slices.Clone(w.Leave), func(ask store.LeaveAsk) bool { return ask.Dates.To < day })
	w.Swaps = slices.DeleteFunc(slices.Clone(w.Swaps), func(swap store.Swap) bool { return swap.Dates().To < day })
}

// latestEnded keeps all that are pending, and each doctor's last few of the others.
func latestEnded[Ask any](asks []Ask, describe func(Ask) (doctor string, pending bool)) (kept []Ask) {
	ended := map[string]int{}
	for _, ask := range slices.Backward(asks) {
		doctor, pending := describe(ask)
		if !pending {
			ended[doctor]++
		}
		if pending || ended[doctor] <= mostEnded {
			kept = append(kept, ask)
		}
	}
	slices.Reverse(kept)
	return kept
}

// expireAsks deletes what doctors have wished, asked and seen about dates before a day.
func (e *expiry) expireAsks(ctx context.Context) error {
	records, err := e.Store.Diaries(ctx, e.state.Name)
	if err != nil {
		return err
	}
	for _, record := range records {
		diary := record.Value
		changed := diary.Forget(e.before)
		if diary.IsEmpty() {
			err = record.Key.DeleteThrough(ctx, e.Store, record.Version)
		} else if changed {
			err = replace(ctx, e.Store, record.Key, record.Version, diary)
		}
		if err != nil {
			return err
		}
	}
	trimmed := e.state.Ward
	dropAsksBefore(&trimmed, e.before)
	if len(trimmed.Leave) == len(e.state.Leave) && len(trimmed.Swaps) == len(e.state.Swaps) {
		return nil
	}
	if err := e.commitAside(ctx, e.state, func(next *State) { dropAsksBefore(&next.Ward, e.before) }); err != nil {
		return err
	}
	return errStale // The rest starts from the ward as it is without them.
}

// diary deletes the doctor's diary, and takes their name out of the shifts in their colleagues'.
func (e eraser) diary(ctx context.Context) error {
	if err := store.DiaryKey(e.state.Name, e.doctor).Delete(ctx, e.Store); err != nil { // It may be too damaged to read.
		return err
	}
	records, err := e.Store.Diaries(ctx, e.state.Name)
	for _, record := range records {
		diary := record.Value
		if e.means(diary.Person) {
			err = errors.Join(err, record.Key.Delete(ctx, e.Store))
		} else if scrubbed(e.scrubber, &diary, func(*store.Diary) {}) {
			err = errors.Join(err, replace(ctx, e.Store, record.Key, record.Version, diary))
		}
	}
	return err
}

// means reports whether a record is the doctor's: by their id, or by a name of theirs
// that served as one. A colleague's name may well contain theirs.
func (s *scrubber) means(p store.Person) bool {
	return p.Doctor == s.doctor || p.Name == s.doctor || p.Doctor == p.Name && slices.Contains(s.whole, phrase(p.Name))
}

// asks takes out the doctor's requests and swaps, and their name from those of others.
func (s *scrubber) asks(w *store.Ward) {
	w.Leave = slices.DeleteFunc(w.Leave, func(ask store.LeaveAsk) bool { return s.means(ask.Person) })
	w.Swaps = slices.DeleteFunc(w.Swaps, func(swap store.Swap) bool { return s.means(swap.From) || s.means(swap.To) })
	each(w.Leave, func(ask *store.LeaveAsk) {
		s.sentence(&ask.Note)
		s.sentence(&ask.Reply)
	})
	each(w.Swaps, func(swap *store.Swap) { scrubbed(s, swap, func(*store.Swap) {}) })
}

// askers returns the doctors whom a ward's entries, requests and diaries name.
func (s *Service) askers(ctx context.Context, state *State) (people []store.Person, err error) {
	for _, e := range state.Entries {
		people = append(people, e.Person)
	}
	for _, ask := range state.Leave {
		people = append(people, ask.Person)
	}
	all, err := s.diaries(ctx, state.Name)
	for _, diary := range all {
		people = append(people, diary.Person)
	}
	return people, err
}
