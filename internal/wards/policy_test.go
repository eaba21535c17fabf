package wards

import (
	"slices"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
)

func TestAPolicyIsCheckedAndItsAddressesMadeBare(t *testing.T) {
	t.Parallel()
	for path, p := range map[string]store.Policy{
		"deadline_day":    {DeadlineDay: 29},
		"deadline_months": {DeadlineMonths: -1},
		"rule_out_days":   {RuleOutDays: new(32)},
		"notify":          {Notify: []string{"rota@example.org\r\nBcc: other@example.org"}},
	} {
		if mistakes := checkPolicy(&p); len(mistakes) != 1 || mistakes[0].Path != path {
			t.Errorf("%s: got %v", path, mistakes)
		}
	}
	p := store.Policy{DeadlineDay: 28, DeadlineMonths: 3, RuleOutDays: new(0), Notify: []string{" Rota <rota@example.org>"}}
	if mistakes := checkPolicy(&p); mistakes != nil || !slices.Equal(p.Notify, []string{"rota@example.org"}) {
		t.Errorf("got %v and %q", mistakes, p.Notify)
	}
	if deadline := p.Deadline(inMarch(31)).String(); deadline != "2026-12-28" || p.MayRuleOut() != 0 {
		t.Errorf("the deadline is %s, and the limit %d", deadline, p.MayRuleOut())
	}
}
