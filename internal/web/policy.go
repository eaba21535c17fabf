package web

import (
	"net/url"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
)

// A policyView is a ward's policy with its defaults filled in.
type policyView struct {
	DeadlineDay    int      `json:"deadline_day"`
	DeadlineMonths int      `json:"deadline_months"`
	RuleOutDays    int      `json:"rule_out_days"`
	AutoSwaps      bool     `json:"auto_swaps"`
	Notify         []string `json:"notify"`
}

func policyViewOf(p store.Policy) policyView {
	return policyView{p.DeadlineDay, max(1, p.DeadlineMonths), p.MayRuleOut(), p.AutoSwaps, append([]string{}, p.Notify...)}
}

func getPolicy(c *call) error {
	if _, err := c.knownState(); err != nil {
		return err
	}
	profile, err := c.service.Profile(c.ctx, c.ward)
	return answer(c, policyViewOf(profile.Policy), err)
}

func policyInForm(form url.Values) store.Policy {
	const outOfRange = -1
	p := store.Policy{
		DeadlineMonths: numberOr(form.Get("deadline_months"), outOfRange),
		RuleOutDays:    new(numberOr(form.Get("rule_out_days"), outOfRange)),
		AutoSwaps:      form.Get("auto_swaps") != "",
		Notify:         strings.FieldsFunc(form.Get("notify"), func(r rune) bool { return strings.ContainsRune(",; ", r) }),
	}
	if day := form.Get("deadline_day"); day != "" {
		p.DeadlineDay = numberOr(day, outOfRange)
	}
	return p
}

func setPolicy(c *call) error {
	if _, err := c.knownState(); err != nil {
		return err
	}
	policy, err := posted(c, policyInForm)
	if err != nil {
		return err
	}
	if err := c.service.SetPolicy(c.ctx, c.ward, policy, c.user.name); err != nil {
		return err
	}
	if c.api {
		return getPolicy(c)
	}
	return c.redirect("/wards/" + c.ward + "/settings?done=policy")
}
