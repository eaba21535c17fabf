package ingest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/roster/words"
)

// A grid is a sheet of wishes, turned if need be so that the doctors go down
// one column. Its headers may take several rows, and may come again further
// down with other dates.
type grid struct {
	*wishes
	sheet *sheet
	key   int // The doctors' column.
	// corners holds the labels seen above the doctors, which mark a header that comes again.
	corners []string
}

// findGrid returns nil unless the sheet has listed doctors under a header.
func (ws *wishes) findGrid(s *sheet) *grid {
	var best *grid
	most := 0
	if len(s.rows) > 20_000 || s.columns > 5_000 {
		return nil
	}
	for _, side := range []*sheet{s, s.turn()} {
		counts := map[int]int{}
		for _, r := range side.rows {
			for _, c := range r.cells[:min(len(r.cells), 8)] {
				// Numbers are ids only under a header that says so.
				if found := ws.doctors.find(c.text); len(found) > 0 && c.kind == textCell {
					counts[int(c.column)] += 1 + 1/len(found)
				} else if len(found) == 1 && counts[int(c.column)] > 0 {
					counts[int(c.column)] += 2
				} else if header := label(c.text); doctorColumn.match(header) > 0 || idColumn.match(header) > 0 {
					counts[int(c.column)]++
				}
			}
		}
		key := 0
		for column, n := range counts {
			if n > counts[key] || n == counts[key] && column < key {
				key = column
			}
		}
		g := &grid{wishes: ws, sheet: side, key: key}
		if counts[key] > most && slices.ContainsFunc(side.rows[:min(len(side.rows), headerRows)], func(r row) bool { return g.kindOf(&r) != notHeader }) {
			best, most = g, counts[key]
		}
	}
	return best
}

// holdsWishes reports whether most cells beside the doctors are wishes in words.
func (g *grid) holdsWishes() bool {
	balance := 0
	for _, r := range g.sheet.rows {
		if !g.doctors.has(r.at(g.key).text) {
			continue
		}
		for _, c := range g.beyondKey(&r) {
			if g.saysWish(c) {
				balance++
			} else if c.kind == textCell {
				balance--
			}
		}
	}
	return balance > 0
}

func (g *grid) saysWish(c cell) bool {
	_, err := g.parse(c)
	return err == nil && !decimal.MatchString(c.text)
}

func (g *grid) beyondKey(r *row) []cell {
	k, found := r.find(g.key)
	if found {
		k++
	}
	return r.cells[k:]
}

var cornerLabel = regexp.MustCompile(`^(dates?|days?|weekday|shifts?|week|wk|w c|month|id|doctors?|names?)\b`)

// isHeader reports whether a row belongs to a header. Before the first doctor
// any label may stand in its corner.
func (g *grid) isHeader(r *row, first bool) bool {
	corner := label(r.at(g.key).text)
	switch {
	case g.doctors.has(r.at(g.key).text) || totalLabel.MatchString(corner):
		return false
	case first || corner == "" || slices.Contains(g.corners, corner) || cornerLabel.MatchString(corner) || g.titleMonth(corner) != nil:
		return g.kindOf(r) != notHeader
	}
	return false
}

func (g *grid) read() {
	var header []*row
	var axis map[int]axisEntry
	var hidden []string
	used, inLegend, title := 0, false, []spot{{cell{text: g.sheet.name}, g.sheet, 0}}
	for k := range g.sheet.rows {
		r := &g.sheet.rows[k]
		at, cells := g.sheet.spot(r, g.key), g.beyondKey(r)
		known := g.doctors.has(at.text)
		if !inLegend && g.isHeader(r, axis == nil && (header == nil || g.kindOf(r) != g.kindOf(header[len(header)-1]))) {
			header, g.corners = append(header, r), append(g.corners, label(at.text))
			continue
		}
		if header != nil && (known || !at.blank() && !isRemark(r, at.cell)) {
			axis, header, title = g.readAxis(header, title), nil, nil
			used += len(axis)
		}
		wishful := slices.ContainsFunc(cells, func(c cell) bool { return axis[int(c.column)].valid && g.saysWish(c) })
		switch name := label(at.text); {
		case axis == nil && known && len(cells) > 0:
			g.fail(at, "has wishes above the grid's header", "move the row below the dates")
		case known:
			if inLegend = false; r.hidden {
				hidden = append(hidden, at.text)
			}
			g.readRow(r, axis)
		case legendLabel.MatchString(name) || legendLabel.MatchString(label(r.cells[0].text)) || strings.HasPrefix(name, "key ") && !wishful:
			inLegend = axis != nil
		case axis == nil || at.blank() && !wishful || !at.blank() && at.usable() == nil && !wishful && isRemark(r, at.cell):
			title = append(title, g.sheet.spot(r, int(r.cells[0].column)))
		case totalLabel.MatchString(name) || g.isLegendEntry(at, cells) || inLegend && len(cells) <= 2 && !g.nearDoctor(at.text):
		case at.blank():
			g.fail(at, "these wishes have no doctor", "fill in her name")
		case !wishful && !g.nearDoctor(at.text) && (len(cells) == 0 || !slices.ContainsFunc(cells, func(c cell) bool { return !c.formula })):
			g.warn("Sheet %q, cell %s: %.60q is not a listed doctor and has no wishes, so it is passed over.", g.sheet.name, at.reference(), at.text)
		default:
			g.readRow(r, axis)
		}
	}
	g.note("Sheet %q is a grid of wishes, with %s of dates or shifts.", g.sheet.name, words.Count(used, map[bool]string{false: "column", true: "row"}[g.sheet.turned]))
	g.warnHidden(g.sheet, "doctors", hidden)
}

// isLegendEntry reports whether a row explains a code or a word.
func (g *grid) isLegendEntry(at spot, cells []cell) bool {
	return len(cells) <= 2 && g.saysWish(at.cell)
}

func (g *grid) nearDoctor(name string) bool {
	if g.suggestions += len(g.doctors.names); g.suggestions > 500_000 {
		return true
	}
	_, edits := words.Nearest(name, g.doctors.names)
	return edits <= max(1, len(name)/4)
}

func (g *grid) readRow(r *row, axis map[int]axisEntry) {
	at := g.sheet.spot(r, g.key)
	d, known := 0, false
	if name := g.text(at); name != "" {
		d, known = g.doctorNamed(at, name)
	}
	for _, c := range g.beyondKey(r) {
		here := spot{c, g.sheet, r.number}
		switch entry, headed := axis[int(c.column)]; {
		case c.beside && c.text == at.text:
		case entry.valid:
			if said, ok := read(g.workbook, here, g.parse); ok && known {
				g.apply(d, entry.scope, said, here)
			}
			if g.sheet.columnHidden(int(c.column)) {
				g.warn("Sheet %q has hidden dates or shifts, which count like any other.", g.sheet.name)
			}
		case entry.fault != nil && (entry.suspect || g.saysWish(c)):
			g.reject(entry.at, entry.fault)
		case !headed && g.saysWish(c) && (axis[int(c.column)-1].valid || axis[int(c.column)+1].valid):
			g.fail(here, fmt.Sprintf("has no date or shift %s", map[bool]string{false: "above it", true: "beside it"}[g.sheet.turned]), "fill in the header, or clear the cell")
		}
	}
}
