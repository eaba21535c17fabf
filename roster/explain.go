package roster

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/roster/words"
)

// An explainer puts the shortcomings of one roster into an admin's words.
type explainer struct {
	*Instance
	roster  Roster
	holders [][]int
	work    int // Shifts examined so far.
}

// tired reports whether to give up on detail, which bounds the time spent on a
// huge roster with thousands of gaps.
func (e *explainer) tired() bool { return e.work > 5_000_000 }

func (e *explainer) obstacle(d, s int) (breach, bool) {
	held := e.roster[d]
	if !e.Eligible(d, s) {
		held = nil
	}
	e.work += len(held) + e.Sets() + 10
	return e.Instance.obstacle(d, held, s)
}

// A tally counts the rules that stand in the way.
type tally []tallied

type tallied struct {
	breach
	n int
}

func (t *tally) add(b breach) {
	if k := slices.IndexFunc(*t, func(x tallied) bool { return x.brief == b.brief }); k >= 0 {
		(*t)[k].n++
	} else {
		*t = append(*t, tallied{b, 1})
	}
	slices.SortStableFunc(*t, func(a, b tallied) int { return b.n - a.n })
}

// remedies says, by rule, what would let one more doctor work.
var remedies = []struct{ rule, text string }{
	{"cap", "raise a cap"},
	{"max_shifts", "raise a limit of shifts"},
	{"max_hours", "raise a limit of hours"},
	{"max_weekends", "allow another weekend"},
	{"unavailable", "ask a doctor who ruled it out"},
	{"leave", "move some leave"},
}

func (e *explainer) unfilled(s int) string {
	has := len(e.holders[s])
	head := fmt.Sprintf("%s needs %d and ", e.ShiftLabel(s), e.Need(s))
	if e.Frozen(s) {
		return head + fmt.Sprintf("had %d. It has already started, so it stays as it is.", has)
	}
	if e.tired() {
		return head + fmt.Sprintf("has %d. Add a doctor or lower the need.", has)
	}
	var free []int
	var blocked tally
	for d := range e.doctors {
		if slices.Contains(e.holders[s], d) {
			continue
		}
		if b, found := e.obstacle(d, s); found {
			blocked.add(b)
		} else if slices.Contains(e.doctors[d].released, s) {
			blocked.add(breach{brief: phrase{"gave it up", "gave it up"}})
		} else {
			free = append(free, d)
		}
	}
	if len(free) > 0 {
		return head + fmt.Sprintf("has %d. %s could take it without breaking a rule.", has, e.doctorList(free))
	}
	if has == 0 {
		head += "nobody can work"
	} else {
		head += fmt.Sprintf("only %d can work", has)
	}
	causes, options := []string{}, []string{"add a doctor"}
	for _, t := range blocked {
		causes = append(causes, t.brief.of(t.n))
	}
	if len(causes) == 0 {
		causes = append(causes, "the ward has no other doctor")
	}
	for _, r := range remedies {
		if slices.ContainsFunc(blocked, func(t tallied) bool { return t.rule == r.rule }) {
			options = append(options, r.text)
		}
	}
	return fmt.Sprintf("%s: %s. To mend it, %s or lower the need.", head, strings.Join(causes, ", "), strings.Join(options, ", "))
}

func (e *explainer) unmet(d int, m Minimum, has int) string {
	text := fmt.Sprintf("%s has %s, and her minimum is %d", e.DoctorName(d), words.Count(has, e.SetName(m.Set)+" shift"), m.Seats)
	var blocked tally
	others := 0
	for s := range e.shifts {
		if !e.Within(e.Category(s), m.Set) || slices.Contains(e.holders[s], d) || e.tired() {
			continue
		}
		if b, found := e.obstacle(d, s); found {
			blocked.add(b)
		} else {
			others++
		}
	}
	var causes []string
	for _, t := range blocked {
		causes = append(causes, fmt.Sprintf("for %d she %s", t.n, t.brief.one))
	}
	if others > 0 {
		causes = append(causes, fmt.Sprintf("%d went to others", others))
	}
	if len(causes) > 0 {
		text += ". Of the other shifts, " + strings.Join(causes, ", ")
	}
	return text + ". To mend it, lower the minimum or add seats."
}

func (e *explainer) envy(i, j int, own Value, a Appraisal) string {
	name, other := e.DoctorName(i), e.DoctorName(j)
	text := fmt.Sprintf("%s envies %s by %s: her own shifts are worth %s to her, and those of %s are worth %s even without any one of them.",
		name, other, a.LessOne-own, own, other, a.LessOne)
	var fixed []string
	var cause string
	for _, s := range e.roster[j] {
		if !e.Eligible(i, s) || e.Value(i, s) == 0 || e.tired() {
			continue
		}
		if slices.Contains(e.fixed[j], s) {
			fixed = append(fixed, e.ShiftLabel(s))
		} else if b, found := e.obstacle(i, s); found && cause == "" {
			cause = fmt.Sprintf(" She cannot take %s as well, because then %s.", e.ShiftLabel(s), b.explain())
		}
	}
	if len(fixed) > 0 {
		text += fmt.Sprintf(" %s is pinned or otherwise fixed to %s.", other, words.List(fixed, 4))
	}
	if k := slices.IndexFunc(e.roster[i], func(s int) bool { return !e.Eligible(j, s) }); k >= 0 && cause != "" {
		b, _ := e.obstacle(j, e.roster[i][k])
		cause += " Nor can they swap freely: " + b.explain() + "."
	}
	return text + cause
}
