package roster_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// fortnight returns a ward of doctors a, b and c from Monday 1 to Sunday 14 March,
// with a day from 08:00 to 16:00 and a night from 20:00 to 08:00 on each date.
// Their ids are d1, n1, d2 and so on. The JSON keys given are added to it.
func fortnight(t *testing.T, keys string) *roster.Problem {
	t.Helper()
	p := &roster.Problem{Doctors: []roster.Doctor{{ID: "a"}, {ID: "b"}, {ID: "c"}}}
	for k := range roster.Date(14) {
		day, night := wardtest.Shift(wardtest.March.From+k, "day", 8, 16), wardtest.Shift(wardtest.March.From+k, "night", 20, 32)
		day.ID, night.ID = fmt.Sprint("d", int(k+1)), fmt.Sprint("n", int(k+1))
		p.Shifts = append(p.Shifts, day, night)
	}
	if err := json.Unmarshal([]byte("{"+keys+"}"), p); err != nil {
		t.Fatal(err)
	}
	return p
}

// edit changes the shifts whose ids are listed, with spaces between them.
func edit(p *roster.Problem, ids string, change func(*roster.Shift)) *roster.Problem {
	for s := range p.Shifts {
		if slices.Contains(strings.Fields(ids), p.Shifts[s].ID) {
			change(&p.Shifts[s])
		}
	}
	return p
}

// held reads the ids of each doctor's shifts.
func held(in *roster.Instance, ids ...string) roster.Roster {
	r := make(roster.Roster, in.Doctors())
	for d := range ids {
		for id := range strings.FieldsSeq(ids[d]) {
			s, _ := in.FindShift(id)
			r[d] = append(r[d], s)
		}
	}
	return r
}

func verdictOn(t *testing.T, p *roster.Problem, ids ...string) *roster.Result {
	t.Helper()
	in := wardtest.Compile(t, p)
	res, err := in.Judge(held(in, ids...))
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func mentions(texts []string, part string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, part) })
}

func TestRulesAndPreferencesOnBothSidesOfTheirLimits(t *testing.T) {
	for _, tt := range []struct {
		rule, settings, kept, broken string
		size                         int
		says                         string
	}{
		{"rest", `"hours": 16, "doctors": ["a"]`, "d1 d2", "d1 n1", 12, "a has 4 h of rest between Mon 1 Mar, day and Mon 1 Mar, night"},
		{"window", `"days": 7, "max_shifts": 2`, "d2 d3 d9", "d2 d3 d4 d5", 2, "a has 4 shifts in the 7 days from Tue 2 Mar"},
		{"window", `"days": 2, "max_hours": 20`, "d2 n3", "n2 n3", 4, "a has 24 h in the 2 days from Tue 2 Mar"},
		{"window", `"days": 14, "max_weekends": 1`, "d6 d7 n12", "d7 d13", 1, "a works 2 weekends among the 2 from Sat 6 Mar"},
		{"run", `"categories": ["night"], "min": 3`, "n1 n4 n5 n6 n14", "n2 d3", 2, "a has a run of 1 date of night from Tue 2 Mar"},
		{"run", `"max": 2`, "d2 n2 d3 d5", "d2 n3 n4", 1, "a has a run of 3 dates from Tue 2 Mar"},
		{"run", `"categories": ["night"], "rest_hours": 48, "rest_from": 2`, "n1 d3 n4 n5 d8", "n4 n5 n7", 12, "a has 36 h of rest between a run of 2 dates of night"},
		{"run", `"off": true, "min": 2`, "d2 d3 d6", "d2 d4", 1, "a has 1 day off between Tue 2 Mar, day and Thu 4 Mar, day"},
		{"whole_weekends", `"categories": ["day"]`, "d6 d7 n13", "d6 n7", 1, "they have Sat 6 Mar, day, and no shift of day on Sun 7 Mar"},
		{"break", `"hours": 24, "every_days": 2`, "d1 n2 d4", "d1 d2 d3", 8, "a has no break of 24 h in the 56 h from the start of Mon 1 Mar, day"},
		{"mix", `"categories": ["night"], "doctors": ["a"], "max": 0`, "d1", "n1", 1, "Mon 1 Mar, night has a"},
	} {
		t.Run(tt.rule+" "+tt.settings, func(t *testing.T) {
			hard := fortnight(t, fmt.Sprintf(`"rules": {%q: [{%s}]}`, tt.rule, tt.settings))
			soft := fortnight(t, fmt.Sprintf(`"rules": {%q: [{%s, "weight": 1.5}]}`, tt.rule, tt.settings))
			if breaches, bent := verdictOn(t, hard, tt.kept).Breaches, verdictOn(t, soft, tt.kept).Bent; len(breaches)+len(bent) > 0 {
				t.Errorf("within the limit: %v, %v", breaches, bent)
			}
			if b := verdictOn(t, hard, tt.broken).Breaches; len(b) != 1 || b[0].Rule != tt.rule || !strings.Contains(b[0].Reason, tt.says) {
				t.Errorf("past the limit: %v", b)
			}
			res := verdictOn(t, soft, tt.broken)
			if b := res.Bent; len(res.Breaches) > 0 || len(b) != 1 || b[0].Size != tt.size || b[0].Cost != 1500*roster.Value(tt.size) || !strings.Contains(b[0].Reason, tt.says) {
				t.Errorf("as a preference: %v, %v", res.Breaches, b)
			}
		})
	}
}

func TestARuleThatMakesNoSenseIsRefused(t *testing.T) {
	for keys, path := range map[string]string{
		`"rules": {"run": [{"min": 3, "max": 2}]}`:                    "rules.run[0].min",
		`"rules": {"run": [{"max": 0}]}`:                              "rules.run[0].max",
		`"rules": {"run": [{"categories": ["night"]}]}`:               "rules.run[0]: the rule on runs limits nothing",
		`"rules": {"run": [{"off": true, "min": 2, "max": 3}]}`:       "rules.run[0]: a rule on days off",
		`"rules": {"run": [{"max": 3, "rest_from": 3}]}`:              "rules.run[0].rest_from",
		`"rules": {"run": [{"max": 3, "categories": ["nigth"]}]}`:     "rules.run[0].categories",
		`"rules": {"break": [{"hours": 35}]}`:                         "rules.break[0].every_days",
		`"rules": {"break": [{"every_days": 7}]}`:                     "rules.break[0].hours",
		`"rules": {"whole_weekends": [{"weight": -1}]}`:               "rules.whole_weekends[0].weight",
		`"rules": {"rest": [{"hours": 11, "doctors": ["z"]}]}`:        "rules.rest[0].doctors",
		`"rules": {"mix": [{"min": 1}]}`:                              "rules.mix[0]: the mix does not say",
		`"rules": {"mix": [{"skill": "senior", "min": 2, "max": 1}]}`: "rules.mix[0].min",
		`"weekend": {"from": "Mon 05:00", "to": "Fri 21:00"}`:         "weekend.to",
		`"weekend": {"from": "21:00", "to": "Mon 05:00"}`:             "weekend.from",
		`"envy": "ignore"`:                                                 "envy",
		`"shifts": [{"need": 2, "max": 1}]`:                                "shifts[0].max",
		`"shifts": [{"credit": -1}]`:                                       "shifts[0].credit",
		`"shifts": [{"block": "x", "need": 2}, {"block": "x"}]`:            "shifts[1].block",
		`"doctors": [{"min_hours": -1}]`:                                   "doctors[0].min_hours",
		`"doctors": [{"away": [{"start": "2027-03-02T13:00"}]}]`:           "doctors[0].away[0]",
		`"doctors": [{"fte_changes": [{"from": "2027-03-02", "fte": 0}]}]`: "doctors[0].fte_changes[0].fte",
	} {
		if _, err := roster.Compile(fortnight(t, keys)); err == nil || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("%s: got %v, want a mistake at %s", keys, err, path)
		}
	}
}

func TestStandbyMayOverlapAndCountsForItsCredit(t *testing.T) {
	ward := func(keys string) *roster.Problem {
		return edit(fortnight(t, keys), "n1 n2", func(s *roster.Shift) {
			s.Standby, s.Credit, s.End = true, new(2.0), roster.Instant(s.End.In(time.UTC).Add(13*time.Hour))
		})
	}
	for _, tt := range []struct{ keys, shifts, rule string }{
		{`"doctors": [{"max_hours": 18}], "rules": {"rest": [{"hours": 11}]}`, "d1 n1 d2", ""},
		{`"doctors": [{"max_hours": 17.9}]`, "d1 n1 d2", "max_hours"},
		{`"rules": {"rest": [{"hours": 0, "after": ["night"]}]}`, "n1 d2", "rest"},
		{``, "n1 n2", "overlap"},
	} {
		if b := verdictOn(t, ward(tt.keys), tt.shifts).Breaches; len(b) != min(1, len(tt.rule)) || len(b) > 0 && b[0].Rule != tt.rule {
			t.Errorf("%s with %s: %v", tt.keys, tt.shifts, b)
		}
	}
}

func TestWhatHistoryLeftShortIsAWarningUnlessThisPeriodAddsToIt(t *testing.T) {
	p := fortnight(t, `"rules": {"run": [{"categories": ["night"], "min": 3}]},
		"previous": [{"doctor": "a", "category": "night", "start": "2027-02-28T20:00", "end": "2027-03-01T08:00"}]`)
	for shifts, want := range map[string][2]int{"": {0, 1}, "n1": {1, 0}, "n1 n2": {0, 0}} {
		if res := verdictOn(t, p, shifts); [2]int{len(res.Breaches), len(res.Warnings)} != want {
			t.Errorf("%q: %v, %v", shifts, res.Breaches, res.Warnings)
		}
	}
	if res := verdictOn(t, p, "", "n1"); len(res.Breaches) != 1 {
		t.Errorf("a short run on the first date was spared, although the last period is known: %v", res.Breaches)
	}
}

func TestOpenStartSparesTheFirstRunUntilEarlierShiftsAreKnown(t *testing.T) {
	const later = `{"doctor": "a", "category": "day", "start": "2027-03-20T08:00", "end": "2027-03-20T16:00"}`
	const earlier = `{"doctor": "b", "category": "day", "start": "2027-02-20T08:00", "end": "2027-02-20T16:00"}`
	for keys, breaches := range map[string]int{
		`"previous": [` + later + `]`:                                      1,
		`"open_start": true, "previous": [` + later + `]`:                  0,
		`"open_start": true, "previous": [` + later + `, ` + earlier + `]`: 1,
	} {
		p := fortnight(t, `"rules": {"run": [{"categories": ["night"], "min": 3}]}, `+keys)
		if res := verdictOn(t, p, "n1"); len(res.Breaches) != breaches {
			t.Errorf("%s: %v", keys, res.Breaches)
		}
	}
}

func TestUnmetHoursAndMixesMakeARosterIncomplete(t *testing.T) {
	p := fortnight(t, `"shifts": [{"max": 2}], "rules": {"mix": [{"skill": "senior", "min": 1}]},
		"doctors": [{"min_hours": 8}, {"min_hours": 8.5, "skills": ["senior"], "away": [{"start": "2027-03-01T15:59", "end": "2027-03-01T17:00"}]}]`)
	res := verdictOn(t, p, "d1")
	want := []roster.Unmet{
		{Rule: "mix", Category: "day", Shift: "d1", Missing: 1, Reason: "Mon 1 Mar, day needs at least 1 doctor with the skill senior, and has 0. " +
			"Of the other such doctors, 1 is on leave. To mend it, add such a doctor or lower the minimum."},
		{Rule: "min_hours", Doctor: "b", Missing: 2, Hours: 8.5, Reason: "b works 0 h, and their contracted hours are 8.5 h. Of the other shifts, " +
			"for 1 they are on leave. To mend it, lower their contracted hours or make room for more doctors on some shifts."},
	}
	if res.Status != roster.Incomplete || !slices.Equal(res.Unmet, want) {
		t.Errorf("got %s, %+v", res.Status, res.Unmet)
	}
}

// Doctor b has the block's shift in this period, and a its part in another.
func TestABlockThatIsAlreadySplitBetweenPeriodsBarsNoOtherChange(t *testing.T) {
	const earlier = `"start": "2027-02-28T20:00", "end": "2027-03-01T08:00"`
	const later = `"start": "2027-03-15T20:00", "end": "2027-03-16T08:00"`
	for _, tt := range []struct {
		name, shift, part, inBaseline string
		breaches                      int
	}{
		{"split in the baseline", "n1", earlier, "b", 0},
		{"taken over later", "n14", later, "b", 0},
		{"split by this change", "n1", earlier, "a", 1},
		{"split from its later part by this change", "n14", later, "a", 1},
	} {
		p := fortnight(t, fmt.Sprintf(`"previous": [{"doctor": "a", "block": "nights", %s}],
			"baseline": {"assignments": [{"shift": %q, "doctor": %q}]}`, tt.part, tt.shift, tt.inBaseline))
		edit(p, tt.shift, func(s *roster.Shift) { s.Block = "nights" })
		if res := verdictOn(t, p, "", tt.shift); len(res.Breaches) != tt.breaches {
			t.Errorf("%s: %v", tt.name, res.Breaches)
		}
	}
}
