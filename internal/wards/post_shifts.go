package wards

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// coming returns the dated holdings in which a shift may still be running.
func (r *round) coming(timeline store.Timeline) store.Timeline {
	return timeline.Where(func(h store.Holding) bool { return h.Dates.To >= r.today()-1 })
}

// oldRosters returns those that are no news to anybody.
func (r *round) oldRosters() store.Timeline {
	return r.coming(r.state.Timeline).Where(func(h store.Holding) bool { return !r.isNews(h.Since) })
}

func sameRoster(a, b store.Holding) bool {
	return a.Dates == b.Dates && a.Period == b.Period && a.Revision == b.Revision
}

// tellOfShifts writes one letter for all that has happened to the doctor's shifts since the last.
func (d *desk) tellOfShifts(ctx context.Context) error {
	known := d.coming(d.to.Knows)
	current := d.coming(d.state.Timeline)
	if slices.EqualFunc(known, current, sameRoster) {
		d.to.Knows = known
		return nil
	}
	before, _, err := d.look(ctx, known)
	if err != nil {
		return err
	}
	after, damaged, err := d.look(ctx, current)
	if err != nil || damaged { // Its shifts would seem to be lost.
		return err
	}
	news := newsBetween(before, after)
	if news.IsEmpty() {
		d.to.Knows = current
		return nil
	}
	id, owed := d.owes(fmt.Sprint("shifts ", namesOf(known), namesOf(current)), d.now)
	if owed {
		text := shiftsDraft(news, after.Shifts, withdrawnFrom(before.Dates, current), d.hasNewSwap(known))
		text.id = id
		text.knows = &current
		text.lines = append(text.lines, "Your roster:", d.page(""))
		d.post(text)
	}
	return nil
}

// namesOf tells timelines apart, also those of a ward that was deleted and made again.
func namesOf(timeline store.Timeline) (names []string) {
	for _, h := range timeline {
		names = append(names, fmt.Sprint(h.Dates, h.Period, h.Revision, h.Since.UnixMilli()))
	}
	return names
}

// look returns the doctor's shifts to come in the rosters that list them and are not damaged.
func (d *desk) look(ctx context.Context, timeline store.Timeline) (look store.Look, damaged bool, err error) {
	look.At = d.now
	for _, h := range timeline {
		if _, read := d.rosters[h]; !read {
			rosters, err := d.service.Rosters(ctx, d.ward, store.Timeline{h})
			if err != nil {
				return look, false, err
			}
			d.rosters[h] = rosters[0]
		}
		current := d.rosters[h]
		if current.Report == nil {
			damaged = true
		} else if _, listed := findPerson(current.Report.Instance, d.to.Person); listed {
			look.Dates = append(look.Dates, h.Dates)
			look.Shifts = append(look.Shifts, ShiftsOf(d.doctor(), []Current{current})...)
		}
	}
	look.Shifts = slices.DeleteFunc(look.Shifts, func(s store.NamedShift) bool { return !s.End.After(d.now) })
	return look, damaged, nil
}

// withdrawnFrom returns those of some dates that have no roster now.
func withdrawnFrom(dates []roster.Period, current store.Timeline) (withdrawn []roster.Period) {
	for _, stretch := range dates {
		bare := store.Timeline{{Dates: stretch}}
		for _, h := range current {
			bare = bare.Outside(h.Dates)
		}
		for _, h := range bare {
			withdrawn = append(withdrawn, h.Dates)
		}
	}
	return withdrawn
}

// hasNewSwap reports whether a swap of the doctor's was published after the rosters that they know.
func (d *desk) hasNewSwap(known store.Timeline) bool {
	return slices.ContainsFunc(d.swaps, func(swap store.Swap) bool {
		before := known.Within(swap.Dates())
		return swap.State == store.AskApproved && isParty(swap, d.doctor()) && len(before) > 0 &&
			swap.Ended.At.After(before[0].Since) && len(before.Of(swap.Proposal.Period, swap.Proposal.Revision)) == 0
	})
}

// shiftsDraft has a paragraph for each kind of news, and the subject of the most pressing.
func shiftsDraft(news News, shifts []store.NamedShift, withdrawn []roster.Period, swapped bool) (text draft) {
	paragraph := func(subject, heading string, shifts []store.NamedShift) {
		text.subject = cmp.Or(text.subject, subject)
		text.lines = append(text.lines, heading)
		for _, s := range shifts {
			text.lines = append(text.lines, "  "+shiftLine(s))
		}
		text.lines = append(text.lines, "")
	}
	if len(withdrawn) > 0 {
		name := "the roster for " + periodList(withdrawn)
		paragraph(name+" is withdrawn", "The rota office has withdrawn "+name+". You will hear when there is a new one.", nil)
	}
	if swapped {
		paragraph("your swap is approved", "Your swap is approved, and is in the roster.", nil)
	}
	if len(news.Gained) > 0 {
		paragraph("your shifts have changed", "You now work:", news.Gained)
	}
	if len(news.Lost) > 0 {
		paragraph("your shifts have changed", "You are no longer rostered for:", news.Lost)
	}
	for _, dates := range news.Published {
		own := slices.DeleteFunc(slices.Clone(shifts), func(s store.NamedShift) bool { return !dates.Contains(s.Day()) })
		heading := fmt.Sprintf("The roster for %s is published. You have %s:", dates, words.Count(len(own), "shift"))
		if len(own) == 0 {
			heading = fmt.Sprintf("The roster for %s is published. It has no shifts ahead for you.", dates)
		}
		paragraph("your roster for "+periodList(news.Published), heading, own)
	}
	return text
}

func periodList(periods []roster.Period) string {
	var names []string
	for _, p := range periods {
		names = append(names, p.String())
	}
	return words.List(names, len(names))
}

// shiftLine words a shift, as "Fri 5 Mar, 20:00 to Sat 08:00, Night".
func shiftLine(s store.NamedShift) string {
	end := s.End.Format("15:04")
	if roster.DateOf(s.End) != s.Day() {
		end = s.End.Format("Mon 15:04")
	}
	return fmt.Sprintf("%s, %s to %s, %s", s.Day().Label(), s.Start.Format("15:04"), end, s.Name)
}
