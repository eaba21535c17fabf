package roster

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// A Date is a day of the calendar, in no time zone. Adding n moves it by n
// days. The zero Date means none.
type Date int32

const (
	unixEpoch  Date = 719163 // 1970-01-01, counting 0001-01-01 as 1.
	daySeconds      = 24 * 60 * 60
)

// NewDate returns a date. Like [time.Date], it carries overflow into the next month.
func NewDate(year int, month time.Month, day int) Date {
	return unixEpoch + Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/daySeconds)
}

// DateOf returns the date that t shows in its own zone.
func DateOf(t time.Time) Date { return NewDate(t.Date()) }

// Time returns the start of the date in UTC, for formatting and weekdays.
func (d Date) Time() time.Time { return time.Unix(int64(d-unixEpoch)*daySeconds, 0).UTC() }

// At returns the wall time that is clock after the date's midnight.
func (d Date) At(clock time.Duration) Moment { return Moment{t: d.Time().Add(clock)} }

// Weekend reports whether the date is a Saturday or a Sunday.
func (d Date) Weekend() bool { return d%7 == 6 || d%7 == 0 }

// Label gives the date as people read it: "Fri 5 Mar".
func (d Date) Label() string { return d.Time().Format("Mon 2 Jan") }

func (d Date) String() string { return d.Time().Format(time.DateOnly) }

// MarshalText writes YYYY-MM-DD.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads YYYY-MM-DD.
func (d *Date) UnmarshalText(text []byte) error {
	t, err := time.Parse(time.DateOnly, string(text))
	if err != nil || t.Year() < 1 {
		return errors.New("is not a date of the form 2027-03-01")
	}
	*d = DateOf(t)
	return nil
}

// A Period is a range of dates with both ends included.
type Period struct {
	From Date `json:"from"`
	// To may be left out of a doctor's leave, which then lasts one day.
	To Date `json:"to,omitzero"`
}

// Month returns the calendar month that holds d.
func Month(d Date) Period {
	year, month, _ := d.Time().Date()
	return Period{NewDate(year, month, 1), NewDate(year, month+1, 0)}
}

// ParsePeriod reads a month, 2027-04, or two dates, 2027-03-21..2027-04-20.
func ParsePeriod(text string) (Period, error) {
	if t, err := time.Parse("2006-01", text); err == nil && t.Year() > 0 {
		return Month(DateOf(t)), nil
	}
	var p Period
	from, to, _ := strings.Cut(text, "..")
	if p.From.UnmarshalText([]byte(from)) != nil || p.To.UnmarshalText([]byte(to)) != nil || p.To < p.From {
		return Period{}, fmt.Errorf("%q is not a period; write a month, 2027-04, or two dates, 2027-03-21..2027-04-20", text)
	}
	return p, nil
}

// IsZero reports whether there is no period, as in an undated problem.
func (p Period) IsZero() bool { return p == Period{} }

// Days returns the number of dates.
func (p Period) Days() int { return int(p.To-p.From) + 1 }

// Contains reports whether d is one of the dates.
func (p Period) Contains(d Date) bool { return p.From <= d && d <= p.To }

// String gives "March 2027", "21 Mar 2027 to 20 Apr 2027" or "undated".
func (p Period) String() string {
	switch {
	case p.IsZero():
		return "undated"
	case p == Month(p.From):
		return p.From.Time().Format("January 2006")
	}
	return p.From.Time().Format("2 Jan 2006") + " to " + p.To.Time().Format("2 Jan 2006")
}

// A Moment is a wall time in the ward's zone, or an instant with its own
// offset. The zero Moment means none.
type Moment struct {
	t       time.Time
	instant bool
}

// Instant returns the Moment that is t in every zone.
func Instant(t time.Time) Moment { return Moment{t: t.Truncate(time.Second), instant: true} }

// IsZero reports whether the moment is absent.
func (m Moment) IsZero() bool { return m.t.IsZero() }

// Exact returns the moment if it has an offset of its own, and else the zero time.
func (m Moment) Exact() time.Time {
	if !m.instant {
		return time.Time{}
	}
	return m.t
}

// In places the moment in a zone. A wall time that the clocks skip or repeat
// is read with the offset in force before they change.
func (m Moment) In(zone *time.Location) time.Time {
	if m.instant {
		return m.t.In(zone)
	}
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := t.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(m.t.Add(-24*time.Hour)), offsetAt(m.t.Add(24*time.Hour))
	if offsetAt(m.t.Add(-before)) != before && offsetAt(m.t.Add(-after)) == after {
		return m.t.Add(-after).In(zone)
	}
	return m.t.Add(-before).In(zone)
}

func (m Moment) String() string {
	switch {
	case m.instant:
		return m.t.Format(time.RFC3339)
	case m.t.Second() != 0:
		return m.t.Format("2006-01-02T15:04:05")
	}
	return m.t.Format("2006-01-02T15:04")
}

// MarshalText writes ISO 8601, with an offset if the moment has one.
func (m Moment) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads ISO 8601. A date alone means its midnight.
func (m *Moment) UnmarshalText(text []byte) error {
	s := strings.Replace(string(text), " ", "T", 1)
	for _, layout := range []string{"2006-01-02T15:04", time.RFC3339, "2006-01-02T15:04:05",
		"2006-01-02T15:04Z07:00", "2006-01-02T15:04:05Z0700", "2006-01-02T15:04Z0700", time.DateOnly} {
		if t, err := time.Parse(layout, s); err == nil && t.Year() > 1 {
			*m = Moment{t: t.Truncate(time.Second), instant: strings.Contains(layout, "Z")}
			return nil
		}
	}
	return errors.New("is not a time of the form 2027-03-01T20:00, with or without an offset")
}
