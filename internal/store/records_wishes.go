package store

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rosterd/rosterd/roster"
)

// A Diary is what one doctor has entered for themselves alone. It lies outside
// the ward's record, which would otherwise grow with every tap.
type Diary struct {
	Person
	Wishes Wishes `json:"wishes,omitempty"`
	// Answered has the first dates of the months for which they have given their wishes, or said that they have none.
	Answered []roster.Date `json:"answered,omitempty"`
	// Seen is what their page showed last, and Before what it had shown until then.
	Seen   Look `json:"seen,omitzero"`
	Before Look `json:"before,omitzero"`
}

// An Overlap says how many of one wish's shifts another is about.
type Overlap int

// The degrees of overlap.
const (
	OverlapsNone Overlap = iota
	OverlapsSome
	OverlapsAll
)

// Enter adds a wish in place of those that it covers, given a way to compare an
// older wish's shift with its own.
func (d *Diary) Enter(w Wish, overlap func(old, shift string) Overlap) {
	by := func(degree Overlap) func(Wish) bool {
		return func(old Wish) bool { return old.Date == w.Date && overlap(old.Shift, w.Shift) == degree }
	}
	d.Wishes = slices.DeleteFunc(d.Wishes, by(OverlapsAll))
	if w.Kind != NoWish || slices.ContainsFunc(d.Wishes, by(OverlapsSome)) {
		d.Wishes = append(d.Wishes, w)
		slices.SortStableFunc(d.Wishes, func(a, b Wish) int { return cmp.Compare(a.Date, b.Date) })
	}
}

// Answer notes that the doctor has answered for the month of a date.
func (d *Diary) Answer(day roster.Date) {
	if first := roster.Month(day).From; !slices.Contains(d.Answered, first) {
		d.Answered = append(d.Answered, first)
	}
}

// Forget drops what is about dates before a day, and reports whether there was any.
func (d *Diary) Forget(before roster.Date) bool {
	had := len(d.Wishes) + len(d.Answered)
	d.Wishes = slices.DeleteFunc(d.Wishes, func(w Wish) bool { return w.Date < before })
	d.Answered = slices.DeleteFunc(d.Answered, func(first roster.Date) bool { return roster.Month(first).To < before })
	forgot := had > len(d.Wishes)+len(d.Answered)
	for _, look := range []*Look{&d.Seen, &d.Before} {
		if !look.At.IsZero() && roster.DateOf(look.At) < before {
			*look = Look{}
			forgot = true
		}
	}
	return forgot
}

// IsEmpty reports whether it holds nothing but the doctor's name.
func (d *Diary) IsEmpty() bool { return len(d.Wishes)+len(d.Answered) == 0 && d.Seen.At.IsZero() }

// Wishes are in order of date. Of two about one shift, the later counts.
type Wishes []Wish

// In returns those about some dates.
func (all Wishes) In(dates roster.Period) (found Wishes) {
	for _, w := range all {
		if dates.Contains(w.Date) {
			found = append(found, w)
		}
	}
	return found
}

// Has reports whether there is one of a kind about a day.
func (all Wishes) Has(day roster.Date, kind WishKind) bool {
	return slices.ContainsFunc(all, func(w Wish) bool { return w.Date == day && w.Kind == kind })
}

// RuledOut counts the days on which any shift is ruled out.
func (all Wishes) RuledOut() int {
	days := map[roster.Date]bool{}
	for _, w := range all {
		if w.Kind == Never {
			days[w.Date] = true
		}
	}
	return len(days)
}

// A Person is a doctor's id, and what the roster called them then.
type Person struct {
	Doctor string `json:"doctor"`
	Name   string `json:"name"`
}

// A Wish is about the shifts that start on a date.
type Wish struct {
	Date roster.Date `json:"date"`
	// Shift is a name, a category or an id. If it is empty, all are meant.
	Shift string    `json:"shift,omitempty"`
	Kind  WishKind  `json:"wish"`
	At    time.Time `json:"at"`
	// By is the admin who entered it, if the doctor did not.
	By string `json:"by,omitempty"`
}

// A WishKind is one of the words of a workbook's Wishes sheet.
type WishKind string

// The kinds of wish.
const (
	Want  WishKind = "want"
	Avoid WishKind = "avoid"
	Never WishKind = "never"
	// NoWish is stored only for a shift that is an exception to a wider wish.
	NoWish WishKind = "ok"
)

// A Look is a doctor's shifts as their page showed them.
type Look struct {
	At time.Time `json:"at"`
	// Dates had a roster.
	Dates  []roster.Period `json:"dates,omitempty"`
	Shifts []NamedShift    `json:"shifts,omitempty"`
}

// A NamedShift can be shown without its roster.
type NamedShift struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Start and End are in the ward's zone.
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
}

// Day returns the date on which the shift starts.
func (s NamedShift) Day() roster.Date { return roster.DateOf(s.Start) }

// Equal reports whether two are one shift at the same times.
func (s NamedShift) Equal(t NamedShift) bool {
	return s.ID == t.ID && s.Start.Equal(t.Start) && s.End.Equal(t.End)
}

// DiaryKey names the diary that is filed under a doctor's id, or under any other text.
func DiaryKey(ward, doctor string) Key[Diary] {
	return Key[Diary]("diary." + ward + "." + token(doctor))
}

// Diaries reads all of a ward's diaries. Since they hold days that doctors cannot
// work, one that is damaged is an error.
func (s *Store) Diaries(ctx context.Context, ward string) ([]Keyed[Diary], error) {
	tokens, err := s.names(ctx, "diary."+ward)
	if err != nil {
		return nil, err
	}
	var all []Keyed[Diary]
	for _, t := range tokens {
		key := Key[Diary]("diary." + ward + "." + t)
		record, err := key.Get(ctx, s)
		if err != nil {
			return nil, err
		}
		if record.Version != 0 {
			all = append(all, Keyed[Diary]{key, record})
		}
	}
	return all, nil
}
