package web

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// A wishSheet is a month of days to tap.
type wishSheet struct {
	// Key names the month. Earlier and Later are "" where there is none to wish for.
	Key, Earlier, Later string
	// Days fills whole weeks, from a Monday.
	Days []wishDay
	// Open is true if any of them can be tapped.
	Open bool
	// Repeats are the last days to which a wish can be repeated weekly.
	Repeats []roster.Date
	// Form is what was posted and refused.
	Form wishBody
}

type wishDay struct {
	// Date is 0 outside the month.
	Date         roster.Date
	Open, Ticked bool
	// Wish is "" if the day has none, or several that differ. Partial is true if any is about one shift.
	Wish    store.WishKind
	Partial bool
	// Mark is the word under the day's number.
	Mark            string
	Leave, InDemand bool
}

// Number returns the day of the month.
func (d wishDay) Number() int { return d.Date.Time().Day() }

var wishMarks = map[store.WishKind]string{store.Want: "want", store.Avoid: "avoid", store.Never: "can't"}

func (c *call) wishSheet(v wishesView, form wishBody) (wishSheet, error) {
	rosters, err := c.ownRosters(1)
	if err != nil {
		return wishSheet{}, err
	}
	today := c.today()
	ahead := c.seen.Ahead(today)
	leave := c.seen.LeaveOf(c.visitor.Person, rosters, today)
	sheet := wishSheet{Key: monthKey(v.Month.From), Form: form}
	if v.Month.From > c.seen.ComingMonth(today).From {
		sheet.Earlier = monthKey(v.Month.From - 1)
	}
	if ahead.Contains(v.Month.To + 1) {
		sheet.Later = monthKey(v.Month.To + 1)
	}
	const monthsOfRepeats = 6
	for month := v.Month; len(sheet.Repeats) < monthsOfRepeats && month.From <= ahead.To; month = roster.Month(month.To + 1) {
		sheet.Repeats = append(sheet.Repeats, month.To)
	}

	daysAfterMonday := (int(v.Month.From.Time().Weekday()) + 6) % 7
	sheet.Days = make([]wishDay, daysAfterMonday)
	for date := v.Month.From; date <= v.Month.To; date++ {
		day := v.day(date)
		isRostered := len(c.seen.Timeline.Within(roster.Period{From: date, To: date})) > 0
		day.Open = !v.Closed && ahead.Contains(date) && !isRostered
		day.Ticked = slices.Contains(form.Dates, date.String())
		day.Leave = slices.ContainsFunc(leave, func(span roster.Period) bool { return span.Contains(date) })
		if day.Leave {
			day.Mark = "leave"
		}
		sheet.Open = sheet.Open || day.Open
		sheet.Days = append(sheet.Days, day)
	}
	return sheet, nil
}

func (v wishesView) day(date roster.Date) wishDay {
	day := wishDay{Date: date, InDemand: slices.Contains(v.Demand.Off, date) || slices.Contains(v.Demand.Work, date)}
	for _, w := range v.Wishes {
		switch {
		case w.Date != date:
			continue
		case day.Mark == "":
			day.Wish = w.Wish
			day.Mark = cmp.Or(w.Shift, wishMarks[w.Wish])
		case day.Wish == w.Wish:
			day.Mark = "some"
		default:
			day.Wish = ""
			day.Mark = "mixed"
		}
		day.Partial = day.Partial || w.Shift != ""
	}
	return day
}

// A wishLine gathers the days of one wish, as "Avoid Night" and "Mon 5, Mon 12".
type wishLine struct{ What, Days string }

var wishVerbs = map[store.WishKind]string{store.Want: "Want to work", store.Avoid: "Avoid", store.Never: "Can't work", store.NoWish: "Don't mind"}

// wishLines words the wishes of one month.
func wishLines(wishes []wishView) (lines []wishLine) {
	for _, w := range wishes {
		what := wishVerbs[w.Wish] + " " + cmp.Or(w.Shift, "any shift")
		k := slices.IndexFunc(lines, func(line wishLine) bool { return line.What == what })
		if k < 0 {
			lines = append(lines, wishLine{what, dayInMonth(w.Date)})
		} else {
			lines[k].Days += ", " + dayInMonth(w.Date)
		}
	}
	return lines
}

func dayInMonth(day roster.Date) string { return day.Time().Format("Mon\u00a02") }

func daysInMonth(days []roster.Date) string {
	var labels []string
	for _, day := range days {
		labels = append(labels, dayInMonth(day))
	}
	return strings.Join(labels, ", ")
}
