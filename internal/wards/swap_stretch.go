package wards

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/terms"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/roster"
)

// A stretch is a roster joined to the published ones next to it, with only the rules
// on time. The check of one roster excuses what a sick call needs: a run, a weekend
// or a block that is cut at the period's edge or after it has begun. A swap is no
// emergency, so it must keep those whole too.
type stretch struct {
	// own has the first of its shifts. The others each have one seat of a neighbour.
	own *roster.Instance
	// days and blocks are by shift, and beyond has each doctor's shifts of the neighbours.
	days   []roster.Date
	blocks []string
	beyond [][]int
	broken func(d int, held []int) []string
}

func (c *recall) stretchAround(ctx context.Context, own *roster.Instance) (*stretch, error) {
	h, err := c.neighbours(ctx, own)
	if err != nil {
		return nil, err
	}
	stated := own.Problem()
	p := roster.Problem{Timezone: stated.Timezone, Period: c.state.adjoining(own), Categories: stated.Categories, Groups: stated.Groups,
		Rules: stated.Rules, Holidays: stated.Holidays, Weekend: stated.Weekend, Balance: roster.BalanceOff}
	p.Rules.Mix = nil
	for _, d := range stated.Doctors {
		p.Doctors = append(p.Doctors, roster.Doctor{ID: d.ID, FTE: d.FTE, FTEChanges: d.FTEChanges, Locum: d.Locum})
	}
	line := &stretch{own: own, beyond: make([][]int, own.Doctors())}
	add := func(w roster.Worked, day roster.Date) {
		p.Shifts = append(p.Shifts, roster.Shift{ID: fmt.Sprint(len(p.Shifts)), Category: w.Category, Start: w.Start, End: w.End,
			Standby: w.Standby, Credit: w.Credit, Need: new(0), Max: new(1)})
		line.days = append(line.days, day)
		line.blocks = append(line.blocks, w.Block)
	}
	for s, shift := range stated.Shifts {
		add(roster.Worked{Category: categoryOf(shift), Start: shift.Start, End: shift.End, Block: shift.Block, Standby: shift.Standby, Credit: shift.Credit}, own.Day(s))
	}
	for _, w := range h.Previous {
		day := roster.DateOf(w.Start.In(own.Zone()))
		if d, listed := own.FindDoctor(w.Doctor); listed && p.Period.Contains(day) {
			line.beyond[d] = append(line.beyond[d], len(p.Shifts))
			add(w, day)
		}
	}
	in, err := roster.Compile(&p)
	if err != nil {
		return nil, err
	}
	line.broken = in.Probe().Broken
	return line, nil
}

// adjoining returns an instance's dates with those that its rules reach, as far as they have rosters without a gap.
func (state *State) adjoining(in *roster.Instance) roster.Period {
	dates := in.Period()
	reach := job.Reach(in)
	grows := func(day roster.Date) bool {
		return reach.Contains(day) && dates.Days() < roster.MaxDays && len(state.Timeline.Within(roster.Period{From: day, To: day})) > 0
	}
	for grows(dates.From - 1) {
		dates.From--
	}
	for grows(dates.To + 1) {
		dates.To++
	}
	return dates
}

// allows reports whether a doctor breaks no more rules with some shifts than with
// those that they had, and keeps no part of a block of which they give up another.
func (l *stretch) allows(d int, had, has []int) bool {
	all := slices.Concat(has, l.beyond[d])
	for _, given := range had {
		sameBlock := func(s int) bool {
			isNear := s < l.own.Shifts() || max(l.days[s]-l.days[given], l.days[given]-l.days[s]) <= terms.BlockReach
			return l.blocks[s] == l.blocks[given] && isNear
		}
		if l.blocks[given] != "" && !slices.Contains(has, given) && slices.ContainsFunc(all, sameBlock) {
			return false
		}
	}
	broken := len(l.broken(d, all))
	return broken == 0 || broken <= len(l.broken(d, slices.Concat(had, l.beyond[d])))
}
