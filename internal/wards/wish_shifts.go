package wards

import (
	"context"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// ShiftNames returns the names of the shifts in a ward's current rosters.
func (s *Service) ShiftNames(ctx context.Context, state *State) ([]string, error) {
	v, err := s.currentVocabulary(ctx, state)
	return v.names, err
}

// A vocabulary has the words by which wishes can name the shifts of some rosters.
type vocabulary struct {
	shifts []shiftWords
	byDay  map[roster.Date][]int
	// names are in the order of their first shifts, and isName has them in lower case.
	names  []string
	isName map[string]bool
}

type shiftWords struct{ id, name, category string }

func newVocabulary(instances ...*roster.Instance) *vocabulary {
	v := &vocabulary{byDay: map[roster.Date][]int{}, isName: map[string]bool{}}
	for _, in := range instances {
		v.add(in)
	}
	return v
}

func (v *vocabulary) add(in *roster.Instance) {
	for s, shift := range in.Problem().Shifts {
		name := in.ShiftName(s)
		v.byDay[in.Day(s)] = append(v.byDay[in.Day(s)], len(v.shifts))
		v.shifts = append(v.shifts, shiftWords{shift.ID, name, in.SetName(in.Category(s))})
		if !v.isName[strings.ToLower(name)] {
			v.isName[strings.ToLower(name)] = true
			v.names = append(v.names, name)
		}
	}
}

func (s *Service) currentVocabulary(ctx context.Context, state *State) (*vocabulary, error) {
	v := newVocabulary()
	rosters, err := s.Rosters(ctx, state.Name, s.Recent(state.Timeline, 1))
	for _, current := range rosters {
		if current.Report != nil {
			v.add(current.Report.Instance)
		}
	}
	return v, err
}

// meaning returns the test for a word's shifts. One that is both a name and a category is the name.
func (v *vocabulary) meaning(word string) func(shiftWords) bool {
	isName := v.isName[strings.ToLower(word)]
	return func(s shiftWords) bool {
		return word == "" || word == s.id || strings.EqualFold(word, s.name) || !isName && strings.EqualFold(word, s.category)
	}
}

// knows reports whether a word means any shift.
func (v *vocabulary) knows(word string) bool {
	return word == "" || slices.ContainsFunc(v.shifts, v.meaning(word))
}

// about returns a wish's shifts.
func (v *vocabulary) about(w store.Wish) []int {
	means := v.meaning(w.Shift)
	return slices.DeleteFunc(slices.Clone(v.byDay[w.Date]), func(s int) bool { return !means(v.shifts[s]) })
}

// overlap says how many of an old word's shifts a new one means.
func (v *vocabulary) overlap(old, word string) store.Overlap {
	switch {
	case word == "" || strings.EqualFold(old, word):
		return store.OverlapsAll
	case old == "":
		return store.OverlapsSome
	}
	meant := v.meaning(old)
	means := v.meaning(word)
	switch {
	case !slices.ContainsFunc(v.shifts, func(s shiftWords) bool { return meant(s) && means(s) }):
		return store.OverlapsNone
	case slices.ContainsFunc(v.shifts, func(s shiftWords) bool { return meant(s) && !means(s) }):
		return store.OverlapsSome
	}
	return store.OverlapsAll
}

// find returns the ward's own word for a name, a category, the id of a shift on a
// day, or a name beside that day's date, as ids that are yet to be made have it.
// It is an id only if the shift has no name of its own on that day.
func (v *vocabulary) find(text string, day roster.Date) (word string, isID bool) {
	for _, k := range v.byDay[day] {
		s := v.shifts[k]
		switch {
		case s.id != text:
		case s.name == s.id || len(v.about(store.Wish{Date: day, Shift: s.name})) > 1:
			return s.id, true
		default:
			return s.name, false
		}
	}
	undated := strings.Trim(strings.Replace(text, day.String(), "", 1), " /-_:.")
	for _, s := range v.shifts {
		for _, word := range []string{s.name, s.category} {
			if strings.EqualFold(word, text) || strings.EqualFold(word, undated) {
				return word, false
			}
		}
	}
	return "", false
}

// shiftMeant returns the word for the shift that a wish about some days names, and
// the vocabulary that has it: the current rosters', or else also the workbook's.
func (s *Service) shiftMeant(ctx context.Context, state *State, text string, days []roster.Date) (string, *vocabulary, error) {
	if text == "" {
		return "", newVocabulary(), nil
	}
	v, err := s.currentVocabulary(ctx, state)
	if err != nil {
		return "", nil, err
	}
	word, isID := v.find(text, days[0])
	if word == "" {
		if coming := s.fromWorkbook(ctx, state, roster.Month(days[0])); coming != nil {
			v.add(coming)
		}
		word, isID = v.find(text, days[0])
	}
	mistake := roster.Mistake{Path: "shift", Value: text}
	switch {
	case word == "":
		mistake.Cause = "is no shift of this ward on that day"
		mistake.Remedy = "leave it out, to wish for the whole day"
		if len(v.names) > 0 {
			mistake.Remedy = words.Suggest(text, v.names, "choose among "+words.List(v.names, 8))
		}
	case isID && len(days) > 1:
		mistake.Cause = "is a shift of only one day"
		mistake.Remedy = "wish for it on that day alone, or name its category"
	default:
		return word, v, nil
	}
	return "", nil, shortened(roster.Mistakes{mistake})
}
