package wards

import (
	"context"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// News is what has happened to a doctor's coming shifts since a look at their page.
type News struct {
	Since time.Time
	// Published are dates that had no roster. Their shifts are not among Gained.
	Published    []roster.Period
	Gained, Lost []store.NamedShift
}

// IsEmpty reports whether nothing has happened.
func (n News) IsEmpty() bool { return len(n.Published)+len(n.Gained)+len(n.Lost) == 0 }

// ShiftsOf returns a doctor's dated shifts in some rosters.
func ShiftsOf(doctor Person, rosters []Current) (shifts []store.NamedShift) {
	for _, current := range rosters {
		if current.Report == nil {
			continue
		}
		if d, listed := findPerson(current.Report.Instance, doctor.stored()); listed {
			shifts = append(shifts, NamedShifts(current.Report.Instance, current.Report.Roster[d])...)
		}
	}
	return slices.DeleteFunc(shifts, func(s store.NamedShift) bool { return s.Start.IsZero() })
}

// newsLife is how long news stays up. A mail filter that opens links, or a reload,
// must not use it up.
const newsLife = 12 * time.Hour

// Look notes that a doctor's page shows some rosters, and returns what is new in them.
func (s *Service) Look(ctx context.Context, ward string, doctor Person, rosters []Current) (news News, err error) {
	now := s.Now()
	look := store.Look{At: now}
	for _, current := range rosters {
		if current.Report == nil { // It would seem to have been withdrawn.
			return news, nil
		}
		if !current.Dates.IsZero() {
			look.Dates = append(look.Dates, current.Dates)
		}
	}
	look.Shifts = slices.DeleteFunc(ShiftsOf(doctor, rosters), func(shift store.NamedShift) bool { return !shift.End.After(now) })
	err = s.changeDiary(ctx, ward, doctor, func(diary *store.Diary) error {
		fresh := now.Sub(diary.Seen.At) < newsLife
		changed := !newsBetween(diary.Seen, look).IsEmpty()
		switch {
		case diary.Seen.At.IsZero():
			diary.Before = look
		case !fresh:
			diary.Before = diary.Seen
		}
		news = newsBetween(diary.Before, look)
		if fresh && !changed {
			return errNoChange
		}
		diary.Seen = look
		return nil
	})
	return news, err
}

func newsBetween(before, now store.Look) News {
	news := News{Since: before.At}
	known := func(day roster.Date) bool {
		return slices.ContainsFunc(before.Dates, func(dates roster.Period) bool { return dates.Contains(day) })
	}
	for _, dates := range now.Dates {
		if dates.To >= roster.DateOf(now.At) && !(known(dates.From) && known(dates.To)) {
			news.Published = append(news.Published, dates)
		}
	}
	for _, shift := range now.Shifts {
		if known(shift.Day()) && !slices.ContainsFunc(before.Shifts, shift.Equal) {
			news.Gained = append(news.Gained, shift)
		}
	}
	for _, shift := range before.Shifts {
		if shift.End.After(now.At) && !slices.ContainsFunc(now.Shifts, shift.Equal) {
			news.Lost = append(news.Lost, shift)
		}
	}
	return news
}
