package web

import (
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// A monthCard says what a ward has for this month or the next.
type monthCard struct {
	Label    string
	Month    roster.Period
	Holdings []holdingView
}

// Name returns the month as people say it.
func (m monthCard) Name() string { return m.Month.String() }

func (c *call) monthCards(state *wards.State) []monthCard {
	this := roster.Month(c.today())
	card := func(label string, month roster.Period) monthCard {
		overlapping := state.Timeline.Where(func(h store.Holding) bool { return h.Dates.From <= month.To && h.Dates.To >= month.From })
		return monthCard{label, month, holdingViews(state.Name, overlapping)}
	}
	return []monthCard{card("This month", this), card("Next month", roster.Month(this.To+1))}
}

// waitingPeriods returns the periods that have a preview, earliest first. The
// previews of swaps are left to the page of doctors' requests.
func waitingPeriods(state *wards.State) (waiting []periodView) {
	for _, key := range slices.Backward(periodKeys(state)) {
		v := periodViewOf(state, key)
		v.Waiting = state.PlansWaiting(key)
		if len(v.Waiting) > 0 {
			waiting = append(waiting, v)
		}
	}
	return waiting
}

// waitingAsks counts what doctors have asked of the coordinator, as "2 swaps", or gives "".
func (c *call) waitingAsks(state *wards.State) string {
	var leave, swaps int
	for _, ask := range state.Leave {
		if ask.State == store.AskOpen {
			leave++
		}
	}
	for _, swap := range state.Swaps {
		if swap.StateAt(c.service.Now()) == store.AskAgreed {
			swaps++
		}
	}
	var counts []string
	if leave > 0 {
		counts = append(counts, words.Count(leave, "request")+" for leave")
	}
	if swaps > 0 {
		counts = append(counts, words.Count(swaps, "swap"))
	}
	return strings.Join(counts, " and ")
}
