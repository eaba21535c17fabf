package wards

import (
	"context"
	"errors"
	"slices"

	"github.com/rosterd/rosterd/internal/admit"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/terms"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// An exchange is a published roster in which swaps are tried. What has started is
// history in it. It never says why a swap fails, since that may be a colleague's
// leave, limit or wish.
type exchange struct {
	basis
	store.Holding
	// unfrozen is the basis in which the past is still open.
	unfrozen basis
	held     roster.Roster
	probe    terms.Probe
	stretch  *stretch
	// missing is what the roster lacks of its minimums.
	missing map[terms.Minimum]int
	// promised are the changes that wait for the coordinator.
	promised []roster.Change
	bands    *roster.LoadBands
}

// inExchange lets some work try swaps in the roster that holds on a day. It returns
// errUnsound while that breaks a rule, as between an absence and its cover.
func (c *recall) inExchange(ctx context.Context, day roster.Date, work func(*exchange) error) error {
	k := slices.IndexFunc(c.state.Timeline, func(h store.Holding) bool { return h.Dates.Contains(day) })
	if k < 0 {
		return errLapsed
	}
	x := &exchange{Holding: c.state.Timeline[k]}
	r, err := c.revisionOf(ctx, c.state.Name, x.Holding)
	if err != nil {
		return err
	}
	if x.unfrozen, err = c.basisOn(ctx, r, x.Dates, nil, nil); err != nil {
		return withoutReasons(err)
	}
	leave, err := c.Gate.EnterBriefly(ctx, admit.Cost(x.unfrozen.problem.Problem))
	defer leave()
	if err != nil {
		return err
	}
	if err := x.open(ctx, c); err != nil {
		return withoutReasons(err)
	}
	return work(x)
}

// withoutReasons hides the mistakes of a problem, which may be about anybody.
func withoutReasons(err error) error {
	if errors.As(err, new(roster.Mistakes)) {
		return errUnsound
	}
	return err
}

func (x *exchange) open(ctx context.Context, c *recall) (err error) {
	if x.basis, err = x.unfrozen.since(c.Now()); err != nil {
		return err
	}
	if x.held, err = x.in.Roster(x.report.Result.Assignments); err != nil {
		return err
	}
	if x.stretch, err = c.stretchAround(ctx, x.in); err != nil {
		return err
	}
	x.probe = x.in.Probe()
	var sound bool
	sound, x.missing = x.probe.Minimums(x.held)
	if !sound || len(c.noShifts) > 0 { // Rest cannot be checked against a damaged neighbour.
		return errUnsound
	}
	for _, swap := range c.state.Swaps {
		if swap.StateAt(c.Now()) == store.AskAgreed && fits(swap, x.report) {
			x.promised = append(x.promised, swap.Changes()...)
		}
	}
	return nil
}

// fits reports whether a roster has a swap's doctors and shifts as they were when it
// was offered, and each seat where the swap takes it from.
func fits(swap store.Swap, report *publish.Report) bool {
	in := report.Instance
	moves := func(shifts []store.NamedShift, from, to store.Person) bool {
		giver, _ := findPerson(in, from)
		taker, listed := findPerson(in, to)
		return !slices.ContainsFunc(shifts, func(named store.NamedShift) bool {
			s, exists := in.FindShift(named.ID)
			if !exists || !listed || !named.Equal(NamedShifts(in, []int{s})[0]) {
				return true
			}
			holders := report.Holders(s)
			isFree := from == store.Person{} && len(holders) < in.Need(s)
			return slices.Contains(holders, taker) || !isFree && !slices.Contains(holders, giver)
		})
	}
	return moves(swap.Gives, swap.From, swap.To) && moves(swap.Takes, swap.To, swap.From)
}

// after returns the roster with a swap that fits it, and the doctors whom that concerns.
func (x *exchange) after(swap store.Swap) (next roster.Roster, doctors []int) {
	next = slices.Clone(x.held)
	for _, c := range swap.Changes() {
		s, _ := x.in.FindShift(c.Shift)
		to, _ := x.in.FindDoctor(c.To)
		next[to] = append(slices.Clip(next[to]), s)
		doctors = append(doctors, to)
		if from, listed := x.in.FindDoctor(c.From); listed {
			next[from] = slices.DeleteFunc(slices.Clone(next[from]), func(held int) bool { return held == s })
			doctors = append(doctors, from)
		}
	}
	slices.Sort(doctors)
	return next, slices.Compact(doctors)
}

// keepsStretch reports whether a swap that fits keeps its doctors' runs, weekends and blocks whole.
func (x *exchange) keepsStretch(swap store.Swap) bool {
	next, doctors := x.after(swap)
	return !slices.ContainsFunc(doctors, func(d int) bool { return !x.stretch.allows(d, x.held[d], next[d]) })
}

// lawful reports whether a swap fits, keeps every rule, and leaves no minimum further from being met.
func (x *exchange) lawful(swap store.Swap) bool {
	if !fits(swap, x.report) {
		return false
	}
	next, doctors := x.after(swap)
	isBroken := func(d int, held []int) bool { return len(x.probe.Broken(d, held)) > 0 }
	comesToBreak := func(d int) bool { return isBroken(d, next[d]) && !isBroken(d, x.held[d]) }
	if slices.ContainsFunc(doctors, comesToBreak) || !x.keepsStretch(swap) { // This is quick, and most fail here.
		return false
	}
	lawful, missing := x.probe.Minimums(next)
	for minimum, seats := range missing {
		lawful = lawful && seats <= x.missing[minimum]
	}
	return lawful
}

// spokenFor reports whether a seat that some changes move is in a swap that is agreed.
func (x *exchange) spokenFor(changes []roster.Change) bool {
	return slices.ContainsFunc(changes, func(c roster.Change) bool {
		taken := 0
		for _, p := range x.promised {
			if p.Shift == c.Shift && p.From == c.From {
				taken++
			}
		}
		if s, exists := x.in.FindShift(c.Shift); exists && c.From == "" {
			return taken >= x.in.Need(s)-len(x.report.Holders(s))
		}
		return taken > 0
	})
}

// allows reports whether a swap could be agreed now.
func (x *exchange) allows(swap store.Swap) bool {
	return !x.spokenFor(swap.Changes()) && x.lawful(swap)
}

// uneven reports whether a swap that fits takes either doctor further outside a band of load.
func (x *exchange) uneven(swap store.Swap) bool {
	if x.in.Balance() != roster.BalanceLoad {
		return false
	}
	if x.bands == nil {
		x.bands = new(x.in.LoadBands(x.held))
	}
	next, doctors := x.after(swap)
	return slices.ContainsFunc(doctors, func(d int) bool {
		return !x.in.Locum(d) && x.bands.Off(d, next[d]) > x.bands.Off(d, x.held[d])
	})
}
