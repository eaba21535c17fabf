package job_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/roster"
)

func TestAJobSetsAsideARosterThatIsNotFair(t *testing.T) {
	dir := t.TempDir()
	input := filepath.Join(dir, "problem.json")
	os.WriteFile(input, []byte(`{"doctors": [{"id": "a"}], "shifts": [{"id": "x", "need": 2}]}`), 0o600)
	_, path, err := job.Job{Input: input, OutDir: dir}.RunContext(t.Context())
	if _, missing := os.Stat(path); err != nil || missing != nil || path != filepath.Join(dir, "ward", "undated-review.xlsx") {
		t.Errorf("wrote %s: %v", path, err)
	}
}

func TestNextMonthAtTheEndsOfMonthsAndYears(t *testing.T) {
	for now, want := range map[string]string{"2027-01-31T23:00:00Z": "February 2027", "2027-12-31T23:30:00-05:00": "January 2028"} {
		at, _ := time.Parse(time.RFC3339, now)
		if got := job.NextMonth(at).String(); got != want {
			t.Errorf("after %s comes %s, want %s", now, got, want)
		}
	}
}

func TestHistoryLeavesOutLeaversAndStartsNewcomersLevel(t *testing.T) {
	first, err := job.Solve(t.Context(), wardtest.Workbook(t, wardtest.SmallWard), job.Options{})
	if err != nil {
		t.Fatal(err)
	}
	past := &ingest.Past{Period: first.Result.Period, Assignments: first.Result.Assignments, Carry: first.Result.Carry, YearToDate: first.Result.YearToDate}
	next := func(period roster.Period) (*ingest.Input, error) {
		return job.Load(wardtest.Workbook(t, strings.Replace(wardtest.SmallWard, "Dr Cork", "Dr New", 1)), job.Options{Read: ingest.Options{Period: period},
			History: func(in *roster.Instance) (h job.History, err error) {
				err = h.AddPast(in, past)
				return h, err
			}})
	}
	april, err := next(roster.Month(wardtest.March.To + 1))
	if err != nil {
		t.Fatal(err)
	}
	in := april.Instance
	if p := in.Problem(); len(p.Carry) != 2 || len(p.YearToDate) != 2 || len(in.Warnings()) > 0 || in.Target(2, 0)-in.Share(2, 0) > 0.25 || in.Share(2, 0)-in.Target(2, 0) > 0.25 {
		t.Errorf("carry %v, warnings %q, the newcomer's target %.2f against a share of %.2f", p.Carry, in.Warnings(), in.Target(2, 0), in.Share(2, 0))
	}
	if january, _ := next(roster.Month(roster.NewDate(2028, time.January, 1))); january.Instance.Problem().YearToDate != nil || january.Instance.Problem().Carry == nil {
		t.Error("a new year should reset the year to date, and keep the carry")
	}
	if _, err := next(wardtest.March); err == nil || !strings.Contains(err.Error(), "baseline") {
		t.Errorf("a period as its own past: %v", err)
	}
}
