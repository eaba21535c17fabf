package ingest

import (
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

func (w *workbook) readGroups() {
	categories := slices.Clone(w.categories.names)
	for _, t := range w.tables(&groupsLayout) {
		records := w.records(t, nil)
		for _, rec := range records {
			if name := w.text(rec.get("Group")); name != "" {
				w.place(rec.get("Group"), "groups.%s", intern(&w.categories, name))
			}
		}
		for _, rec := range records {
			name := w.text(rec.get("Group"))
			if rec.get("Categories").blank() {
				w.fail(rec.get("Categories"), "this group has no categories", "list them with commas between")
			}
			if members, ok := w.sets(rec.get("Categories")); ok && name != "" {
				if name = intern(&w.categories, name); w.problem.Groups == nil {
					w.problem.Groups = map[string][]string{}
				}
				w.problem.Groups[name] = append(w.problem.Groups[name], members...)
			}
		}
	}
	// A category may be on the Shifts sheet and have no shift in this period.
	used := map[string]bool{}
	for _, s := range w.problem.Shifts {
		used[s.Category] = true
	}
	for k, name := range w.categories.names {
		if _, group := w.problem.Groups[name]; !used[name] && (k < len(categories) || !group) {
			w.problem.Categories = append(w.problem.Categories, name)
		}
	}
}

// sets reads a list of categories and groups. Nil means all.
func (w *workbook) sets(at spot) (names []string, ok bool) {
	text, ok := read(w, at, cell.asWritten)
	if at.blank() || listed("all,any", plain(text)) && !w.categories.has(text) {
		return nil, true
	}
	for _, name := range splitList(text, w.categories.has) {
		if w.categories.has(name) {
			names = append(names, intern(&w.categories, name))
		} else {
			ok = false
			w.unknown(at, name, "a category or group", w.categories.names, "use one from the Shifts or Groups sheet")
		}
	}
	return names, ok
}

var ruleKinds = []column{
	{name: "Rest hours", aliases: "rest,min rest,minimum rest,min rest hours,minimum rest hours,hours of rest"},
	{name: "Max shifts", aliases: "maximum shifts"},
	{name: "Max hours", aliases: "maximum hours,max hrs"},
}

func (w *workbook) readRules() {
	for _, t := range w.tables(&rulesLayout) {
		for _, rec := range w.records(t, nil) {
			name := w.text(rec.get("Rule"))
			switch kind := slices.IndexFunc(ruleKinds, func(c column) bool { return c.match(allWords(name)) > 0 }); {
			case name == "":
			case kind < 0:
				w.unknown(rec.get("Rule"), name, "a rule", []string{"Rest hours", "Max shifts", "Max hours"}, "use Rest hours, Max shifts or Max hours")
			case rec.get("Amount").blank():
				w.fail(rec.get("Amount"), "this rule has no Amount", "fill it in, or delete the row")
			case kind == 0:
				w.readRest(rec)
			default:
				w.readWindow(rec, ruleKinds[kind].name == "Max hours")
			}
		}
	}
}

func (w *workbook) readRest(rec record) {
	hours, ok := read(w, rec.get("Amount"), cell.hours)
	after, okAfter := w.sets(rec.get("Categories"))
	before, okBefore := w.sets(rec.get("Before"))
	if at := rec.get("Days"); !at.blank() {
		w.fail(at, "does not apply to Rest hours", "clear the cell")
	}
	if at := rec.get("Doctors"); !at.blank() && plain(at.text) != "all" {
		w.fail(at, "does not apply to Rest hours, which hold for every doctor", "clear the cell")
	}
	if rules := &w.problem.Rules; ok && okAfter && okBefore {
		w.place(rec.get("Amount"), "rules.rest[%d]", len(rules.Rest))
		rules.Rest = append(rules.Rest, roster.Rest{Hours: hours, After: after, Before: before})
	}
}

func (w *workbook) readWindow(rec record, hours bool) {
	before := len(w.mistakes)
	var window roster.Window
	if hours {
		window.MaxHours = optional(w, rec.get("Amount"), cell.hours)
	} else {
		window.MaxShifts = optional(w, rec.get("Amount"), cell.count)
	}
	if window.Days, _ = read(w, rec.get("Days"), cell.count); rec.get("Days").blank() {
		w.fail(rec.get("Days"), "this rule does not say over how many days", "fill in Days; a limit for the whole period goes on the Doctors sheet")
	}
	if at := rec.get("Before"); !at.blank() {
		w.fail(at, "applies only to Rest hours", "clear the cell")
	}
	window.Categories, _ = w.sets(rec.get("Categories"))
	at := rec.get("Doctors")
	if text, ok := read(w, at, cell.asWritten); ok && (plain(text) != "all" || w.doctors.has(text)) {
		for _, name := range splitList(text, w.doctors.has) {
			if d, ok := w.doctorNamed(at, name); ok && !slices.Contains(window.Doctors, w.problem.Doctors[d].ID) {
				window.Doctors = append(window.Doctors, w.problem.Doctors[d].ID)
			}
		}
	}
	if rules := &w.problem.Rules; len(w.mistakes) == before {
		w.place(rec.get("Days"), "rules.window[%d]", len(rules.Window))
		rules.Window = append(rules.Window, window)
	}
}

func (w *workbook) readFixed() {
	for _, t := range w.tables(&fixedLayout) {
		records := w.records(t, w.doctors.has)
		for k, span := range w.dates(records, "Date", "") {
			rec := records[k]
			d, ok := w.doctorOf(rec)
			at := rec.get("Shift")
			switch name := w.text(at); {
			case at.blank():
				w.fail(at, "this row has no Shift", "fill it in, or delete the row")
			case name == "" || span.IsZero() && !rec.get("Date").blank():
			case span.IsZero() && w.shifts.byID.has(name):
				w.pin(d, ok, w.shifts.byID.find(name)[0], rec)
			case !w.shiftNames.has(name):
				w.unknown(at, name, "a shift", w.shiftNames.names, "use a name from the Shifts sheet")
			case span.IsZero():
				w.fail(rec.get("Date"), "this row has no Date", "fill it in")
			case !overlap(span, w.period) && w.period == w.own:
				w.warn("Sheet %q, row %d is dated outside %s, and is not used.", t.sheet.name, rec.row.number, w.period)
			default:
				for day := max(span.From, w.period.From); day <= min(span.To, w.period.To); day++ {
					if found := w.shifts.byID.find(day.String() + "/" + name); len(found) > 0 {
						w.pin(d, ok, found[0], rec)
					} else {
						w.fail(at, fmt.Sprintf("does not run on %s", day.Label()), "correct the date or the shift")
					}
				}
			}
		}
	}
}

func (w *workbook) pin(d int, known bool, s int, rec record) {
	if shift := &w.problem.Shifts[s]; known && !slices.Contains(shift.Pinned, w.problem.Doctors[d].ID) {
		shift.Pinned = append(shift.Pinned, w.problem.Doctors[d].ID)
		w.place(rec.get("Doctor"), "shifts[%d].pinned", s)
	}
}
