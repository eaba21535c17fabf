package wards

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// A WishRequest says one thing about some dates.
type WishRequest struct {
	Dates []roster.Date
	// Shift is a name, a category or an id, or "" for all the shifts of a date.
	Shift string
	Kind  store.WishKind
	// Weekly repeats each date through Until, or else through the end of its month.
	Weekly bool
	Until  roster.Date
	// By names the admin who enters it for the doctor. No deadline or limit binds an admin.
	By string
}

// mostWishes bounds a diary. It is three for each day that wishes can be about.
const mostWishes = 3 * roster.MaxDays

// days returns the dates with their repetitions, as far as a horizon.
func (r WishRequest) days(horizon roster.Date) []roster.Date {
	days := slices.Clone(r.Dates)
	for _, first := range r.Dates {
		until := min(cmp.Or(r.Until, roster.Month(first).To), horizon)
		for day := first + 7; r.Weekly && day <= until; day += 7 {
			days = append(days, day)
		}
	}
	slices.Sort(days)
	return slices.Compact(days)
}

func (r WishRequest) check(open roster.Period) error {
	var mistakes roster.Mistakes
	if !slices.Contains([]store.WishKind{store.Want, store.Avoid, store.Never, store.NoWish}, r.Kind) {
		mistakes.Add(roster.Mistake{Path: "wish", Value: string(r.Kind), Cause: "is not a wish", Remedy: "choose want, avoid or never, or ok to take one back"})
	}
	if len(r.Dates) == 0 {
		mistakes.Add(roster.Mistake{Path: "date", Cause: "no day is chosen", Remedy: "choose at least one"})
	}
	for _, day := range r.Dates {
		if !open.Contains(day) {
			mistakes.Add(notAhead("date", day, open))
			break
		}
	}
	if r.Until != 0 && (!r.Weekly || len(r.Dates) > 0 && r.Until < slices.Min(r.Dates)) {
		mistakes.Add(roster.Mistake{Path: "until", Value: r.Until.String(), Cause: "ends no weekly wish", Remedy: "give it with weekly, as a later date"})
	}
	if mistakes != nil {
		return mistakes
	}
	return nil
}

// Ahead returns the dates about which a doctor may wish or ask.
func (state *State) Ahead(today roster.Date) roster.Period {
	return roster.Period{From: today, To: state.ComingMonth(today).From + roster.MaxDays}
}

func notAhead(path string, day roster.Date, ahead roster.Period) roster.Mistake {
	return roster.Mistake{Path: path, Value: day.String(), Cause: "is over, or too far ahead", Remedy: fmt.Sprintf("choose a day from %s to %s", ahead.From, ahead.To)}
}

// Wish records a doctor's wishes for every later roster of their dates, or none of them.
func (s *Service) Wish(ctx context.Context, ward string, doctor Person, r WishRequest) error {
	state, err := s.ready(ctx, ward)
	if err != nil {
		return err
	}
	profile, err := s.Profile(ctx, ward)
	if err != nil {
		return err
	}
	today := s.Today(ctx, ward)
	ahead := state.Ahead(today)
	if err := r.check(ahead); err != nil {
		return err
	}
	days := r.days(ahead.To)
	binding := r.By == ""
	if deadline := profile.Policy.Deadline(days[0]); binding && deadline != 0 && deadline < today {
		return Conflict(fmt.Sprintf("Wishes for %s closed on %s. Ask the rota office, or offer a swap once the roster is out.", roster.Month(days[0]), deadline.Label()))
	}
	shift, known, err := s.shiftMeant(ctx, state, strings.TrimSpace(r.Shift), days)
	if err != nil {
		return err
	}
	wish := store.Wish{Shift: shift, Kind: r.Kind, At: s.Now(), By: r.By}
	err = s.changeDiary(ctx, ward, doctor, func(diary *store.Diary) error {
		before := slices.Clone(diary.Wishes)
		diary.Forget(today - roster.MaxDays)
		for _, day := range days {
			wish.Date = day
			diary.Enter(wish, known.overlap)
			if binding {
				diary.Answer(day)
			}
		}
		if len(diary.Wishes) > max(mostWishes, len(before)) {
			return Conflict(fmt.Sprintf("You can have at most %d wishes. Take some back, or wish for whole days.", mostWishes))
		}
		if binding && r.Kind == store.Never {
			return checkRuledOut(before, diary.Wishes, days, profile.Policy.MayRuleOut())
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.notifyOfWishes(ctx, ward)
}

// checkRuledOut refuses a change that takes a month of some days further over the limit.
func checkRuledOut(before, after store.Wishes, days []roster.Date, most int) error {
	for _, day := range days {
		month := roster.Month(day)
		if n := after.In(month).RuledOut(); n > most && n > before.In(month).RuledOut() {
			return roster.Mistakes{{Path: "wish",
				Cause:  fmt.Sprintf("that would rule out %s of %s, and the ward allows %d", words.Count(n, "day"), month, most),
				Remedy: "mark some of them as days to avoid, or ask for leave"}}
		}
	}
	return nil
}

// Answer records that a doctor has no more to wish for the month of a date.
func (s *Service) Answer(ctx context.Context, state *State, doctor Person, day roster.Date) error {
	ahead := state.Ahead(s.Today(ctx, state.Name))
	if month := roster.Month(day); month.To < ahead.From || month.From > ahead.To {
		return roster.Mistakes{{Path: "month", Value: month.String(), Cause: "is over, or too far ahead", Remedy: "choose a coming month"}}
	}
	err := s.changeDiary(ctx, state.Name, doctor, func(diary *store.Diary) error {
		diary.Answer(day)
		return nil
	})
	if err != nil {
		return err
	}
	return s.notifyOfWishes(ctx, state.Name)
}

// notifyOfWishes follows the write of a diary, also if the doctor has hung up since.
func (s *Service) notifyOfWishes(ctx context.Context, ward string) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	return s.retrying(ctx, ward, func(state *State) error {
		return s.commitAside(ctx, state, func(next *State) { s.notify(next, wishesChanged, newID()) })
	})
}
