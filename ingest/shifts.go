package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// A pattern is one row of the Shifts table.
type pattern struct {
	rec        record
	shift      roster.Shift
	days       weekdays
	dates      roster.Period
	start, end time.Duration // From midnight of the day on which it starts.
	timed      bool
	faulty     bool
}

// A shiftIndex finds the shifts that the patterns gave.
type shiftIndex struct {
	byDay map[roster.Date][]int // Undated ones are under 0.
	byID  directory
}

func (w *workbook) readHolidays() {
	for _, t := range w.tables(&holidaysLayout) {
		for _, p := range w.dates(w.records(t, nil), "Date", "") {
			for day := max(p.From, w.period.From); day != 0 && day <= min(p.To, w.period.To); day++ {
				w.holidays[day] = true
			}
		}
	}
}

// intern returns the first spelling of a name in a directory, adding it if it is new.
func intern(d *directory, name string) string {
	if !d.has(name) {
		d.add(name, len(d.names))
	}
	return d.names[d.find(name)[0]]
}

// readShifts reports whether it found the table.
func (w *workbook) readShifts() bool {
	t := w.required(&shiftsLayout)
	if t == nil {
		return false
	}
	w.places["shifts"] = roster.Mistake{Sheet: t.sheet.name}
	for _, at := range t.others {
		if limitHeader.MatchString(label(at.text)) && !t.has("Needed") {
			w.fail(at, "looks like the number of doctors, but is not a known column", `name it "Needed"`)
		}
	}
	records := w.records(t, nil)
	dates := w.dates(records, "Date", "")
	patterns := make([]*pattern, len(records))
	for k, rec := range records {
		patterns[k] = w.readPattern(rec, dates[k])
	}
	byName := map[string][]*pattern{}
	for _, p := range patterns {
		byName[p.shift.Name] = append(byName[p.shift.Name], p)
	}
	for _, p := range patterns {
		w.completePattern(p, byName[p.shift.Name])
	}
	w.expand(slices.DeleteFunc(patterns, func(p *pattern) bool { return p.faulty }))
	return true
}

func (w *workbook) readPattern(rec record, dates roster.Period) *pattern {
	before := len(w.mistakes)
	p := &pattern{rec: rec, dates: dates, shift: roster.Shift{Name: w.text(rec.get("Shift")), Skill: w.text(rec.get("Skill"))}}
	if p.shift.Name != "" {
		p.shift.Name = intern(&w.shiftNames, p.shift.Name)
	}
	if category := w.text(rec.get("Category")); category != "" {
		p.shift.Category = intern(&w.categories, category)
	}
	p.days, _ = read(w, rec.get("Days"), func(c cell) (weekdays, error) {
		if days, ok := parseWeekdays(c.text); ok {
			return days, nil
		}
		return 0, complaint{"is not a set of weekdays", `write it as Mon-Fri, "Sat, Sun" or Daily`}
	})
	if p.days != 0 && dates.Days() == 1 && !dates.IsZero() && !p.days.has(dates.From) {
		w.fail(rec.get("Date"), "is a "+dates.From.Time().Weekday().String()+", which is not among this row's Days", "clear either Days or Date")
	}
	w.readHours(p)
	p.faulty = len(w.mistakes) > before || dates.IsZero() && !rec.get("Date").blank() || p.shift.Name == ""
	p.shift.Need = cmp.Or(optional(w, rec.get("Needed"), cell.count), new(1))
	p.shift.Value = optional(w, rec.get("Value"), cell.value)
	return p
}

func (c cell) value() (roster.Value, error) {
	text, err := c.decimalText()
	if err != nil {
		return 0, err
	}
	v, err := roster.ParseValue(text)
	if err == nil && (v < 0 || v > 1e9*roster.One) {
		return 0, complaint{"is negative or too large", "write 0 for a shift to avoid, and more than 1 for one that is wanted"}
	} else if err != nil {
		return 0, complaint{err.Error(), "write a number with at most three decimals"}
	}
	return v, nil
}

func (w *workbook) readHours(p *pattern) {
	startAt, endAt, hoursAt := p.rec.get("Start"), p.rec.get("End"), p.rec.get("Hours")
	start, hasStart := read(w, startAt, cell.clock)
	end, hasEnd := read(w, endAt, cell.clock)
	switch {
	case startAt.blank() && !endAt.blank():
		w.fail(startAt, "this shift has an End and no Start", "fill in its Start")
	case !hasStart:
	case hasEnd:
		if p.start, p.end, p.timed = start, end, true; end <= start {
			p.end += 24 * time.Hour
		}
		if hours, err := hoursAt.hours(); !hoursAt.blank() && err == nil && math.Abs(hours-(p.end-p.start).Hours()) > 0.01 {
			w.warn("Sheet %q, row %d: Start and End give %s hours, and are used in place of the %s in Hours.",
				p.rec.sheet.name, p.rec.row.number, words.Number((p.end - p.start).Hours()), words.Number(hours))
		}
	case endAt.blank() && hoursAt.blank():
		w.fail(endAt, "this shift has a Start, and no End or Hours", "fill in one of them")
	case endAt.blank():
		if hours, ok := read(w, hoursAt, cell.hours); ok && (hours < 1.0/60 || hours > 24*31) {
			w.fail(hoursAt, "is not the length of a shift", "write its hours, such as 12.5")
		} else if ok {
			p.start, p.end, p.timed = start, start+time.Duration(math.Round(hours*60))*time.Minute, true
		}
	}
}

// completePattern fills a dated row's blank category and times from the weekly
// row that it replaces, and checks that days and times go together.
func (w *workbook) completePattern(p *pattern, namesakes []*pattern) {
	var weekly *pattern
	for _, other := range namesakes[:min(len(namesakes), 1000)] {
		if !p.dates.IsZero() && other.dates.IsZero() && other.days != 0 && (weekly == nil || w.runs(other, p.dates.From)) {
			weekly = other
		}
	}
	if weekly != nil {
		if p.shift.Category = cmp.Or(p.shift.Category, weekly.shift.Category); !p.timed {
			p.start, p.end, p.timed, p.faulty = weekly.start, weekly.end, weekly.timed, p.faulty || weekly.faulty
		}
	}
	if p.shift.Category == "" && p.shift.Name != "" {
		p.shift.Category = intern(&w.categories, p.shift.Name)
	}
	switch dated := p.days != 0 || !p.dates.IsZero(); {
	case p.faulty:
	case dated && !p.timed:
		p.faulty = true
		w.fail(p.rec.get("Start"), "this shift has days and no Start", "fill in its Start, and its End or Hours")
	case !dated && p.timed:
		p.faulty = true
		w.fail(p.rec.get("Days"), "this shift has times, and no Days or Date", "say when it runs, such as Mon-Fri or Daily")
	}
}

// runs reports whether a pattern has a shift on a date. A holiday is staffed
// like a Sunday.
func (w *workbook) runs(p *pattern, day roster.Date) bool {
	switch {
	case !p.dates.IsZero():
		return p.dates.Contains(day) && (p.days == 0 || p.days.has(day))
	case w.holidays[day]:
		return p.days&(onHolidays|1<<time.Sunday) != 0
	}
	return p.days.has(day)
}

// span returns the dates to make shifts for: the period, or else those that
// the dated rows cover.
func (w *workbook) span(patterns []*pattern) (span roster.Period) {
	var outside []string
	for _, p := range patterns {
		switch {
		case w.period.IsZero() && p.dates.IsZero() && p.days != 0:
			if _, stated := w.places["period"]; !stated {
				w.fail(p.rec.get("Days"), "repeats every week, and the workbook has no period", "add a Month to the Settings sheet")
			}
			return roster.Period{}
		case p.dates.IsZero():
		case w.period.IsZero():
			span = roster.Period{From: min(cmp.Or(span.From, p.dates.From), p.dates.From), To: max(span.To, p.dates.To)}
		case !overlap(p.dates, w.period):
			outside = append(outside, fmt.Sprint(p.rec.row.number))
		}
	}
	if len(outside) > 0 {
		w.warn("Sheet %q: rows dated outside %s are not rostered: %s.", patterns[0].rec.sheet.name, w.period, words.List(outside, 8))
	}
	if w.period.IsZero() && !span.IsZero() {
		w.own, w.period, w.calendar.around = span, span, span.From
	}
	return w.period
}

// expand makes the shifts, by date and then in the order of the rows.
func (w *workbook) expand(patterns []*pattern) {
	w.shifts.byDay = map[roster.Date][]int{}
	span := w.span(patterns)
	if span.Days() > roster.MaxDays {
		w.failSheet(w.places["shifts"].Sheet, fmt.Sprintf("the shifts span %d days, and the limit is %d", span.Days(), roster.MaxDays), "check the years, or split the period")
		return
	}
	days := []roster.Date{0}
	for day := span.From; day != 0 && day <= span.To; day++ {
		days = append(days, day)
	}
	for _, day := range days {
		var today []*pattern
		at := map[string]int{}
		for _, p := range patterns {
			if p.timed == (day == 0) || p.timed && !w.runs(p, day) {
				continue
			}
			switch k, twice := at[p.shift.Name]; {
			case !twice:
				at[p.shift.Name], today = len(today), append(today, p)
			case today[k].dates.IsZero() == p.dates.IsZero():
				w.fail(p.rec.get("Shift"), fmt.Sprintf("is also in row %d for the same day", today[k].rec.row.number), "give one of the two another name or other days")
			case today[k].dates.IsZero():
				today[k] = p
			}
		}
		for _, p := range today {
			if *p.shift.Need > 0 && len(w.problem.Shifts) <= roster.MaxSeats {
				w.addShift(p, day)
			}
		}
	}
}

func (w *workbook) addShift(p *pattern, day roster.Date) {
	s, shift := len(w.problem.Shifts), p.shift
	if shift.ID = shift.Name; day != 0 {
		shift.ID, shift.Start, shift.End = day.String()+"/"+shift.Name, day.At(p.start), day.At(p.end)
	}
	w.problem.Shifts = append(w.problem.Shifts, shift)
	w.shifts.byDay[day] = append(w.shifts.byDay[day], s)
	w.shifts.byID.add(shift.ID, s)
	w.place(p.rec.get("Shift"), "shifts[%d]", s)
}
