package allocate

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// An algorithm is one of the paper's, with the conditions of its theorem.
type algorithm struct {
	name roster.Algorithm
	run  func(ctx context.Context, m *market) (roster.Roster, error)
	// needs must hold for a problem to name the algorithm.
	needs []condition
	// matroid is what the theorem also asks of the caps and max_shifts together.
	matroid func(m *market) bool
}

type condition struct {
	text  string
	holds func(m *market) bool
}

var (
	twoCategories = condition{"at most two categories", func(m *market) bool { return len(m.categories) <= 2 }}
	twoDoctors    = condition{"exactly two doctors", func(m *market) bool { return m.doctors == 2 }}
	sameValues    = condition{"identical values for all doctors", func(m *market) bool { return m.identical() }}
	binaryValues  = condition{"values of 0 or 1 only", func(m *market) bool { return m.binary() }}
	sameCaps      = condition{"equal caps for all doctors", func(m *market) bool { return m.equalCaps(m.root) }}
	noCaps        = condition{"no caps", func(m *market) bool { return m.uncapped(m.root) }}
	swappable     = condition{"identical values, or three doctors with values of 0 or 1", func(m *market) bool {
		return m.identical() || m.doctors == 3 && m.binary()
	}}
)

func commonMatroid(m *market) bool { return m.equalCaps(m.root + 1) }

// algorithms is in the order in which auto prefers them.
var algorithms = []algorithm{
	{roster.CappedRoundRobin, cappedRoundRobin, nil, func(m *market) bool { return len(m.categories) == 1 }},
	{roster.BackAndForth, backAndForth, []condition{twoCategories}, (*market).partition},
	{roster.IdenticalValuations, identicalValuations, []condition{sameValues}, (*market).partition},
	{roster.RRSquared, rrSquared, []condition{twoDoctors}, (*market).partition},
	{roster.PriorityMatching, priorityMatching, []condition{binaryValues}, (*market).partition},
	{roster.PerCategoryRoundRobin, perCategoryRoundRobin, []condition{sameCaps}, func(m *market) bool { return m.partition() && commonMatroid(m) }},
	{roster.IteratedSwaps, iteratedSwaps, []condition{sameCaps, swappable}, commonMatroid},
	{roster.CutAndChoose, cutAndChoose, []condition{sameCaps, twoDoctors}, commonMatroid},
	// Where only max_shifts binds, all shifts are in effect one category.
	{roster.CappedRoundRobin, cappedRoundRobin, nil, func(m *market) bool { return m.uncapped(m.root) && !m.uncapped(m.root+1) }},
	{roster.EnvyCycle, envyCycle, []condition{noCaps}, func(m *market) bool { return m.uncapped(m.root + 1) }},
	{roster.NashWelfare, nashWelfare, []condition{sameValues}, (*market).partition},
}

// unmet returns the conditions that stop a problem from naming the algorithm.
func (a algorithm) unmet(m *market) (texts []string) {
	for _, c := range a.needs {
		if !c.holds(m) {
			texts = append(texts, c.text)
		}
	}
	return texts
}

// suits reports whether the theorem would hold if there were nothing but caps.
func (a algorithm) suits(m *market) bool { return len(a.unmet(m)) == 0 && a.matroid(m) }

// proves reports whether the problem meets every condition of the theorem.
func (a algorithm) proves(m *market) bool { return m.onlyCaps() && a.suits(m) && m.capsSuffice() }

func choose(m *market, name roster.Algorithm) (algorithm, error) {
	auto := name == "" || name == roster.Auto
	for _, a := range algorithms {
		// On a real ward the draft is only a start, and the quickest serves.
		if (a.name == name || auto && (m.onlyCaps() || len(m.categories) <= 2)) && a.suits(m) {
			return a, nil
		}
	}
	if auto {
		return algorithms[0], nil
	}
	cause := "is not an algorithm"
	if k := slices.IndexFunc(algorithms, func(a algorithm) bool { return a.name == name }); k >= 0 {
		unmet := algorithms[k].unmet(m)
		if len(unmet) == 0 {
			return algorithms[k], nil
		}
		cause = "needs " + words.List(unmet, len(unmet))
	}
	var fitting []string
	for _, a := range algorithms {
		if len(a.unmet(m)) == 0 && !slices.Contains(fitting, string(a.name)) {
			fitting = append(fitting, string(a.name))
		}
	}
	return algorithm{}, roster.Mistakes{{Path: "algorithm", Value: string(name), Cause: cause,
		Remedy: fmt.Sprintf("use auto, or one that fits this problem: %s", words.List(fitting, len(fitting)))}}
}
