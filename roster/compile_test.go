package roster_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

func TestCompileReportsEveryMistakeAtOnce(t *testing.T) {
	_, err := roster.Compile(wardtest.Parse(t, `{"ward": "a.b", "timezone": "Mars/Base", "balance": "even", "algorithm": "rr-squard", "order": ["zed"],
		"period": {"from": "2027-03-01", "to": "2027-03-31"},
		"groups": {"one": ["night", "day"], "two": ["day", "late"], "loop": ["loop"], "late": []},
		"doctors": [{"id": "a", "fte": 0, "caps": {"nigth": 1, "day": -1}, "values": {"n": -1, "m": 1}, "unavailable": ["q"], "max_hours": -1,
			"leave": [{"from": "2027-03-09", "to": "2027-03-08"}]}, {"id": "a"}, {"id": ""}, {"id": "b", "max_shifts": 0}],
		"shifts": [{"id": "n", "category": "night", "start": "2027-03-01T20:00", "end": "2027-03-01T08:00"},
			{"id": "d", "category": "day", "start": "2027-04-01T08:00", "end": "2027-04-01T17:00", "need": -1},
			{"id": "l", "category": "late", "start": "2027-03-01T08:00", "pinned": ["b"]}],
		"rules": {"rest": [{"hours": -1}], "window": [{"days": 0, "doctors": ["c"]}]}}`))
	var mistakes roster.Mistakes
	if !errors.As(err, &mistakes) {
		t.Fatalf("got %v", err)
	}
	for path, says := range map[string]string{
		"ward": "ward name", "timezone": "time zone", "balance": "category, total or off", "algorithm": `"rr-squared"`, "order": "not the id",
		"groups.two": "only in part", "groups.loop": "itself", "groups.late": "both a group and a category",
		"doctors[0].fte": "FTE", "doctors[0].caps.nigth": `"night"`, "doctors[0].caps.day": "negative", "doctors[0].values.n": "usable value",
		"doctors[0].values.m": "not the id", "doctors[0].unavailable[0]": "not the id", "doctors[0].max_hours": "hours", "doctors[0].leave[0]": "ends before",
		"doctors[1].id": "also the id", "doctors[2].id": "no id", "shifts[0].end": "not after", "shifts[1].start": "outside the period",
		"shifts[1].need": "negative", "shifts[2].end": "no end", "shifts[2].pinned": "the pin of b", "rules.rest[0].hours": "rest",
		"rules.window[0]": "limits nothing", "rules.window[0].days": "days", "rules.window[0].doctors": "not the id",
	} {
		if !slices.ContainsFunc(mistakes, func(m roster.Mistake) bool {
			return m.Path == path && m.Remedy != "" && strings.Contains(m.Error(), says)
		}) {
			t.Errorf("no mistake at %s says %q", path, says)
		}
	}
	if t.Failed() {
		t.Log(err)
	}
}

func TestACategoryWithoutShiftsIsAWarningUnlessItLooksLikeASlip(t *testing.T) {
	for name, slip := range map[string]bool{"nights": true, "Night": true, "nigth": true, "weekend": false, "ward-2": false, "c3": false} {
		in, err := roster.Compile(wardtest.Parse(t, `{"doctors": [{"id": "a", "caps": {"`+name+`": 1}}],
			"shifts": [{"id": "1", "category": "night"}, {"id": "2", "category": "ward-1"}, {"id": "3", "category": "c1"}]}`))
		if (err != nil) != slip || err == nil && len(in.Warnings()) != 1 {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestProblemsPastTheLimitsAreRefused(t *testing.T) {
	one := []roster.Doctor{{ID: "a"}}
	for name, p := range map[string]*roster.Problem{
		"doctors": {Doctors: make([]roster.Doctor, roster.MaxDoctors+1)},
		"seats":   {Doctors: one, Shifts: []roster.Shift{{ID: "s", Need: new(1 << 62)}}},
		"days":    {Doctors: one, Shifts: []roster.Shift{wardtest.Shift(wardtest.March.From, "a", 8, 9), wardtest.Shift(wardtest.March.From+roster.MaxDays, "a", 8, 9)}},
	} {
		if _, err := roster.Compile(p); err == nil || !strings.Contains(err.Error(), name) || !strings.Contains(err.Error(), "limit") {
			t.Errorf("too many %s: %v", name, err)
		}
	}
}

func TestTheFirstTurnGoesRoundMonthByMonth(t *testing.T) {
	firsts, period := map[int]bool{}, wardtest.March
	for range 12 {
		in := wardtest.Compile(t, wardtest.Ward(12, period, 1))
		firsts[in.Order()[0]], period = true, roster.Month(period.To+1)
	}
	if len(firsts) != 12 {
		t.Errorf("in 12 months only %d of 12 doctors went first", len(firsts))
	}
	p := wardtest.Ward(12, period, 1)
	p.Order = []string{"d007", "d002"}
	if order := wardtest.Compile(t, p).Order(); order[0] != 6 || order[1] != 1 || len(slices.Compact(slices.Sorted(slices.Values(order)))) != 12 {
		t.Errorf("a partial order became %v", order)
	}
}

func TestWallTimesAroundClockChanges(t *testing.T) {
	london, _ := roster.LoadZone("Europe/London")
	for text, want := range map[string]string{
		"2027-03-28T00:30": "2027-03-28T00:30:00Z", "2027-03-28T01:30": "2027-03-28T01:30:00Z", "2027-03-28T02:00": "2027-03-28T01:00:00Z",
		"2027-10-31T01:30": "2027-10-31T00:30:00Z", "2027-10-31T02:00": "2027-10-31T02:00:00Z", "2027-07-01T12:00+02:00": "2027-07-01T10:00:00Z",
	} {
		var m roster.Moment
		if err := m.UnmarshalText([]byte(text)); err != nil || m.In(london).UTC().Format(time.RFC3339) != want {
			t.Errorf("%s is %s (%v), want %s", text, m.In(london).UTC(), err, want)
		}
	}
}

func TestParseValue(t *testing.T) {
	for text, want := range map[string]roster.Value{"2": 2000, "0.125": 125, "1e3": 1_000_000, "1.2500": 1250, "25e-3": 25, "-0.0": 0, "0e999999999": 0} {
		if got, err := roster.ParseValue(text); got != want || err != nil {
			t.Errorf("%s is %d (%v), want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"0.0001", "1e-999999999", "1e999", "NaN", "Inf", "0x10", "1/2", ""} {
		if got, err := roster.ParseValue(text); err == nil {
			t.Errorf("%q was read as %s", text, got)
		}
	}
}
