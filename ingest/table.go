package ingest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/roster/words"
)

// A layout describes one kind of table. Its first column is the key, which
// every row must fill.
type layout struct {
	name    string
	aliases string // Other names for the sheet, with commas between.
	columns []column
}

type column struct {
	name     string
	aliases  string
	required bool
}

func listed(list, name string) bool {
	if name == "" || !strings.Contains(list, name) {
		return false
	}
	return slices.Contains(strings.Split(list, ","), name)
}

// match returns 2 if a header is the column's name, 1 if it is another name for it.
func (c column) match(header string) int {
	switch {
	case strings.EqualFold(header, c.name):
		return 2
	case listed(c.aliases, header):
		return 1
	}
	return 0
}

// A table is a layout found on a sheet.
type table struct {
	layout  *layout
	sheet   *sheet
	header  int // The index of the header row.
	columns map[string]int
	others  []spot // Headers that match no column.
	twins   []spot // Headers that match a column as well as another does.
}

// headerRows is how far down a header is looked for, in rows that hold something.
const headerRows = 60

// findTable returns the table under the row that best matches the layout's
// headers, or nil if no row has the required ones.
func findTable(s *sheet, l *layout) *table {
	var best *table
	bestScore := 0
	for k := range s.rows[:min(len(s.rows), headerRows)] {
		// A header that is merged downwards ends on its last row.
		t, score := matchHeader(s, l, k)
		if t != nil && (score > bestScore || score == bestScore && s.rows[k].at(t.key()).below) {
			best, bestScore = t, score
		}
	}
	return best
}

func matchHeader(s *sheet, l *layout, k int) (t *table, score int) {
	t = &table{layout: l, sheet: s, header: k, columns: map[string]int{}}
	quality := map[string]int{}
	r := &s.rows[k]
	for _, c := range r.cells[:min(len(r.cells), 2000)] {
		if c.beside {
			continue
		}
		at := spot{c, s, r.number}
		if above := s.at(r.number-1, int(c.column)); limitWord.MatchString(label(above.text)) && !c.below {
			at.text = above.text + " " + at.text
		}
		header, name, q := label(at.text), "", 0
		if limitHeader.MatchString(header) {
			header = allWords(at.text) // "Max hours (per week)" is not "Max hours".
		}
		for _, col := range l.columns {
			if m := col.match(header); m > q {
				name, q = col.name, m
			}
		}
		switch {
		case q > quality[name]:
			if first, taken := t.columns[name]; taken {
				t.others = append(t.others, s.spot(r, first))
				t.twins = slices.DeleteFunc(t.twins, func(twin spot) bool { return layoutColumn(l, name).match(label(twin.text)) > 0 })
			}
			t.columns[name], quality[name] = int(c.column), q
		case q > 0 && q == quality[name]:
			t.twins = append(t.twins, at)
		default:
			t.others = append(t.others, at)
		}
	}
	for _, col := range l.columns {
		if col.required && quality[col.name] == 0 {
			return nil, 0
		}
		if quality[col.name] > 0 {
			score += 10 + quality[col.name]
		}
	}
	return t, score + min(1, len(t.others))
}

func layoutColumn(l *layout, name string) column {
	return l.columns[slices.IndexFunc(l.columns, func(c column) bool { return c.name == name })]
}

func (t *table) key() int { return t.columns[t.layout.columns[0].name] }

func (t *table) has(column string) bool { return t.columns[column] > 0 }

func (t *table) headerOf(column string) spot {
	return t.sheet.spot(&t.sheet.rows[t.header], t.columns[column])
}

// A record is one row of a table.
type record struct {
	*table
	row *row
}

// get returns the record's cell in a column. If the table lacks the column, the
// cell is blank and has the key's place.
func (r record) get(column string) spot {
	if !r.has(column) {
		return spot{cell{column: int32(r.key())}, r.sheet, r.row.number}
	}
	return r.sheet.spot(r.row, r.columns[column])
}

var (
	totalLabel  = regexp.MustCompile(`^(grand |sub ?)?totals?\b|^(sum|count|average|headcount)$| totals?$`)
	legendLabel = regexp.MustCompile(`^(key|legend|notes?|codes?|nb|n b)$`)
	remarkLabel = regexp.MustCompile(`^(legend|notes?|nb|please|source|(last )?updated|printed|page \d|prepared|exported|generated)\b`)
)

// isRemark reports whether a cell that stands alone in its row is a note or a
// heading, and not an entry.
func isRemark(r *row, c cell) bool {
	return remarkLabel.MatchString(label(c.text)) || strings.ContainsAny(c.text[1:], ":=") || strings.ContainsAny(c.text[:1], "*#") ||
		strings.Count(c.text, " ") > 6 || r.at(int(c.column)+1).beside && r.at(int(c.column)+2).beside || c.beside
}

// records returns a table's entries, without spacer rows, repeated headers,
// totals and remarks. A row whose key is known is always an entry.
func (w *workbook) records(t *table, known func(key string) bool) (records []record) {
	w.checkHeaders(t)
	header, inLegend := &t.sheet.rows[t.header], false
	var hidden, skipped []string
	for k := t.header + 1; k < len(t.sheet.rows); k++ {
		r := &t.sheet.rows[k]
		key, filled, repeats, typed := r.at(t.key()), 0, 0, 0
		for _, column := range t.columns {
			if c := r.at(column); !c.blank() && (!c.beside || c.text != key.text) {
				if filled++; label(c.text) == label(header.at(column).text) {
					repeats++
				} else if !c.formula {
					typed++
				}
			}
		}
		name := label(key.text)
		switch {
		case filled == 0 && key.blank() || filled == repeats && filled > 0:
			continue
		case known != nil && known(key.text):
		case totalLabel.MatchString(name) || key.blank() && (typed == 0 || totalLabel.MatchString(label(r.cells[0].text))):
			continue
		case legendLabel.MatchString(name) && (filled == 1 || t.sheet.rows[k-1].number < r.number-1):
			inLegend = true
			continue
		case inLegend || filled <= 1 && !key.blank() && key.kind == textCell && isRemark(r, key):
			skipped = append(skipped, fmt.Sprintf("%d (%.30q)", r.number, r.cells[0].text))
			continue
		case key.blank():
			w.fail(t.sheet.spot(r, t.key()), "this row has no "+t.layout.columns[0].name, "fill it in, or delete the row")
			continue
		}
		if records = append(records, record{t, r}); r.hidden {
			hidden = append(hidden, fmt.Sprint(r.number))
		}
	}
	if len(skipped) > 0 {
		w.warn("Sheet %q: rows taken as remarks and not read: %s.", t.sheet.name, words.List(skipped, 5))
	}
	w.warnHidden(t.sheet, "rows", hidden)
	return records
}

func (w *workbook) warnHidden(s *sheet, what string, which []string) {
	if len(which) > 0 {
		w.warn("Sheet %q has hidden %s, which count like any other: %s.", s.name, what, words.List(which, 8))
	}
}

// checkHeaders refuses columns that repeat or look like a misspelling, and
// notes how the rest were taken.
func (w *workbook) checkHeaders(t *table) {
	for _, at := range t.twins {
		w.fail(at, "repeats another column of this table", "keep one of the two, or rename the other")
	}
	var used, absent, ignored, hidden []string
	for _, col := range t.layout.columns {
		if !t.has(col.name) {
			absent = append(absent, col.name)
		} else if used = append(used, col.name); t.sheet.columnHidden(t.columns[col.name]) {
			hidden = append(hidden, col.name)
		}
	}
	for _, at := range t.others {
		header := label(at.text)
		nearest, edits := words.Nearest(header, absent)
		if err := at.usable(); err != nil {
			w.reject(at, err)
		} else if edits <= min(2, len(nearest)/5) || edits == 1 && sameLetters(header, strings.ToLower(nearest)) {
			w.fail(at, "is not a column that rosterd knows", fmt.Sprintf("did you mean %q? If not, give it a clearly different name", nearest))
		}
		ignored = append(ignored, fmt.Sprintf("%q", oneLine(at.text)))
		w.warnOfStandIn(t, at, absent)
	}
	note := fmt.Sprintf("Sheet %q is the %s table, with its header in row %d: %s.", t.sheet.name, t.layout.name, t.sheet.rows[t.header].number, words.List(used, 20))
	if len(ignored) > 0 {
		note += " Not read: " + words.List(ignored, 10) + "."
	}
	w.note("%s", note)
	w.warnHidden(t.sheet, "columns", hidden)
}

// warnOfStandIn points out an unread column of numbers or dates in a table that
// lacks one whose default would change the roster.
func (w *workbook) warnOfStandIn(t *table, header spot, absent []string) {
	for _, r := range t.sheet.rows[t.header+1 : min(len(t.sheet.rows), t.header+4)] {
		c := r.at(int(header.column))
		n, notNumber := c.fte(true)
		_, notCount := c.count()
		_, notDate := w.calendar.date(c)
		for name, likely := range map[string]bool{"FTE": notNumber == nil && n < 1, "Needed": notCount == nil, "To": notDate == nil} {
			if likely && slices.Contains(absent, name) {
				w.warn("Sheet %q has no column %q, and the column %q is not read. Rename it if that is what it holds.", t.sheet.name, name, header.text)
			}
		}
	}
}

func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b))))
}
