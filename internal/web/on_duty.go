package web

import (
	"net/http"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/roster"
)

func whoIsOn(c *call) error {
	state, err := c.state()
	if err != nil {
		return err
	}
	at := c.service.Now()
	text := c.r.FormValue("at")
	if text != "" && c.visitor == nil { // A link is not for looking through the ward's past.
		if at, err = time.Parse(time.RFC3339, text); err != nil {
			return roster.Mistakes{{Path: "at", Value: text, Cause: "is not a moment", Remedy: "write it as 2027-04-08T21:30:00Z"}}
		}
	}
	rosters, err := c.service.Rosters(c.ctx, c.ward, holdingsAround(state.Timeline, roster.DateOf(at)))
	if err != nil {
		return err
	}
	var reports []*view.Report
	for _, current := range rosters {
		if current.Report == nil {
			return store.ErrDamaged // To pass over it would say that nobody is on.
		}
		reports = append(reports, (*view.Report)(current.Report))
	}
	on := view.OnDutyAt(at.In(c.zoneOf(c.ward)), reports)
	if c.api {
		return reply(c, http.StatusOK, on)
	}
	return render(c, http.StatusOK, "now", frame{Title: "Who is on now", Ward: c.ward}, on)
}

// holdingsAround returns the rosters whose shifts may run on a day or the next,
// in any zone, and the first roster after those.
func holdingsAround(timeline store.Timeline, day roster.Date) (around store.Timeline) {
	const daysBack, daysAhead = 31, 2
	for _, h := range timeline {
		if h.Dates.To >= day-daysBack {
			around = append(around, h)
		}
		if h.Dates.From > day+daysAhead {
			break
		}
	}
	return around
}
