package ingest

import (
	"fmt"
	"slices"
	"time"

	"github.com/rosterd/rosterd/roster"
)

// A dated is a cell, or a pair of cells, that holds a range of dates.
type dated struct {
	stretch
	at spot
}

func (s stretch) in(order int) roster.Period {
	return roster.Period{From: s.from[order], To: s.to[order]}
}

func (s stretch) valid(order int) bool { return s.from[order] != 0 && s.to[order] != 0 }

func (s stretch) twoWays() bool { return s.in(dayFirst) != s.in(monthFirst) }

func overlap(a, b roster.Period) bool { return !b.IsZero() && a.From <= b.To && b.From <= a.To }

// settle decides whether a column of dates has the day or the month first. It
// returns the ranges, with a zero one for each that is a mistake or was zero.
func (w *workbook) settle(column []dated) []roster.Period {
	order, decided := w.orderOf(column)
	periods := make([]roster.Period, len(column))
	for k, d := range column {
		switch p := d.in(order); {
		case d.stretch == stretch{}:
		case !decided && d.valid(dayFirst) && d.valid(monthFirst) && d.twoWays():
			w.fail(d.at, fmt.Sprintf("is ambiguous: it could mean %s or %s", spanText(d.in(dayFirst)), spanText(d.in(monthFirst))),
				"write the month as a word, or the date as 2027-03-07")
		case !d.valid(order):
			w.fail(d.at, "has day and month in another order than other dates here", "write the month as a word, or the date as 2027-03-07")
		case p.To < p.From:
			w.fail(d.at, fmt.Sprintf("starts a range that ends earlier, on %s", p.To), "put the first day first")
		default:
			periods[k] = p
		}
	}
	w.checkHalfConverted(column)
	return periods
}

func spanText(p roster.Period) string {
	if p.From == p.To {
		return p.From.Time().Format("2 Jan 2006")
	}
	return p.From.Time().Format("2 Jan 2006") + " to " + p.To.Time().Format("2 Jan 2006")
}

// orderOf goes first by dates that exist in only one order, then by which
// order puts the dates in the period.
func (w *workbook) orderOf(column []dated) (order int, decided bool) {
	var only, backwards [2]int
	open := slices.DeleteFunc(slices.Clone(column), func(d dated) bool { return !d.twoWays() })
	for _, d := range open {
		for order := range only {
			if p := d.in(order); d.valid(order) && !d.valid(1-order) {
				only[order]++
			} else if d.valid(order) && p.To < p.From {
				backwards[order]++
			}
		}
	}
	switch {
	case only[monthFirst] > only[dayFirst]:
		return monthFirst, true
	case only[dayFirst] > 0 || len(open) == 0:
		return dayFirst, true
	}
	for _, period := range []roster.Period{w.own, w.period} {
		var hits [2]int
		for _, d := range open {
			for order := range hits {
				if p := d.in(order); p.From <= p.To && overlap(p, period) {
					hits[order]++
				}
			}
		}
		for order := range hits {
			if other := 1 - order; hits[order] > hits[other] && backwards[order] == 0 && (hits[other] == 0 || hits[order] == len(open)) {
				w.note("Sheet %q: %q is read as %s, which fits the period.", open[0].at.sheet.name, open[0].at.text, spanText(open[0].in(order)))
				return order, true
			}
		}
		if hits != [2]int{} {
			return dayFirst, false
		}
	}
	// A night on the period's last day reaches a little beyond it.
	near := roster.Period{From: w.period.From, To: w.period.To + 2}
	if w.period.IsZero() || slices.ContainsFunc(open, func(d dated) bool { return overlap(d.in(dayFirst), near) || overlap(d.in(monthFirst), near) }) {
		return dayFirst, false
	}
	if backwards[dayFirst] > backwards[monthFirst] {
		order = monthFirst
	}
	w.warn("Sheet %q: dates such as %q can be read in two ways, and lie outside the period in both.", open[0].at.sheet.name, open[0].at.text)
	return order, true
}

// checkHalfConverted catches a spreadsheet that expected the other order: it
// turns 07/03 into 3 July, and leaves 13/03 as text.
func (w *workbook) checkHalfConverted(column []dated) {
	if !slices.ContainsFunc(column, func(d dated) bool { return d.at.kind == textCell && d.valid(dayFirst) != d.valid(monthFirst) }) {
		return
	}
	for _, d := range column {
		year, month, day := d.from[dayFirst].Time().Date()
		if d.at.kind == dateCell && day <= 12 && !overlap(d.in(dayFirst), w.period) && w.period.Contains(roster.NewDate(year, time.Month(day), int(month))) {
			w.fail(d.at, "seems to have its day and month exchanged, because other dates here stayed text", "type the dates again with the month as a word")
		}
	}
}

// dates reads one column of a table as dates or ranges, one for each record.
// If to is not empty it names a column with the ranges' ends.
func (w *workbook) dates(records []record, from, to string) []roster.Period {
	column := make([]dated, len(records))
	for k, rec := range records {
		at := rec.get(from)
		s, _ := read(w, at, w.calendar.stretch)
		if end := rec.get(to); !end.blank() {
			var ok bool
			if s.to, ok = read(w, end, w.calendar.date); !ok || s.from == (reading{}) {
				s = stretch{}
			}
		}
		column[k] = dated{s, at}
	}
	return w.settle(column)
}
