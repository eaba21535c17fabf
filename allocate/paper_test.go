package allocate_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// An item is a category and what it is worth to Alice and to Bob.
type item struct {
	category   string
	alice, bob roster.Value
}

func pair(alice, bob map[string]int, items ...[]item) *roster.Problem {
	p := &roster.Problem{Improve: new(false), Order: []string{"Alice", "Bob"}, Doctors: []roster.Doctor{
		{ID: "Alice", Caps: alice, Values: map[string]roster.Value{}}, {ID: "Bob", Caps: bob, Values: map[string]roster.Value{}}}}
	for k, it := range slices.Concat(items...) {
		id := fmt.Sprint("s", k)
		p.Shifts = append(p.Shifts, roster.Shift{ID: id, Category: it.category})
		p.Doctors[0].Values[id], p.Doctors[1].Values[id] = it.alice*roster.One, it.bob*roster.One
	}
	return p
}

func times(n int, category string, alice, bob roster.Value) []item {
	return slices.Repeat([]item{{category, alice, bob}}, n)
}

func solve(t testing.TB, p *roster.Problem) (*roster.Instance, *roster.Result, roster.Roster) {
	t.Helper()
	in := wardtest.Compile(t, p)
	res, err := allocate.Solve(t.Context(), in, allocate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := in.Roster(res.Assignments)
	if err != nil {
		t.Fatal(err)
	}
	return in, res, r
}

func complete(p *roster.Problem) (rosters []roster.Roster) {
	wardtest.NewOracle(p).EachComplete(func(sets []wardtest.Set) { rosters = append(rosters, wardtest.RosterOf(sets)) })
	return rosters
}

// Section 1.1.
func TestEnvyOfWhatOneCannotTakeDoesNotCount(t *testing.T) {
	r := roster.Roster{{0, 1, 2}, {3, 4, 5, 6, 7}}
	if in := wardtest.Compile(t, pair(nil, nil, times(8, "c", 1, 1))); in.IsFEF1(r) {
		t.Error("without caps, 3 against 5 should not be EF1")
	}
	alice, bob := map[string]int{"c": 3}, map[string]int{"c": 5}
	if in := wardtest.Compile(t, pair(alice, bob, times(8, "c", 1, 1))); !in.IsFEF(r) {
		t.Error("with caps of 3 and 5 it should be F-EF")
	}
	if in := wardtest.Compile(t, pair(alice, bob, times(7, "c", 1, 1), times(1, "c", 2, 1))); in.IsFEF(r) || !in.IsFEF1(r) {
		t.Error("if Alice values one of Bob's at 2, it should be F-EF1 and not F-EF")
	}
}

// Example 1.
func TestMaximumNashWelfareNeedNotBeEF1(t *testing.T) {
	caps := map[string]int{"c1": 2, "c2": 3}
	p := pair(caps, caps, times(2, "c1", 1, 1), times(2, "c1", 0, 0), times(6, "c2", 0, 1))
	in, res, _ := solve(t, p)
	fair := map[[2]roster.Value]bool{}
	for _, r := range complete(p) {
		fair[[2]roster.Value{in.Worth(0, r[0]), in.Worth(1, r[1])}] = in.IsFEF1(r)
	}
	if got, want := fmt.Sprint(fair), "map[[0 5]:false [1 4]:true [2 3]:false]"; got != want || res.Status != roster.Fair {
		t.Errorf("worths and fairness are %s, want %s; the solver's roster is %s", got, want, res.Status)
	}
}

// Examples 2 to 5, each of which has complete rosters and no fair one.
func TestImpossibilityResults(t *testing.T) {
	dated := func(p *roster.Problem, hours ...[2]float64) *roster.Problem {
		for s, span := range hours {
			shift := wardtest.Shift(wardtest.March.From, "", span[0], span[1])
			p.Shifts[s].Start, p.Shifts[s].End = shift.Start, shift.End
		}
		return p
	}
	one := map[string]int{"x": 1, "y": 1}
	ownCategories := pair(one, nil, []item{{"x", 1, 1}, {"x", 0, 0}, {"y", 1, 1}, {"y", 0, 0}})
	ownCategories.Doctors[1].Unavailable = []string{"s1", "s3"}

	intersection := dated(pair(one, one, []item{{"x", 1, 1}, {"y", 0, 0}, {"x", 0, 0}, {"y", 1, 1}}), [2]float64{8, 12}, [2]float64{8, 12}, [2]float64{18, 22}, [2]float64{18, 22})

	// A cycle of four conflicts: three by overlap, and one by rest.
	conflicts := dated(pair(nil, nil, []item{{"first", 1, 1}, {"x", 0, 0}, {"x", 1, 1}, {"last", 0, 0}}), [2]float64{0, 3}, [2]float64{2, 5}, [2]float64{4, 7}, [2]float64{6, 9})
	conflicts.Rules.Rest = []roster.Rest{{Hours: 12, After: []string{"first"}, Before: []string{"last"}}}

	budget := dated(pair(nil, nil, times(2, "x", 1, 1), times(1, "x", 0, 0)), [2]float64{0, 10}, [2]float64{24, 34}, [2]float64{48, 68})
	budget.Doctors[0].MaxHours, budget.Doctors[1].MaxHours = new(20.0), new(20.0)

	for name, p := range map[string]*roster.Problem{"own categories": ownCategories, "intersection": intersection, "conflict graph": conflicts, "budget": budget} {
		in, res, _ := solve(t, p)
		all := complete(p)
		if len(all) == 0 || slices.ContainsFunc(all, in.IsWeakFEF1) {
			t.Errorf("%s: of %d complete rosters, none should be even weakly F-EF1", name, len(all))
		}
		if res.Status != roster.Unfair || !res.Proven || res.Basis != roster.BySearch || len(res.Fairness.Violations) != 1 {
			t.Errorf("%s: %s, proven %v, by %s", name, res.Status, res.Proven, res.Basis)
		}
	}
}

// Remark 1: a budget that is no matroid, and has no complementary items.
func TestABudgetOfSevenSeparatesEveryPair(t *testing.T) {
	p := pair(nil, nil, times(4, "x", 1, 1))
	for s := range p.Shifts {
		shift := wardtest.Shift(wardtest.March.From+roster.Date(s), "", 0, float64(s+1))
		p.Shifts[s].Start, p.Shifts[s].End = shift.Start, shift.End
	}
	p.Doctors[0].MaxHours, p.Doctors[1].MaxHours = new(7.0), new(7.0)
	for a := range 4 {
		for b := range a {
			if !slices.ContainsFunc(complete(p), func(r roster.Roster) bool { return slices.Contains(r[0], a) != slices.Contains(r[0], b) }) {
				t.Errorf("items %d and %d are never apart", a, b)
			}
		}
	}
}

// Example 6.
func TestEFXMayNotExist(t *testing.T) {
	caps := map[string]int{"c": 2}
	p := pair(caps, caps, times(3, "c", 0, 0), times(1, "c", 1, 1))
	in, res, _ := solve(t, p)
	if all := complete(p); len(all) != 6 || slices.ContainsFunc(all, in.IsEFX) || res.Status != roster.Fair {
		t.Errorf("none of the 6 complete rosters should be EFX; there are %d, and the solver's is %s", len(all), res.Status)
	}
}

// Example 7.
func TestPriorityMatchingNeedNotBeParetoEfficient(t *testing.T) {
	caps := map[string]int{"c": 2}
	p := pair(caps, caps, []item{{"c", 1, 1}, {"c", 0, 1}, {"c", 1, 0}, {"c", 1, 0}})
	p.Algorithm = roster.PriorityMatching
	in, res, r := solve(t, p)
	if res.Status != roster.Fair || in.Worth(0, r[0]) != 2*roster.One || in.Worth(1, r[1]) != roster.One || paretoEfficient(p, r) {
		t.Errorf("got %v, want the paper's outcome, worth 2 and 1 where 2 and 2 is possible", r)
	}
}

// Appendix A.
func TestWeakFEF1IsWeaker(t *testing.T) {
	in := wardtest.Compile(t, pair(map[string]int{"c": 1}, map[string]int{"c": 2}, times(2, "c", 1, 1)))
	if r := (roster.Roster{nil, {0, 1}}); !in.IsWeakFEF1(r) || in.IsFEF1(r) {
		t.Error("giving Bob both should be weakly F-EF1, and not F-EF1")
	}
}

// Theorem 5 says that any roster of maximum Nash welfare is F-EF1. That fails
// when the maximum is 0, which takes three doctors if there are two shifts.
func TestTheorem5FailsWhenEveryProductIsZero(t *testing.T) {
	p := wardtest.Parse(t, `{"algorithm": "nash-welfare", "improve": false, "doctors": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "shifts": [{"id": "x"}, {"id": "y"}]}`)
	in, res, _ := solve(t, p)
	for _, r := range complete(p) {
		if in.Worth(0, r[0])*in.Worth(1, r[1])*in.Worth(2, r[2]) != 0 {
			t.Fatalf("%v has a product above 0", r)
		}
	}
	if in.IsFEF1(roster.Roster{{0, 1}, nil, nil}) {
		t.Error("giving one doctor both has maximum Nash welfare, and should not be F-EF1")
	}
	if res.Status != roster.Fair || res.Nash != "exact" {
		t.Errorf("counting the doctors who get something first should mend that: %s, %q", res.Status, res.Nash)
	}
}

func TestTheRoundRobinsFollowThePaperStepByStep(t *testing.T) {
	for _, tt := range []struct {
		algorithm roster.Algorithm
		p         *roster.Problem
		want      string
	}{
		// Alice takes 9, Bob 8 and the first 5, and Alice is passed over at her cap.
		{roster.CappedRoundRobin, pair(map[string]int{"c": 1}, nil, []item{{"c", 1, 5}, {"c", 9, 9}, {"c", 1, 8}, {"c", 1, 5}}), "[[1] [2 0 3]]"},
		// Alice starts x, and Bob starts y.
		{roster.BackAndForth, pair(nil, nil, []item{{"x", 1, 1}, {"y", 3, 3}, {"x", 2, 2}, {"y", 1, 1}}), "[[2 3] [0 1]]"},
		// Bob is behind after x and still after y, so he starts both y and z.
		{roster.IdenticalValuations, pair(nil, nil, []item{{"x", 9, 9}, {"y", 2, 2}, {"z", 3, 3}}), "[[0] [1 2]]"},
		// Alice's surplus is largest in z. Bob's is too, and next in y, which leaves x for Alice.
		{roster.RRSquared, pair(nil, nil, []item{{"x", 2, 1}, {"y", 1, 2}, {"z", 3, 3}}), "[[2 0] [1]]"},
		// The matching moves Alice to her second wish, so that Bob gets his only one.
		{roster.PriorityMatching, pair(nil, nil, []item{{"x", 1, 1}, {"x", 1, 0}}), "[[1] [0]]"},
	} {
		r, err := allocate.Draft(t.Context(), wardtest.Compile(t, tt.p), tt.algorithm)
		if got := fmt.Sprint(r); got != tt.want || err != nil {
			t.Errorf("%s: got %s (%v), want %s", tt.algorithm, got, err, tt.want)
		}
	}
}
