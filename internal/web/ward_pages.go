package web

import (
	"errors"
	"io/fs"
	"net/http"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// These pages read a fixed number of revisions, however long a ward's history is.

// A wardRow is a ward on the home page.
type wardRow struct {
	wardHead
	Latest         *holdingView
	LatestRevision *revisionView
	Waiting        []periodView
	Asks           string
	begun          bool
}

func (c *call) wardRow(state *wards.State) (wardRow, error) {
	head, err := c.wardHead(state)
	row := wardRow{wardHead: head, Waiting: waitingPeriods(state), begun: len(periodKeys(state)) > 0}
	row.Asks = c.waitingAsks(state)
	if err != nil || len(state.Timeline) == 0 {
		return row, err
	}
	row.Latest = &holdingViews(state.Name, state.Timeline[len(state.Timeline)-1:])[0]
	if row.Latest.Cut { // Its stored verdict is for other dates.
		return row, nil
	}
	r, err := c.service.Revision(c.ctx, wards.Ref{Ward: state.Name, Period: row.Latest.Key, Number: row.Latest.Revision})
	if wards.IsLost(err) {
		return row, nil
	}
	if err != nil {
		return row, err
	}
	row.LatestRevision = &revisionView{Period: r.Period, Status: r.Status, Verdict: r.Verdict, Plan: c.planView(r)}
	return row, nil
}

func homePage(c *call) error {
	rows, err := eachWard(c, c.wardRow, func(head wardHead) wardRow { return wardRow{wardHead: head, begun: true} })
	if err != nil {
		return err
	}
	page := struct {
		Wards, Archived []wardRow
		Upload          uploadForm
		First, Example  bool
		Notice          string
	}{
		First:   !slices.ContainsFunc(rows, func(r wardRow) bool { return r.begun }),
		Example: c.user.may(exampleWard),
		Notice:  wardNotices[c.r.FormValue("done")],
	}
	for _, row := range rows {
		switch {
		case row.Deleting:
		case row.Archived:
			page.Archived = append(page.Archived, row)
		default:
			page.Wards = append(page.Wards, row)
		}
	}
	page.Upload.Choices = page.Wards
	return render(c, http.StatusOK, "home", frame{Title: "Rosters"}, page)
}

// A periodSection is a period on the ward's page.
type periodSection struct {
	periodView
	Holdings  []holdingView
	Revisions []revisionView
}

func (c *call) periodSection(state *wards.State, key string) (section periodSection, err error) {
	const mostRevisions = 30
	section.periodView = periodViewOf(state, key)
	for _, h := range state.Timeline {
		if h.Period == key {
			section.Period.To = max(section.Period.To, h.Dates.To)
		}
	}
	section.Holdings = holdingViews(state.Name, state.Timeline.Within(section.Period))
	section.Revisions, err = c.revisionViews(state, key, mostRevisions)
	return section, err
}

func wardPage(c *call) error {
	const periodsShown = 12
	state, err := c.knownState()
	if err != nil {
		return err
	}
	head, err := c.wardHead(state)
	if err != nil {
		return err
	}
	page := struct {
		wardHead
		Months    []monthCard
		Waiting   []periodView
		Asks      string
		Coming    roster.Period
		Published bool
		History   []periodSection
		// Earlier is the last period shown, if there are more.
		Earlier     string
		Upload      uploadForm
		HasWorkbook bool
		Saved       store.Workbook
	}{wardHead: head, Months: c.monthCards(state), Waiting: waitingPeriods(state), Published: len(state.Timeline) > 0, Upload: uploadForm{Ward: c.ward}}
	page.Asks = c.waitingAsks(state)
	page.Coming = state.ComingMonth(c.today())

	keys := periodKeys(state)
	if before := c.r.FormValue("before"); before != "" {
		keys = slices.DeleteFunc(keys, func(key string) bool { return key >= before })
	}
	if len(keys) > periodsShown {
		keys = keys[:periodsShown]
		page.Earlier = keys[periodsShown-1]
	}
	for _, key := range keys {
		section, err := c.periodSection(state, key)
		if err != nil {
			return err
		}
		page.History = append(page.History, section)
	}

	_, page.Saved, err = c.service.Workbook(c.ctx, state, c.service.ComingPeriod(c.ward))
	page.HasWorkbook = err == nil
	if err != nil && !wards.IsLost(err) && !errors.As(err, new(*fs.PathError)) {
		return err
	}
	return render(c, http.StatusOK, "ward", frame{Title: state.Title(), Ward: c.ward}, page)
}
