package ingest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// A rosterBook is a workbook being read as a roster of a known instance.
type rosterBook struct {
	*workbook
	in *roster.Instance
	// onDay finds the shifts of a date, or of date 0, by name or id.
	onDay map[roster.Date]*directory
}

var assignmentsLayout = layout{"Assignments", "", []column{doctorColumn, idColumn,
	{"Date", "day", false}, {"Shift", "duty,shift name", true}, {"Shift ID", "", false}}}

func newRosterBook(b *book, in *roster.Instance) *rosterBook {
	rb := &rosterBook{workbook: newWorkbook(&Input{}, b), in: in, onDay: map[roster.Date]*directory{}}
	rb.own, rb.period, rb.calendar.around = in.Period(), in.Period(), in.Period().From
	for d, doc := range in.Problem().Doctors {
		rb.doctors.add(in.DoctorName(d), d)
		rb.doctors.add(doc.ID, d)
	}
	for d, name := range in.DoctorLabels() {
		rb.doctors.add(name, d)
		rb.doctors.prefer(oneLine(tidy(name)), d)
	}
	for s, shift := range in.Problem().Shifts {
		day := in.Day(s)
		if rb.onDay[day] == nil {
			rb.onDay[day] = &directory{}
		}
		rb.onDay[day].add(in.ShiftName(s), s)
		rb.onDay[day].add(shift.ID, s)
		rb.onDay[day].prefer(shift.ID, s)
	}
	return rb
}

func (rb *rosterBook) read() (roster.Roster, []string, error) {
	var r roster.Roster
	if s := rb.book.sheetNamed("Calendar"); s != nil && findTable(s, &assignmentsLayout) == nil {
		r = rb.readCalendar(s)
		rb.compareWithList(r)
	} else if t := rb.findList(); t != nil {
		r = rb.readList(t)
	} else {
		return nil, nil, refusal("the workbook has no Calendar sheet, and no list with the columns Doctor, Date and Shift",
			"give a roster workbook that rosterd wrote, or such a list")
	}
	if rb.sortMistakes(); len(rb.mistakes) > 0 {
		return nil, nil, rb.mistakes
	}
	return r, rb.Warnings, nil
}

func (rb *rosterBook) findList() *table {
	sheets := rb.book.sheets
	if s := rb.book.sheetNamed(assignmentsLayout.name); s != nil {
		sheets = []*sheet{s}
	}
	for _, s := range sheets {
		if t := findTable(s, &assignmentsLayout); t != nil && fixedLayout.named(s) < 2 && wishesLayout.named(s) < 2 {
			return t
		}
	}
	return nil
}

// compareWithList warns if the Assignments sheet says something else, since an
// edit made there is not read.
func (rb *rosterBook) compareWithList(r roster.Roster) {
	t := rb.findList()
	if t == nil {
		return
	}
	other := newRosterBook(rb.book, rb.in)
	if n := len(rb.in.Changes(other.readList(t), r)); n > 0 {
		rb.warn("The Calendar sheet differs from the Assignments sheet in %s. The Calendar sheet is the one that counts.", words.Count(n, "seat"))
	}
}

func (rb *rosterBook) shiftOn(day roster.Date, at spot, name string) (s int, ok bool) {
	shifts := rb.onDay[day]
	if shifts == nil {
		shifts = &directory{}
	}
	switch found := shifts.find(name); {
	case len(found) == 1:
		return found[0], true
	case len(found) > 1:
		rb.fail(at, "is on a shift whose name is not unique that day", "write the shift's id instead of its name")
	case day == 0:
		rb.fail(at, fmt.Sprintf("is on %q, which is not an undated shift of the problem", name), "correct the shift, or give its date")
	default:
		rb.fail(at, fmt.Sprintf("is on %q, which the problem does not have on %s", name, day), "clear the cell, or check that the roster and the problem are for the same period")
	}
	return 0, false
}

func (rb *rosterBook) readList(t *table) roster.Roster {
	r := make(roster.Roster, rb.in.Doctors())
	records := rb.records(t, rb.doctors.has)
	for k, day := range rb.dates(records, "Date", "") {
		rec := records[k]
		d, okDoctor := rb.doctorOf(rec)
		name := rb.text(rec.get("Shift"))
		s, okShift := rb.in.FindShift(name)
		if id, ok := rb.in.FindShift(rec.get("Shift ID").text); ok && rb.in.Day(id) == day.From && fold(rb.in.ShiftName(id)) == fold(name) {
			s, okShift = id, true
		} else if !okShift && (!day.IsZero() || rec.get("Date").blank()) {
			s, okShift = rb.shiftOn(day.From, rec.get("Doctor"), name)
		}
		if okDoctor && okShift {
			r[d] = append(r[d], s)
		}
	}
	return r
}

// readCalendar reads blocks of rows, each under a row of dates, with a shift's
// name in the first column and a doctor in each cell. A block under the word
// Undated has no dates.
func (rb *rosterBook) readCalendar(s *sheet) roster.Roster {
	r := make(roster.Roster, rb.in.Doctors())
	var days map[int]roster.Date
	undated, name := false, ""
	for k := range s.rows {
		line := &s.rows[k]
		first, cells := line.at(1), slices.DeleteFunc(slices.Clone(line.cells), func(c cell) bool { return c.column == 1 || c.beside })
		if found := rb.dateRow(cells); found != nil || first.text == "Undated shifts" {
			days, undated, name = found, found == nil, ""
			continue
		}
		if days == nil && !undated {
			continue
		}
		if !first.blank() { // The shift's times follow its name on a line of their own.
			name, _, _ = strings.Cut(first.text, "\n")
		}
		for _, c := range cells {
			at := spot{c, s, line.number}
			text := rb.text(at)
			if text == "" || !rb.doctors.has(text) && listed("empty,(empty),-,·,unfilled,vacant", plain(text)) {
				continue
			}
			day, dated := days[int(c.column)]
			if !dated && !undated {
				rb.warn("Sheet %q, cell %s: %.40q is under no date, and is not read.", s.name, at.reference(), text)
				continue
			}
			shift, ok := rb.shiftOn(day, at, name)
			for _, doctor := range splitList(c.text, rb.doctors.has) {
				if d, known := rb.doctorNamed(at, oneLine(doctor)); known && ok {
					r[d] = append(r[d], shift)
				}
			}
		}
	}
	if days == nil && !undated {
		rb.failSheet(s.name, "the calendar has no row of dates", "keep the layout that rosterd wrote, and change only the names")
	}
	return r
}

// dateRow returns the date of each column if the cells are all dates.
func (rb *rosterBook) dateRow(cells []cell) (days map[int]roster.Date) {
	for _, c := range cells {
		day, err := rb.calendar.date(c)
		if err != nil || day[0] != day[1] || c.kind != dateCell && rb.doctors.has(c.text) {
			if c.kind == textCell && days != nil {
				continue // A remark beside the dates.
			}
			return nil
		}
		if days == nil {
			days = map[int]roster.Date{}
		}
		days[int(c.column)] = day[0]
	}
	return days
}
