package web

import (
	"fmt"
	"io"
	"net/http"

	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster/words"
)

// A doctorView holds only what is hers: no colleague's name, shift, wish or leave.
type doctorView struct {
	Name, Ward, Calendar string
	Periods              []doctorPeriod
}

type doctorPeriod struct {
	Title    string
	Revision int
	Fair     bool
	Answer   string
	Shifts   []slot
	Load     publish.Workload
	Wishes   publish.WishCount
}

// mine returns the doctor whose link this is, and the rosters of the last days.
func (c *call) mine(days int) (string, []wards.Current, error) {
	id, err := c.service.DoctorOf(c.ctx, c.ward, c.r.PathValue("token"))
	if err != nil {
		return "", nil, err
	}
	rosters, err := c.service.Recent(c.ctx, c.ward, days)
	return id, rosters, err
}

func doctorPage(c *call) error {
	id, rosters, err := c.mine(recentDays)
	if err != nil {
		return err
	}
	v := doctorView{Name: id, Ward: c.ward, Calendar: c.origin() + c.r.URL.Path + "/calendar.ics"}
	for _, current := range rosters {
		report := current.Report
		d, rostered := report.Instance.FindDoctor(id)
		if !rostered {
			continue
		}
		standing := report.Standing(d)
		p := doctorPeriod{report.Result.Period.String(), current.Revision.Number, standing.Beyond == 0, answerFor(standing), nil, report.Workloads()[d], publish.CountWishes(report.Wishes(d))}
		for _, s := range report.Roster[d] {
			p.Shifts = append(p.Shifts, slotOf(report, s))
		}
		v.Name, v.Periods = report.Instance.DoctorName(d), append(v.Periods, p)
	}
	return render(c, http.StatusOK, "doctor", frame{Title: "Your shifts"}, v)
}

// answerFor answers "was I treated fairly?".
func answerFor(st publish.Standing) string {
	const compared = "Your shifts were compared with every colleague's by your own wishes, counting only what you could have worked. "
	switch {
	case st.Envied == 0:
		return "Yes. " + compared + "Nobody's would suit you better than your own."
	case st.Beyond == 0:
		return "Yes, to within one shift. " + compared + fmt.Sprintf("Those of %s would suit you better, but not once a single shift is taken from them.", words.Count(st.Envied, "colleague"))
	}
	return "No, not fully. " + compared + fmt.Sprintf("Those of %s would suit you better by more than one shift. The rota office approved the roster knowing this, and can tell you why.", words.Count(st.Beyond, "colleague"))
}

func doctorCalendar(c *call) error {
	const feedDays = 190
	id, rosters, err := c.mine(feedDays)
	if err != nil {
		return err
	}
	var entries []publish.Entry
	for _, current := range rosters {
		entries = append(entries, current.Report.Entries(id, current.Revision.Number, current.Revision.Made)...)
	}
	return c.download("shifts.ics", calendarType, func(w io.Writer) error { return publish.WriteCalendar(w, "Shifts, "+c.ward, entries) })
}
