package wards

import (
	"slices"
	"time"
)

// A Choice is an option that an [Offer] to its colleague makes, given this Take.
type Choice struct {
	SwapOption
	Take string
}

// Choices returns the options that can be offered: an offer names one shift each
// way, and means the smallest swap that has them. Each colleague's are together,
// in order of what comes back.
func Choices(options []SwapOption) (choices []Choice) {
	var colleagues []string
	byColleague := map[string][]SwapOption{}
	for _, option := range options {
		to := option.To.Doctor
		if byColleague[to] == nil {
			colleagues = append(colleagues, to)
		}
		byColleague[to] = append(byColleague[to], option)
	}
	for _, to := range colleagues {
		own := byColleague[to]
		var found []Choice
		for _, option := range own {
			take, offerable := takeFor(option, own)
			if offerable && !slices.ContainsFunc(found, func(c Choice) bool { return c.Take == take }) {
				found = append(found, Choice{option, take})
			}
		}
		slices.SortStableFunc(found, func(a, b Choice) int { return a.firstReturn().Compare(b.firstReturn()) })
		choices = append(choices, found...)
	}
	return choices
}

// takeFor returns the Take by which an offer means one option among others.
func takeFor(option SwapOption, options []SwapOption) (string, bool) {
	takes := []string{""}
	for _, shift := range option.Takes {
		takes = append(takes, shift.ID)
	}
	for _, take := range takes {
		meant, found := Offer{To: option.To.Doctor, Take: take}.choose(options)
		if found && slices.Equal(meant.Changes(), option.Changes()) {
			return take, true
		}
	}
	return "", false
}

func (c Choice) firstReturn() time.Time {
	if len(c.Takes) == 0 {
		return time.Time{}
	}
	return c.Takes[0].Start
}
