package web

import (
	"fmt"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster/words"
)

// A prompt is something for a doctor to do or know, and the page for it.
type prompt struct{ Text, Path string }

// answerLife is how long the answer to a request for leave stays on the first page.
const answerLife = 7 * 24 * time.Hour

func (c *call) prompts(rosters []wards.Current) (prompts []prompt, err error) {
	add := func(page, text string) { prompts = append(prompts, prompt{text, c.visitor.path + page}) }
	open, err := c.service.Openings(c.ctx, c.seen, c.visitor.Person, rosters)
	if err != nil {
		return nil, err
	}
	if n := len(open.Offers); n > 0 {
		add("/swaps", words.Count(n, "offer")+" that you could take")
	}
	if n := len(open.Vacant); n > 0 {
		add("/swaps#vacant", words.Count(n, "vacant shift")+" that you could take")
	}
	for _, ask := range c.seen.LeaveAsksOf(c.visitor.Person) {
		answered := ask.State == store.AskApproved || ask.State == store.AskDeclined
		if answered && c.service.Now().Sub(ask.Ended.At) < answerLife {
			add("/leave", fmt.Sprintf("Your leave for %s was %s", wards.DescribeDates(ask.Dates), ask.State))
		}
	}

	profile, err := c.service.Profile(c.ctx, c.ward)
	if err != nil {
		return nil, err
	}
	diary, err := c.service.Diary(c.ctx, c.ward, c.visitor.Person)
	if err != nil {
		return nil, err
	}
	month := c.seen.ComingMonth(c.today())
	deadline := profile.Policy.Deadline(month.From)
	switch {
	case profile.Archived, slices.Contains(diary.Answered, month.From):
	case deadline == 0:
		add("/wishes", fmt.Sprintf("Enter your wishes for %s", month))
	case deadline >= c.today():
		add("/wishes", fmt.Sprintf("Enter your wishes for %s by %s", month, deadline.Label()))
	}
	return prompts, nil
}
