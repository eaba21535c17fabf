package allocate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// A Cover is the answer to "who can work this shift instead of her?".
type Cover struct {
	Shift  string `json:"shift"`
	Doctor string `json:"doctor"`
	// Options break no rule. They are best first: by fairness, then by the
	// seats that move, balance and welfare.
	Options []Option `json:"options"`
	// Blocked lists the colleagues who can neither take the shift nor swap.
	Blocked []Blocked `json:"blocked"`
}

// An Option is a colleague who takes the shift, perhaps in exchange for one of hers.
type Option struct {
	Doctor string `json:"doctor"`
	// Swap is the shift that the doctor who drops out takes in return, if any.
	Swap string `json:"swap,omitempty"`
	// FEF1 and UnfairPairs describe the roster afterwards.
	FEF1        bool `json:"f_ef1"`
	UnfairPairs int  `json:"unfair_pairs"`
	// The changes in seats short of minimums, seats off share, and welfare.
	Unmet    int          `json:"unmet_change"`
	OffShare int          `json:"off_share_change"`
	Welfare  roster.Value `json:"welfare_change"`
	// Seats and Share are the colleague's total load afterwards.
	Seats int     `json:"seats"`
	Share float64 `json:"share"`
}

// Blocked is a colleague and the rule that stops her.
type Blocked struct {
	Doctor string `json:"doctor"`
	Reason string `json:"reason"`
}

// Changes returns the seats that an option moves.
func (c *Cover) Changes(o Option) []roster.Change {
	changes := []roster.Change{{Shift: c.Shift, From: c.Doctor, To: o.Doctor}}
	if o.Swap != "" {
		changes = append(changes, roster.Change{Shift: o.Swap, From: o.Doctor, To: c.Doctor})
	}
	return changes
}

// swapsEach is how many of one colleague's swaps are offered.
const swapsEach = 2

// FindCover lists who could take over a shift that a doctor holds in a roster,
// or swap for it. Swaps are for shifts that start after notBefore, unless that
// is zero. Its error is [roster.Mistakes].
func FindCover(in *roster.Instance, r roster.Roster, doctor, shift string, notBefore roster.Moment) (*Cover, error) {
	seat, err := in.Roster([]roster.Assignment{{Shift: shift, Doctor: doctor}})
	if err != nil {
		return nil, err
	}
	judged, err := in.Judge(r)
	if err != nil {
		return nil, err
	}
	d := slices.IndexFunc(seat, func(held []int) bool { return len(held) > 0 })
	s := seat[d][0]
	if cause, remedy := immovable(in, r, d, s); cause != "" {
		return nil, roster.Mistakes{{Cause: cause, Remedy: remedy}}
	}
	f := &coverFinder{in: in, roster: slices.Clone(r), appraiser: in.NewAppraiser(), unfair: judged.Fairness.UnfairPairs, d: d, s: s, notBefore: notBefore}
	for i, held := range r {
		f.own = append(f.own, in.Worth(i, held))
	}
	cover := &Cover{Shift: shift, Doctor: doctor, Options: []Option{}, Blocked: []Blocked{}}
	for _, other := range in.Order() {
		if other == d {
			continue
		}
		options, obstacle := f.optionsOf(other)
		if cover.Options = append(cover.Options, options...); len(options) == 0 {
			cover.Blocked = append(cover.Blocked, Blocked{in.Problem().Doctors[other].ID, obstacle})
		}
	}
	slices.SortStableFunc(cover.Options, compareOptions)
	slices.SortFunc(cover.Blocked, func(a, b Blocked) int { return cmp.Compare(a.Doctor, b.Doctor) })
	return cover, nil
}

func compareOptions(a, b Option) int {
	return cmp.Or(a.Unmet-b.Unmet, a.UnfairPairs-b.UnfairPairs, min(1, len(a.Swap))-min(1, len(b.Swap)), a.OffShare-b.OffShare,
		cmp.Compare(b.Welfare, a.Welfare), cmp.Compare(float64(a.Seats)-a.Share, float64(b.Seats)-b.Share))
}

// immovable says why a doctor cannot give up a shift, if there is a reason.
func immovable(in *roster.Instance, r roster.Roster, d, s int) (cause, remedy string) {
	switch {
	case !slices.Contains(r[d], s):
		return fmt.Sprintf("%s does not hold %s", in.DoctorName(d), in.ShiftLabel(s)), "name one of her shifts"
	case in.Frozen(s):
		return in.ShiftLabel(s) + " has already started", "name a later shift"
	case slices.Contains(in.Problem().Shifts[s].Pinned, in.Problem().Doctors[d].ID):
		return fmt.Sprintf("%s is pinned to %s", in.DoctorName(d), in.ShiftLabel(s)), "remove the pin from the input first"
	}
	return "", ""
}

type coverFinder struct {
	in        *roster.Instance
	roster    roster.Roster
	own       []roster.Value
	appraiser *roster.Appraiser
	unfair    int
	d, s      int
	notBefore roster.Moment
}

func without(shifts []int, s int) []int {
	return slices.DeleteFunc(slices.Clone(shifts), func(t int) bool { return t == s })
}

// A trial is an option with the two doctors' shifts afterwards.
type trial struct {
	Option
	hers, theirs []int
}

// optionsOf returns what one colleague can offer, and what stops her from
// simply taking the shift.
func (f *coverFinder) optionsOf(other int) (options []Option, obstacle string) {
	in, hers := f.in, without(f.roster[f.d], f.s)
	if slices.Contains(f.roster[other], f.s) {
		return nil, in.DoctorName(other) + " is already on this shift"
	}
	var trials []trial
	for _, t := range f.roster[other] {
		if cause, _ := immovable(in, f.roster, other, t); cause != "" || !f.swappable(t) {
			continue
		}
		if theirs := without(f.roster[other], t); in.Obstacle(other, theirs, f.s) == "" && in.Obstacle(f.d, hers, t) == "" {
			trials = append(trials, f.weigh(other, in.Problem().Shifts[t].ID, append(slices.Clone(hers), t), append(theirs, f.s)))
		}
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return compareOptions(a.Option, b.Option) })
	trials = trials[:min(len(trials), swapsEach)]
	if obstacle = in.Obstacle(other, f.roster[other], f.s); obstacle == "" {
		trials = append(trials, f.weigh(other, "", hers, append(slices.Clone(f.roster[other]), f.s)))
	}
	if len(trials) == 0 {
		return nil, "If she took it: " + obstacle
	}
	elsewhere := f.unfair - f.unfairAround(other, f.roster[f.d], f.roster[other])
	for _, t := range trials {
		t.UnfairPairs = elsewhere + f.unfairAround(other, t.hers, t.theirs)
		t.FEF1 = t.UnfairPairs == 0
		options = append(options, t.Option)
	}
	return options, obstacle
}

// swappable reports whether a shift is of use to the doctor who drops out: it
// is still to come, and not on the day on which she cannot work.
func (f *coverFinder) swappable(t int) bool {
	start, end := f.in.Span(t)
	from, to := f.in.Span(f.s)
	if start.IsZero() {
		return true
	}
	return f.in.Day(t) != f.in.Day(f.s) && !(start.Before(to) && from.Before(end)) && (f.notBefore.IsZero() || start.After(f.notBefore.In(f.in.Zone())))
}

func (f *coverFinder) weigh(other int, swap string, hers, theirs []int) trial {
	in := f.in
	t := trial{Option{Doctor: in.Problem().Doctors[other].ID, Swap: swap, Seats: len(theirs), Share: in.Share(other, in.Categories())}, hers, theirs}
	for d, after := range map[int][]int{f.d: hers, other: theirs} {
		t.Unmet += f.unmet(d, after) - f.unmet(d, f.roster[d])
		t.OffShare += in.OffShare(d, after) - in.OffShare(d, f.roster[d])
		t.Welfare += in.Worth(d, after) - f.own[d]
	}
	return t
}

func (f *coverFinder) unmet(d int, shifts []int) (short int) {
	for _, least := range f.in.Minimums(d) {
		missing := least.Seats
		for _, s := range shifts {
			if f.in.Within(f.in.Category(s), least.Set) {
				missing--
			}
		}
		short += max(0, missing)
	}
	return short
}

// unfairAround counts the unfair pairs that involve either of the two doctors,
// if they held the given shifts.
func (f *coverFinder) unfairAround(other int, hers, theirs []int) (pairs int) {
	r, own := slices.Clone(f.roster), slices.Clone(f.own)
	r[f.d], r[other], own[f.d], own[other] = hers, theirs, f.in.Worth(f.d, hers), f.in.Worth(other, theirs)
	count := func(i, j int) {
		if i != j && f.in.Worth(i, r[j]) > own[i] && f.appraiser.Appraise(i, j, r[j]).LessOne > own[i] {
			pairs++
		}
	}
	for k := range r {
		count(f.d, k)
		count(other, k)
		if k != f.d && k != other {
			count(k, f.d)
			count(k, other)
		}
	}
	return pairs
}
