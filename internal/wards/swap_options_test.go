package wards

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/roster"
)

// ruledWard returns a fortnight from Monday 1 March of six doctors under a seeded choice of rules.
func ruledWard(seed int) *roster.Problem {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	p := &roster.Problem{Period: marchDays(1, 14), Improve: new(false), Envy: roster.EnvyReport, Balance: roster.BalanceOff}
	p.Rules.Rest = []roster.Rest{{Hours: 11}}
	p.Rules.Mix = []roster.Mix{{Categories: []string{"day"}, Skill: "senior", Min: new(1)}}
	p.Rules.Run = []roster.Run{{Categories: []string{"night"}, Max: new(3), RestHours: new(30.0)}}
	if seed%2 == 1 {
		p.Rules.Run[0].Min = new(2)
		p.Rules.WholeWeekends = []roster.WholeWeekends{{Categories: []string{"weekend"}}}
	}
	for k, id := range []string{"a", "b", "c", "d", "e", "f"} {
		away := 3 + r.IntN(12)
		p.Doctors = append(p.Doctors, roster.Doctor{ID: id, Leave: []roster.Period{marchDays(away, away)}})
		if k < 4 {
			p.Doctors[k].Skills = []string{"senior"}
		}
	}
	for day := 1; day <= 14; day++ {
		work := wardtest.Shift(inMarch(day), "day", 8, 17)
		work.Need = new(2)
		night := wardtest.Shift(inMarch(day), "night", 20, 32)
		if inMarch(day).Weekend() {
			work = wardtest.Shift(inMarch(day), "weekend", 8, 20)
			work.Skill = "senior"
		}
		if seed%2 == 0 && (day-1)%7 >= 4 {
			night.Block = fmt.Sprint("nights ", (day-1)/7)
		}
		p.Shifts = append(p.Shifts, work, night)
	}
	p.Shifts[0].Pinned = []string{"a"}
	return p
}

func partOf(whole *roster.Problem, dates roster.Period) *roster.Problem {
	p := *whole
	p.Period = dates
	off := shiftsOff(whole, dates)
	p.Shifts = slices.DeleteFunc(slices.Clone(p.Shifts), func(s roster.Shift) bool { return off[s.ID] })
	return &p
}

func swapped(seats []roster.Assignment, changes []roster.Change) []roster.Assignment {
	return corrected(job.BaselineOf(seats, roster.Moment{}), changes).Assignments
}

// The fortnight is published in two parts, and judged as one by the check alone.
func TestOptionsKeepEveryRuleAndLeaveNoSimpleSwapOut(t *testing.T) {
	t.Parallel()
	for seed, lastOfFirst := range []int{6, 6, 5, 9, 7, 2} {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			b, ctx := newBench(t), t.Context()
			whole := ruledWard(seed)
			in := wardtest.Compile(t, whole)
			seats := storetest.Must(job.Solve(ctx, wardtest.JSON(whole), job.Options{})).Result.Assignments
			for _, dates := range []roster.Period{marchDays(1, lastOfFirst), marchDays(lastOfFirst+1, 14)} {
				part := partOf(whole, dates)
				part.Baseline = job.BaselineOf(assignmentsOn(seats, dates), roster.Moment{})
				b.rostered(part)
			}
			seats = storetest.Must(b.recall(b.state()).assignments(ctx, b.state().Timeline))
			fault := func(changes []roster.Change) string {
				res := storetest.Must(in.Judge(storetest.Must(in.Roster(swapped(seats, changes)))))
				if len(res.Breaches)+len(res.Unmet)+len(res.Unfilled) == 0 {
					return ""
				}
				return fmt.Sprint(res.Breaches, res.Unmet, res.Unfilled)
			}
			b.equal(fault(nil), "")
			listed := 0
			for _, own := range seats {
				if own.Shift == whole.Shifts[0].ID && own.Doctor == "a" {
					continue
				}
				options := storetest.Must(b.SwapOptions(ctx, b.state(), dr(own.Doctor), own.Shift))
				listed += len(options)
				for _, option := range options {
					if says := fault(option.Changes()); says != "" {
						t.Errorf("%v is listed: %s", option.Changes(), says)
					}
				}
				choices := Choices(options)
				part := b.state().stretchOn(roster.DateOf(own.Start))
				for _, changes := range simpleSwaps(whole.Doctors, assignmentsOn(seats, part), own) {
					isListed := slices.ContainsFunc(choices, func(c Choice) bool { return slices.Equal(c.Changes(), changes) })
					if !isListed && fault(changes) == "" {
						t.Errorf("%v is left out", changes)
					}
				}
			}
			if listed < 50 {
				t.Errorf("only %d options were tried", listed)
			}
		})
	}
}

// simpleSwaps lists the ways to give a seat away, alone or for one other, outside blocks.
func simpleSwaps(doctors []roster.Doctor, seats []roster.Assignment, own roster.Assignment) (swaps [][]roster.Change) {
	for _, d := range doctors {
		if own.Block != "" || shiftsOf(d.ID, seats)[own.Shift] {
			continue
		}
		give := roster.Change{Shift: own.Shift, From: own.Doctor, To: d.ID}
		swaps = append(swaps, []roster.Change{give})
		for _, theirs := range seats {
			if theirs.Doctor == d.ID && theirs.Block == "" && !shiftsOf(own.Doctor, seats)[theirs.Shift] {
				swaps = append(swaps, []roster.Change{give, {Shift: theirs.Shift, From: d.ID, To: own.Doctor}})
			}
		}
	}
	return swaps
}

func TestABlockMovesWholeAndNotOnceItHasBegun(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	p := inTurn(1, 8)
	for _, s := range []int{4, 5, 6} {
		p.Shifts[s].Block = "weekend"
	}
	worker := holder(b.rostered(p), dayShift(5))
	b.check(b.SetPolicy(ctx, "w", store.Policy{AutoSwaps: true}, "ann"))
	swap := storetest.Must(b.OfferSwap(ctx, "w", dr(worker), Offer{Give: dayShift(6)}))
	b.equal(Describe(swap.Gives), "day, Fri 5 Mar to Sun 7 Mar")
	takers := storetest.Must(b.Takers(ctx, b.state(), swap))
	if len(takers) != 3 || slices.Contains(takers, dr(worker)) {
		t.Fatalf("%v could take it from %s", takers, worker)
	}
	taker := takers[0]
	if open := storetest.Must(b.Openings(ctx, b.state(), taker, b.rosters())); len(open.Offers) != 1 || !open.Offers[0].Uneven {
		t.Errorf("got %+v", open)
	}
	b.check(b.AcceptSwap(ctx, "w", taker, swap.ID))
	b.equal(b.turns()[4:7], taker.ID+taker.ID+taker.ID)

	b.now = inMarch(5).Time().Add(20 * time.Hour)
	if options := storetest.Must(b.SwapOptions(ctx, b.state(), taker, dayShift(6))); len(options) > 0 {
		t.Errorf("once it has begun, %v is listed", options[0].Changes())
	}
}

func TestOneDoctorsMinimumIsNotTradedForAnothers(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	p := inTurn(1, 8)
	p.Doctors[0].Mins = map[string]int{"day": 2}
	p.Doctors[1].Mins = map[string]int{"day": 2}
	b.rostered(p)
	b.byHand(2, "b", "c")
	_, err := b.OfferSwap(t.Context(), "w", dr("a"), Offer{Give: dayShift(1), To: "b"})
	b.refused(err, "would not keep")
	b.offer("a", 1, "b", 6)
	b.offer("c", 2, "b", 0)
}

func TestTheShiftsOfASuccessorAreNotADoctorsToSwap(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	ash, elm := Person{ID: "a", Name: "Ann Ash"}, Person{ID: "a", Name: "Ann Elm"}
	first, second := inTurn(1, 8), inTurn(9, 16)
	first.Doctors[0].Name = ash.Name
	second.Doctors[0].Name = elm.Name
	b.rostered(first)
	b.rostered(second)
	b.byHand(3, "c", "")
	toAll := b.offer("b", 2, "", 0)
	_, err := b.OfferSwap(ctx, "w", ash, Offer{Give: dayShift(9)})
	b.refused(err, "none of your")
	b.refused(b.AcceptSwap(ctx, "w", elm, toAll), "would not keep")
	if open := storetest.Must(b.Openings(ctx, b.state(), elm, b.rosters())); len(open.Offers)+len(open.Vacant) > 0 {
		t.Errorf("the successor is shown %+v", open)
	}
}

func TestARosterThatNoLongerCompilesTellsDoctorsNothing(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	p := inTurn(1, 8)
	inPairs(p)
	p.Shifts[2].Pinned = []string{"a"}
	p.Doctors[0].Leave = []roster.Period{marchDays(2, 2)}
	other := holder(b.rostered(p), dayShift(1))
	b.offer(other, 1, "", 0)
	storetest.Must(b.Absent(ctx, "w", Absence{Doctor: "a", Dates: marchDays(4, 4)}))
	_, err := b.SwapOptions(ctx, b.state(), dr(other), dayShift(1))
	b.equal(fmt.Sprint(err), string(errUnsound))
	if open, err := b.Openings(ctx, b.state(), dr("a"), b.rosters()); err != nil || len(open.Offers) > 0 {
		t.Errorf("got %+v, %v", open, err)
	}
	if takers, err := b.Takers(ctx, b.state(), b.state().Swaps[0]); err != nil || len(takers) > 0 {
		t.Errorf("got %+v, %v", takers, err)
	}
}
