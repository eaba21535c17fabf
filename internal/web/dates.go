package web

import (
	"cmp"
	"time"

	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// today returns the date on the ward in the path.
func (c *call) today() roster.Date { return roster.DateOf(c.service.Now().In(c.zoneOf(c.ward))) }

func parseDate(field, text string) (day roster.Date, err error) {
	if day.UnmarshalText([]byte(text)) != nil {
		return 0, roster.Mistakes{{Path: field, Value: text, Cause: "is not a date", Remedy: "write one such as 2027-04-08"}}
	}
	return day, nil
}

// parseDates takes a missing last day for the first.
func parseDates(from, to string) (dates roster.Period, err error) {
	if dates.From, err = parseDate("from", from); err != nil {
		return dates, err
	}
	dates.To, err = parseDate("to", cmp.Or(to, from))
	return dates, err
}

const monthLayout = "2006-01"

func monthKey(day roster.Date) string { return day.Time().Format(monthLayout) }

// month returns the month that a text names, or for "" the next to be rostered.
func (c *call) month(state *wards.State, text string) (roster.Period, error) {
	if text == "" {
		return state.ComingMonth(c.today()), nil
	}
	first, err := time.Parse(monthLayout, text)
	if err != nil || first.Year() < 2000 || first.Year() > 2200 {
		return roster.Period{}, roster.Mistakes{{Path: "month", Value: text, Cause: "is not a month", Remedy: "write one such as 2027-04"}}
	}
	return roster.Month(roster.DateOf(first)), nil
}
