package web

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A monthView is a doctor's first page. It has no colleague's wish or leave. For a
// link that can only read, it has no colleague's name either, nor the doctor's leave.
type monthView struct {
	Doctor   string          `json:"doctor"`
	Name     string          `json:"name"`
	Ward     string          `json:"ward_name"`
	ReadOnly bool            `json:"read_only,omitempty"`
	Calendar string          `json:"calendar"`
	Next     *ownShift       `json:"next,omitempty"`
	Shifts   []ownShift      `json:"shifts"`
	Totals   []ownTotals     `json:"totals"`
	Leave    []roster.Period `json:"leave,omitempty"`
	News     *newsView       `json:"news,omitempty"`
	// NoNews is true if it could not be worked out.
	NoNews bool `json:"news_unavailable,omitempty"`
	// Damaged has the dates whose rosters cannot be read.
	Damaged []roster.Period `json:"damaged,omitempty"`

	// Periods and Over are the rosters that have and have not a day to come.
	Periods []doctorPeriod `json:"-"`
	Over    []doctorPeriod `json:"-"`
	Prompts []prompt       `json:"-"`
}

// An ownShift is a shift as its doctor sees it.
type ownShift struct {
	slot  `json:"-"`
	Shift string      `json:"id"`
	Label string      `json:"name"`
	Start time.Time   `json:"start,omitzero"`
	End   time.Time   `json:"end,omitzero"`
	With  []view.Duty `json:"with,omitempty"`

	Begun bool `json:"-"`
	Ended bool `json:"-"`
	// Swap is the page on which to offer it, if it can be.
	Swap string `json:"-"`
}

func ownShiftOf(report *view.Report, s int) ownShift {
	shift := ownShift{slot: slotOf(report, s)}
	shift.Shift = shift.ID
	shift.Label = shift.Name
	shift.Start, shift.End = report.Instance.Span(s)
	return shift
}

// Colleagues names everybody who is at work during the shift.
func (s ownShift) Colleagues() (names []string) {
	seen := map[string]bool{}
	for _, duty := range s.With {
		for _, name := range duty.Doctors {
			if !seen[name] {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	return names
}

// ownTotals are a doctor's loads in one roster.
type ownTotals struct {
	Dates    roster.Period `json:"dates,omitzero"`
	Revision int           `json:"revision"`
	Verdict  string        `json:"verdict"`
	Loads    []ownLoad     `json:"loads,omitempty"`
}

type ownLoad struct {
	Load  string  `json:"load"`
	Held  float64 `json:"held"`
	Share float64 `json:"share"`
}

func totalsOf(dates roster.Period, p doctorPeriod) ownTotals {
	totals := ownTotals{Dates: dates, Revision: p.Revision, Verdict: p.Headline}
	for k, load := range p.Loads {
		totals.Loads = append(totals.Loads, ownLoad{view.Columns()[k].String(), load.Period.Held, load.Period.Share})
	}
	return totals
}

type newsView struct {
	Since     time.Time          `json:"since"`
	Published []roster.Period    `json:"published,omitempty"`
	Gained    []store.NamedShift `json:"gained,omitempty"`
	Lost      []store.NamedShift `json:"lost,omitempty"`
}

// recentDays is how long after its end a roster stays on a doctor's page.
const recentDays = 35

func ownMonth(c *call) error {
	rosters, err := c.ownRosters(recentDays)
	if err != nil {
		return err
	}
	v := monthView{Doctor: c.visitor.ID, Name: c.visitor.Label(), Ward: c.seen.Title(), Shifts: []ownShift{}, Totals: []ownTotals{}}
	v.ReadOnly = !c.visitor.acts
	v.Calendar = c.feedOf(c.visitor.link)
	for _, current := range rosters {
		c.addRoster(&v, current)
	}
	if k := slices.IndexFunc(v.Shifts, func(s ownShift) bool { return !s.Start.IsZero() && !s.Ended }); k >= 0 && v.Damaged == nil {
		v.Next = &v.Shifts[k]
	}
	if c.visitor.acts {
		v.Leave = c.seen.LeaveOf(c.visitor.Person, rosters, c.today())
		if err := c.addNews(&v, rosters); err != nil {
			c.Log.Warn().Str("ward", c.ward).Err(err).Msg("a doctor's page is shown without its news")
			v.NoNews = true
		}
	}
	head, _ := c.ownHead(nil)
	return showOwn(c, "own_month", "Your shifts", head, v)
}

func (c *call) addRoster(v *monthView, current wards.Current) {
	report := (*view.Report)(current.Report)
	if report == nil {
		v.Damaged = append(v.Damaged, current.Dates)
		return
	}
	d, rostered := report.Instance.FindDoctor(c.visitor.ID)
	if !rostered {
		return
	}
	now := c.service.Now()
	period := doctorPeriodOf(report, current.Revision, d)
	for k, s := range report.Roster[d] {
		shift := &period.Shifts[k]
		shift.Begun = !shift.Start.IsZero() && !shift.Start.After(now)
		shift.Ended = shift.Begun && !shift.End.After(now)
		if c.visitor.acts && !shift.Ended {
			shift.With = report.Alongside(d, s)
		}
		if c.visitor.acts && shift.Start.After(now) {
			shift.Swap = c.optionsPath(shift.ID)
		}
	}
	v.Name = report.Instance.DoctorName(d)
	v.Shifts = append(v.Shifts, period.Shifts...)
	v.Totals = append(v.Totals, totalsOf(current.Dates, period))
	if !current.Dates.IsZero() && current.Dates.To < c.today() {
		v.Over = append(v.Over, period)
	} else {
		v.Periods = append(v.Periods, period)
	}
}

// addNews needs more of the store than the shifts do, which must be shown even on a full disk.
func (c *call) addNews(v *monthView, rosters []wards.Current) error {
	news, err := c.service.Look(c.ctx, c.ward, c.visitor.Person, rosters)
	if err != nil {
		return err
	}
	if !news.IsEmpty() {
		v.News = &newsView{news.Since.In(c.zoneOf(c.ward)), news.Published, news.Gained, news.Lost}
	}
	if c.api {
		return nil
	}
	v.Prompts, err = c.prompts(rosters)
	return err
}

func ownCalendar(c *call) error {
	rosters, err := c.ownRosters(wards.FeedDays)
	if err != nil {
		return err
	}
	var entries []publish.Entry
	for _, current := range rosters {
		if current.Report != nil {
			entries = append(entries, current.Report.Entries(c.visitor.ID, current.Sequence, current.Made.Made)...)
		} else if current.Dates.To >= roster.DateOf(c.service.Now()) {
			// A calendar keeps what it has after an error, but drops what a feed leaves out.
			return fmt.Errorf("%w: the roster of %s", store.ErrDamaged, current.Dates)
		}
	}
	return c.download("shifts.ics", calendarType, func(w io.Writer) error { return publish.WriteCalendar(w, "Shifts, "+c.seen.Title(), entries) })
}
