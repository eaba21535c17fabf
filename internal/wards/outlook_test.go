package wards

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
)

// outlooks asks for leave, and has a line for each outlook.
func (b *bench) outlooks(doctor string, first, last int) string {
	b.t.Helper()
	ask := b.askLeave(doctor, first, last)
	before := b.state()
	var lines []string
	for _, o := range storetest.Must(b.Outlooks(b.t.Context(), before, ask)) {
		line := fmt.Sprintf("%s: %d gaps, %d without, away %v", o.Dates.From, o.Gaps, o.GapsWithout, o.Away)
		if o.Published {
			line += fmt.Sprintf(", %d moves", o.Moves)
		}
		if o.Unchecked != "" {
			line = fmt.Sprint(o.Dates.From, ": ", o.Unchecked)
		}
		if (o.Gaps > 0) != (len(o.Reasons) > 0) || b.state().version != before.version {
			b.t.Errorf("%+v lacks reasons, or was stored", o)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestAnOutlookOnAPublishedRosterCountsOnlyThatLeave(t *testing.T) {
	t.Parallel()
	b := swapping(t, store.Policy{})
	b.equal(b.outlooks("a", 2, 3), "2027-03-01: 0 gaps, 0 without, away [], 0 moves")
	b.equal(b.outlooks("a", 1, 5), "2027-03-01: 0 gaps, 0 without, away [], 2 moves")
	for _, colleague := range []string{"b", "c", "d"} {
		storetest.Must(b.Absent(t.Context(), "w", Absence{Doctor: colleague, Dates: marchDays(1, 2)}))
	}
	b.equal(b.outlooks("a", 5, 5), "2027-03-01: 0 gaps, 0 without, away [], 1 moves")
	b.equal(b.outlooks("a", 1, 1), "2027-03-01: 1 gaps, 0 without, away [b c d], 1 moves")
	storetest.Must(b.Absent(t.Context(), "w", Absence{Doctor: "a", Dates: marchDays(2, 2)}))
	b.equal(b.outlooks("d", 8, 9), "2027-03-01: 1 gaps, 1 without, away [], 1 moves\n2027-03-09: the ward has no workbook for these dates")
}

func TestAnOutlookSeesTheNightBeforeTheLeave(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	p := daysAndNights(marchDays(30, 31))
	worker := holder(b.rostered(p), p.Shifts[3].ID)
	got := b.outlooks(worker, 32, 32)
	if !strings.HasPrefix(got, "2027-03-30: 0 gaps, 0 without, away [], ") || strings.Contains(got, "0 moves") {
		t.Errorf("got %q", got)
	}
}

func TestAnOutlookOnAComingMonthTriesItsInput(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	b.run(store.Request{Body: b.small()})
	b.check(b.Withdraw(ctx, Ref{"w", march, 1}, "ann"))
	storetest.Must(b.Restore(ctx, Ref{"w", march, 1}, Decision{}))
	b.absent("one", "Dr Beech", inMarch(33), inMarch(36))
	b.absent("two", "Dr Cork", inMarch(36), inMarch(36))
	b.equal(b.outlooks("Dr Ash", 33, 33), "2027-04-01: 0 gaps, 0 without, away [Dr Beech]")
	b.equal(b.outlooks("Dr Ash", 36, 36), "2027-04-01: 1 gaps, 0 without, away [Dr Beech Dr Cork]")

	away := wardtest.Workbook(t, wardtest.SmallWard+"# Leave\nDoctor|From|To\nDr Cork|2027-04-02|2027-04-02")
	b.run(store.Request{Source: store.FromUpload, Period: "2027-04", Body: away})
	b.equal(b.outlooks("Dr Ash", 32, 33), "2027-04-01: 1 gaps, 0 without, away [Dr Beech Dr Cork]")
	if got := b.outlooks("Dr Ash", 62, 200); strings.Count(got, "0 gaps") != 3 || !strings.HasSuffix(got, "2027-08-01: only the first months are tried") {
		t.Errorf("got %q", got)
	}
}
