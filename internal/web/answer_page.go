package web

import (
	"net/http"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/internal/wards"
)

// A doctorPeriod is what a doctor is told of one roster.
type doctorPeriod struct {
	view.Answer
	Title, Key string
	Revision   int
	Gauges     []ownGauges
	Shifts     []ownShift
	Workload   view.Workload
}

// ownGauges are one of a doctor's loads, for the period and the year.
type ownGauges struct {
	Title        string
	Period, Year gauge
}

func doctorPeriodOf(report *view.Report, revision, d int) doctorPeriod {
	p := doctorPeriod{Answer: report.Answer(d), Title: report.Result.Period.String(), Revision: revision, Workload: report.Workloads()[d]}
	p.Key = store.PeriodKey(report.Result.Period)
	for _, load := range p.Loads {
		p.Gauges = append(p.Gauges, ownGauges{
			Title:  load.Title,
			Period: gaugeOf(p.PeriodTitle, load.Period, reach(load.Period)),
			Year:   gaugeOf(p.YearTitle, load.Year, reach(load.Year)),
		})
	}
	for _, s := range report.Roster[d] {
		p.Shifts = append(p.Shifts, ownShiftOf(report, s))
	}
	return p
}

// answerPage shows an admin what a doctor is told of a revision, or would be
// once it is published.
func answerPage(c *call) error {
	r, report, err := c.shown()
	if err != nil {
		return err
	}
	d, known := report.Instance.FindDoctor(c.r.FormValue("doctor"))
	if !known {
		return wards.ErrNotFound
	}
	page := struct {
		Name, Path, Roster string
		Period             doctorPeriod
	}{report.Doctor(d), pathShowing(r, report), c.titleOf(report), doctorPeriodOf(report, r.Number, d)}
	return render(c, http.StatusOK, "answer", frame{Title: page.Name, Ward: c.ward}, page)
}
